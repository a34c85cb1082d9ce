/* Steps that follow the wave speed, and states that must stay positive. */
#include "physics.h"

static double nothing(double x, double t, void *user) {
    (void)x;
    (void)t;
    (void)user;
    return 0;
}

static double push(double x, double t, void *user) {
    (void)x;
    (void)t;
    (void)user;
    return 1;
}

/* u = t, so that the steps to t = 2 number the integral of t / (cfl h), and a few at the start. */
START_TEST(the_step_follows_a_speed_that_starts_at_zero) {
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 1);
    options.law = &cutdg_law_burgers;
    options.source.call = push;
    const fixture r = fixture_new((cutdg_mesh_options){.right = 1, .cells = 20}, options);
    fixture_project(r, nothing);
    ck_assert_double_eq_tol(fixture_adapt(r, 2, 0.2)[0], 2, 1e-13);
    const cutdg_history *history = cutdg_solver_history(r.solver);
    ck_assert_double_eq(history->time, 2);
    ck_assert_double_eq_tol((double)history->steps, 200, 5);
    ck_assert_uint_gt(history->retries, 0);
    ck_assert_double_eq_tol(history->dt_min, 0.2 * r.h / 2, 1e-4);
    fixture_free(r);
}
END_TEST

START_TEST(steps_in_batches_equal_steps_at_once) {
    cutdg_cut cuts[16];
    const cutdg_mesh_options mesh = rough_mesh(16, false, 2, cuts);
    const fixture once = fixture_new(mesh, physics_of_kind(_i, 2));
    const fixture batches = fixture_new(mesh, physics_of_kind(_i, 2));
    fixture_randomise(once, 1);
    cutdg_solver_set(once.solver, once.u);
    cutdg_solver_set(batches.solver, once.u);
    while (cutdg_solver_history(batches.solver)->time < 0.01)
        ck_assert_int_eq(
            cutdg_solver_advance_adaptive(batches.solver, 0.01, 0.02, INFINITY, 3, NULL), CUTDG_OK);
    ck_assert_double_eq(
        distance(fixture_adapt(once, 0.01, 0.02), fixture_read(batches), once.unknowns), 0);
    fixture_free(once);
    fixture_free(batches);
}
END_TEST

/* Three states, with jumps at x = 0.3 and x = 0.7. */
static double thirds(double x, double t, void *user) {
    (void)t;
    return ((const double *)user)[(x > 0.3) + (x > 0.7)];
}

static cutdg_status start(fixture r, double (*states)[3], cutdg_error *error) {
    const cutdg_function data[] = {{thirds, states[0]}, {thirds, states[1]}, {thirds, states[2]}};
    return cutdg_solver_project_variables(r.solver, data, true, error);
}

/* Densities and pressures over eight decades, and streams that leave a vacuum. */
START_TEST(positivity_holds_at_its_courant_number) {
    uint64_t seed = _i;
    for (int trial = 0; trial < 12; trial++) {
        cutdg_cut cuts[24];
        double states[3][3];
        cutdg_solver_options options = physics_of_kind(trial % 3 ? GAS : WATER, _i);
        for (int part = 0; part < 3; part++) {
            states[0][part] = pow(1e4, draw(&seed) - 1);
            states[1][part] = 5 * draw(&seed);
            states[2][part] = states[0][part] * pow(100, draw(&seed));
        }
        options.lower = 0;
        options.limiters[0] = limiter_named(trial % 2 ? "tvb" : "positivity");
        options.limiters[1] = trial % 2 ? limiter_named("positivity") : options.limiters[1];
        options.cut_limiting = "macro";
        const fixture r = fixture_new(rough_mesh(24, false, trial, cuts), options);
        ck_assert_int_eq(start(r, states, NULL), CUTDG_OK);
        const double mass = cutdg_solver_mass(r.solver);
        fixture_adapt(r, 0.3 / cutdg_solver_speed(r.solver), cutdg_positivity_cfl(NULL, _i));
        const cutdg_history *history = cutdg_solver_history(r.solver);
        for (size_t c = 0; c < r.components; c += 2)
            ck_assert_double_gt(history->variable_min[c], 0);
        ck_assert_double_eq_tol(cutdg_solver_mass(r.solver) / mass, 1, 1e-13);
        fixture_free(r);
    }
}
END_TEST

/* The Gauss-Lobatto rules of two, three and four points have end weights of 1/2, 1/6 and 1/12. */
START_TEST(that_number_is_half_the_end_weight) {
    ck_assert_double_eq_tol(cutdg_positivity_cfl("ssprk3", 1), 1.0 / 4, 1e-15);
    ck_assert_double_eq_tol(cutdg_positivity_cfl("ssprk3", 3), 1.0 / 12, 1e-15);
    ck_assert_double_eq_tol(cutdg_positivity_cfl("ssprk3", 4), 1.0 / 24, 1e-15);
    ck_assert_double_eq(cutdg_positivity_cfl("rk4", 2), 0);
}
END_TEST

START_TEST(a_negative_pressure_is_named_with_its_place) {
    const fixture r = fixture_new((cutdg_mesh_options){.right = 1, .cells = 50, .open = true},
                                  physics_of_kind(GAS, 2));
    cutdg_error error;
    double given[3][3] = {{1, 1, 1}, {0, 0, 0}, {1, 1, -1}};
    ck_assert_int_eq(start(r, given, &error), CUTDG_BAD_INPUT);
    ck_assert_msg(strstr(error.message, "pressure") && strstr(error.message, "x = 0.7"), "%s",
                  error.message);

    double arising[3][3] = {{1, 1, 1}, {0, 0, 0}, {1e-3, 1e-3, 1e3}};
    ck_assert_int_eq(start(r, arising, &error), CUTDG_OK);
    ck_assert_int_eq(cutdg_solver_advance_adaptive(r.solver, 0.01, 0.1, INFINITY, 0, &error),
                     CUTDG_FAILED);
    const cutdg_history *history = cutdg_solver_history(r.solver);
    ck_assert_str_eq(history->negative, "pressure");
    ck_assert_double_eq_tol(history->diverged_x, 0.7, 2 * r.h);
    ck_assert_double_lt(history->negative_time, 1e-3);
    ck_assert_ptr_nonnull(strstr(error.message, "the pressure became negative"));
    fixture_free(r);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_step_follows_a_speed_that_starts_at_zero);
    tcase_add_loop_test(tests, steps_in_batches_equal_steps_at_once, 0, KINDS_OF_PHYSICS);
    tcase_add_loop_test(tests, positivity_holds_at_its_courant_number, 0, 5);
    tcase_add_test(tests, that_number_is_half_the_end_weight);
    tcase_add_test(tests, a_negative_pressure_is_named_with_its_place);
}
