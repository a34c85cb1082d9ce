/* A large mesh is stepped block by block, perhaps on several threads. Neither may show. */
#include "physics.h"

enum {
    PERIOD = 13,
    REPEATS = 400
};

/* A period of rough cuts, `repeats` times over, with h = 1. */
static fixture repeated(size_t repeats, bool open, cutdg_solver_options options) {
    cutdg_cut *cuts = calloc(PERIOD * repeats, sizeof *cuts);
    ck_assert_ptr_nonnull(cuts);
    cutdg_mesh_options mesh = rough_mesh(PERIOD, open, 3, cuts);
    const size_t in_period = mesh.cut_count;
    for (; mesh.cut_count < in_period * repeats; mesh.cut_count++) {
        cuts[mesh.cut_count] = cuts[mesh.cut_count - in_period];
        cuts[mesh.cut_count].cell += PERIOD;
    }
    mesh.cells *= repeats;
    mesh.right = (double)mesh.cells;
    const fixture r = fixture_new(mesh, options);
    free(cuts);
    return r;
}

/* Takes three steps, or adaptive ones, from the same data in every period. */
static void hold_to_the_small_mesh(cutdg_solver_options options, bool adaptive, double round_off) {
    const fixture small = repeated(1, false, options), large = repeated(REPEATS, false, options);
    fixture_randomise(small, 7);
    for (size_t i = 0; i < large.unknowns; i++)
        large.u[i] = small.u[i % small.unknowns];
    cutdg_solver_set(small.solver, small.u);
    cutdg_solver_set(large.solver, large.u);
    (adaptive ? fixture_adapt : fixture_advance)(small, 0.09, 0.03);
    (adaptive ? fixture_adapt : fixture_advance)(large, 0.09, 0.03);
    for (size_t i = 0; i < REPEATS; i++)
        ck_assert_double_lt(distance(large.u + i * small.unknowns, small.u, small.unknowns),
                            round_off);
    ck_assert_double_eq_tol(cutdg_solver_history(large.solver)->tv / REPEATS,
                            cutdg_solver_history(small.solver)->tv, round_off);
    ck_assert_double_eq_tol(cutdg_solver_mass(large.solver) / REPEATS,
                            cutdg_solver_mass(small.solver), round_off);
    fixture_free(small);
    fixture_free(large);
}

START_TEST(a_repeated_mesh_repeats_the_small_one) {
    const size_t limitings = cutdg_registry_count(CUTDG_CUT_LIMITINGS);
    for (size_t variant = 0; variant <= limitings; variant++) {
        cutdg_solver_options options = cutdg_solver_defaults(NULL, 2);
        options.law = &cutdg_law_burgers;
        options.stepper = name_at(CUTDG_STEPPERS, _i);
        if (variant < limitings) {
            options.cut_limiting = name_at(CUTDG_CUT_LIMITINGS, variant);
            options.limiters[0] = limiter_named("mc");
            options.limiters[1] = limiter_named("moment");
        }
        hold_to_the_small_mesh(options, false, 1e-12);
    }
}
END_TEST

/* Far from the origin, x itself is rounded to 1e-12. */
START_TEST(so_does_any_law_with_any_limiter) {
    const size_t indicators = cutdg_registry_count(CUTDG_INDICATORS);
    cutdg_solver_options options = physics_of_kind(_i % KINDS_OF_PHYSICS, 2);
    options.limiters[0] = cutdg_limiter_defaults(cutdg_registry_limiter(_i));
    options.cut_limiting =
        name_at(CUTDG_CUT_LIMITINGS, _i % cutdg_registry_count(CUTDG_CUT_LIMITINGS));
    if (_i % 3 == 0 && indicators)
        options.indicator = indicator_at(_i / 3 % indicators);
    hold_to_the_small_mesh(options, _i / 2 % 2, 1e-9);
}
END_TEST

static double ramp(double x, double t, void *user) {
    (void)user;
    return 0.5 + t - 1e-4 * x;
}

START_TEST(open_ends_take_euler_steps_of_the_rate) {
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 3);
    options.law = &cutdg_law_burgers;
    options.stepper = "euler";
    options.left.call = options.right.call = ramp;
    const fixture stepped = repeated(REPEATS, true, options), r = repeated(REPEATS, true, options);
    fixture_randomise(r, 11);
    cutdg_solver_set(stepped.solver, r.u);
    for (int step = 0; step < 5; step++) {
        cutdg_solver_rate(r.solver, 0.002 * step, r.u, r.v);
        for (size_t i = 0; i < r.unknowns; i++)
            r.u[i] += 0.002 * r.v[i];
    }
    ck_assert_double_lt(distance(fixture_advance(stepped, 0.01, 0.002), r.u, r.unknowns), 1e-12);
    double tv = 0;
    for (size_t e = 1; e < r.elements; e++)
        tv += fabs(r.u[e * r.modes] - r.u[(e - 1) * r.modes]);
    ck_assert_double_eq_tol(cutdg_solver_history(stepped.solver)->tv, tv, 1e-9);
    fixture_free(stepped);
    fixture_free(r);
}
END_TEST

START_TEST(threads_change_no_bit) {
    cutdg_solver_options options = physics_of_kind(_i % KINDS_OF_PHYSICS, 3);
    options.law = _i == KINDS_OF_PHYSICS ? &cutdg_law_burgers : options.law;
    options.limiters[0] = limiter_named("tvb");
    options.cut_limiting = "modified";
    fixture r[3];
    for (int i = 0; i < 3; i++) {
        options.threads = i + 1;
        r[i] = repeated((size_t)5 * REPEATS, false, options);
        fixture_randomise(r[i], 5);
        cutdg_solver_set(r[i].solver, r[i].u);
        ck_assert_double_eq(distance((_i % 2 ? fixture_adapt : fixture_advance)(r[i], 0.06, 0.02),
                                     r[0].u, r[0].unknowns),
                            0);
        ck_assert_double_eq(cutdg_solver_history(r[i].solver)->tv,
                            cutdg_solver_history(r[0].solver)->tv);
    }
    for (int i = 0; i < 3; i++)
        fixture_free(r[i]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_repeated_mesh_repeats_the_small_one, 0,
                        (int)cutdg_registry_count(CUTDG_STEPPERS));
    tcase_add_loop_test(tests, so_does_any_law_with_any_limiter, 0,
                        (int)cutdg_registry_count(CUTDG_LIMITERS));
    tcase_add_test(tests, open_ends_take_euler_steps_of_the_rate);
    tcase_add_loop_test(tests, threads_change_no_bit, LAW_IN_X_AND_T, KINDS_OF_PHYSICS + 1);
}
