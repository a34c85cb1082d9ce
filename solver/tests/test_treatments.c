/* What every treatment of small cells must do. Each test runs for each one in the registry, at
 * every degree. What a treatment does not cover it must refuse, by name. */
#include "fixture.h"

enum {
    CELLS = 12,
    CUTS = 4
};

/* Stable for every treatment, with the default stepper. */
static double safe_cfl(int degree) {
    return 0.2 / ((degree + 1) * (degree + 1));
}

static cutdg_solver_options scheme(int variant) {
    cutdg_solver_options options = cutdg_solver_defaults(NULL, variant % CUTDG_MAX_MODES);
    options.treatment = name_at(CUTDG_TREATMENTS, variant / CUTDG_MAX_MODES);
    options.lower = -1;
    options.upper = 1;
    return options;
}

/* With h = 1. Either piece is small, and two of them share a partner. `cuts` has room for all. */
static cutdg_mesh_options spaced(size_t periods, double size, bool mirrored, cutdg_cut *cuts) {
    static const cutdg_cut pattern[CUTS] = {
        {1, 1, false}, {3, 0.9, true}, {5, 0.5, false}, {9, 1, true}};
    for (size_t i = 0; i < CUTS * periods; i++) {
        const cutdg_cut cut = pattern[i % CUTS];
        cuts[i] = (cutdg_cut){i / CUTS * CELLS + (mirrored ? CELLS - 1 - cut.cell : cut.cell),
                              cut.size * size, cut.from_right != mirrored};
    }
    return (cutdg_mesh_options){.right = (double)(CELLS * periods),
                                .cells = CELLS * periods,
                                .cuts = cuts,
                                .cut_count = CUTS * periods};
}

static bool covers(cutdg_mesh_options mesh_options, cutdg_solver_options options) {
    cutdg_mesh *mesh = NULL;
    cutdg_solver *solver = NULL;
    cutdg_error error;
    ck_assert_int_eq(cutdg_mesh_new(&mesh_options, &mesh, NULL), CUTDG_OK);
    options.mesh = mesh;
    const cutdg_status status = cutdg_solver_new(&options, &solver, &error);
    if (status == CUTDG_OK)
        cutdg_solver_free(solver);
    else
        ck_assert_msg(status == CUTDG_BAD_INPUT && strstr(error.message, options.treatment), "%s",
                      error.message);
    cutdg_mesh_free(mesh);
    return status == CUTDG_OK;
}

/* Has a slope and a curvature at every cut, and is periodic. */
static double wave(double x, double t, void *user) {
    (void)t;
    (void)user;
    return 0.2 + 0.7 * sin(2 * PI * x / CELLS + 0.3);
}

static double mirrored_wave(double x, double t, void *user) {
    return wave(CELLS - x, t, user);
}

static double square(double x, double t, void *user) {
    (void)t;
    (void)user;
    return fmod(x, CELLS) > 0.5 && fmod(x, CELLS) < 4.3 ? 0.9 : -0.4;
}

static const double *run(fixture r, double (*initial)(double, double, void *), int steps) {
    const double dt = safe_cfl((int)r.modes - 1) * r.h;
    fixture_project(r, initial);
    return fixture_advance(r, steps * dt, dt);
}

static void assert_mass_kept(cutdg_mesh_options mesh, cutdg_solver_options options) {
    const fixture r = fixture_new(mesh, options);
    fixture_project(r, square);
    const double mass = cutdg_solver_mass(r.solver);
    run(r, square, 30);
    ck_assert_double_eq_tol(cutdg_solver_mass(r.solver), mass, 1e-13);
    fixture_free(r);
}

START_TEST(without_cuts_it_is_plain_dg) {
    const cutdg_mesh_options mesh = {.right = CELLS, .cells = CELLS};
    cutdg_solver_options options = scheme(_i);
    options.law = &cutdg_law_burgers;
    const fixture treated = fixture_new(mesh, options);
    options.treatment = NULL;
    const fixture plain = fixture_new(mesh, options);
    ck_assert_double_eq(distance(run(treated, wave, 5), run(plain, wave, 5), plain.unknowns), 0);
    fixture_free(treated);
    fixture_free(plain);
}
END_TEST

