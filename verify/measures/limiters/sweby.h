/* A slope function against the region in which Sweby showed it to be TVD: phi = 0 for r <= 0, and
 * 0 <= phi <= min(2r, 2) beyond. The lab's Courant numbers are derived for that region. */
#ifndef CUTDG_LIMITERS_SWEBY_H
#define CUTDG_LIMITERS_SWEBY_H

#include "measures/limiters/trial.h"

enum {
    CUTDG_SWEBY_TRIALS = 4
};

typedef struct {
    double r, phi; /* where phi is furthest outside, for the size of the differences */
    double excess; /* and by how much; at most round-off if it stays inside */
} cutdg_sweby;

/* Whether the chain starts with a slope function. */
bool cutdg_sweby_applies(const cutdg_solver_options *scheme);

cutdg_sweby cutdg_sweby_scan(const cutdg_limiter_use *use);
bool cutdg_sweby_is_inside(cutdg_sweby found);

/* {"inside", "excess", "r", "phi"}, and if asked for the "curve": {"r", "phi"}. */
json_t *cutdg_sweby_json(const cutdg_limiter_use *use, cutdg_sweby found, bool drawn);

/* The scan as a finding of TVD (see property.h). */
json_t *cutdg_sweby_finding(const cutdg_limiter_setup *setup, cutdg_sweby found);

/* Trials in which a troubled cell has that ratio, as starts for a climb. */
void cutdg_sweby_aim(double r, cutdg_trial trials[CUTDG_SWEBY_TRIALS]);

#endif
