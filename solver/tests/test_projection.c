#include "fixture.h"
#include <float.h>

static double step_down(double x, double t, void *user) {
    (void)t;
    return x < *(double *)user;
}

static double legendre(int k, double x) {
    double modes[CUTDG_MAX_MODES + 1] = {0};
    modes[k] = 1;
    return cutdg_legendre_value(k, modes, x);
}

/* Mode k of a step from 1 to 0 at s is (P_(k+1)(s) - P_(k-1)(s)) / 2; at the centre the modes are
 * 0.5, -0.75, 0, 0.4375. */
START_TEST(a_jump_anywhere_in_a_cell_is_found) {
    const fixture r = fixture_new((cutdg_mesh_options){.left = -1, .right = 1, .cells = 1},
                                  cutdg_solver_defaults(NULL, 6));
    double places[] = {0, 1.0 / 3, -0.7, 0.999, -1 + 1e-9, 1 - 1e-12};
    for (size_t i = 0; i < sizeof places / sizeof places[0]; i++) {
        const double s = places[i];
        ck_assert_int_eq(
            cutdg_solver_project(r.solver, (cutdg_function){step_down, &places[i]}, true, NULL),
            CUTDG_OK);
        fixture_read(r);
        for (int k = 0; k <= 6; k++)
            ck_assert_double_eq_tol(
                r.u[k], (legendre(k + 1, s) - (k ? legendre(k - 1, s) : -1)) / 2, 1e-13);
    }
    fixture_free(r);
}
END_TEST

static const double polynomial_modes[] = {0.3, -1, 0.5, 0.25, -0.4, 0.2, 0.1};

static double polynomial(double x, double t, void *user) {
    (void)t;
    return cutdg_legendre_value(*(int *)user, polynomial_modes, 2 * x - 1);
}

/* The penalty vanishes on a polynomial, so that is projected, and advected, exactly. */
START_TEST(a_polynomial_survives_any_cuts) {
    int degree = _i;
    cutdg_cut cuts[16];
    cutdg_solver_options options = cutdg_solver_defaults(NULL, degree);
    options.left = (cutdg_function){polynomial, &degree};
    const fixture r = fixture_new(rough_mesh(16, true, 5 + degree, cuts), options);
    ck_assert_int_eq(
        cutdg_solver_project(r.solver, (cutdg_function){polynomial, &degree}, true, NULL),
        CUTDG_OK);
    cutdg_solver_rate(r.solver, 0, fixture_read(r), r.v);
    double slope[CUTDG_MAX_MODES] = {0};
    ck_assert(degree <= CUTDG_MAX_DEGREE);
    cutdg_legendre_derivative(degree, polynomial_modes, slope);
    for (size_t e = 0; e < r.elements; e++) {
        const cutdg_element element = cutdg_mesh_element(r.mesh, e);
        const double centre = element.left + element.right - 1, scale = element.size * r.h;
        double expected[CUTDG_MAX_MODES] = {0};
        cutdg_legendre_transfer(degree, polynomial_modes, centre, scale, expected);
        ck_assert_double_lt(distance(r.u + e * r.modes, expected, r.modes), 1e-11);
        cutdg_legendre_transfer(degree, slope, centre, scale, expected);
        for (size_t k = 0; k < r.modes; k++)
            ck_assert_double_eq_tol(r.v[e * r.modes + k], -2 * expected[k], 1e-8);
    }
    fixture_free(r);
}
END_TEST

START_TEST(the_rate_conserves_mass_on_any_cuts) {
    cutdg_cut cuts[16];
    for (uint64_t seed = 1; seed <= 40; seed++) {
        const fixture r =
            fixture_new(rough_mesh(16, false, seed, cuts), cutdg_solver_defaults(NULL, _i));
        fixture_randomise(r, seed);
        cutdg_solver_rate(r.solver, 0, r.u, r.v);
        cutdg_solver_set(r.solver, r.v);
        const double largest_rate = distance(r.u, r.v, r.unknowns);
        ck_assert_double_eq_tol(cutdg_solver_mass(r.solver), 0, 4 * DBL_EPSILON * largest_rate);
        fixture_free(r);
    }
}
END_TEST

static double sinc(double x, double t, void *user) {
    (void)t, (void)user;
    return sin(x) / x;
}

START_TEST(data_may_be_undefined_at_a_face) {
    const fixture r = fixture_new((cutdg_mesh_options){.left = -1, .right = 1, .cells = 2},
                                  cutdg_solver_defaults(NULL, 2));
    ck_assert_double_eq_tol(fixture_project(r, sinc)[0], 0.946083070367183, 1e-15); /* Si(1) */
    fixture_free(r);
}
END_TEST

static double root(double x, double t, void *user) {
    (void)t, (void)user;
    return sqrt(0.5 - x);
}

START_TEST(data_that_is_not_finite_is_refused) {
    const fixture r =
        fixture_new((cutdg_mesh_options){.right = 1, .cells = 4}, cutdg_solver_defaults(NULL, 1));
    cutdg_error error;
    ck_assert_int_eq(cutdg_solver_project(r.solver, (cutdg_function){root, NULL}, true, &error),
                     CUTDG_BAD_INPUT);
    ck_assert_msg(strstr(error.message, "not finite at x = 0.5"), "%s", error.message);
    fixture_free(r);
}
END_TEST

static double counted_noisy_sine(double x, double t, void *user) {
    (void)t;
    ++*(int *)user;
    return sin(x + 1e5);
}

START_TEST(noise_in_the_data_is_not_chased) {
    const fixture r =
        fixture_new((cutdg_mesh_options){.right = 1, .cells = 100}, cutdg_solver_defaults(NULL, 1));
    int calls = 0;
    cutdg_solver_project(r.solver, (cutdg_function){counted_noisy_sine, &calls}, true, NULL);
    ck_assert_int_lt(calls, 10000);
    ck_assert_double_eq_tol(cutdg_solver_mass(r.solver), cos(1e5) - cos(1e5 + 1), 1e-11);
    fixture_free(r);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_jump_anywhere_in_a_cell_is_found);
    tcase_add_loop_test(tests, a_polynomial_survives_any_cuts, 0, CUTDG_MAX_MODES);
    tcase_add_loop_test(tests, the_rate_conserves_mass_on_any_cuts, 0, CUTDG_MAX_MODES);
    tcase_add_test(tests, data_may_be_undefined_at_a_face);
    tcase_add_test(tests, data_that_is_not_finite_is_refused);
    tcase_add_test(tests, noise_in_the_data_is_not_chased);
}
