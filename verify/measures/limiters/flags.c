/* What an indicator picks, seen through a limiter that only takes notes. */
#include "core/support/text.h"
#include "measures/limiters/draw.h"
#include "measures/limiters/studies.h"
#include <string.h>

enum {
    CELLS = 40, /* on [-1, 1] */
    DRAWS = 100,
};

static bool picked[CELLS];

static int cell_at(double x) {
    return (int)floor((x + 1) * CELLS / 2 + CELLS) % CELLS;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is that of `limit` */
static void take_note(const cutdg_stencil *stencil, double *modes) {
    (void)modes;
    picked[cell_at(stencil->x)] = true;
}

static const cutdg_limiter witness = {.version = CUTDG_LIMITER_VERSION,
                                      .name = "witness",
                                      .needs = CUTDG_NEEDS_PLACE,
                                      .limit = take_note};

/* A wave of 13 to 40 cells about a level, and a pulse on it. */
typedef struct {
    double level, amplitude, waves, phase, height, edges[2];
} signal_shape;

static double value(double x, double t, void *user) {
    (void)t;
    const signal_shape *shape = user;
    return shape->level + shape->amplitude * sin(shape->waves * M_PI * x + shape->phase) +
           (x > shape->edges[0] && x < shape->edges[1] ? shape->height : 0);
}

static signal_shape draw_shape(gsl_rng *random, bool jumps) {
    signal_shape shape = {.level = cutdg_draw_between(random, -1, 1)};
    shape.amplitude = cutdg_draw_between(random, 0.1, jumps ? 0.3 : 1);
    shape.waves = cutdg_draw_whole(random, 1, 3);
    shape.phase = cutdg_draw_between(random, 0, 2 * M_PI);
    shape.height = jumps ? cutdg_draw_sign(random, pow(10, cutdg_draw_between(random, -1, 0))) : 0;
    shape.edges[0] = cutdg_draw_between(random, -0.8, -0.15);
    shape.edges[1] = cutdg_draw_between(random, 0.15, 0.8);
    return shape;
}

/* Fills `picked` over the projection and one step. Draws take turns in direction and in cuts. */
static cutdg_status watch(const cutdg_limiter_setup *setup, int draw, signal_shape *shape,
                          cutdg_error *error) {
    const cutdg_mesh_options mesh = {.left = -1,
                                     .right = 1,
                                     .cells = CELLS,
                                     .has_cut_range = draw % 2,
                                     .cut_range = {-0.25, 0.25},
                                     .cut_size = 1e-4};
    CUTDG_AUTO(cutdg_problem) problem = {0};
    CUTDG_TRY(cutdg_mesh_new(&mesh, &problem.mesh, error));
    cutdg_solver_options options = setup->options;
    memset(options.limiters, 0, sizeof options.limiters);
    options.limiters[0].limiter = &witness;
    options.mesh = problem.mesh;
    options.law_data.speed = draw / 2 % 2 ? -1 : 1;
    options.lower = shape->level - shape->amplitude + fmin(shape->height, 0);
    options.upper = shape->level + shape->amplitude + fmax(shape->height, 0);
    memset(picked, 0, sizeof picked);
    const double dt = setup->cfl * cutdg_mesh_h(problem.mesh);
    CUTDG_TRY(cutdg_solver_new(&options, &problem.solver, error));
    CUTDG_TRY(cutdg_solver_project(problem.solver, (cutdg_function){value, shape}, true, error));
    (void)cutdg_solver_advance(problem.solver, dt, dt, 1, NULL);
    return CUTDG_OK;
}

static bool is_seen(double edge) {
    const int cell = cell_at(edge);
    return picked[cell - 1] || picked[cell] || picked[cell + 1];
}

cutdg_status cutdg_study_indicator(const cutdg_limiter_setup *setup, json_t **result,
                                   cutdg_error *error) {
    CUTDG_AUTOPTR(gsl_rng) random = cutdg_draw_stream(setup, CUTDG_STREAM_OF_INDICATORS);
    double flagged = 0, missed = 0;
    for (int draw = 0; draw < 2 * DRAWS; draw++) {
        const bool jumps = draw >= DRAWS;
        signal_shape shape = draw_shape(random, jumps);
        CUTDG_TRY(watch(setup, draw, &shape, error));
        for (int i = 0; i < CELLS && !jumps; i++)
            flagged += picked[i];
        for (int i = 0; i < 2 && jumps; i++)
            missed += !is_seen(shape.edges[i]);
    }
    *result = cutdg_must(json_pack("{s:{s:f, s:f}}", "indicator", "flagged",
                                   flagged / (CELLS * DRAWS), "missed", missed / (2 * DRAWS)));
    return CUTDG_OK;
}
