#include "step.h"
#include "kernels/limiting.h"
#include "kernels/stage.h"
#include "kernels/survey.h"
#include "storage/blocks.h"
#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

/* About what a second-level cache holds; up to here prefetching only costs. */
enum {
    CACHED_BLOCKS = 64
};

/* A system's own check of the cell averages may cost more than a step, and comes once in so many.
 */
enum {
    CHECK_STEPS = 8
};

/* One step, with what is given at the ends at each stage and when it is over. */
typedef struct {
    double t, dt, dt_over_h, speed;
    bool adaptive, controlled; /* by the wave speed, and by the estimate of its error */
    bool checked;
    int set; /* of halos, to be read */
    const cutdg_figures *whole;
    const double *sizes;
    double bounds[2];
    double outer[2][CUTDG_MAX_STAGES + 1][CUTDG_MAX_VARIABLES];
} step;

static void use_workspace(const cutdg_scheme *scheme, const cutdg_block *block,
                          const cutdg_workspace *work, cutdg_update *update) {
    update->pending = cutdg_work_rows(scheme, work, block, CUTDG_PENDING);
    update->residual = cutdg_work_rows(scheme, work, block, CUTDG_RESIDUAL);
    update->faces = cutdg_work_rows(scheme, work, block, CUTDG_FACES);
    update->scratch = work->scratch;
    update->sources = cutdg_source_averages(scheme, work, block, 0);
}

/* Points `outer` at `states`, set to what is given at the block's open ends at time t. */
static void take_states(const cutdg_scheme *scheme, const cutdg_block *block, double t,
                        double (*states)[CUTDG_MAX_VARIABLES], const double **outer) {
    for (int side = 0; side < 2; side++) {
        const bool given = cutdg_is_given(scheme, side) && block->ends[side] == CUTDG_END_OPEN;
        if (given)
            cutdg_inflow_at(scheme, side, t, states[side]);
        outer[side] = given ? states[side] : NULL;
    }
}

/* NOLINTNEXTLINE(readability-non-const-parameter): its ghosts are set */
double cutdg_block_speed(const cutdg_solver *solver, const cutdg_block *block, double *u,
                         double t) {
    cutdg_update update = {.from = u, .time = t};
    double states[2][CUTDG_MAX_VARIABLES];
    use_workspace(&solver->scheme, block, solver->workspaces, &update);
    take_states(&solver->scheme, block, t, states, update.outer);
    return cutdg_measure_speed(&solver->scheme, block, &update);
}

void cutdg_block_rate(const cutdg_solver *solver, const cutdg_block *block, double t,
                      double speed) {
    const cutdg_scheme *scheme = &solver->scheme;
    double *rate = cutdg_work_rows(scheme, solver->workspaces, block, 2);
    for (int r = 0; r < scheme->rows; r++)
        memset(rate + r * scheme->stride, 0, sizeof(double) * block->count);
    /* A stage that is pulled all the way to zero leaves the rate alone. */
    cutdg_update update = {.from = cutdg_work_rows(scheme, solver->workspaces, block, 1),
                           .base = rate,
                           .to = rate,
                           .pull = 1,
                           .weight = 1 / scheme->h,
                           .time = t,
                           .speed = speed};
    double states[2][CUTDG_MAX_VARIABLES];
    use_workspace(scheme, block, solver->workspaces, &update);
    take_states(scheme, block, t, states, update.outer);
    scheme->routines.stage(scheme, block, &update);
}

static void blend(const cutdg_scheme *scheme, const cutdg_block *block, const cutdg_blend *how,
                  double *const *r) {
    /* A register of weight 0 may hold anything. */
    const double *second = how->weights[1] != 0 ? r[2] : r[0];
    const int lead = block->lead;
    scheme->routines.blend(r[how->into] - lead, r[0] - lead, r[1] - lead, second - lead,
                           how->weights, lead + (scheme->rows - 1) * scheme->stride + block->count);
}