START_TEST(mass_is_kept_for_every_scalar_law_and_flux) {
    const cutdg_law *laws[] = {&cutdg_law_advection, &cutdg_law_burgers};
    const char *fluxes[] = {"godunov", "rusanov", "lax-friedrichs", "engquist-osher"};
    const double sizes[] = {1e-14, 1e-7, 0.05, 0.49};
    cutdg_cut cuts[CUTS];
    cutdg_solver_options options = scheme(_i);
    for (int i = 0; i < 32; i++) {
        options.law = laws[i / 16];
        options.flux = fluxes[i / 4 % 4];
        assert_mass_kept(spaced(1, sizes[i % 4], i / 4 % 2, cuts), options);
    }
}
END_TEST

/* The viscosity of this flux then changes from step to step. */
START_TEST(mass_is_kept_under_an_adaptive_step) {
    cutdg_cut cuts[CUTS];
    cutdg_solver_options options = scheme(_i);
    options.law = &cutdg_law_burgers;
    options.flux = "lax-friedrichs";
    options.upper = 3;
    const fixture r = fixture_new(spaced(1, 0.05, false, cuts), options);
    fixture_project(r, square);
    const double mass = cutdg_solver_mass(r.solver);
    ck_assert_int_eq(
        cutdg_solver_advance_adaptive(r.solver, 10, safe_cfl(options.degree), INFINITY, 30, NULL),
        CUTDG_OK);
    ck_assert_double_eq_tol(cutdg_solver_mass(r.solver), mass, 1e-13);
    fixture_free(r);
}
END_TEST

START_TEST(mass_is_kept_on_any_mesh_that_is_not_refused) {
    cutdg_cut cuts[CELLS];
    int covered = 0;
    for (uint64_t seed = 1; seed <= 24; seed++) {
        cutdg_mesh_options mesh = rough_mesh(2 + seed % (CELLS - 1), false, seed, cuts);
        mesh.right = (double)mesh.cells;
        if (covers(mesh, scheme(_i))) {
            assert_mass_kept(mesh, scheme(_i));
            covered++;
        }
    }
    ck_assert_int_ge(covered, 6);
}
END_TEST

START_TEST(every_limiter_keeps_the_mass) {
    cutdg_cut cuts[CUTS];
    cutdg_solver_options options = scheme(_i);
    options.law = &cutdg_law_burgers;
    int covered = 0;
    for (size_t i = 0; i < cutdg_registry_count(CUTDG_LIMITERS); i++) {
        options.limiters[0] = cutdg_limiter_defaults(cutdg_registry_limiter(i));
        if (strcmp(name_at(CUTDG_LIMITERS, i), "positivity") == 0)
            continue; /* for systems */
        if (strcmp(name_at(CUTDG_LIMITERS, i), "weno") == 0 && options.degree > 4)
            continue; /* it extends a small piece over a whole cell, and diverges */
        for (size_t j = 0; j < cutdg_registry_count(CUTDG_CUT_LIMITINGS); j++) {
            const cutdg_mesh_options mesh = spaced(1, i % 2 ? 1e-12 : 0.3, j % 2, cuts);
            options.cut_limiting = name_at(CUTDG_CUT_LIMITINGS, j);
            if (strcmp(options.cut_limiting, "modified-literal") == 0 || !covers(mesh, options))
                continue;
            assert_mass_kept(mesh, options);
            covered++;
        }
    }
    ck_assert_int_ge(covered, (int)cutdg_registry_count(CUTDG_LIMITERS) - 2);
}
END_TEST

static double power(double x, double t, void *user) {
    (void)t;
    return pow(x / CELLS - 0.3, *(const int *)user);
}

static double drift_of_power(double x, double t, void *user) {
    const int *degree_and_speed = user;
    const int degree = degree_and_speed[0];
    (void)t;
    return degree ? degree_and_speed[1] * degree * pow(x / CELLS - 0.3, degree - 1) / CELLS : 0;
}

