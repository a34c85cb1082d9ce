/* The source at a row of points, as every kernel takes it. */
#ifndef CUTDG_KERNELS_SOURCE_H
#define CUTDG_KERNELS_SOURCE_H

#include "storage/scheme.h"

/* Writes a row for each component. `states` has the conserved quantities and the law's places, and
 * `places` the source's own; its states are overwritten. `restraint` may be NULL. */
void cutdg_source_values(const cutdg_scheme *scheme, const cutdg_points *states,
                         cutdg_points *places, cutdg_restraint *restraint, double *const *out);

/* A density or depth below this share of the largest is thin: what happens in it weighs little. */
#define CUTDG_THIN 1e-2

/* No size counts as smaller, since errors near underflow are noise. */
#define CUTDG_UNDERFLOW 1e-280

#endif