/* Asks for a share of the next block's rows, so that they arrive while this block's stages run. */
static void prefetch(const cutdg_scheme *scheme, const cutdg_block *next, int share, int shares) {
    enum {
        CACHE_LINE = 64 / sizeof(double)
    };
    const ptrdiff_t length = scheme->stride * (scheme->rows - 1) + next->count;
    for (ptrdiff_t i = length * share / shares; i < length * (share + 1) / shares; i += CACHE_LINE)
        __builtin_prefetch(next->u + i, 0, 2);
}

static inline void survey(const cutdg_scheme *scheme, const cutdg_block *block,
                          const cutdg_workspace *work, double t, cutdg_step_survey *found) {
    cutdg_tally_means(scheme, block, work, found->means);
    if (scheme->needs & CUTDG_NEEDS_WHOLE)
        cutdg_measure_figures(scheme, block, work, found->whole);
    for (int c = 0; scheme->physics.has_positive && c < scheme->components; c++)
        if (scheme->physics.law->system->positive[c] && found->means[c].min < 0 &&
            !found->negative.variable)
            cutdg_find_negative(scheme, block, block->u, t, &found->negative);
}

/* What follows a stage, whose result stands for the time at which the next begins. */
static void finish_stage(const cutdg_scheme *scheme, const cutdg_block *block,
                         const cutdg_workspace *work, const step *now, const cutdg_update *update,
                         int next) {
    if (scheme->treatment->map)
        cutdg_map_patches(scheme, block, update->to);
    if (!scheme->pass_count)
        return;
    const bool inner = next < scheme->program.stage_count;
    const double share = inner ? scheme->program.stages[next].time : 1;
    cutdg_limit(&(cutdg_limiting){.scheme = scheme,
                                  .block = block,
                                  .work = work,
                                  .u = update->to,
                                  .outer = {update->outer[0], update->outer[1]},
                                  .t = now->t + share * now->dt,
                                  .dt = now->dt,
                                  .inner_stage = inner,
                                  .whole = now->whole,
                                  .bounds = now->bounds});
}

static inline void add_end_fluxes(const cutdg_scheme *scheme, const cutdg_block *block,
                                  const double *faces, double duration, cutdg_exchange *exchange) {
    for (int side = 0; side < 2; side++) {
        for (int c = 0; c < scheme->components && block->ends[side] == CUTDG_END_OPEN; c++) {
            const double passed = duration * faces[c * scheme->stride + (side ? block->count : 0)];
            exchange->crossed[c] += side == CUTDG_LEFT ? passed : -passed;
            exchange->turnover[c] += fabs(passed);
        }
    }
}

/* `update` is that of the last stage. */
static void estimate(const cutdg_scheme *scheme, const cutdg_block *block,
                     const cutdg_workspace *work, const step *now, cutdg_update *update,
                     cutdg_exchange *exchange) {
    if (scheme->source.rows && scheme->end_stage == scheme->program.stage_count) {
        update->from = block->u;
        update->time = now->t + now->dt;
        update->sources = cutdg_source_averages(scheme, work, block, scheme->end_stage);
        scheme->routines.residual(scheme, block, update);
    }
    cutdg_estimate_step(&(cutdg_taken_step){.scheme = scheme,
                                            .block = block,
                                            .work = work,
                                            .t = now->t,
                                            .dt = now->dt,
                                            .sizes = now->sizes,
                                            .restraint = update->restraint},
                        exchange);
}

