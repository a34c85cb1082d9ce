/* Makes and frees solvers. */
#include "set_up.h"
#include "solver_private.h"
#include "storage/padded.h"
#ifdef _OPENMP
#include <omp.h>
#endif

/* With fewer, waking the threads for each step costs more than it gains. */
enum {
    BLOCKS_PER_THREAD = 16
};

cutdg_limiter_use cutdg_limiter_defaults(const cutdg_limiter *limiter) {
    cutdg_limiter_use use = {.limiter = limiter};
    for (int p = 0; limiter && p < CUTDG_MAX_PARAMETERS && limiter->parameters[p].name; p++)
        use.parameters[p] = limiter->parameters[p].value;
    return use;
}

cutdg_solver_options cutdg_solver_defaults(const cutdg_mesh *mesh, int degree) {
    return (cutdg_solver_options){.mesh = mesh,
                                  .degree = degree,
                                  .law_data = cutdg_default_law_data,
                                  .lower = -1,
                                  .upper = 1,
                                  .gamma_m = 0.25,
                                  .gamma_a = 0.75};
}

/* The caller's own code is called from two threads only if it says that it may be. */
static int count_threads(const cutdg_scheme *scheme) {
    bool reentrant = scheme->physics.flux.depends.reentrant &&
                     (!scheme->source.rows || scheme->source.depends.reentrant) &&
                     (!scheme->indicator.limiter || scheme->indicator.limiter->reentrant);
    for (int p = 0; p < scheme->pass_count; p++)
        reentrant = reentrant && scheme->passes[p].limiter->reentrant;
    const size_t useful = scheme->block_count / BLOCKS_PER_THREAD;
    if (!reentrant || useful < 2)
        return 1;
#ifdef _OPENMP
    const int wanted = scheme->options.threads ? scheme->options.threads : omp_get_max_threads();
    return (size_t)wanted < useful ? wanted : (int)useful;
#else
    return 1;
#endif
}

static cutdg_status make_workspaces(cutdg_solver *solver, cutdg_error *error) {
    const cutdg_scheme *scheme = &solver->scheme;
    const int threads = count_threads(scheme);
    const size_t scratch_bytes = sizeof(double) * CUTDG_ROW * scheme->components *
                                 (2 + 2 * scheme->rule.count + 2 * scheme->components);
    const int source_sets = scheme->source.rows ? scheme->stepper->stage_count + 1 : 0;
    solver->findings = calloc(scheme->block_count, sizeof *solver->findings);
    solver->workspaces = calloc(threads, sizeof *solver->workspaces);
    if (!solver->findings || !solver->workspaces)
        return CUTDG_NO_MEMORY(error);
    solver->threads = threads;
    for (int t = 0; t < threads; t++) {
        cutdg_workspace *work = &solver->workspaces[t];
        work->rows = cutdg_rows_new(scheme, CUTDG_FACES * scheme->rows +
                                                scheme->components * (1 + source_sets));
        work->scratch = aligned_alloc(sizeof(double) * CUTDG_MAX_LANES, scratch_bytes);
        work->suspects = calloc(scheme->stride, sizeof *work->suspects);
        work->indicated = calloc(scheme->stride, sizeof *work->indicated);
        if (!work->rows || !work->scratch || !work->suspects || !work->indicated)
            return CUTDG_NO_MEMORY(error);
        memset(work->scratch, 0, scratch_bytes);
    }
    return CUTDG_OK;
}

cutdg_status cutdg_solver_new(const cutdg_solver_options *options, cutdg_solver **solver,
                              cutdg_error *error) {
    *solver = NULL;
    cutdg_solver *made = calloc(1, sizeof *made);
    if (!made)
        return CUTDG_NO_MEMORY(error);
    cutdg_status status = cutdg_scheme_init(&made->scheme, options, error);
    if (status == CUTDG_OK)
        status = make_workspaces(made, error);
    if (status != CUTDG_OK) {
        cutdg_solver_free(made);
        return status;
    }
    cutdg_inflow_init(&made->inflow, made->scheme.stepper,
                      options->inflow_at_stage_times || options->limiters[0].limiter);
    made->scheme.end_memory = made->end_memory;
    made->largest_mean = INFINITY;
    made->speed = NAN;
    made->fixed_speed = made->scheme.physics.max_speed;
    *solver = made;
    return CUTDG_OK;
}

void cutdg_solver_free(cutdg_solver *solver) {
    if (!solver)
        return;
    for (int t = 0; t < solver->threads; t++) {
        cutdg_rows_free(solver->workspaces[t].rows);
        free(solver->workspaces[t].scratch);
        free(solver->workspaces[t].suspects);
        free(solver->workspaces[t].indicated);
    }
    free(solver->workspaces);
    free(solver->findings);
    cutdg_scheme_free(&solver->scheme);
    free(solver);
}

const cutdg_solver_options *cutdg_solver_get_options(const cutdg_solver *solver) {
    return &solver->scheme.options;
}

size_t cutdg_solver_unknowns(const cutdg_solver *solver) {
    return solver->scheme.layout.mesh->count * (size_t)solver->scheme.rows;
}

const cutdg_history *cutdg_solver_history(const cutdg_solver *solver) {
    return &solver->history;
}
