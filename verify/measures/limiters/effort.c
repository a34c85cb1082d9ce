/* How much a limiter touches, and what it costs. */
#include "core/support/text.h"
#include "measures/limiters/exercise.h"
#include "measures/limiters/studies.h"
#include <stdlib.h>
#include <time.h>

enum {
    TIMED_STEPS = 8,
    REPEATS = 3,
};

typedef double observer(cutdg_problem *problem);

/* Takes over `strings`. */
static cutdg_status observe(json_t *strings, observer *look, double *value, cutdg_error *error) {
    CUTDG_AUTO(cutdg_problem) problem = {0};
    json_auto_t *settings = strings;
    CUTDG_TRY(cutdg_problem_of(settings, &problem, error));
    *value = look(&problem);
    return CUTDG_OK;
}

/* The share of elements that the last limiting of a step changed by more than round-off. */
static double share_touched(cutdg_problem *problem) {
    const size_t elements = cutdg_mesh_elements(problem->mesh);
    const size_t steps = cutdg_step_count(problem->end, problem->dt);
    CUTDG_AUTOFREE double *change = cutdg_must(calloc(elements, sizeof *change));
    double touched = 0;
    for (size_t step = 0; step < steps && !isnan(touched); step++) {
        if (cutdg_solver_advance(problem->solver, problem->end, problem->dt, 1, NULL) != CUTDG_OK)
            touched = NAN;
        cutdg_solver_troubled(problem->solver, 0, elements, change);
        for (size_t i = 0; i < elements; i++)
            touched += change[i] > 1e-12;
    }
    return touched / (double)(steps * elements);
}

static double processor_nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

/* Processor time for one element in one stage: the least of a few repeats. */
static double nanoseconds_per_cell(cutdg_problem *problem) {
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    double least = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const size_t stages = history->stages;
        const double start = processor_nanoseconds();
        if (cutdg_solver_advance(problem->solver, problem->end, problem->dt, TIMED_STEPS, NULL))
            return NAN;
        least = fmin(least, (processor_nanoseconds() - start) / (double)(history->stages - stages));
    }
    return least / (double)cutdg_mesh_elements(problem->mesh);
}

static json_t *timed_settings(const cutdg_limiter_setup *setup, bool limited) {
    json_t *settings = cutdg_exercise_settings(setup, &cutdg_sine, CUTDG_PAPER_CUTS, "320");
    if (!limited)
        cutdg_drop_limiting(settings);
    return settings;
}

cutdg_status cutdg_study_effort(const cutdg_limiter_setup *setup, json_t **result,
                                cutdg_error *error) {
    double smooth = NAN, jumps = NAN, limited = NAN, unlimited = NAN;
    CUTDG_TRY(observe(cutdg_exercise_settings(setup, &cutdg_sine, CUTDG_PAPER_CUTS, "40"),
                      share_touched, &smooth, error));
    CUTDG_TRY(observe(cutdg_exercise_settings(setup, &cutdg_square, CUTDG_PAPER_CUTS, "40"),
                      share_touched, &jumps, error));
    CUTDG_TRY(observe(timed_settings(setup, true), nanoseconds_per_cell, &limited, error));
    CUTDG_TRY(observe(timed_settings(setup, false), nanoseconds_per_cell, &unlimited, error));
    *result = cutdg_must(json_pack("{s:{s:o, s:o}, s:{s:o, s:o}}", "touched", "smooth",
                                   cutdg_json_number(smooth), "jumps", cutdg_json_number(jumps),
                                   "timing", "ns_per_cell", cutdg_json_number(limited), "slowdown",
                                   cutdg_json_number(limited / unlimited)));
    return CUTDG_OK;
}
