/* A trial's state as the cells whose means are judged: the elements, or the merged patches. */
#ifndef CUTDG_LIMITERS_CELLS_H
#define CUTDG_LIMITERS_CELLS_H

#include "core/numerics/range.h"
#include "problem/problem.h"

enum {
    CUTDG_TRIAL_MOST_CELLS = 10
};

typedef struct {
    int count;
    struct {
        double mean, ends[2];
    } cell[2 * CUTDG_TRIAL_MOST_CELLS];
} cutdg_cells;

bool cutdg_cells_are_patches(const cutdg_solver_options *options);

/* The mesh is periodic, and no larger than a trial's. */
void cutdg_cells_read(const cutdg_problem *problem, cutdg_cells *cells);

cutdg_range cutdg_cells_range(const cutdg_cells *cells);

/* Harten's lemma asks that each end value lie on the same side of its mean as both neighbouring
 * differences, and no further from it than either. This is the most by which one does not. */
double cutdg_cells_strain(const cutdg_cells *cells);

#endif
