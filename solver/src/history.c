#include "history.h"
#include "balance.h"
#include "end_watch.h"
#include "kernels/survey.h"
#include "storage/places.h"
#include <string.h>

static const double diverged_factor = 1e6;

/* A step with a larger estimate of its error has lost track of the source. */
static const double followed_error = 0.1;

/* Between two looks at the ends. A wave crosses a few cells at most in that time. */
enum {
    WATCH_STEPS = 32
};

static void note_negative(cutdg_solver *solver, const cutdg_negative *negative) {
    cutdg_history *history = &solver->history;
    solver->negative = *negative;
    history->diverged = true;
    history->broke_down = !*negative->variable;
    history->negative = history->broke_down ? NULL : negative->variable;
    history->negative_time = negative->time;
    history->diverged_x = negative->x;
}

static inline void record(cutdg_solver *solver, const cutdg_step_survey *found) {
    cutdg_history *history = &solver->history;
    const cutdg_tally first = found->means[0];
    if (!(first.tv - history->tv <= history->tv_max_rise))
        history->tv_max_rise = first.tv - history->tv;
    history->tv = first.tv;
    history->diverged = !(first.min >= -solver->largest_mean && first.max <= solver->largest_mean);
    for (int c = 0; c < solver->scheme.components; c++) {
        const cutdg_tally means = found->means[c];
        history->variable_min[c] = cutdg_lesser(means.min, history->variable_min[c]);
        history->variable_max[c] = cutdg_greater(means.max, history->variable_max[c]);
        history->diverged |= !(means.tv < INFINITY);
        if (isnan(means.tv))
            history->variable_min[c] = history->variable_max[c] = NAN;
    }
    history->mean_min = history->variable_min[0];
    history->mean_max = history->variable_max[0];
    if (found->negative.variable)
        note_negative(solver, &found->negative);
    if (solver->scheme.needs & CUTDG_NEEDS_WHOLE)
        memcpy(solver->whole, found->whole, sizeof solver->whole);
}

/* How far the first variable moves with a conserved quantity, as that moves by its own size or by
 * its flux over the wave speed. */
static double reach_of(const cutdg_physics *physics, const cutdg_place *place,
                       const double *state) {
    const int n = physics->components;
    double flux[CUTDG_MAX_VARIABLES] = {0}, speeds[CUTDG_MAX_VARIABLES] = {0},
           here[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->flux, place, state, flux);
    cutdg_physics_term_at(physics, &physics->speeds, place, state, speeds);
    cutdg_physics_term_at(physics, &physics->variables, place, state, here);
    const double fastest = fmax(-speeds[0], speeds[n - 1]), share = 1e-6;
    double reach = fabs(here[0]);
    for (int c = 0; c < n; c++) {
        double moved[CUTDG_MAX_VARIABLES] = {0}, there[CUTDG_MAX_VARIABLES] = {0};
        memcpy(moved, state, sizeof(double) * n);
        moved[c] += share * (fabs(state[c]) + (fastest > 0 ? fabs(flux[c]) / fastest : 0));
        cutdg_physics_term_at(physics, &physics->variables, place, moved, there);
        reach = fmax(reach, fabs(there[0] - here[0]) / share);
    }
    return reach;
}

/* The first variable that the strongest wave in a state would have by itself. */
static double wave_size(const cutdg_physics *physics, const cutdg_place *place,
                        const double *state) {
    if (!physics->law->linear)
        return reach_of(physics, place, state);
    const cutdg_fields fields = cutdg_physics_fields(physics, place, state);
    double strengths[CUTDG_MAX_VARIABLES] = {0}, alone[CUTDG_MAX_VARIABLES] = {0};
    double variables[CUTDG_MAX_VARIABLES] = {0};
    cutdg_fields_multiply(physics->components, fields.to, state, strengths);
    for (int f = 0; f < physics->components; f++)
        alone[0] = fmax(alone[0], fabs(strengths[f]));
    cutdg_physics_term_at(physics, &physics->variables, place, alone, variables);
    return fabs(variables[0]);
}

/* A first variable that may be 0, as a velocity or the pressure of sound, need not show its size in
 * the data. */
