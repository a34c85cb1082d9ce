/* One list of tests for every numerical flux. */
#include "fixture.h"

static double cubic(double u, const cutdg_law_data *data) {
    (void)data;
    return u * u * u - u;
}

static const cutdg_law cubic_law = {.name = "cubic", .flux = cubic};
static const cutdg_law *const laws[] = {&cutdg_law_advection, &cutdg_law_burgers,
                                        &cutdg_law_buckley_leverett, &cubic_law};

/* Two open cells of length 1 at degree 0. */
static fixture two_cells(const cutdg_law *law, const char *flux) {
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 0);
    options.law = law;
    options.flux = flux;
    options.lower = -2;
    options.upper = 2;
    return fixture_new((cutdg_mesh_options){.right = 2, .cells = 2, .open = true}, options);
}

/* The first cell takes in f(left) and gives up the numerical flux. */
static double flux_between(fixture r, double left, double right) {
    const cutdg_solver_options *options = cutdg_solver_get_options(r.solver);
    cutdg_solver_rate(r.solver, 0, (double[]){left, right}, r.v);
    return options->law->flux(left, &options->law_data) - r.v[0];
}

START_TEST(is_consistent_and_monotone) {
    for (size_t l = 0; l < sizeof laws / sizeof laws[0]; l++) {
        const fixture r = two_cells(laws[l], name_at(CUTDG_FLUXES, _i));
        uint64_t seed = 1;
        for (int trial = 0; trial < 200; trial++) {
            const double a = 1.9 * draw(&seed), b = 1.9 * draw(&seed);
            const double value = flux_between(r, a, b);
            ck_assert_double_eq_tol(flux_between(r, a, a),
                                    laws[l]->flux(a, &(cutdg_law_data){.speed = 1}), 1e-14);
            ck_assert_double_ge(flux_between(r, a + 0.01, b), value - 1e-9);
            ck_assert_double_le(flux_between(r, a, b + 0.01), value + 1e-9);
        }
        fixture_free(r);
    }
}
END_TEST

START_TEST(godunov_takes_the_transonic_states) {
    const fixture r = two_cells(&cutdg_law_burgers, "godunov");
    ck_assert_double_eq(flux_between(r, -1, 1), 0);
    ck_assert_double_eq(flux_between(r, 1, -2), 2);
    fixture_free(r);
}
END_TEST

START_TEST(godunov_finds_the_inner_extrema_of_a_cubic) {
    const fixture r = two_cells(&cubic_law, "godunov");
    const double peak = 2 / sqrt(27);
    ck_assert_double_eq_tol(flux_between(r, -1, 1), -peak, 1e-15);
    ck_assert_double_eq_tol(flux_between(r, 1, -1), peak, 1e-15);
    fixture_free(r);
}
END_TEST

static double three(double x, double t, void *user) {
    (void)x, (void)t, (void)user;
    return 3;
}

START_TEST(an_inflow_state_passes_through_the_flux) {
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 1);
    options.law = &cutdg_law_burgers;
    options.left.call = three;
    options.upper = 3;
    const fixture r =
        fixture_new((cutdg_mesh_options){.right = 10, .cells = 100, .open = true}, options);
    cutdg_solver_set(r.solver, r.u);
    fixture_advance(r, 0.2, 0.002);
    ck_assert_double_eq_tol(cutdg_solver_mass(r.solver), 0.2 * 9 / 2, 1e-14);
    fixture_free(r);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, is_consistent_and_monotone, 0,
                        (int)cutdg_registry_count(CUTDG_FLUXES));
    tcase_add_test(tests, godunov_takes_the_transonic_states);
    tcase_add_test(tests, godunov_finds_the_inner_extrema_of_a_cubic);
    tcase_add_test(tests, an_inflow_state_passes_through_the_flux);
}
