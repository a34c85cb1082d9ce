/* One list of tests for every stepper, and the bookkeeping of steps. */
#include "fixture.h"

static double power_rate(double x, double t, void *user) {
    (void)x;
    const int power = *(int *)user;
    return power * pow(t, power - 1);
}

static double wave(double x, double t, void *user) {
    (void)t, (void)user;
    return 1 + 0.5 * sin(2 * PI * x);
}

static fixture burgers(size_t stepper) {
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 1);
    options.law = &cutdg_law_burgers;
    options.stepper = name_at(CUTDG_STEPPERS, stepper);
    return fixture_new(
        (cutdg_mesh_options){
            .right = 1, .cells = 5, .has_boundary_cut = true, .boundary_cut = 1e-3},
        options);
}

START_TEST(integrates_a_power_of_time_exactly) {
    int power = cutdg_registry_stepper_order(_i);
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 0);
    options.stepper = name_at(CUTDG_STEPPERS, _i);
    options.source = (cutdg_function){power_rate, &power};
    const fixture r = fixture_new((cutdg_mesh_options){.right = 1, .cells = 1}, options);
    cutdg_solver_set(r.solver, r.u);
    ck_assert_double_eq_tol(fixture_advance(r, 1, 1)[0], 1, 1e-14);
    fixture_free(r);
}
END_TEST

START_TEST(has_its_order_on_a_nonlinear_law) {
    const fixture r = burgers(_i);
    double differences[3];
    for (int level = 0; level < 3; level++) {
        fixture_project(r, wave);
        differences[level] =
            distance(fixture_advance(r, 0.05, 0.05 / (16 << level)), r.v, r.unknowns);
        memcpy(r.v, r.u, sizeof(double) * r.unknowns);
    }
    ck_assert_double_eq_tol(log2(differences[1] / differences[2]), cutdg_registry_stepper_order(_i),
                            0.1);
    fixture_free(r);
}
END_TEST

/* Weights that summed to 1 + 1e-15 would move the mass by 2e-11. */
START_TEST(lets_no_mass_drift) {
    const fixture r = burgers(_i);
    fixture_project(r, wave);
    fixture_advance(r, 20, 1e-3);
    ck_assert_double_eq_tol(cutdg_solver_mass(r.solver), 1, 2e-13);
    fixture_free(r);
}
END_TEST

START_TEST(rounding_adds_no_step) {
    for (size_t steps = 1; steps <= 2000; steps++)
        ck_assert_uint_eq(cutdg_step_count(0.7, 0.7 / (double)steps), steps);
    ck_assert_uint_eq(cutdg_step_count(1, 0.3), 4);
    ck_assert_uint_eq(cutdg_step_count(0, 0.1), 0);
    const fixture r =
        fixture_new((cutdg_mesh_options){.right = 1, .cells = 2}, cutdg_solver_defaults(NULL, 0));
    fixture_project(r, wave);
    fixture_advance(r, 1, 0.1);
    ck_assert_uint_eq(cutdg_solver_history(r.solver)->steps, 10);
    ck_assert_double_eq(cutdg_solver_history(r.solver)->time, 1);
    fixture_free(r);
}
END_TEST

START_TEST(steps_in_batches_equal_steps_at_once) {
    const fixture r = burgers(2);
    fixture_project(r, wave);
    memcpy(r.v, fixture_advance(r, 0.1, 0.003), sizeof(double) * r.unknowns);
    fixture_project(r, wave);
    while (cutdg_solver_history(r.solver)->time < 0.1)
        ck_assert_int_eq(cutdg_solver_advance(r.solver, 0.1, 0.003, 5, NULL), CUTDG_OK);
    ck_assert_double_eq(distance(fixture_read(r), r.v, r.unknowns), 0);
    fixture_free(r);
}
END_TEST

START_TEST(a_blow_up_stops_early_and_says_where) {
    const double cut = 0.5;
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 1);
    options.gamma_m = options.gamma_a = 0;
    const fixture r = fixture_new(
        (cutdg_mesh_options){
            .right = 1, .cells = 20, .cut_at = &cut, .cut_at_count = 1, .cut_size = 1e-3},
        options);
    fixture_project(r, wave);
    cutdg_error error;
    ck_assert_int_eq(cutdg_solver_advance(r.solver, 100, 0.01, 0, &error), CUTDG_FAILED);
    const cutdg_history *history = cutdg_solver_history(r.solver);
    ck_assert(history->diverged && history->steps < 5);
    ck_assert_double_eq_tol(history->diverged_x, cut, 1e-4);
    ck_assert_msg(strstr(error.message, "x = 0.5"), "%s", error.message);
    fixture_free(r);
}
END_TEST

void add_tests(TCase *tests) {
    const int steppers = (int)cutdg_registry_count(CUTDG_STEPPERS);
    tcase_add_loop_test(tests, integrates_a_power_of_time_exactly, 0, steppers);
    tcase_add_loop_test(tests, has_its_order_on_a_nonlinear_law, 0, steppers);
    tcase_add_loop_test(tests, lets_no_mass_drift, 0, steppers);
    tcase_add_test(tests, rounding_adds_no_step);
    tcase_add_test(tests, steps_in_batches_equal_steps_at_once);
    tcase_add_test(tests, a_blow_up_stops_early_and_says_where);
}
