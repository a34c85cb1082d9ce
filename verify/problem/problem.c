#include "problem/problem.h"
#include "core/support/text.h"
#include "problem/budget.h"
#include "problem/launch.h"
#include "problem/unseen.h"
#include <stdlib.h>
#include <string.h>

static cutdg_status schedule(cutdg_problem *problem, cutdg_error *error) {
    cutdg_schedule *plan = &problem->plan;
    CUTDG_TRY(cutdg_schedule_choose(problem->spec, plan, error));
    problem->speed = plan->speed;
    problem->cfl = plan->cfl;
    problem->dt = plan->dt;
    problem->end = plan->end;
    problem->reached = plan->reached;
    problem->steps = plan->steps;
    return CUTDG_OK;
}

/* What can be refused comes before what takes time and memory. */
static cutdg_status build(cutdg_problem *problem, cutdg_error *error) {
    cutdg_spec *spec = problem->spec;
    CUTDG_TRY(cutdg_budget_series(spec, error));
    CUTDG_TRY(schedule(problem, error));
    CUTDG_TRY(cutdg_budget_memory(spec, error));
    const double beyond = fmin(problem->end, (double)(problem->steps + 1) * problem->dt);
    CUTDG_TRY(cutdg_data_solve(&spec->data, problem->plan.adaptive ? problem->end : beyond,
                               &problem->finer, error));
    problem->exact = spec->data.exact;
    CUTDG_TRY(cutdg_launch(spec, &problem->plan, &problem->mesh, &problem->solver, error));
    if (problem->steps)
        cutdg_warn_of_unseen(&spec->data, cutdg_solver_get_options(problem->solver), beyond);
    return CUTDG_OK;
}

cutdg_status cutdg_problem_new(const cutdg_settings *settings, cutdg_problem *problem,
                               cutdg_error *error) {
    *problem = (cutdg_problem){.spec = cutdg_must(malloc(sizeof *problem->spec))};
    cutdg_status status = cutdg_spec_read(settings, problem->spec, error);
    if (status == CUTDG_OK)
        status = build(problem, error);
    if (status == CUTDG_ENVIRONMENT && error && strstr(error->message, "memory"))
        cutdg_error_set(error, "%s; use fewer cells or a lower degree, or allow more memory",
                        error->message);
    if (status != CUTDG_OK)
        cutdg_problem_free(problem);
    return status;
}

void cutdg_problem_free(cutdg_problem *problem) {
    cutdg_finer_free(problem->finer);
    cutdg_solver_free(problem->solver);
    cutdg_mesh_free(problem->mesh);
    if (problem->spec)
        cutdg_spec_free(problem->spec);
    free(problem->spec);
    *problem = (cutdg_problem){0};
}

cutdg_status cutdg_problem_advance(const cutdg_problem *problem, double until, size_t most,
                                   cutdg_error *error) {
    if (problem->plan.adaptive)
        return cutdg_schedule_advance(&problem->plan, problem->solver, until, most, error);
    return cutdg_solver_advance(problem->solver, until, problem->dt, most, error);
}
