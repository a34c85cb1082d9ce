/* The homogeneous linear problem behind any settings: no data, no source and no limiter. */
#ifndef CUTDG_SPECTRUM_LINEAR_H
#define CUTDG_SPECTRUM_LINEAR_H

#include "problem/problem.h"

typedef struct {
    cutdg_problem problem;
    /* The law is not linear. A scalar f(u) has become advection at its largest speed over the data;
     * any other is to be linearised at the state of the data that has the largest speed. */
    bool frozen, has_state;
    double variables[CUTDG_MAX_VARIABLES]; /* of that state */
    /* The ends were joined. Between open ends, waves that run both ways make an operator whose
     * eigenvalues are decided by round-off; and a moving state cannot be frozen at a wall. */
    bool closed;
} cutdg_linear;

/* On failure there is nothing to free. */
cutdg_status cutdg_linear_new(const cutdg_settings *settings, cutdg_linear *linear,
                              cutdg_error *error);

static inline void cutdg_linear_free(cutdg_linear *linear) {
    cutdg_problem_free(&linear->problem);
}

#endif
