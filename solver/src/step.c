/* Steps in time, block by block, and keeps the history. */
#include "solver_private.h"
#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

static const double diverged_factor = 1e6;

/* About what a second-level cache holds; up to here prefetching only costs. */
enum {
    CACHED_BLOCKS = 64
};

/* One step, with the given outer states at each stage and at its end. */
typedef struct {
    double t, dt, dt_over_h;
    int set; /* of halos, to be read */
    double outer[2][CUTDG_MAX_STAGES + 1];
} step;

/* The function that gives the outer state on one side of the mesh, if one does. */
static const cutdg_function *given_state(const cutdg_scheme *scheme, int side) {
    const cutdg_function *g = side == CUTDG_LEFT ? &scheme->options.left : &scheme->options.right;
    return g->call && !scheme->layout.mesh->periodic ? g : NULL;
}

static double end_of_mesh(const cutdg_scheme *scheme, int side) {
    return side == CUTDG_LEFT ? scheme->layout.mesh->left : scheme->layout.mesh->right;
}

/* Points `outer` at `states`, set to the outer states at time t. */
static void take_states(const cutdg_scheme *scheme, double t, double *states,
                        const double **outer) {
    for (int side = 0; side < 2; side++) {
        const cutdg_function *g = given_state(scheme, side);
        states[side] = g ? g->call(end_of_mesh(scheme, side), t, g->user) : 0;
        outer[side] = g ? &states[side] : NULL;
    }
}

void cutdg_block_rate(const cutdg_solver *solver, const cutdg_block *block, double t) {
    const cutdg_scheme *scheme = &solver->scheme;
    const cutdg_workspace *work = &solver->workspaces[0];
    double *rate = cutdg_work_rows(scheme, work, block, 2);
    for (int k = 0; k <= scheme->degree; k++)
        memset(rate + k * scheme->stride, 0, sizeof(double) * block->count);
    /* A stage that is pulled all the way to zero leaves the rate alone. */
    cutdg_update update = {.from = cutdg_work_rows(scheme, work, block, 1),
                           .base = rate,
                           .to = rate,
                           .pending = cutdg_work_rows(scheme, work, block, 0),
                           .pull = 1,
                           .weight = 1 / scheme->h,
                           .time = t};
    double states[2];
    take_states(scheme, t, states, update.outer);
    scheme->routines.stage(scheme, block, &update);
}

static cutdg_tally tally_block(const cutdg_scheme *scheme, const cutdg_block *block) {
    if (block->ends[CUTDG_RIGHT] != CUTDG_END_HALO)
        block->u[block->count] =
            block->u[block->ends[CUTDG_RIGHT] == CUTDG_END_WRAPS ? 0 : block->count - 1];
    return scheme->routines.tally(block->u + block->halo[CUTDG_LEFT], cutdg_block_own(block));
}

static void blend(const cutdg_scheme *scheme, const cutdg_block *block, const cutdg_blend *how,
                  double *const *r) {
    /* A register of weight 0 may hold anything. */
    const double *second = how->weights[1] != 0 ? r[2] : r[0];
    const int lead = block->lead;
    scheme->routines.blend(r[how->into] - lead, r[0] - lead, r[1] - lead, second - lead,
                           how->weights, lead + scheme->degree * scheme->stride + block->count);
}

/* Asks for a share of the next block's rows, so that they arrive while this block's stages run. */
static void prefetch(const cutdg_scheme *scheme, const cutdg_block *next, int share, int shares) {
    enum {
        CACHE_LINE = 64 / sizeof(double)
    };
    const ptrdiff_t length = scheme->stride * scheme->degree + next->count;
    for (ptrdiff_t i = length * share / shares; i < length * (share + 1) / shares; i += CACHE_LINE)
        __builtin_prefetch(next->u + i, 0, 2);
}

