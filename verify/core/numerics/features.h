/* Where a function has something that evenly spread samples would miss, and how fine a step it
 * needs. A formula is surveyed by intervals, which nothing escapes; any other function by samples.
 */
#ifndef CUTDG_NUMERICS_FEATURES_H
#define CUTDG_NUMERICS_FEATURES_H

#include "core/numerics/range.h"

/* Places on a line. All zero is an empty list. */
typedef struct {
    double *at;
    size_t count, capacity;
} cutdg_features;

void cutdg_features_add(cutdg_features *features, double at);
/* Into rising order, each place once. */
void cutdg_features_sort(cutdg_features *features);
void cutdg_features_free(cutdg_features *features);

/* Adds the jumps and kinks inside a segment, and places that divide whatever is narrow there into
 * smooth parts; then sorts the list. They are values of x, or of t if x does not vary. Data that
 * are smooth on the scale of the segment add nothing. */
void cutdg_features_find(cutdg_function function, cutdg_box segment, cutdg_features *features);

/* The longest step along one axis that follows the function anywhere in the box: a twentieth of a
 * sine's period, a tenth of a pulse's width. INFINITY if it is absent or does not vary that way. */
double cutdg_resolving_step(cutdg_function function, cutdg_box box, cutdg_axis axis);

#endif
