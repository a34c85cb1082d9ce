/* Curves to be drawn: as few points as show all that many samples found. */
#ifndef CUTDG_RUN_HISTORY_SERIES_H
#define CUTDG_RUN_HISTORY_SERIES_H

#include "cutdg/rows.h"
#include <jansson.h>

typedef struct {
    double x, y;
} cutdg_history_series_point;

/* Start one with the first three members. Its memory is bounded, however many points are added. */
typedef struct {
    double left, right;
    bool dotted; /* its points are drawn and not joined, so those in a line stay too */
    cutdg_history_series_point *points;
    size_t count, capacity;
} cutdg_history_series;

/* In the order of x. */
void cutdg_history_series_add(cutdg_history_series *curve, double x, double y);

/* Returns an object of two arrays, and frees the points. */
json_t *cutdg_history_series_finish(cutdg_history_series *curve, const char *x_key,
                                    const char *y_key);

/* {x, exact} of a function at the time t, from so many unevenly spaced probes, and more wherever it
 * bends or jumps. No mesh or period is in step with them. */
json_t *cutdg_history_series_trace(cutdg_function exact, double t, double left, double right,
                                   size_t probes);

#endif