static void step_block(const cutdg_scheme *scheme, const cutdg_block *block,
                       const cutdg_workspace *work, const step *now, cutdg_step_survey *found) {
    double *const r[CUTDG_REGISTERS] = {block->u, cutdg_work_rows(scheme, work, block, 1),
                                        cutdg_work_rows(scheme, work, block, 2)};
    const bool finishes = scheme->pass_count || scheme->treatment->map;
    const bool prefetches =
        scheme->block_count > CACHED_BLOCKS && block + 1 < scheme->blocks + scheme->block_count;
    cutdg_update update; /* every member is set below, which is quicker than clearing it first */
    use_workspace(scheme, block, work, &update);
    update.speed = now->speed;
    update.changes = cutdg_flattens(scheme) ? cutdg_block_changes(scheme, block) : NULL;
    update.negative = &found->negative;
    found->negative.variable = NULL;
    cutdg_restraint restraint = {.horizon = 2 * now->dt, .sizes = now->sizes};
    update.restraint = now->controlled && scheme->source_on_u ? &restraint : NULL;
    if (cutdg_has_exchange(scheme))
        found->exchange = (cutdg_exchange){0};
    if (now->adaptive || now->controlled)
        cutdg_block_save(scheme, block);
    for (int side = 0; side < 2; side++)
        update.outer[side] = now->outer[side][0];
    for (int s = 0; s < scheme->program.stage_count; s++) {
        const cutdg_stage *stage = &scheme->program.stages[s];
        update.from = r[stage->from];
        update.base = stage->pull != 0 ? r[stage->base] : update.from;
        update.to = r[stage->to];
        update.pull = stage->pull != 0 ? stage->pull : 1;
        update.weight = stage->weight * now->dt_over_h;
        update.time = now->t + stage->time * now->dt;
        if (prefetches)
            prefetch(scheme, block + 1, s, scheme->program.stage_count);
        if (scheme->source.rows)
            update.sources = cutdg_source_averages(scheme, work, block, s);
        scheme->routines.stage(scheme, block, &update);
        if (block->ends[CUTDG_LEFT] != CUTDG_END_WRAPS)
            add_end_fluxes(scheme, block, update.faces, scheme->stage_weights[s] * now->dt,
                           &found->exchange);
        if (stage->blend)
            blend(scheme, block, stage->blend, r);
        for (int side = 0; side < 2; side++)
            update.outer[side] = now->outer[side][s + 1];
        if (finishes)
            finish_stage(scheme, block, work, now, &update, s + 1);
    }
    if (cutdg_is_driven(scheme))
        estimate(scheme, block, work, now, &update, &found->exchange);
    survey(scheme, block, work, now->t + now->dt, found);
    if (now->checked && !found->negative.variable)
        cutdg_check_means(scheme, block, now->t + now->dt, &found->negative);
    if (!now->adaptive)
        return;
    update.from = block->u;
    update.time = now->t + now->dt;
    found->speed = cutdg_measure_speed(scheme, block, &update);
    if (isnan(found->speed) && !found->negative.variable)
        cutdg_find_negative(scheme, block, block->u, update.time, &found->negative);
}

static void step_among_others(const cutdg_solver *solver, size_t b, int thread, const step *now) {
    const cutdg_scheme *scheme = &solver->scheme;
    cutdg_block_receive(scheme, &scheme->blocks[b], now->set);
    step_block(scheme, &scheme->blocks[b], &solver->workspaces[thread], now, &solver->findings[b]);
    cutdg_block_send(scheme, b, !now->set);
}

/* Into the first block's, and in the blocks' order, whichever thread took which. */
static const cutdg_step_survey *join_findings(const cutdg_solver *solver) {
    cutdg_step_survey *sum = solver->findings;
    for (size_t b = 1; b < solver->scheme.block_count; b++) {
        const cutdg_step_survey *next = &solver->findings[b];
        for (int c = 0; c < solver->scheme.components; c++) {
            sum->means[c] = cutdg_tally_join(sum->means[c], next->means[c]);
            sum->whole[c].mean += next->whole[c].mean;
            sum->whole[c].min = cutdg_lesser(next->whole[c].min, sum->whole[c].min);
            sum->whole[c].max = cutdg_greater(next->whole[c].max, sum->whole[c].max);
        }
        cutdg_exchange_join(&sum->exchange, &next->exchange);
        sum->speed = isnan(next->speed) ? NAN : cutdg_greater(next->speed, sum->speed);
        if (next->negative.variable &&
            (!sum->negative.variable || next->negative.time < sum->negative.time))
            sum->negative = next->negative;
    }
    return sum;
}

