/* A counterexample as data for a figure. */
#ifndef CUTDG_LIMITERS_SKETCH_H
#define CUTDG_LIMITERS_SKETCH_H

#include "measures/limiters/property.h"

/* Runs a finding's settings again, on the coarsest mesh if they have several, and adds its
 * "states": "before" and "after" its steps. With no step, they are those before and after limiting;
 * if the run diverges, "after" is a state shortly before. A run that has images adds the worst as
 * "image", mapped back. Each state is {time, tv, elements: [{left, right, mean, u: values at even
 * steps}]}. */
void cutdg_finding_sketch(json_t *finding);

#endif
