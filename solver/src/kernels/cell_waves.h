/* The waves of up to CUTDG_ROW cells of the rows `before`, found into rows of the scratch space. */
#ifndef CUTDG_KERNELS_CELL_WAVES_H
#define CUTDG_KERNELS_CELL_WAVES_H

#include "storage/scheme.h"

/* The first rows get a system's matrices at the mean state, entry by entry: to the fields, and
 * back. */
void cutdg_find_matrices(const cutdg_limiting *now, const double *before, cutdg_run cells);

/* The next get the speed of each field at the left end, the mean state and the right end. */
void cutdg_find_speeds(const cutdg_limiting *now, const double *before, cutdg_run cells,
                       bool at_ends);

static inline double *cutdg_speed_rows(const cutdg_limiting *now) {
    const ptrdiff_t n = now->scheme->components;
    return now->work->scratch + 2 * n * n * CUTDG_ROW;
}

#endif