static const cutdg_step_survey *step_mesh(const cutdg_solver *solver, const step *now) {
    const cutdg_scheme *scheme = &solver->scheme;
    if (scheme->block_count == 1) {
        step_block(scheme, scheme->blocks, solver->workspaces, now, solver->findings);
        return solver->findings;
    }
#ifdef _OPENMP
    if (solver->threads > 1) {
#pragma omp parallel for num_threads(solver->threads) schedule(static)
        for (size_t b = 0; b < scheme->block_count; b++)
            step_among_others(solver, b, omp_get_thread_num(), now);
        return join_findings(solver);
    }
#endif
    for (size_t b = 0; b < scheme->block_count; b++)
        step_among_others(solver, b, 0, now);
    return join_findings(solver);
}

/* A limiter may compute with its bounds. So where there is none, it gets one that lies well beyond
 * any polynomial whose cell averages are of this size. */
static void take_bounds(const cutdg_solver_options *options, double size, double bounds[2]) {
    bounds[0] = options->bounds ? options->bounds[0] : options->lower;
    bounds[1] = options->bounds ? options->bounds[1] : options->upper;
    if (!options->bounds)
        return;
    size = fmax(size, fmax(-options->lower, options->upper));
    for (int side = 0; side < 2; side++)
        if (isinf(bounds[side]))
            bounds[side] = copysign(size > 0 ? 64 * size : 1e100, bounds[side]);
}

const cutdg_step_survey *cutdg_step(cutdg_solver *solver, double dt, double speed, bool adaptive) {
    const cutdg_scheme *scheme = &solver->scheme;
    step now;
    now.t = solver->history.time;
    now.dt = dt;
    now.dt_over_h = dt / scheme->h;
    now.speed = speed;
    now.adaptive = adaptive;
    now.controlled = cutdg_is_controlled(scheme);
    const cutdg_system *system = scheme->physics.law->system;
    now.checked =
        system && (system->check || system->derived) && solver->history.steps % CHECK_STEPS == 0;
    now.sizes = solver->sizes;
    now.set = (int)(solver->history.steps % 2);
    now.whole = solver->whole;
    if (scheme->pass_count)
        take_bounds(&scheme->options,
                    cutdg_greater(-solver->history.mean_min, solver->history.mean_max), now.bounds);
    for (int side = 0; side < 2; side++)
        if (cutdg_is_given(scheme, side))
            cutdg_inflow_states(&solver->inflow, scheme, side, now.t, dt, now.outer[side]);
    return step_mesh(solver, &now);
}

void cutdg_step_back(const cutdg_solver *solver) {
    for (size_t b = 0; b < solver->scheme.block_count; b++)
        cutdg_block_restore(&solver->scheme, &solver->scheme.blocks[b]);
}

const cutdg_step_survey *cutdg_step_zero(cutdg_solver *solver, bool mapped) {
    const cutdg_scheme *scheme = &solver->scheme;
    for (size_t b = 0; b < scheme->block_count; b++) {
        const cutdg_block *block = &scheme->blocks[b];
        solver->findings[b] = (cutdg_step_survey){0};
        if (mapped && scheme->treatment->map)
            cutdg_map_patches(scheme, block, block->u);
        if (scheme->needs & CUTDG_NEEDS_WHOLE)
            cutdg_measure_figures(scheme, block, solver->workspaces, solver->findings[b].whole);
        cutdg_block_send(scheme, b, 1);
    }
    memcpy(solver->whole, join_findings(solver)->whole, sizeof solver->whole);
    for (size_t b = 0; b < scheme->block_count; b++) {
        const cutdg_block *block = &scheme->blocks[b];
        cutdg_block_receive(scheme, block, 1);
        if (scheme->pass_count) {
            double bounds[2];
            take_bounds(&scheme->options, 0, bounds);
            cutdg_limiting now = {
                scheme,          block, solver->workspaces, block->u, .whole = solver->whole,
                .bounds = bounds};
            double states[2][CUTDG_MAX_VARIABLES];
            take_states(scheme, block, 0, states, now.outer);
            cutdg_limit(&now);
        }
        survey(scheme, block, solver->workspaces, 0, &solver->findings[b]);
        cutdg_block_send(scheme, b, 0);
    }
    return join_findings(solver);
}
