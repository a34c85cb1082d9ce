/* A law at time 0, about a constant state: the sizes by which its operator is made of order 1. */
#ifndef CUTDG_SPECTRUM_FROZEN_H
#define CUTDG_SPECTRUM_FROZEN_H

#include "cutdg/solver.h"

typedef struct {
    bool linear, as_variables;         /* the second says what `state` holds */
    double state[CUTDG_MAX_VARIABLES]; /* zero if linear */
    double units[CUTDG_MAX_VARIABLES]; /* a typical size of each conserved quantity */
    double speed;                      /* the largest */
    /* In units of speed / h: how fast the law itself can make a wave grow, as it varies in x. */
    double growth;
    double accuracy; /* of eigenvalues, relative to the largest */
} cutdg_frozen;

cutdg_status cutdg_freeze(const cutdg_solver_options *options, const double *state,
                          bool as_variables, cutdg_frozen *frozen, cutdg_error *error);

/* The conserved quantities of that state in one element. */
void cutdg_frozen_state(const cutdg_frozen *frozen, const cutdg_solver_options *options,
                        size_t element, double *state);

#endif
