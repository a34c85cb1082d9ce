/* Orders, ranges, and what a run reports of a state that no case file can give. */
#include "core/numerics/range.h"
#include "core/support/text.h"
#include "measures/run/orders.h"
#include "measures/run/run.h"
#include "suite.h"

static cutdg_level level(double cells, double error) {
    return (cutdg_level){.cells = cells, .h = 1 / cells, .error = error, .floor = 1e-14};
}

START_TEST(orders_follow_h_on_any_ladder) {
    const cutdg_level levels[] = {level(10, 1e-3), level(30, 1e-3 / 27), level(40, 1e-3 / 64)};
    ck_assert_double_eq_tol(cutdg_order_pairwise(levels[0], levels[1]), 3, 1e-13);
    ck_assert_double_eq_tol(cutdg_order_pairwise(levels[1], levels[2]), 3, 1e-13);
    ck_assert_double_eq_tol(cutdg_order_fitted(levels, 3), 3, 1e-13);
    ck_assert_double_eq_tol(cutdg_order_in_cells(levels, 3), 3, 1e-13);
    ck_assert(!cutdg_order_absurd(levels, 3, 2));
}
END_TEST

START_TEST(round_off_gives_no_order) {
    const cutdg_level levels[] = {level(10, 1e-10), level(100, 1e-13), level(1000, 3e-15)};
    ck_assert_double_nan(cutdg_order_pairwise(levels[1], levels[2]));
    ck_assert_double_eq_tol(cutdg_order_fitted(levels, 3), 3, 1e-13);
    ck_assert_double_nan(cutdg_order_fitted(levels + 1, 2));
    ck_assert_double_nan(cutdg_order_in_cells(levels, 3));
    ck_assert_double_nan(cutdg_order_pairwise(level(10, 0), level(20, 0)));
}
END_TEST

START_TEST(one_nan_leaves_no_fitted_order) {
    const cutdg_level levels[] = {level(10, 1e-2), level(20, 1e-3), level(40, NAN)};
    ck_assert_double_nan(cutdg_order_fitted(levels, 3));
    ck_assert_double_nan(cutdg_order_in_cells(levels, 3));
}
END_TEST

START_TEST(an_absurd_order_is_seen) {
    const cutdg_level levels[] = {level(10, 1e20), level(20, 1e-3)};
    ck_assert(cutdg_order_absurd(levels, 2, CUTDG_MAX_DEGREE));
}
END_TEST

static double peak_between_samples(double x, double t, void *user) {
    (void)t, (void)user;
    return 3 - 50 * (x - 0.123456) * (x - 0.123456);
}

static double ones_but_for_a_point(double x, double t, void *user) {
    (void)t, (void)user;
    return (x < 0.5) + (x > 0.5);
}

START_TEST(a_range_has_the_extrema_and_no_isolated_value) {
    const cutdg_box unit = {.x = {0, 1}};
    cutdg_range range = CUTDG_EMPTY_RANGE;
    cutdg_range_sample(&range, (cutdg_function){peak_between_samples, NULL}, unit, 16, NULL);
    ck_assert_double_eq_tol(range.upper, 3, 1e-15);
    ck_assert_double_eq(range.lower, peak_between_samples(1, 0, NULL));
    range = CUTDG_EMPTY_RANGE;
    cutdg_range_sample(&range, (cutdg_function){ones_but_for_a_point, NULL}, unit, 16, NULL);
    ck_assert_double_eq(range.lower, 1);
}
END_TEST

/* _i picks the mode that is NaN, and whether a step is taken. */
START_TEST(one_nan_coefficient_leaves_no_number_to_pass_a_check) {
    cutdg_settings *settings = cutdg_settings_new();
    cutdg_settings_set(settings, "cells", "8", NULL, NULL);
    cutdg_settings_set(settings, "steps", _i / 3 ? "1" : "0", NULL, NULL);
    cutdg_problem problem;
    ck_assert_int_eq(cutdg_problem_new(settings, &problem, NULL), CUTDG_OK);
    double modes[8][3];
    cutdg_solver_get(problem.solver, 0, 8, modes[0]);
    modes[5][_i % 3] = NAN;
    cutdg_solver_set(problem.solver, modes[0]);

    json_t *result = NULL;
    ck_assert_int_eq(cutdg_problem_run_with(&problem, NULL, &result, NULL), CUTDG_OK);
    ck_assert_int_eq(cutdg_result_status(result, NULL), CUTDG_FAILED);
    const char *const paths[] = {"error.l1",   "error.l2",        "error.linf",      "mass.final",
                                 "tv.final",   "tv.max_rise",     "means.min",       "means.max",
                                 "mass.drift", "overshoot.means", "overshoot.points"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++)
        ck_assert_msg(json_is_null(cutdg_json_path(result, paths[i])), "%s is a number", paths[i]);
    json_decref(result);
    cutdg_problem_free(&problem);
    cutdg_settings_free(settings);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, orders_follow_h_on_any_ladder);
    tcase_add_test(tests, round_off_gives_no_order);
    tcase_add_test(tests, one_nan_leaves_no_fitted_order);
    tcase_add_test(tests, an_absurd_order_is_seen);
    tcase_add_test(tests, a_range_has_the_extrema_and_no_isolated_value);
    tcase_add_loop_test(tests, one_nan_coefficient_leaves_no_number_to_pass_a_check, 0, 6);
}