static cutdg_tally step_block(const cutdg_scheme *scheme, const cutdg_block *block,
                              const cutdg_workspace *work, const step *now) {
    double *const r[CUTDG_REGISTERS] = {block->u, cutdg_work_rows(scheme, work, block, 1),
                                        cutdg_work_rows(scheme, work, block, 2)};
    const cutdg_limiting_space space = {work->rows, work->suspects};
    const bool flattens = scheme->pass_count && cutdg_limiting_flattens(scheme);
    cutdg_update update = {.pending = cutdg_work_rows(scheme, work, block, 0),
                           .changes = flattens ? cutdg_block_changes(scheme, block) : NULL};
    for (int side = 0; side < 2; side++)
        update.outer[side] = given_state(scheme, side) ? now->outer[side] : NULL;
    for (int s = 0; s < scheme->program.stage_count; s++) {
        const cutdg_stage *stage = &scheme->program.stages[s];
        update.from = r[stage->from];
        update.base = stage->pull != 0 ? r[stage->base] : update.from;
        update.to = r[stage->to];
        update.pull = stage->pull != 0 ? stage->pull : 1;
        update.weight = stage->weight * now->dt_over_h;
        update.time = now->t + stage->time * now->dt;
        if (scheme->block_count > CACHED_BLOCKS && block + 1 < scheme->blocks + scheme->block_count)
            prefetch(scheme, block + 1, s, scheme->program.stage_count);
        scheme->routines.stage(scheme, block, &update);
        if (stage->blend)
            blend(scheme, block, stage->blend, r);
        for (int side = 0; side < 2; side++)
            if (update.outer[side])
                update.outer[side]++;
        if (scheme->pass_count)
            cutdg_limit(scheme, block, update.to, update.outer, &space);
    }
    return tally_block(scheme, block);
}

static void step_among_others(const cutdg_solver *solver, size_t b, int thread, const step *now) {
    const cutdg_scheme *scheme = &solver->scheme;
    cutdg_block_receive(scheme, &scheme->blocks[b], now->set);
    solver->tallies[b] = step_block(scheme, &scheme->blocks[b], &solver->workspaces[thread], now);
    cutdg_block_send(scheme, b, !now->set);
}

/* In the blocks' order, whichever thread took which. */
static cutdg_tally join_tallies(const cutdg_solver *solver) {
    cutdg_tally sum = solver->tallies[0];
    for (size_t b = 1; b < solver->scheme.block_count; b++)
        sum = cutdg_tally_join(sum, solver->tallies[b]);
    return sum;
}

static cutdg_tally step_mesh(const cutdg_solver *solver, const step *now) {
    const cutdg_scheme *scheme = &solver->scheme;
    if (scheme->block_count == 1)
        return step_block(scheme, scheme->blocks, solver->workspaces, now);
#ifdef _OPENMP
    if (solver->threads > 1) {
#pragma omp parallel for num_threads(solver->threads) schedule(static)
        for (size_t b = 0; b < scheme->block_count; b++)
            step_among_others(solver, b, omp_get_thread_num(), now);
        return join_tallies(solver);
    }
#endif
    for (size_t b = 0; b < scheme->block_count; b++)
        step_among_others(solver, b, 0, now);
    return join_tallies(solver);
}

/* The first cell with a mode that is not finite, or else that of the largest mean. Returns that
 * mode or mean. */
