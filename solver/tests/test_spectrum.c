#include "fixture.h"

static cutdg_spectrum spectrum_of(cutdg_mesh_options mesh, cutdg_solver_options options) {
    const fixture r = fixture_new(mesh, options);
    cutdg_spectrum spectrum;
    cutdg_error error;
    ck_assert_msg(cutdg_spectrum_compute(r.solver, &spectrum, &error) == CUTDG_OK, "%s",
                  error.message);
    ck_assert_uint_eq(spectrum.count, r.unknowns);
    fixture_free(r);
    return spectrum;
}

/* A boundary cut of one ulp sends the same operator down the dense path. */
START_TEST(the_fourier_symbol_gives_the_dense_eigenvalues) {
    cutdg_mesh_options mesh = {.right = 1, .cells = _i, .boundary_cut = 1 - 0x1p-53};
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 2);
    options.law_data.speed = _i % 2 ? 1 : -2;
    cutdg_spectrum symbol = spectrum_of(mesh, options);
    mesh.has_boundary_cut = true;
    cutdg_spectrum dense = spectrum_of(mesh, options);
    for (size_t i = 0; i < dense.count; i++) {
        double nearest = INFINITY;
        for (size_t j = 0; j < symbol.count; j++)
            nearest = fmin(nearest,
                           hypot(dense.real[i] - symbol.real[j], dense.imag[i] - symbol.imag[j]));
        ck_assert_double_lt(nearest, 1e-11);
    }
    cutdg_spectrum_free(&symbol);
    cutdg_spectrum_free(&dense);
}
END_TEST

START_TEST(the_stable_step_is_where_runs_start_to_grow) {
    const cutdg_mesh_options mesh = {
        .right = 1, .cells = 12, .has_boundary_cut = true, .boundary_cut = 1e-8};
    const cutdg_solver_options options = cutdg_solver_defaults(NULL, _i);
    cutdg_spectrum spectrum = spectrum_of(mesh, options);
    const fixture r = fixture_new(mesh, options);
    fixture_randomise(r, 1);
    for (int above = 0; above < 2; above++) {
        const double dt = (above ? 1.005 : 0.995) * spectrum.max_cfl * r.h;
        cutdg_solver_set(r.solver, r.u);
        ck_assert_int_eq(cutdg_solver_advance(r.solver, 5000 * dt, dt, 0, NULL),
                         above ? CUTDG_FAILED : CUTDG_OK);
    }
    cutdg_spectrum_free(&spectrum);
    fixture_free(r);
}
END_TEST

START_TEST(the_stable_courant_number_is_the_same_at_any_speed) {
    const cutdg_mesh_options mesh = {
        .right = 1, .cells = 9, .has_boundary_cut = true, .boundary_cut = 1e-4};
    cutdg_solver_options options = cutdg_solver_defaults(NULL, _i);
    cutdg_spectrum unit = spectrum_of(mesh, options);
    options.law_data.speed = 1e-3;
    cutdg_spectrum slow = spectrum_of(mesh, options);
    ck_assert_double_eq_tol(slow.max_cfl, unit.max_cfl, 1e-10);
    cutdg_spectrum_free(&unit);
    cutdg_spectrum_free(&slow);
}
END_TEST

/* Euler and Heun are stable up to 1 at degree 0, and Heun up to 1/3 at degree 1. */
START_TEST(weak_instability_is_no_small_stable_step) {
    const double limits[2][3] = {{1, 0, 0}, {1, 1.0 / 3, 0}};
    cutdg_solver_options options = cutdg_solver_defaults(NULL, _i % 3);
    options.stepper = _i / 3 ? "ssprk2" : "euler";
    cutdg_spectrum spectrum = spectrum_of((cutdg_mesh_options){.right = 1, .cells = 16}, options);
    ck_assert_double_eq_tol(spectrum.max_cfl, limits[_i / 3][_i % 3], 1e-9);
    ck_assert(spectrum.mesh_cfl > 0 && spectrum.weakly_unstable == (spectrum.max_cfl == 0));
    cutdg_spectrum_free(&spectrum);
}
END_TEST

/* At degree 0 the cut pair's mass matrix is ((alpha + g, -g), (-g, 1 + g)). */
START_TEST(the_condition_number_of_a_pair_has_its_closed_form) {
    const double alpha = 1e-3, g = 0.25;
    const double mean = (1 + alpha) / 2 + g, gap = hypot((1 - alpha) / 2, g);
    const fixture r = fixture_new(
        (cutdg_mesh_options){
            .right = 1, .cells = 5, .has_boundary_cut = true, .boundary_cut = alpha},
        cutdg_solver_defaults(NULL, 0));
    double condition;
    ck_assert_int_eq(cutdg_solver_condition(r.solver, &condition, NULL), CUTDG_OK);
    ck_assert_double_eq_tol(condition, (mean + gap) / (mean - gap), 1e-13);
    fixture_free(r);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_fourier_symbol_gives_the_dense_eigenvalues, 2, 8);
    tcase_add_loop_test(tests, the_stable_step_is_where_runs_start_to_grow, 0, CUTDG_MAX_MODES);
    tcase_add_loop_test(tests, the_stable_courant_number_is_the_same_at_any_speed, 0, 3);
    tcase_add_loop_test(tests, weak_instability_is_no_small_stable_step, 0, 6);
    tcase_add_test(tests, the_condition_number_of_a_pair_has_its_closed_form);
}
