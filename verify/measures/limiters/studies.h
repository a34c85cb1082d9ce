/* The lab's fixed problems. They go through the measures `run` and `converge`, so each figure on a
 * scorecard can be had again from the command line. Each study gives an object whose "findings"
 * bear on properties (see property.h) and whose other members go on the scorecard. */
#ifndef CUTDG_LIMITERS_STUDIES_H
#define CUTDG_LIMITERS_STUDIES_H

#include "measures/limiters/entrant.h"

/* The degree at which the long runs of a gas, and the figures, are made. */
static inline int cutdg_main_degree(const cutdg_entrant *entrant) {
    return entrant->first_degree == entrant->last_degree ? entrant->first_degree : 2;
}

typedef cutdg_status cutdg_study(const cutdg_limiter_setup *setup, json_t **result,
                                 cutdg_error *error);

/* Lists under "skipped" a problem that the scheme refuses, as some treatments of small cells do. */
void cutdg_study_skip(json_t *study, const char *problem, const char *mesh, const cutdg_error *why);

/* "orders": [{problem, mesh, l2, linf, error}] on smooth data. */
cutdg_study cutdg_study_orders;

/* "jumps": [{problem, mesh, l1, width, overshoot_means, overshoot_points, tv_rise, oscillation}].
 * The last is the larger of overshoot_means and tv_rise. */
cutdg_study cutdg_study_jumps;

/* "entropy": [{problem, mesh, order, error}] for Burgers' shock and fan. */
cutdg_study cutdg_study_entropy;

/* "euler": [{problem, positive, assisted, error, overshoot}]. If the limiter loses positivity, the
 * figures are those with `positivity` added, and `assisted` says so. */
cutdg_study cutdg_study_euler;

/* The findings of the same problems alone, from the hardest on, up to the first failure. */
cutdg_study cutdg_study_positivity;

/* "indicator": {flagged, missed}, the share of smooth cells that it picks and of jumps that it
 * does not. */
cutdg_study cutdg_study_indicator;

/* "courant": the largest, in hundredths, at which the run is stable and the claims hold. */
cutdg_study cutdg_study_courant;

/* "touched": {smooth, jumps}, the share of cells changed; "timing": {ns_per_cell, slowdown}. */
cutdg_study cutdg_study_effort;

/* "pictures": {square, shock}, runs with their series. */
cutdg_study cutdg_study_pictures;

#endif
