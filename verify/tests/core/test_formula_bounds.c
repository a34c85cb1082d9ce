/* Ranges and breaks of formulas that samples would miss, against their closed forms. */
#include "core/formulas/interval.h"
#include "suite.h"
#include <math.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static cutdg_formula *parsed(const char *text) {
    cutdg_formula *formula;
    cutdg_error error = {""};
    if (cutdg_formula_new(text, (const char *const[]){"x", "t", NULL}, &formula, &error))
        ck_abort_msg("%s", error.message);
    return formula;
}

static const struct {
    const char *text;
    cutdg_interval box[2], range;
} ranges[] = {
    {"sin(2*pi*t)", {{0, 2}, {0, 4}}, {-1, 1}},
    {"sin(1024*pi*x)*cos(4096*pi*t)", {{0, 2}, {0, 1}}, {-1, 1}},
    {"exp(-1e14*(x-0.7312)^2)", {{0, 2}, {0, 0}}, {0, 1}},
    {"1+3*(abs(x-1.234567)<1e-9)", {{0, 2}, {0, 1}}, {1, 4}},
    {"exp(-1e8*(x-t-0.3)^2)*t", {{0, 2}, {0, 1}}, {0, 1}},
    {"x*(1-x)", {{0, 1}, {0, 0}}, {0, 0.25}},
    {"sin(x)+cos(x)", {{0, 7}, {0, 0}}, {-M_SQRT2, M_SQRT2}},
    {"1e-12*sin(pi*(x-t))", {{1000, 1002}, {0, 1}}, {-1e-12, 1e-12}},
    {"1e12+1e6*x^2", {{-1, 2}, {0, 0}}, {1e12, 1e12 + 4e6}},
    {"mod(x-t, 0.75)", {{0, 2}, {0, 1}}, {0, 0.75}},
    {"x<1 ? sqrt(1-x) : -sqrt(x-1)", {{0, 5}, {0, 0}}, {-2, 1}},
    {"(x<0)+(x>0)+x", {{-1, 1}, {0, 0}}, {0, 2}},
};

START_TEST(the_range_is_found_and_proven) {
    cutdg_formula *formula = parsed(ranges[_i].text);
    const cutdg_extremes result = cutdg_formula_extremes(formula, ranges[_i].box, 1e-4);
    const cutdg_interval range = ranges[_i].range;
    const double length = range.upper - range.lower;
    ck_assert(result.settled);
    ck_assert_double_eq_tol(result.found.lower, range.lower, 1e-4 * length);
    ck_assert_double_eq_tol(result.found.upper, range.upper, 1e-4 * length);
    ck_assert_double_le(result.bound.lower, range.lower + 1e-12 * length);
    ck_assert_double_ge(result.bound.upper, range.upper - 1e-12 * length);
    ck_assert_double_eq(cutdg_formula_value(formula, result.highest_at), result.found.upper);
    cutdg_formula_free(formula);
}
END_TEST

START_TEST(a_narrow_gap_and_a_pole_are_noticed) {
    const cutdg_interval box[] = {{0, 2}, {0, 1}};
    cutdg_formula *gap = parsed("sqrt(abs(x-0.7312)-1e-9)"), *pole = parsed("1/(x-0.7312)");
    const cutdg_extremes of_gap = cutdg_formula_extremes(gap, box, 1e-4);
    ck_assert(isnan(of_gap.found.lower));
    ck_assert_double_eq_tol(of_gap.lowest_at[0], 0.7312, 1e-9);
    ck_assert(isinf(cutdg_formula_extremes(pole, box, 1e-4).bound.upper));
    cutdg_formula_free(gap);
    cutdg_formula_free(pole);
}
END_TEST

/* For x from -1 to 2, at t = 0.25. A rise of 0 is a kink. */
static const struct {
    const char *text;
    int count;
    double at[3], rise[3];
} breaks[] = {
    {"x<0.5 ? x : 0.5*(1-x)", 1, {0.5}, {-0.25}},
    {"x<0.5 ? x : 1-x", 1, {0.5}, {0}},
    {"(x>0.1)*(x<0.1+1e-9)", 2, {0.1, 0.100000001}, {1, -1}},
    {"1+1e-9*sign(x-1/3)", 1, {1.0 / 3}, {2e-9}},
    {"1e-12*heaviside(x-t)", 1, {0.25}, {1e-12}},
    {"mod(x-t, 1)", 3, {-0.75, 0.25, 1.25}, {-1, -1, -1}},
    {"abs(x)+max(x, 1)", 2, {0, 1}, {0, 0}},
    {"x^2>2 ? 3 : 1", 1, {M_SQRT2}, {2}},
    {"sqrt(abs(x-0.3))", 1, {0.3}, {0}},
    {"tanh(1e9*(x-0.3))+sin(x)*(t<1)", 0, {0}, {0}},
};

START_TEST(jumps_and_kinks_are_placed) {
    cutdg_formula *formula = parsed(breaks[_i].text);
    cutdg_break found[4];
    const int count =
        cutdg_formula_breaks(formula, "x", (cutdg_interval){-1, 2}, (double[]){0, 0.25}, found, 4);
    ck_assert_int_eq(count, breaks[_i].count);
    for (int i = 0; i < count; i++) {
        const double rise = breaks[_i].rise[i];
        ck_assert_double_eq_tol(found[i].at, breaks[_i].at[i], 2e-15);
        ck_assert_int_eq(found[i].jump, rise != 0);
        if (rise != 0)
            ck_assert_double_eq_tol(found[i].above - found[i].below, rise, 1e-6 * fabs(rise));
    }
    cutdg_formula_free(formula);
}
END_TEST

START_TEST(too_many_breaks_are_not_passed_off_as_few) {
    cutdg_formula *formula = parsed("floor(100*x)");
    cutdg_break found[4];
    ck_assert_int_eq(
        cutdg_formula_breaks(formula, "x", (cutdg_interval){0, 1}, (double[]){0, 0}, found, 4), -1);
    cutdg_formula_free(formula);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_range_is_found_and_proven, 0, COUNT(ranges));
    tcase_add_test(tests, a_narrow_gap_and_a_pole_are_noticed);
    tcase_add_loop_test(tests, jumps_and_kinks_are_placed, 0, COUNT(breaks));
    tcase_add_test(tests, too_many_breaks_are_not_passed_off_as_few);
}
