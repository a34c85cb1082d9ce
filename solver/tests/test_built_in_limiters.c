/* Each built-in limiter on one stencil, against its formula or a published value. */
#include "cutdg/cutdg.h"
#include "suite.h"
#include <string.h>

typedef struct {
    int degree;
    double left[CUTDG_MAX_MODES], cell[CUTDG_MAX_MODES], right[CUTDG_MAX_MODES];
} three_cells;

static cutdg_limiter_use named(const char *name) {
    size_t index = 0;
    ck_assert_int_eq(cutdg_registry_find(CUTDG_LIMITERS, name, &index, NULL), CUTDG_OK);
    return cutdg_limiter_defaults(cutdg_registry_limiter(index));
}

/* The cells have length 1, and the data's range is [0, 2]. */
static void expect(cutdg_limiter_use use, three_cells data, const double *expected,
                   double tolerance) {
    const int degree = data.degree;
    const cutdg_cell cell = {data.cell, 1};
    const cutdg_stencil stencil = {.degree = degree,
                                   .left = {data.left, 1},
                                   .cell = cell,
                                   .right = {data.right, 1},
                                   .h = 1,
                                   .upper = 2,
                                   .parameters = use.parameters,
                                   .patch = &cell,
                                   .patch_count = 1};
    double modes[CUTDG_MAX_MODES];
    memcpy(modes, data.cell, sizeof modes);
    use.limiter->limit(&stencil, modes);
    for (int k = 0; k <= degree; k++)
        ck_assert_double_eq_tol(modes[k], expected[k], tolerance);
}

static const struct {
    const char *name;
    double phi[4]; /* at r = 1/4, 3/4, 3/2 and 4 */
} classical[] = {
    {"minmod", {0.25, 0.75, 1, 1}},
    {"mc", {0.5, 0.875, 1.25, 2}},
    {"superbee", {0.5, 1, 1.5, 2}},
    {"van-leer", {0.4, 6.0 / 7, 1.2, 1.6}},
    {"van-albada", {5.0 / 17, 0.84, 15.0 / 13, 20.0 / 17}},
    {"koren", {0.5, 5.0 / 6, 4.0 / 3, 2}},
    {"generalised-minmod", {0.375, 0.875, 1.25, 1.5}},
};

START_TEST(slope_functions_follow_their_formulas) {
    const cutdg_limiter_use use = named(classical[_i].name);
    const double r[] = {0.25, 0.75, 1.5, 4};
    for (int i = 0; i < 4; i++) {
        ck_assert_double_eq_tol(use.limiter->slope(r[i], use.parameters), classical[_i].phi[i],
                                1e-15);
        ck_assert_double_eq(use.limiter->slope(-r[i], use.parameters), 0);
    }
    ck_assert_double_eq(use.limiter->slope(1, use.parameters), 1);
}

/* The values of SpECTRE's test of this limiter. */
START_TEST(the_moment_limiter_gives_the_published_values) {
    cutdg_limiter_use use = named("moment");
    use.parameters[0] = 0.99;
    expect(use, (three_cells){3, {1, -5, 0, 0}, {3, -2, 2, 1}, {7, 3, 2.5, 0}},
           (double[]){3, -2, 2, 0.495}, 1e-14);
    expect(use, (three_cells){3, {-2.1, 1.1, 1.3, 0}, {3, 2, 2, 1}, {7, 5, 4.1, 0}},
           (double[]){3, 2, 0.891, 0.693}, 1e-14);
}

START_TEST(tvb_cuts_each_rise_to_the_differences_unless_m_spares_it) {
    cutdg_limiter_use use = named("tvb");
    const three_cells data = {3, {0}, {1, 1, 0.75, 0.25}, {4}}; /* rises of 0.5 and 2 */
    expect(use, data, (double[]){1, 0.75, 0.25, 0}, 1e-15);
    use.parameters[0] = 2;
    expect(use, data, data.cell, 1e-15);
}

/* The cells of u = (x - 1/4)^2 about x = 0. */
static const three_cells vertex = {2,
                                   {1.5625 + 1.0 / 12, -1.25, 1.0 / 6},
                                   {0.0625 + 1.0 / 12, -0.25, 1.0 / 6},
                                   {0.5625 + 1.0 / 12, 0.75, 1.0 / 6}};

START_TEST(only_tvb_flattens_a_parabola) {
    expect(named("tvb"), vertex, (double[]){vertex.cell[0], 0, 0}, 1e-15);
    expect(named("tvb-auto"), vertex, vertex.cell, 1e-15);
    expect(named("moment"), vertex, vertex.cell, 1e-15);
    expect(named("weno"), vertex, vertex.cell, 1e-15);
}

START_TEST(tvb_auto_flattens_a_corner) {
    three_cells corner = vertex;
    corner.right[0] = corner.cell[0];
    corner.right[1] = corner.right[2] = 0;
    expect(named("tvb-auto"), corner, (double[]){corner.cell[0], 0, 0}, 1e-15);
}

/* A slope s has the smoothness indicator 4 s^2. */
START_TEST(weno_weighs_slopes_by_their_smoothness) {
    const double slopes[] = {0.01, 0.5, -0.02}, linear[] = {0.001, 0.998, 0.001};
    double sum = 0, total = 0;
    for (int i = 0; i < 3; i++) {
        const double weight = linear[i] / pow(1e-6 + 4 * slopes[i] * slopes[i], 2);
        sum += weight * slopes[i];
        total += weight;
    }
    expect(named("weno"), (three_cells){1, {0, slopes[0]}, {1, slopes[1]}, {0.5, slopes[2]}},
           (double[]){1, sum / total}, 1e-15);
}

/* P2 falls to -1/2 at 0. P4 falls to -3/7 between the points of any common rule. */
START_TEST(zhang_shu_scales_to_the_true_extremum) {
    const cutdg_limiter_use use = named("zhang-shu");
    expect(use, (three_cells){1, .cell = {1.9, -0.4}}, (double[]){1.9, -0.1}, 1e-15);
    expect(use, (three_cells){2, .cell = {0.1, 0, 0.4}}, (double[]){0.1, 0, 0.2}, 1e-15);
    expect(use, (three_cells){4, .cell = {0.03, [4] = 0.5}}, (double[]){0.03, 0, 0, 0, 0.07},
           1e-14);
    expect(use, (three_cells){2, .cell = {0.5, 0.2, 0.2}}, (double[]){0.5, 0.2, 0.2}, 1e-300);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, slope_functions_follow_their_formulas, 0,
                        sizeof classical / sizeof *classical);
    tcase_add_test(tests, the_moment_limiter_gives_the_published_values);
    tcase_add_test(tests, tvb_cuts_each_rise_to_the_differences_unless_m_spares_it);
    tcase_add_test(tests, only_tvb_flattens_a_parabola);
    tcase_add_test(tests, tvb_auto_flattens_a_corner);
    tcase_add_test(tests, weno_weighs_slopes_by_their_smoothness);
    tcase_add_test(tests, zhang_shu_scales_to_the_true_extremum);
}