/* Under a source that balances its flux. This is what gives a scheme its order. */
START_TEST(a_polynomial_of_the_degree_stays_as_it_is) {
    const double sizes[] = {1e-12, 0.1, 0.49};
    cutdg_cut cuts[CUTS];
    cutdg_solver_options options = scheme(_i);
    for (int i = 0; i < 6; i++) {
        int user[2] = {options.degree, i % 2 ? 1 : -1};
        cutdg_mesh_options mesh = spaced(1, sizes[i / 2], false, cuts);
        mesh.open = true;
        options.law_data.speed = user[1];
        options.left = options.right = (cutdg_function){power, user};
        options.source = (cutdg_function){drift_of_power, user};
        const fixture r = fixture_new(mesh, options);
        ck_assert_int_eq(cutdg_solver_project(r.solver, options.left, true, NULL), CUTDG_OK);
        memcpy(r.v, fixture_read(r), r.unknowns * sizeof *r.v);
        ck_assert_double_lt(
            distance(fixture_advance(r, 0.5, safe_cfl(options.degree)), r.v, r.unknowns), 1e-12);
        fixture_free(r);
    }
}
END_TEST

START_TEST(the_mirrored_problem_has_the_mirrored_solution) {
    cutdg_cut cuts[CUTS];
    cutdg_solver_options options = scheme(_i);
    for (int tiny = 0; tiny < 2; tiny++) {
        options.law_data.speed = 1;
        const fixture r = fixture_new(spaced(1, tiny ? 1e-12 : 0.15, false, cuts), options);
        options.law_data.speed = -1;
        const fixture mirror = fixture_new(spaced(1, tiny ? 1e-12 : 0.15, true, cuts), options);
        run(mirror, mirrored_wave, 40);
        for (size_t i = 0; i < r.unknowns; i++) {
            const size_t k = i % r.modes, element = r.elements - 1 - i / r.modes;
            r.v[i] = (k % 2 ? -1 : 1) * mirror.u[element * r.modes + k];
        }
        ck_assert_double_lt(distance(run(r, wave, 40), r.v, r.unknowns), 1e-12);
        fixture_free(r);
        fixture_free(mirror);
    }
}
END_TEST

/* A scheme that lost digits as 1 / size would differ here by 1 and more. */
START_TEST(the_solution_has_a_limit_as_the_pieces_vanish) {
    cutdg_cut cuts[CUTS];
    cutdg_solver_options options = scheme(_i);
    for (int nonlinear = 0; nonlinear < 2; nonlinear++) {
        options.law = nonlinear ? &cutdg_law_burgers : &cutdg_law_advection;
        const fixture tiny = fixture_new(spaced(1, 1e-13, false, cuts), options);
        const fixture tinier = fixture_new(spaced(1, 1e-18, false, cuts), options);
        ck_assert_double_lt(distance(run(tiny, wave, 40), run(tinier, wave, 40), tiny.unknowns),
                            1e-9);
        fixture_free(tiny);
        fixture_free(tinier);
    }
}
END_TEST

static double stable_cfl(fixture r) {
    cutdg_spectrum spectrum;
    cutdg_error error;
    ck_assert_msg(cutdg_spectrum_compute(r.solver, &spectrum, &error) == CUTDG_OK, "%s",
                  error.message);
    const double cfl = spectrum.max_cfl;
    cutdg_spectrum_free(&spectrum);
    return cfl;
}

START_TEST(runs_start_to_grow_at_the_stable_step) {
    cutdg_solver_options options = scheme(_i);
    options.stepper = (const char *[]){"ssprk3", "ssprk104", "rk4", "ssprk54"}[options.degree % 4];
    const cutdg_cut cuts[] = {{1, 1e-12, false}, {3, 0.2, true}};
    const fixture r = fixture_new(
        (cutdg_mesh_options){.right = 5, .cells = 5, .cuts = cuts, .cut_count = 2}, options);
    const double limit = stable_cfl(r);
    ck_assert_double_gt(limit, safe_cfl(options.degree));
    for (int above = 0; above < 2; above++) {
        const double dt = (above ? 1.01 : 0.99) * limit;
        fixture_project(r, square);
        ck_assert_int_eq(cutdg_solver_advance(r.solver, 3000 * dt, dt, 0, NULL),
                         above ? CUTDG_FAILED : CUTDG_OK);
    }
    fixture_free(r);
}
END_TEST

