/* How limiters are applied: what they see, the ends, and the cut limitings. */
#include "fixture.h"

static double line(double x, double t, void *user) {
    (void)t, (void)user;
    return x;
}

static double parabola(double x, double t, void *user) {
    (void)t, (void)user;
    return x * x;
}

static double level(double x, double t, void *user) {
    (void)x, (void)t, (void)user;
    return 1.3;
}

/* Projects on [1, 2] with and without a limiter, and returns how far apart the results are. */
static double change_made(size_t limiter, double (*data)(double, double, void *), bool given) {
    const cutdg_mesh_options mesh = {.left = 1, .right = 2, .cells = 9, .open = true};
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 2);
    options.upper = 4;
    options.left.call = given ? data : NULL;
    const fixture unlimited = fixture_new(mesh, options);
    options.limiters[0] = cutdg_limiter_defaults(cutdg_registry_limiter(limiter));
    const fixture limited = fixture_new(mesh, options);
    const double change = distance(fixture_project(limited, data), fixture_project(unlimited, data),
                                   limited.unknowns);
    fixture_free(limited);
    fixture_free(unlimited);
    return change;
}

START_TEST(untroubled_data_is_left_alone_up_to_the_ends) {
    for (int given = 0; given < 2; given++) {
        ck_assert_double_eq(change_made(_i, level, given), 0);
        ck_assert_double_lt(change_made(_i, line, given), 1e-14);
        ck_assert_double_lt(change_made(_i, parabola, given), 1e-14);
    }
}
END_TEST

/* Writes what it sees of its surroundings into the cell. */
static void report_stencil(const cutdg_stencil *stencil, double *modes) {
    modes[1] = stencil->left.modes[1];
    modes[2] = stencil->right.size / stencil->h;
    modes[3] = 10 * stencil->patch_count + stencil->patch_index + stencil->patch[0].modes[0];
}

START_TEST(a_limiter_sees_its_patch_and_unlimited_neighbours) {
    const cutdg_limiter reporter = {.version = CUTDG_LIMITER_VERSION, .limit = report_stencil};
    const cutdg_cut cut = {0, 0.25, false};
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 3);
    options.limiters[0].limiter = &reporter;
    const fixture r = fixture_new(
        (cutdg_mesh_options){.right = 3, .cells = 3, .cuts = &cut, .cut_count = 1}, options);
    cutdg_solver_set(r.solver, (double[]){0.1, 1, 0, 0, 0.2, 2, 0, 0, 0.3, 3, 0, 0, 0.4, 4, 0, 0});
    const double seen[] = {0.1, 4, 0.75, 21.4, 0.2, 1, 1,    10.2,
                           0.3, 2, 1,    10.3, 0.4, 3, 0.25, 20.4};
    ck_assert_double_lt(distance(fixture_read(r), seen, r.unknowns), 1e-14);
    fixture_free(r);
}
END_TEST

START_TEST(modified_limiting_flattens_a_troubled_patch) {
    const cutdg_cut cut = {2, 0.25, false};
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 1);
    options.limiters[0] = limiter_named("tvb");
    options.cut_limiting = _i ? "modified-literal" : "modified";
    options.stepper = "euler";
    const fixture r = fixture_new(
        (cutdg_mesh_options){.right = 4, .cells = 4, .cuts = &cut, .cut_count = 1}, options);
    cutdg_solver_set(r.solver, (double[]){0, 0, 1, 0.25, 2, 5, 4, 0, 4, 0});
    const double a = _i ? 1 : 1.2, b = _i ? 2 : 1.2;
    ck_assert_double_lt(distance(fixture_read(r) + 2, (double[]){a, 0, b, 0}, 4), 1e-15);

    /* Appendix B's step, whose mass matrix ((1.25, -0.25), (-0.25, 0.5)) has determinant 9/16. */
    const double into_a = 0 - a + 0.75 * (b - a), into_b = a - b - 0.75 * (b - a), dt = 0.01;
    const double stepped[] = {a + dt * (0.5 * into_a + 0.25 * into_b) * 16 / 9, 0,
                              b + dt * (0.25 * into_a + 1.25 * into_b) * 16 / 9, 0};
    ck_assert_double_lt(distance(fixture_advance(r, dt, dt) + 2, stepped, 4), 1e-15);
    fixture_free(r);
}
END_TEST

