/* What it costs to make a mesh and a solver and to project the data, in time and in memory. */
#include "set_up.h"
#include "core/support/text.h"
#include "problem/problem.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static double parabola(double x, double t, void *user) {
    (void)t;
    (void)user;
    return 1 + x * (1 - x);
}

static cutdg_status set_up(cutdg_workload workload, size_t steps, cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_mesh) mesh = NULL;
    CUTDG_AUTOPTR(cutdg_solver) solver = NULL;
    CUTDG_TRY(cutdg_workload_mesh(workload, &mesh, error));
    CUTDG_TRY(cutdg_workload_solver(workload, mesh, &solver, error));
    const cutdg_function data = {parabola, NULL};
    const double cfl = 0.02, dt = cfl * cutdg_mesh_h(mesh);
    CUTDG_TRY(
        cutdg_solver_project_variables(solver, (cutdg_function[]){data, data, data}, true, error));
    if (steps)
        CUTDG_TRY(workload.adaptive
                      ? cutdg_solver_advance_adaptive(solver, 1, cfl, INFINITY, steps, error)
                      : cutdg_solver_advance(solver, 1, dt, steps, error));
    return CUTDG_OK;
}

static cutdg_status start(const cutdg_workload_run *run, void **state, cutdg_error *error) {
    (void)error;
    cutdg_workload *workload = *state = cutdg_must(malloc(sizeof *workload));
    *workload = run->workload;
    return CUTDG_OK;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is that of a contender */
static cutdg_status run(void *state, size_t steps, double *seconds, double *modes,
                        cutdg_error *error) {
    (void)modes;
    const double started = cutdg_seconds();
    for (size_t i = 0; i < steps; i++)
        CUTDG_TRY(set_up(*(cutdg_workload *)state, 0, error));
    *seconds = cutdg_seconds() - started;
    return CUTDG_OK;
}

const cutdg_contender cutdg_contender_set_up = {"cutdg set-up", true, start, run, free};

cutdg_status cutdg_peak_memory(cutdg_workload workload, double *bytes, cutdg_error *error) {
    const pid_t child = fork();
    if (child == 0)
        _exit(set_up(workload, 2, NULL));
    int ending;
    struct rusage usage;
    if (child < 0 || wait4(child, &ending, 0, &usage) < 0)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot start a process: %s", strerror(errno));
    if (ending != 0)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "the run that measures memory failed");
    *bytes = 1024.0 * (double)usage.ru_maxrss;
    return CUTDG_OK;
}
