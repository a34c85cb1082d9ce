/* One run: the measure `run`, for callers that also want the final state. */
#ifndef CUTDG_RUN_RUN_H
#define CUTDG_RUN_RUN_H

#include "measures/run/measure.h"
#include "problem/problem.h"

extern const cutdg_measure cutdg_measure_run, cutdg_measure_converge, cutdg_measure_spectrum;

/* The measures `run` and `converge`. A `trusted` exact solution is not tested against the problem,
 * which on a small mesh takes longer than the run. */
typedef cutdg_status cutdg_runner(const cutdg_settings *settings, bool trusted, json_t **result,
                                  cutdg_error *error);
cutdg_runner cutdg_run_once, cutdg_run_levels;

/* Times at which a run stops exactly, so that its state can be looked at. */
typedef struct {
    const double *times; /* rising, from 0 to problem->reached */
    size_t count;
    /* A failure ends the run with that status. It is not called once the run has diverged. */
    cutdg_status (*look)(const cutdg_problem *problem, void *user, cutdg_error *error);
    void *user;
} cutdg_stops;

/* Steps a fresh problem to its end and measures it. `stops` may be NULL. */
cutdg_status cutdg_problem_run_with(const cutdg_problem *problem, const cutdg_stops *stops,
                                    json_t **result, cutdg_error *error);

#endif
