/* What a step took from outside the conservation law, and how well it followed that. */
#ifndef CUTDG_KERNELS_ESTIMATE_H
#define CUTDG_KERNELS_ESTIMATE_H

#include "storage/scheme.h"

/* Of one step, for each conserved quantity. */
typedef struct {
    double crossed[CUTDG_MAX_VARIABLES], sourced[CUTDG_MAX_VARIABLES];
    double turnover[CUTDG_MAX_VARIABLES]; /* both, summed in magnitude */
    double largest[CUTDG_MAX_VARIABLES];  /* magnitude of a cell average at its end */
    double growth[CUTDG_MAX_VARIABLES];   /* the most that the source added to such a magnitude */
    double error;      /* the estimate, over the size of the solution; NaN if the step failed */
    double switch_lag; /* as in cutdg_restraint */
} cutdg_exchange;

void cutdg_exchange_join(cutdg_exchange *sum, const cutdg_exchange *next);

/* Whether anything but the waves limits the step, so that a step has an estimate. */
static inline bool cutdg_is_driven(const cutdg_scheme *scheme) {
    return scheme->source.rows || scheme->physics.law->depends.on_t;
}

static inline bool cutdg_is_controlled(const cutdg_scheme *scheme) {
    return scheme->options.step_tolerance > 0 && cutdg_is_driven(scheme);
}

static inline bool cutdg_has_exchange(const cutdg_scheme *scheme) {
    return !scheme->layout.mesh->periodic || cutdg_is_driven(scheme);
}

/* A block's step that has just ended, with the source of all its stages in the workspace. */
typedef struct {
    const cutdg_scheme *scheme;
    const cutdg_block *block;
    const cutdg_workspace *work;
    double t, dt;
    const double *sizes;              /* of the conserved quantities, so far */
    const cutdg_restraint *restraint; /* if the source was under one */
} cutdg_taken_step;

/* Adds all but what crossed the ends. */
void cutdg_estimate_step(const cutdg_taken_step *step, cutdg_exchange *exchange);

/* The first `sizes`: the largest cell average of each quantity or, if that is more, of its flux
 * over the wave speed. So the momentum of a gas at rest has a size. */
void cutdg_measure_sizes(const cutdg_scheme *scheme, double *sizes);

#endif
