/* A convergence study of any solver: its meshes, and the orders between their results. */
#ifndef CUTDG_RUN_LEVELS_H
#define CUTDG_RUN_LEVELS_H

#include "core/input/bounds.h"
#include "problem/data.h"

typedef struct {
    size_t count;
    double cells[CUTDG_MAX_LEVELS]; /* rising */
} cutdg_ladder;

/* From the setting `cells`, in which one number stands for itself and three doublings. */
cutdg_status cutdg_ladder_read(const cutdg_settings *settings, cutdg_ladder *meshes,
                               cutdg_error *error);

/* Adds `floor` to the result of one mesh, and to each of its `fields`: the errors that round-off
 * may explain, from its `scale` and its `stages` if any. At a point it is at least `least`, such as
 * the rounding in a file. */
void cutdg_level_add_floor(json_t *level, const cutdg_data *data, double least);

/* The result of `converge` for an array of such results, coarse to fine, each with `cells`, `h`,
 * `error`, `scale` and `floor`. Orders far beyond those of `degree` are called absurd. */
json_t *cutdg_levels_result(json_t *levels, int degree);

#endif
