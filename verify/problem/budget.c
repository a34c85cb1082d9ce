#include "problem/budget.h"
#include "core/input/bounds.h"
#include "core/support/pool.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* No run needs less than the state itself and this much for the mesh. */
static const double LEAST_BYTES_A_CELL = 3 * sizeof(double);

/* What must be left beside the threads' stacks: the libraries, and a run with every cell cut. */
static const double PROGRAM_BYTES = 30e6, MOST_OVER_LEAST = 10, USUAL_STACK_BYTES = 8 << 20;

/* Below this many bytes the question costs more than the run. */
static const double SURELY_AVAILABLE = 1e6;

/* Not counting the pieces that cuts add. */
static double unknowns(const cutdg_spec *spec) {
    return (double)spec->mesh.cells * (spec->scheme.degree + 1) *
           cutdg_law_components(spec->data.law);
}

cutdg_status cutdg_budget_steps(const cutdg_spec *spec, double steps, double dt,
                                cutdg_error *error) {
    static const char advice[] = "raise cfl, lower end or cells, or stop early with steps";
    if (!(steps <= CUTDG_MAX_STEPS))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "with dt = %.3g the run takes %.3g steps, over the limit of %d; %s", dt,
                          steps, CUTDG_MAX_STEPS, advice);
    if (steps * unknowns(spec) > CUTDG_MAX_WORK)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%.3g steps of %.3g unknowns would take weeks: their product is over the "
                          "limit of %g; %s",
                          steps, unknowns(spec), CUTDG_MAX_WORK, advice);
    return CUTDG_OK;
}

cutdg_status cutdg_budget_series(const cutdg_spec *spec, cutdg_error *error) {
    const cutdg_keep keep = spec->keep;
    if (!(keep.profile || keep.history || keep.troubled || keep.eigenvalues || keep.mesh) ||
        spec->mesh.cells <= CUTDG_MAX_SERIES_CELLS)
        return CUTDG_OK;
    cutdg_error_set(error,
                    "series have a limit of %d cells; use fewer, or write the solution with "
                    "'cutdg run --csv'",
                    CUTDG_MAX_SERIES_CELLS);
    return cutdg_settings_blame(spec->settings, "keep", CUTDG_BAD_INPUT, error);
}

/* The cap of a container; infinite if there is none. */
static double container_bytes(void) {
    char text[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "re");
    const double bytes = file && fgets(text, sizeof text, file) ? strtod(text, NULL) : 0;
    if (file)
        fclose(file);
    return bytes > 0 ? bytes : INFINITY;
}

static double limit_of(int resource) {
    struct rlimit cap;
    return !getrlimit(resource, &cap) && cap.rlim_cur != RLIM_INFINITY ? (double)cap.rlim_cur
                                                                       : INFINITY;
}

static double process_cap(void) {
    return fmin(limit_of(RLIMIT_AS), limit_of(RLIMIT_DATA));
}

static double available_bytes(void) {
    const double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return fmin(fmin(machine, container_bytes()), process_cap());
}

static double least_bytes(const cutdg_spec *spec) {
    return unknowns(spec) * sizeof(double) + (double)spec->mesh.cells * LEAST_BYTES_A_CELL;
}

/* The kernel grants memory that it does not have, and kills the program later: so ask first. */
cutdg_status cutdg_budget_memory(const cutdg_spec *spec, cutdg_error *error) {
    const double needed = least_bytes(spec);
    if (needed < SURELY_AVAILABLE || needed <= available_bytes())
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                      "%zu cells need over %.0f MB of memory, and the limit here is %.0f MB",
                      spec->mesh.cells, needed / 1e6, available_bytes() / 1e6);
}

int cutdg_budget_threads(const cutdg_spec *spec) {
    if (cutdg_pool_in_worker())
        return 1;
    const int wanted = spec->scheme.threads;
    const double spare = process_cap() - PROGRAM_BYTES - MOST_OVER_LEAST * least_bytes(spec);
    const double stack = limit_of(RLIMIT_STACK);
    const double fitting = fmax(1, spare / (isfinite(stack) ? stack : USUAL_STACK_BYTES));
    return fitting < (wanted ? wanted : cutdg_cores()) ? (int)fitting : wanted;
}
