/* What is inferred from a formula is not fooled by narrow, fast or far-off data. */
#include "core/numerics/features.h"
#include "posing.h"
#include "suite.h"

static const struct {
    const char *formula;
    cutdg_box box;
    double lower, upper;
} ranges[] = {
    {"sin(2*pi*t)", {{0, 2}, {0, 4}}, -1, 1},
    {"sin(2*pi*1024*x - 2*pi*0.6180339887498949)", {{0, 1}, {0, 0}}, -1, 1},
    {"sin(2*pi*1024*t)^2", {{0, 0}, {0, 1}}, 0, 1},
    {"1 + 5*exp(-1e16*(x-0.3137)^2)", {{0, 2}, {0, 0}}, 1, 6},
    {"x*(2-x) - 3*(abs(x-1)<1e-9)", {{0, 2}, {0, 0}}, -2, 1},
    {"exp(-1e10*((x-0.71)^2 + (t-2.3)^2))", {{0, 2}, {0, 4}}, 0, 1},
    {"1e-12*sech(1e6*(x-t))*t", {{0, 2}, {0, 1}}, 0, 1e-12},
    {"1e12*(t>1e-7)*(t<2e-7)", {{0, 2}, {0, 100}}, 0, 1e12},
    {"2 + sin(pi*(x-t))*exp(t)", {{0, 2}, {0, 1}}, 2 - M_E, 2 + M_E},
    /* Values that are taken only on a jump or on the end do not count, however few numbers lie
       near. */
    {"(x<1e9+0.5)*(x-1e9) + (x>1e9+0.5)*(1e9+1-x) + 1 - (x==1e9+0.5)",
     {{1e9, 1e9 + 1}, {0, 0}},
     1,
     1.5},
    {"x>1e9", {{1e9, 1e9 + 1}, {0, 0}}, 1, 1},
    {"sin(x)/x", {{0, 2}, {0, 0}}, 0.45464871341284085, 1},
};

START_TEST(a_range_is_found) {
    posing p = {0};
    const cutdg_function function = own_function(&p, ranges[_i].formula);
    const cutdg_box box = ranges[_i].box;
    const bool line = box.x[0] == box.x[1] || box.t[0] == box.t[1];
    const cutdg_box segment = {{box.x[0], box.x[1]}, {box.t[0], box.t[1]}};
    cutdg_range range = CUTDG_EMPTY_RANGE;
    ck_assert_int_eq(line ? cutdg_range_sample(&range, function, segment, 1024, NULL)
                          : cutdg_range_box(&range, function, box, NULL),
                     CUTDG_OK);
    const double tolerance = (line ? 2e-6 : 1e-2) * (ranges[_i].upper - ranges[_i].lower);
    assert_near(range.lower, ranges[_i].lower, tolerance, ranges[_i].formula, 0, 0);
    assert_near(range.upper, ranges[_i].upper, tolerance, ranges[_i].formula, 0, 0);
    release(&p);
}
END_TEST

START_TEST(a_narrow_hole_in_the_data_is_refused) {
    posing p = {0};
    cutdg_range range = CUTDG_EMPTY_RANGE;
    const cutdg_function holed = own_function(&p, "1+sqrt(min(1, 1e7*abs(x-0.3137)-1))");
    ck_assert_int_eq(cutdg_range_sample(&range, holed, (cutdg_box){.x = {0, 1}}, 64, &p.error),
                     CUTDG_BAD_INPUT);
    ck_assert_msg(strstr(p.error.message, "x = 0.3137"), "%s", p.error.message);
    release(&p);
}
END_TEST

static const struct {
    const char *formula;
    double at, width; /* of the feature; a width of 0 if there is none */
} narrow[] = {
    {"1+0.5*sin(pi*x)", 0, 0},
    {"7", 0, 0},
    {"x>0.3", 0.3, 1e-15},
    {"sin(pi*x) + abs(x-1.7)", 1.7, 1e-15},
    {"sin(pi*x) + 1e-3*exp(-1e12*(x-0.3137)^2)", 0.3137, 4e-6}, /* its foot */
    {"x^2 - 0.1/(1+1e14*(x-1.2)^2)", 1.2, 1e-7},
    {"1e-12*(cos(pi*x) + tanh(1e5*(x-0.77)))", 0.77, 1e-5},
};

START_TEST(features_are_where_the_data_are_narrow_and_nowhere_else) {
    posing p = {0};
    cutdg_features features = {0};
    cutdg_features_find(own_function(&p, narrow[_i].formula), (cutdg_box){.x = {0, 2}}, &features);
    double nearest = INFINITY;
    for (size_t i = 0; i < features.count; i++) {
        nearest = fmin(nearest, fabs(features.at[i] - narrow[_i].at));
        ck_assert_double_lt(fabs(features.at[i] - narrow[_i].at), 0.05);
    }
    ck_assert(narrow[_i].width > 0 ? nearest <= narrow[_i].width : features.count == 0);
    ck_assert_uint_lt(features.count, 100);
    cutdg_features_free(&features);
    release(&p);
}
END_TEST

/* On 0 < x < 2. The step is right within a factor of 2. */
static const struct {
    const char *formula;
    double end, step;
} steps[] = {
    {"sin(pi*x)", 3, INFINITY},
    {"sin(pi*x) + 0*t", 3, INFINITY},
    {"cos(10*t)", 3, M_PI / 100},
    {"2*pi*cos(2*pi*t)", 4, 0.05},
    {"1e-12*sin(pi*(x-t))", 64, 0.1},
    {"1e6 + sin(1e5*t)", 100, M_PI * 1e-6},
    {"sin(t^2)", 1000, M_PI / 20000},
    {"cos(t) + 0.01*cos(1000*t)", 10, M_PI / 10000 * 3.2},
    {"cos(t) + exp(-1e6*(t-1)^2)", 10, 2e-4},
    {"exp(-1e8*((x-0.71)^2 + (t-2.3)^2))", 4, 1.7e-5},
    {"(t>1)*(t<1.001)", 10, 1e-4},
    {"mod(t, 0.001)<0.0005", 10, 5e-5},
    {"exp(-t)", 1000, 0.3},
    {"t", 1, 0.08},
    {"sqrt(t)", 1, 0.06},
    {"t>1", 3, 0.3},
    {"tanh(1e6*(t-1))", 3, 0.3},
    {"cos(t-0.05)", 1, 0.06},
};

START_TEST(the_resolving_step_follows_the_data) {
    posing p = {0};
    const double step =
        cutdg_resolving_step(own_function(&p, steps[_i].formula),
                             (cutdg_box){{0, 2}, {0, steps[_i].end}}, CUTDG_ALONG_T);
    ck_assert_msg(step >= steps[_i].step / 2 && step <= steps[_i].step * 2, "%s: %g",
                  steps[_i].formula, step);
    release(&p);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_range_is_found, 0, COUNT(ranges));
    tcase_add_test(tests, a_narrow_hole_in_the_data_is_refused);
    tcase_add_loop_test(tests, features_are_where_the_data_are_narrow_and_nowhere_else, 0,
                        COUNT(narrow));
    tcase_add_loop_test(tests, the_resolving_step_follows_the_data, 0, COUNT(steps));
}