static bool hides_scale(const cutdg_scheme *scheme) {
    return scheme->physics.law->system && !scheme->physics.law->system->positive[0];
}

static double initial_wave_size(const cutdg_scheme *scheme) {
    double size = 0, mean[CUTDG_MAX_VARIABLES] = {0};
    for (size_t b = 0; b < scheme->block_count; b++) {
        const cutdg_block *block = &scheme->blocks[b];
        for (int i = 0; i < block->count; i++) {
            const cutdg_place place = cutdg_places_at(block->law, cutdg_centre(scheme), i, 0);
            cutdg_read_mean(scheme, block->u, i, mean);
            size = fmax(size, wave_size(&scheme->physics, &place, mean));
        }
    }
    return size;
}

static void allow_for_outer_waves(cutdg_solver *solver, double t) {
    const cutdg_scheme *scheme = &solver->scheme;
    for (int side = 0; side < 2; side++) {
        if (!cutdg_is_given(scheme, side))
            continue;
        const cutdg_block *block = &scheme->blocks[side * (scheme->block_count - 1)];
        const cutdg_place place =
            cutdg_places_at(block->law, cutdg_face(scheme), side * block->count, t);
        double given[CUTDG_MAX_VARIABLES] = {0}, state[CUTDG_MAX_VARIABLES] = {0};
        cutdg_inflow_at(scheme, side, t, given);
        memcpy(state, given, sizeof state);
        if (scheme->outer[side] == CUTDG_OUTER_PARTLY)
            cutdg_physics_apply(&scheme->physics, scheme->physics.law->system->to_conserved, &place,
                                given, scheme->components, state);
        solver->largest_mean = fmax(solver->largest_mean,
                                    diverged_factor * wave_size(&scheme->physics, &place, state));
    }
}

/* What a source builds up is no divergence, as long as the steps follow it. */
static void allow_for_source(cutdg_solver *solver, const cutdg_exchange *exchange) {
    const cutdg_scheme *scheme = &solver->scheme;
    for (int c = 0; c < scheme->components; c++)
        solver->driven[c] += exchange->growth[c];
    const cutdg_place place = cutdg_places_at(scheme->blocks->law, cutdg_centre(scheme), 0, 0);
    const double size = hides_scale(scheme) ? wave_size(&scheme->physics, &place, solver->driven)
                                            : solver->driven[0];
    solver->largest_mean = fmax(solver->largest_mean, diverged_factor * size);
}

static void note_estimates(cutdg_solver *solver, const cutdg_exchange *exchange, double dt) {
    cutdg_history *history = &solver->history;
    for (int c = 0; c < solver->scheme.components; c++)
        solver->sizes[c] = fmax(solver->sizes[c], exchange->largest[c]);
    if (!cutdg_is_controlled(&solver->scheme) && exchange->error > history->step_error) {
        history->step_error = exchange->error;
        history->step_error_time = history->time;
    }
    history->lag_integral += exchange->switch_lag * dt;
    if (solver->scheme.source.rows && exchange->error <= followed_error)
        allow_for_source(solver, exchange);
}

void cutdg_history_open(cutdg_solver *solver, const cutdg_step_survey *found) {
    const cutdg_scheme *scheme = &solver->scheme;
    const cutdg_tally first = found->means[0];
    double scale =
        fmax(fmax(-scheme->options.lower, scheme->options.upper), fmax(-first.min, first.max));
    if (hides_scale(scheme))
        scale = fmax(scale, initial_wave_size(scheme));
    scale = fmax(scale, scheme->options.driven_size);
    /* A source can make a solution out of no data at all. */
    solver->largest_mean =
        diverged_factor * (scheme->source.rows || scale == 0 ? fmax(scale, 1) : scale);
    solver->history = (cutdg_history){.tv_initial = first.tv, .tv = first.tv};
    for (int c = 0; c < scheme->components; c++) {
        solver->history.variable_min[c] = found->means[c].min;
        solver->history.variable_max[c] = found->means[c].max;
    }
    record(solver, found);
    cutdg_balance_open(solver);
    memset(solver->driven, 0, sizeof solver->driven);
    if (cutdg_has_exchange(scheme))
        cutdg_measure_sizes(scheme, solver->sizes);
    solver->watched = 0;
    memset(solver->end_memory, 0, sizeof solver->end_memory);
    cutdg_watch_ends(solver);
}

