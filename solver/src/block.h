/* A stretch of the mesh that takes a whole time step while it sits in the cache.
 *
 * A small mesh is one block. A large one is cut, between patches, into blocks that also carry a
 * halo of their neighbours' cells, wide enough that its stale rim cannot reach their own cells
 * within a step. Where the cuts fall depends on the mesh alone, and so do the results.
 *
 * Modes are stored row by row, mode k of cell i at u[k * stride + i]. Rows are aligned for the
 * widest vectors and padded at both ends; cells -1 and `count` are ghosts. */
#ifndef CUTDG_BLOCK_H
#define CUTDG_BLOCK_H

#include "cutdg/status.h"
#include <stddef.h>

typedef struct cutdg_scheme cutdg_scheme;

enum {
    CUTDG_MAX_LANES = 8,
    CUTDG_LEFT = 0,
    CUTDG_RIGHT = 1
};

typedef enum {
    CUTDG_END_WRAPS,
    CUTDG_END_OPEN,
    CUTDG_END_HALO
} cutdg_end;

typedef struct {
    int first, count;
} cutdg_run;

/* A patch of two or more cells. Over its n unknowns, h du/dt = inverse * residual - decay * u; the
 * two n by n matrices follow each other. */
typedef struct {
    int first, count;
    double *matrices;      /* NULL if a batch takes this patch */
    double *flat_matrices; /* at degree 0, if the cut limiting flattens patches */
} cutdg_tied;

/* Up to a vector's worth of two-cell patches, at first, first + 2, ... `data` holds vectors: the
 * left sizes, the right sizes, and the upper triangle of `inverse`, row by row. */
typedef struct {
    int first;
    const double *data;
} cutdg_batch;

/* Whole vectors that hold untied cells. */
typedef struct {
    int first, count;
    const double *scale; /* 1 / size from `first` on; NULL if those cells are all whole */
} cutdg_span;

typedef struct {
    size_t start; /* the layout's cell at index 0 */
    int count;    /* of cells, the halos included */
    int halo[2];
    cutdg_end ends[2];

    double *u;           /* the solution; under a limiter one more row holds what that changed */
    const double *sizes; /* a row */
    double *inbox;       /* two sets of halos: one is read in a step while the other is written */

    cutdg_tied *patches;
    int patch_count;

    /* The same cells, arranged for a vector kernel. */
    cutdg_span *spans;
    cutdg_batch *batches;
    int *unbatched;       /* indices into `patches` */
    cutdg_run *tied_runs; /* of cells in patches */
    int span_count, batch_count, unbatched_count, tied_run_count;
    double *size_store, *scale_store, *batch_store;
} cutdg_block;

static inline int cutdg_block_own(const cutdg_block *block) {
    return block->count - block->halo[CUTDG_LEFT] - block->halo[CUTDG_RIGHT];
}

/* Zeroed rows; the result points at cell 0 of the first. */
double *cutdg_rows_new(const cutdg_scheme *scheme, int rows);
void cutdg_rows_free(double *rows);

/* Cuts the layout into the scheme's blocks, and sets its stride. */
cutdg_status cutdg_blocks_new(cutdg_scheme *scheme, cutdg_error *error);
void cutdg_blocks_free(cutdg_scheme *scheme);

/* Finds and factors each block's patches, and arranges its cells for the kernel. */
cutdg_status cutdg_blocks_arrange(cutdg_scheme *scheme, cutdg_error *error);

/* Writes a block's rim to its neighbours' inboxes; takes its own halos from its inbox. */
void cutdg_block_send(const cutdg_scheme *scheme, size_t index, int set);
void cutdg_block_receive(const cutdg_scheme *scheme, const cutdg_block *block, int set);

#endif