/* Evaluates the modes in a fixture's `v`. */
static double piecewise(double x, double t, void *user) {
    (void)t;
    const fixture *r = user;
    size_t e = 0;
    while (e + 1 < r->elements && cutdg_mesh_element(r->mesh, e).right <= x)
        e++;
    const cutdg_element element = cutdg_mesh_element(r->mesh, e);
    return cutdg_legendre_value((int)r->modes - 1, r->v + e * r->modes,
                                2 * (x - element.left) / (element.size * r->h) - 1);
}

/* The definition: a stabilised step, then the L2 projection of each patch. */
START_TEST(macro_is_the_stabilised_step_projected) {
    const cutdg_cut cuts[] = {{0, 0.3, false}, {2, 0.1, true}, {3, 0.2, false}, {5, 0.4, true}};
    const cutdg_mesh_options mesh = {.right = 1, .cells = 8, .cuts = cuts, .cut_count = 4};
    cutdg_solver_options options = cutdg_solver_defaults(NULL, _i);
    options.law = &cutdg_law_burgers;
    options.stepper = "euler";
    fixture stabilised = fixture_new(mesh, options);
    options.cut_limiting = "macro";
    const fixture macro = fixture_new(mesh, options);
    fixture_randomise(macro, 9);
    cutdg_solver_set(macro.solver, macro.u);
    cutdg_solver_set(stabilised.solver, fixture_read(macro));
    memcpy(stabilised.v, fixture_advance(stabilised, 1e-3, 1e-3), sizeof(double) * macro.unknowns);
    memcpy(macro.v, fixture_advance(macro, 1e-3, 1e-3), sizeof(double) * macro.unknowns);
    ck_assert_double_gt(distance(stabilised.v, macro.v, macro.unknowns), 1e-5);
    cutdg_solver_project(macro.solver, (cutdg_function){piecewise, &stabilised}, false, NULL);
    ck_assert_double_lt(distance(fixture_read(macro), macro.v, macro.unknowns), 1e-12);
    fixture_free(stabilised);
    fixture_free(macro);
}
END_TEST

START_TEST(mirrored_problems_have_mirrored_solutions) {
    cutdg_cut cuts[2][20];
    fixture r[2];
    cutdg_mesh_options mesh = rough_mesh(20, false, 2, cuts[0]);
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 3);
    options.limiters[0] = limiter_named("koren");
    options.cut_limiting = name_at(CUTDG_CUT_LIMITINGS, _i);
    r[0] = fixture_new(mesh, options);
    for (size_t i = 0; i < mesh.cut_count; i++)
        cuts[1][i] = (cutdg_cut){19 - cuts[0][i].cell, cuts[0][i].size, !cuts[0][i].from_right};
    mesh.cuts = cuts[1];
    options.law_data.speed = -1;
    r[1] = fixture_new(mesh, options);
    fixture_randomise(r[0], 4);
    for (size_t i = 0; i < r[0].unknowns; i++)
        r[1].u[(r[0].elements - 1 - i / 4) * 4 + i % 4] = i % 2 ? -r[0].u[i] : r[0].u[i];
    for (int side = 0; side < 2; side++) {
        cutdg_solver_set(r[side].solver, r[side].u);
        fixture_advance(r[side], 0.006, 0.002);
    }
    for (size_t i = 0; i < r[0].unknowns; i++)
        ck_assert_double_eq_tol(r[1].u[(r[0].elements - 1 - i / 4) * 4 + i % 4],
                                i % 2 ? -r[0].u[i] : r[0].u[i], 1e-12);
    fixture_free(r[0]);
    fixture_free(r[1]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, untroubled_data_is_left_alone_up_to_the_ends, 0,
                        (int)cutdg_registry_count(CUTDG_LIMITERS));
    tcase_add_test(tests, a_limiter_sees_its_patch_and_unlimited_neighbours);
    tcase_add_loop_test(tests, modified_limiting_flattens_a_troubled_patch, 0, 2);
    tcase_add_loop_test(tests, macro_is_the_stabilised_step_projected, 0, 5);
    tcase_add_loop_test(tests, mirrored_problems_have_mirrored_solutions, 0,
                        (int)cutdg_registry_count(CUTDG_CUT_LIMITINGS));
}
