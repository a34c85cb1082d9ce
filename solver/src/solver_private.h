/* The inside of a solver. */
#ifndef CUTDG_SOLVER_PRIVATE_H
#define CUTDG_SOLVER_PRIVATE_H

#include "inflow.h"
#include "scheme.h"

/* What one thread needs to step a block. */
typedef struct {
    double *rows; /* scratch rows, then registers 1 and 2; register 0 is the block's own */
    int *suspects;
} cutdg_workspace;

/* Register 1 or 2, or for 0 the scratch rows, placed as the block's own rows are. */
static inline double *cutdg_work_rows(const cutdg_scheme *scheme, const cutdg_workspace *work,
                                      const cutdg_block *block, int index) {
    return work->rows + scheme->stride * (scheme->degree + 1) * index + block->lead;
}

struct cutdg_solver {
    cutdg_scheme scheme;
    cutdg_inflow inflow;
    cutdg_workspace *workspaces;
    int threads;
    cutdg_tally *tallies; /* one for each block */

    cutdg_history history;
    double largest_mean; /* beyond which the run has diverged */
    /* The steps that the latest call of cutdg_solver_advance set out to take. */
    struct {
        double start, end, dt;
        size_t count, taken;
    } leg;
};

/* Supplies the modes of the elements of one patch of the mesh. */
typedef struct {
    cutdg_status (*call)(void *user, cutdg_patch patch, double *modes, cutdg_error *error);
    void *user;
} cutdg_supplier;

/* Starts a run at time 0 from what is supplied. */
cutdg_status cutdg_solver_start(cutdg_solver *solver, cutdg_supplier supplier, cutdg_error *error);

/* Limits the state that was just stored, and opens the history with it. */
void cutdg_solver_begin(cutdg_solver *solver);

/* The rate of register 1 of the first workspace, into its register 2. */
void cutdg_block_rate(const cutdg_solver *solver, const cutdg_block *block, double t);

#endif
