/* The points of a sweep: the product of its axes, numbered from 0 with the last axis fastest.
 *
 * The axes are an array of {"name": SETTING, "values": [TEXT, ...]}. */
#ifndef CUTDG_SWEEP_GRID_H
#define CUTDG_SWEEP_GRID_H

#include "cutdg/status.h"
#include <jansson.h>

enum {
    CUTDG_MAX_SWEEP_POINTS = 1000000
};

/* Appends the axis that "SETTING=LIST" describes, after checking each of its values. */
cutdg_status cutdg_grid_add(json_t *axes, const char *description, cutdg_error *error);

/* The number of points; 0 if the axes are malformed or exceed the limit. */
size_t cutdg_grid_size(const json_t *axes);

const char *cutdg_grid_name(const json_t *axes, size_t axis);
const char *cutdg_grid_value(const json_t *axes, size_t axis, size_t point);

/* The point that has the first value of this axis, and is otherwise the same. */
size_t cutdg_grid_rewind(const json_t *axes, size_t axis, size_t point);

/* The values of the axis that varies a setting, or NULL if none does. */
const json_t *cutdg_grid_find(const json_t *axes, const char *setting);

#endif
