/* What a limiter is shown when it asks for more than three cells. */
#include "physics.h"

enum {
    CELLS = 12
};

/* The latest stencil of each cell, without what its pointers hold. */
static struct {
    cutdg_stencil stencil;
    double far_means[2];
    cutdg_figures whole;
    int calls;
} seen[CELLS];

/* NOLINTNEXTLINE(readability-non-const-parameter): the type of a limiter */
static void watch(const cutdg_stencil *s, double *modes) {
    (void)modes;
    const int cell = (int)s->x;
    seen[cell].stencil = *s;
    seen[cell].far_means[0] = s->far_left.modes[0];
    seen[cell].far_means[1] = s->far_right.modes[0];
    seen[cell].whole = s->whole[0];
    seen[cell].calls++;
}

static const cutdg_limiter watcher = {.version = CUTDG_LIMITER_VERSION,
                                      .limit = watch,
                                      .needs = CUTDG_NEEDS_WIDE | CUTDG_NEEDS_PLACE |
                                               CUTDG_NEEDS_SPEEDS | CUTDG_NEEDS_WHOLE};

static fixture watched(cutdg_solver_options options, const cutdg_limiter *limiter) {
    memset(seen, 0, sizeof seen);
    options.stepper = "euler";
    options.limiters[0] = cutdg_limiter_defaults(limiter);
    const fixture r = fixture_new((cutdg_mesh_options){.right = CELLS, .cells = CELLS}, options);
    fixture_randomise(r, 3);
    cutdg_solver_set(r.solver, r.u);
    return r;
}

START_TEST(a_scalar_limiter_sees_what_it_asks_for) {
    const fixture r = watched(physics_of_kind(SOURCE_IN_U, 1), &watcher);
    cutdg_figures before = {0, INFINITY, -INFINITY};
    for (size_t e = 0; e < CELLS; e++) {
        before.mean += r.u[2 * e] / CELLS;
        before.min = fmin(before.min, r.u[2 * e] - fabs(r.u[2 * e + 1]));
        before.max = fmax(before.max, r.u[2 * e] + fabs(r.u[2 * e + 1]));
    }
    const double *u = fixture_advance(r, 0.125, 0.125);
    for (size_t e = 0; e < CELLS; e++) {
        const cutdg_stencil *s = &seen[e].stencil;
        ck_assert_double_eq(s->x, (double)e + 0.5);
        ck_assert(s->t == 0.125 && s->dt == 0.125 && !s->inner_stage);
        ck_assert_double_eq(seen[e].far_means[0], u[2 * ((e + CELLS - 2) % CELLS)]);
        ck_assert_double_eq(seen[e].far_means[1], u[2 * ((e + 2) % CELLS)]);
        for (int point = 0; point < 3; point++)
            ck_assert_double_eq_tol(s->speeds[point], u[2 * e] + (point - 1) * u[2 * e + 1], 1e-15);
        ck_assert_double_eq(s->max_speed, fabs(u[2 * e]));
        ck_assert_double_eq_tol(seen[e].whole.mean, before.mean, 1e-15);
        ck_assert_double_eq_tol(seen[e].whole.min, before.min, 1e-15);
        ck_assert_double_eq_tol(seen[e].whole.max, before.max, 1e-15);
    }
    fixture_free(r);
}
END_TEST

START_TEST(a_gas_is_shown_by_fields_or_whole) {
    cutdg_limiter limiter = watcher;
    limiter.needs |= _i ? CUTDG_NEEDS_SYSTEM : 0;
    const fixture r = watched(physics_of_kind(GAS, 1), &limiter);
    for (size_t e = 0; e < CELLS; e++) {
        const double *u = r.u + 6 * e, velocity = u[2] / u[0];
        const double sound = sqrt(1.4 * 0.4 * (u[4] / u[0] - velocity * velocity / 2));
        ck_assert_int_eq(seen[e].calls, _i ? 1 : 3);
        ck_assert_int_eq(seen[e].stencil.components, _i ? 3 : 1);
        ck_assert_double_eq_tol(seen[e].stencil.speeds[1], velocity + (_i ? 0 : sound), 1e-14);
        ck_assert_double_eq_tol(seen[e].stencil.max_speed, fabs(velocity) + sound, 1e-14);
    }
    fixture_free(r);
}
END_TEST

static bool every_third(const cutdg_stencil *s) {
    return (int)s->x % 3 == 0;
}

START_TEST(an_indicator_picks_the_cells) {
    static const cutdg_limiter indicator = {
        .version = CUTDG_LIMITER_VERSION, .troubled = every_third, .needs = CUTDG_NEEDS_PLACE};
    cutdg_limiter limiter = watcher;
    limiter.needs |= _i ? CUTDG_NEEDS_EVERY_CELL : 0;
    cutdg_solver_options options = cutdg_solver_defaults(NULL, 2);
    options.indicator = cutdg_limiter_defaults(&indicator);
    const fixture r = watched(options, &limiter);
    for (size_t e = 0; e < CELLS; e++) {
        ck_assert_int_eq(seen[e].calls, _i || e % 3 == 0);
        ck_assert_int_eq(seen[e].stencil.indicated, !_i && e % 3 == 0);
    }
    fixture_free(r);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_scalar_limiter_sees_what_it_asks_for);
    tcase_add_loop_test(tests, a_gas_is_shown_by_fields_or_whole, 0, 2);
    tcase_add_loop_test(tests, an_indicator_picks_the_cells, 0, 2);
}
