/* The intervals of time in which waves leave through an open end.
 *
 * While waves leave through an end against its outer state, the potential there falls behind that
 * of an unbroken inflow, by a deficit that only grows. Characteristics that enter afterwards start
 * from the lowered potential. */
#ifndef CUTDG_EXACT_OUTFLOW_INTERVALS_H
#define CUTDG_EXACT_OUTFLOW_INTERVALS_H

#include "core/numerics/piecewise.h"
#include <stdbool.h>

typedef struct {
    double over;  /* the time at which waves enter again */
    double depth; /* the deficit by then */
} cutdg_outflow;

typedef struct {
    cutdg_outflow *outflow; /* in order of time */
    size_t count;
} cutdg_outflow_intervals;

/* The deficit of the last interval that is over by time t; 0 if none is. */
double cutdg_outflow_intervals_depth(const cutdg_outflow_intervals *list, double t);

/* Replaces the list, and returns whether it changed. `deficit` is worked out with the intervals in
 * the list so far, and so falls where one is missing. `inflow` gives the span of time and the
 * points at which the data jump, and `times` others to look at, to which it adds its own. `size` is
 * the scale of the potential. */
bool cutdg_outflow_intervals_find(cutdg_outflow_intervals *list,
                                  double (*deficit)(double t, void *user), void *user,
                                  const cutdg_piecewise *inflow, cutdg_features *times,
                                  double size);

void cutdg_outflow_intervals_free(cutdg_outflow_intervals *list);

#endif