void cutdg_history_add(cutdg_solver *solver, const cutdg_step_survey *found, double time) {
    if (hides_scale(&solver->scheme))
        allow_for_outer_waves(solver, time);
    if (cutdg_has_exchange(&solver->scheme))
        cutdg_balance_add(solver, &found->exchange);
    if (cutdg_is_driven(&solver->scheme))
        note_estimates(solver, &found->exchange, time - solver->history.time);
    record(solver, found);
    solver->history.time = time;
    solver->history.steps++;
    solver->history.stages += solver->scheme.stepper->stage_count;
    if (!solver->scheme.layout.mesh->periodic &&
        (solver->history.steps < WATCH_STEPS || solver->history.steps % WATCH_STEPS == 0))
        cutdg_watch_ends(solver);
}

/* A mode that is not finite, or a negative trace, reaches the means within a step. */
void cutdg_history_close(cutdg_solver *solver) {
    const cutdg_scheme *scheme = &solver->scheme;
    cutdg_negative negative = {0};
    double sum = 0;
    for (size_t b = 0; b < scheme->block_count; b++) {
        const cutdg_block *block = &scheme->blocks[b];
        for (int r = 1; r < scheme->rows; r++) {
            const double *row = block->u + r * scheme->stride + block->halo[CUTDG_LEFT];
            sum += scheme->routines.tally(row, cutdg_block_own(block) - 1).tv + row[0];
        }
        if (scheme->physics.may_break_down && !negative.variable)
            cutdg_find_negative(scheme, block, block->u, solver->history.time, &negative);
    }
    solver->history.diverged |= !isfinite(sum);
    if (negative.variable)
        note_negative(solver, &negative);
}

/* The first cell with a mode that is not finite, or else that of the largest mean. Returns that
 * mode or mean. */
static double find_worst(const cutdg_scheme *scheme, size_t *cell) {
    double worst = 0;
    *cell = 0;
    for (size_t b = 0; b < scheme->block_count; b++) {
        const cutdg_block *block = &scheme->blocks[b];
        for (int i = block->halo[CUTDG_LEFT]; i < block->count - block->halo[CUTDG_RIGHT]; i++) {
            for (int r = 0; r < scheme->rows; r++) {
                const double mode = block->u[r * scheme->stride + i];
                if (isfinite(mode) && (r > 0 || fabs(mode) <= fabs(worst)))
                    continue;
                *cell = cutdg_block_cell(scheme, block, i);
                worst = mode;
                if (!isfinite(mode))
                    return mode;
            }
        }
    }
    return worst;
}

cutdg_status cutdg_history_report(cutdg_solver *solver, cutdg_error *error) {
    cutdg_history *history = &solver->history;
    history->diverged = true;
    if (history->negative)
        return CUTDG_FAIL(
            error, CUTDG_FAILED, "the %s became negative at t = %g (step %zu), near x = %g",
            history->negative, history->negative_time, history->steps, history->diverged_x);
    if (history->broke_down) {
        const cutdg_physics *physics = &solver->scheme.physics;
        cutdg_error why = {""};
        cutdg_law_holds(physics->law, &physics->data, solver->negative.place,
                        history->negative_time, solver->negative.state, &why);
        return CUTDG_FAIL(error, CUTDG_FAILED, "at t = %g (step %zu), near x = %g, %s",
                          history->negative_time, history->steps, history->diverged_x, why.message);
    }
    size_t cell;
    const double worst = find_worst(&solver->scheme, &cell);
    history->diverged_x = cutdg_layout_position(&solver->scheme.layout, cell, 0);
    cutdg_error_set(error, "the run diverged at t = %g (step %zu), near x = %g", history->time,
                    history->steps, history->diverged_x);
    if (error && isfinite(worst))
        cutdg_error_set(error, "%s, where a mean reached %.3g", error->message, worst);
    else if (error)
        cutdg_error_set(error, "%s, where the solution is not finite", error->message);
    return CUTDG_FAILED;
}
