/* The lab's fixed problems. They go through the measures `run` and `converge`, so each figure on a
 * scorecard can be had again from the command line. Each study gives an object whose "findings"
 * bear on properties (see property.h) and whose other members go on the scorecard. */
#ifndef CUTDG_LAB_STUDIES_H
#define CUTDG_LAB_STUDIES_H

#include "lab/entrant.h"

typedef cutdg_status cutdg_study(const cutdg_rig *rig, json_t **result, cutdg_error *error);

/* "orders": [{problem, mesh, l2, linf, error}] on smooth data. */
cutdg_study cutdg_study_orders;

/* "jumps": [{problem, mesh, l1, width, overshoot_means, overshoot_points, tv_rise}]. */
cutdg_study cutdg_study_jumps;

/* "entropy": [{problem, mesh, order, error}] for Burgers' shock and fan. */
cutdg_study cutdg_study_entropy;

/* "courant": the largest, in hundredths, at which the run is stable and the claims hold. */
cutdg_study cutdg_study_courant;

/* "touched": {smooth, jumps}, the share of cells changed; "timing": {ns_per_cell, slowdown}. */
cutdg_study cutdg_study_effort;

/* "pictures": {square, shock}, runs with their series. */
cutdg_study cutdg_study_pictures;

#endif
