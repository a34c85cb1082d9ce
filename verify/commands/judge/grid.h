/* The cells of another solver's output, from what positions it gives. */
#ifndef CUTDG_JUDGE_GRID_H
#define CUTDG_JUDGE_GRID_H

#include "commands/judge/failure.h"
#include "cutdg/mesh.h"

typedef struct {
    double domain[2];
    bool periodic;
    const cutdg_mesh *asked; /* the mesh that the solver was told to use; NULL if none */
    bool means, points;      /* what the values are known to be; at most one */
    double rounding;         /* of a position in the file */
} cutdg_grid_request;

typedef struct {
    size_t rows;
    double *left, *right, *x; /* each NULL if the output lacks it; afterwards all are there */
    size_t cells;             /* the rows, less one if they are nodes at both ends */
    bool centred;             /* each x is the middle of a cell, and the cells fill the domain */
    bool estimated;           /* the edges are only halfway between the positions */
    double blur;              /* how far a position may be off; 0 on a mesh that was recognised */
} cutdg_grid;

/* Completes rows that are in rising order. A mesh that is uniform, or the one asked for, to the
 * digits printed is taken to be exactly that. The first cell of a periodic mesh may overhang. */
bool cutdg_grid_complete(cutdg_grid *grid, const cutdg_grid_request *request, cutdg_failure *fault);
void cutdg_grid_free(cutdg_grid *grid);

#endif