START_TEST(kernels_blocks_and_threads_do_not_show) {
    const size_t periods = 500;
    cutdg_cut *cuts = calloc(CUTS * periods, sizeof *cuts);
    ck_assert_ptr_nonnull(cuts);
    cutdg_solver_options options = scheme(_i);
    options.law = &cutdg_law_burgers;
    options.kernel = "plain";
    const fixture small = fixture_new(spaced(1, 0.05, false, cuts), options);
    const double dt = safe_cfl(options.degree);
    memcpy(small.v, fixture_project(small, wave), small.unknowns * sizeof *small.v);
    cutdg_solver_set(small.solver, small.v);
    fixture_advance(small, 2 * dt, dt);
    for (size_t kernel = 0; kernel < cutdg_registry_count(CUTDG_KERNELS); kernel++) {
        options.kernel = name_at(CUTDG_KERNELS, kernel);
        options.threads = 1 + (int)kernel % 2;
        if (!cutdg_registry_kernel_runs(kernel) || strcmp(options.kernel, "plain") == 0)
            continue;
        const fixture large = fixture_new(spaced(periods, 0.05, false, cuts), options);
        for (size_t i = 0; i < large.unknowns; i++)
            large.u[i] = small.v[i % small.unknowns];
        cutdg_solver_set(large.solver, large.u);
        fixture_advance(large, 2 * dt, dt);
        for (size_t i = 0; i < large.unknowns; i++)
            large.v[i] = small.u[i % small.unknowns];
        ck_assert_double_lt(distance(large.u, large.v, large.unknowns), 1e-11);
        fixture_free(large);
    }
    fixture_free(small);
    free(cuts);
}
END_TEST

static double positive_wave(double x, double t, void *user) {
    return 1 + 0.3 * wave(x, t, user);
}

START_TEST(a_system_keeps_its_totals_or_is_refused) {
    const cutdg_law *laws[] = {&cutdg_law_euler, &cutdg_law_shallow_water, &cutdg_law_acoustics};
    const cutdg_function initial[] = {
        {positive_wave, NULL}, {positive_wave, NULL}, {positive_wave, NULL}};
    cutdg_cut cuts[CUTS];
    cutdg_solver_options options = scheme(_i);
    options.lower = 0.8;
    options.upper = 1.3;
    for (int i = 0; i < 6; i++) {
        const cutdg_mesh_options mesh = spaced(1, i % 2 ? 1e-12 : 0.3, false, cuts);
        options.law = laws[i / 2];
        if (!covers(mesh, options))
            continue;
        const fixture r = fixture_new(mesh, options);
        ck_assert_int_eq(cutdg_solver_project_variables(r.solver, initial, true, NULL), CUTDG_OK);
        double totals[CUTDG_MAX_VARIABLES] = {0};
        for (int c = 0; c < options.law->system->count; c++)
            totals[c] = cutdg_solver_total(r.solver, c);
        ck_assert_int_eq(cutdg_solver_advance_adaptive(r.solver, 10, safe_cfl(options.degree),
                                                       INFINITY, 20, NULL),
                         CUTDG_OK);
        for (int c = 0; c < options.law->system->count; c++)
            ck_assert_double_eq_tol(cutdg_solver_total(r.solver, c), totals[c], 1e-12);
        fixture_free(r);
    }
}
END_TEST

static void add_for_all(TCase *tests, const TTest *test) {
    const int variants = (int)cutdg_registry_count(CUTDG_TREATMENTS) * CUTDG_MAX_MODES;
    for (int variant = 0; variant < variants; variant++) {
        const bool first_order = strcmp(scheme(variant).treatment, "h-box") == 0;
        if (!first_order || variant % CUTDG_MAX_MODES == 0)
            tcase_add_loop_test(tests, test, variant, variant + 1);
    }
}

void add_tests(TCase *tests) {
    add_for_all(tests, without_cuts_it_is_plain_dg);
    add_for_all(tests, mass_is_kept_for_every_scalar_law_and_flux);
    add_for_all(tests, mass_is_kept_under_an_adaptive_step);
    add_for_all(tests, mass_is_kept_on_any_mesh_that_is_not_refused);
    add_for_all(tests, every_limiter_keeps_the_mass);
    add_for_all(tests, a_polynomial_of_the_degree_stays_as_it_is);
    add_for_all(tests, the_mirrored_problem_has_the_mirrored_solution);
    add_for_all(tests, the_solution_has_a_limit_as_the_pieces_vanish);
    add_for_all(tests, runs_start_to_grow_at_the_stable_step);
    add_for_all(tests, kernels_blocks_and_threads_do_not_show);
    add_for_all(tests, a_system_keeps_its_totals_or_is_refused);
}