static double find_worst(const cutdg_scheme *scheme, size_t *cell) {
    double worst = 0;
    *cell = 0;
    for (size_t b = 0; b < scheme->block_count; b++) {
        const cutdg_block *block = &scheme->blocks[b];
        for (int i = block->halo[CUTDG_LEFT]; i < block->count - block->halo[CUTDG_RIGHT]; i++) {
            for (int k = 0; k <= scheme->degree; k++) {
                const double mode = block->u[k * scheme->stride + i];
                if (isfinite(mode) && (k > 0 || fabs(mode) <= fabs(worst)))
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

static void record(cutdg_solver *solver, cutdg_tally tally) {
    cutdg_history *history = &solver->history;
    if (!(tally.tv - history->tv <= history->tv_max_rise))
        history->tv_max_rise = tally.tv - history->tv;
    history->tv = tally.tv;
    history->mean_min = tally.min < history->mean_min ? tally.min : history->mean_min;
    history->mean_max = tally.max > history->mean_max ? tally.max : history->mean_max;
    history->diverged = !(tally.tv < INFINITY && tally.min >= -solver->largest_mean &&
                          tally.max <= solver->largest_mean);
    if (isnan(tally.tv))
        history->mean_min = history->mean_max = NAN;
}

void cutdg_solver_begin(cutdg_solver *solver) {
    const cutdg_scheme *scheme = &solver->scheme;
    const cutdg_limiting_space space = {solver->workspaces->rows, solver->workspaces->suspects};
    double states[2];
    const double *outer[2];
    take_states(scheme, 0, states, outer);
    for (size_t b = 0; b < scheme->block_count; b++)
        cutdg_block_send(scheme, b, 1);
    for (size_t b = 0; b < scheme->block_count; b++) {
        const cutdg_block *block = &scheme->blocks[b];
        cutdg_block_receive(scheme, block, 1);
        if (scheme->pass_count)
            cutdg_limit(scheme, block, block->u, outer, &space);
        solver->tallies[b] = tally_block(scheme, block);
        cutdg_block_send(scheme, b, 0);
    }
    const cutdg_tally tally = join_tallies(solver);
    const double scale =
        fmax(fmax(-scheme->options.lower, scheme->options.upper), fmax(-tally.min, tally.max));
    /* A source can make a solution out of no data at all. */
    solver->largest_mean =
        diverged_factor * (scheme->options.source.call || scale == 0 ? fmax(scale, 1) : scale);
    solver->history = (cutdg_history){
        .tv_initial = tally.tv, .tv = tally.tv, .mean_min = tally.min, .mean_max = tally.max};
    solver->leg.dt = 0;
    record(solver, tally);
}

size_t cutdg_step_count(double duration, double dt) {
    const double ratio = duration / dt, count = ceil(ratio - fmin(1e-10 * ratio, 1e-6));
    if (!(count > 0))
        return 0;
    return count < (double)SIZE_MAX ? (size_t)count : SIZE_MAX;
}

static void take_step(cutdg_solver *solver) {
    const cutdg_scheme *scheme = &solver->scheme;
    cutdg_history *history = &solver->history;
    const bool last = ++solver->leg.taken == solver->leg.count;
    step now;
    now.t = history->time;
    now.dt = last ? solver->leg.end - now.t : solver->leg.dt;
    now.dt_over_h = now.dt / scheme->h;
    now.set = (int)(history->steps % 2);
    for (int side = 0; side < 2; side++)
        if (given_state(scheme, side))
            cutdg_inflow_states(&solver->inflow, *given_state(scheme, side),
                                end_of_mesh(scheme, side), now.t, now.dt, now.outer[side]);
    record(solver, step_mesh(solver, &now));
    history->time =
        last ? solver->leg.end : solver->leg.start + (double)solver->leg.taken * solver->leg.dt;
    history->steps++;
    history->stages += scheme->stepper->stage_count;
}

/* A mode that is not finite reaches the means within a step, so only after the last is it sought.
 */
static bool has_finite_modes(const cutdg_scheme *scheme) {
    double sum = 0;
    for (size_t b = 0; b < scheme->block_count; b++) {
        const cutdg_block *block = &scheme->blocks[b];
        for (int k = 1; k <= scheme->degree; k++) {
            const double *row = block->u + k * scheme->stride + block->halo[CUTDG_LEFT];
            sum += scheme->routines.tally(row, cutdg_block_own(block) - 1).tv + row[0];
        }
    }
    return isfinite(sum);
}

static cutdg_status report_divergence(cutdg_solver *solver, cutdg_error *error) {
    cutdg_history *history = &solver->history;
    size_t cell;
    const double worst = find_worst(&solver->scheme, &cell);
    history->diverged = true;
    history->diverged_x = cutdg_layout_position(&solver->scheme.layout, cell, 0);
    cutdg_error_set(error, "the run diverged at t = %g (step %zu), near x = %g", history->time,
                    history->steps, history->diverged_x);
    if (error && isfinite(worst))
        cutdg_error_set(error, "%s, where a mean reached %.3g", error->message, worst);
    else if (error)
        cutdg_error_set(error, "%s, where the solution is not finite", error->message);
    return CUTDG_FAILED;
}

cutdg_status cutdg_solver_advance(cutdg_solver *solver, double end, double dt, size_t max_steps,
                                  cutdg_error *error) {
    const cutdg_history *history = &solver->history;
    if (!(dt > 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the time step %g is not positive", dt);
    if (!(end >= history->time && end < INFINITY))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "cannot advance from t = %g to %g", history->time,
                          end);
    if (end != solver->leg.end || dt != solver->leg.dt) {
        solver->leg.start = history->time;
        solver->leg.end = end;
        solver->leg.dt = dt;
        solver->leg.count = cutdg_step_count(end - history->time, fmin(dt, end - history->time));
        solver->leg.taken = 0;
    }
    const size_t left = solver->leg.count - solver->leg.taken;
    for (size_t n = max_steps && max_steps < left ? max_steps : left; n && !history->diverged; n--)
        take_step(solver);
    if (history->diverged ||
        (solver->leg.taken == solver->leg.count && !has_finite_modes(&solver->scheme)))
        return report_divergence(solver, error);
    return CUTDG_OK;
}
