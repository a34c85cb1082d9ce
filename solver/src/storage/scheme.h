/* All that stays fixed during a run: the options resolved to descriptors, and the blocks. */
#ifndef CUTDG_STORAGE_SCHEME_H
#define CUTDG_STORAGE_SCHEME_H

#include "limiters/cut_limitings.h"
#include "steppers/stepper.h"
#include "storage/layout.h"
#include "storage/routines.h"
#include "treatments/treatment.h"

enum {
    CUTDG_MAX_CELL_MODES = CUTDG_MAX_VARIABLES * CUTDG_MAX_MODES
};

/* What stands beyond an end of an open mesh. */
typedef enum {
    CUTDG_OUTER_FREE,
    CUTDG_OUTER_GIVEN,  /* a state, as conserved quantities */
    CUTDG_OUTER_PARTLY, /* some of a system's variables */
    CUTDG_OUTER_WALL
} cutdg_outer;

/* The latest Riemann problem that was solved at an open end, in conserved quantities. */
typedef struct {
    bool known, solved;
    bool brings_shock; /* or another strong wave, whose direction no linearisation could tell */
    double t, inner[CUTDG_MAX_VARIABLES], given[CUTDG_MAX_VARIABLES], state[CUTDG_MAX_VARIABLES];
} cutdg_end_memory;

struct cutdg_scheme {
    cutdg_solver_options options;
    int degree, components;
    int rows; /* of modes: components * (degree + 1) */
    double h;
    cutdg_physics physics;
    cutdg_term source; /* absent if it has no rows */
    bool source_on_u;
    cutdg_outer outer[2];
    cutdg_end_memory *end_memory; /* one for each end, which the solver owns */
    const cutdg_flux *flux;
    const cutdg_stepper *stepper;
    cutdg_stepper program; /* the stages that are run: the stepper's, or equivalent cheaper ones */
    double stage_weights[CUTDG_MAX_STAGES]; /* the program's Butcher weights */
    int end_stage;   /* the first at the step's end; the number of stages if there is none */
    cutdg_rule rule; /* for volume and source terms */

    const cutdg_treatment *treatment; /* one with no hooks where patches are merged */
    double damping_ratio;             /* at unit speed */

    const cutdg_cut_limiting *cut_limiting;
    cutdg_pass passes[CUTDG_MAX_CHAIN], indicator;
    int pass_count;
    unsigned needs;    /* of them all */
    double negligible; /* times a cell's size: a limiter's change that troubles no patch */

    cutdg_routines routines;

    cutdg_layout layout;
    cutdg_block *blocks;
    size_t block_count;
    ptrdiff_t stride;
    double *whole_cells; /* a row of ones: the sizes of every uncut block */
};

/* The points of a cell are those of the rule, then its centre, then its left face. */
static inline int cutdg_centre(const cutdg_scheme *scheme) {
    return scheme->rule.count;
}

static inline int cutdg_face(const cutdg_scheme *scheme) {
    return scheme->rule.count + 1;
}

/* Where the rows of a component start. */
static inline ptrdiff_t cutdg_component(const cutdg_scheme *scheme, int component) {
    return component * scheme->stride * (scheme->degree + 1);
}

/* A set of the workspace's rows, placed as the block's own are. */
static inline double *cutdg_work_rows(const cutdg_scheme *scheme, const cutdg_workspace *work,
                                      const cutdg_block *block, int set) {
    return work->rows + scheme->stride * scheme->rows * set + block->lead;
}

/* After the faces: for each stage and for the step's end, a row for each component of the cell
 * averages of the source. */
static inline double *cutdg_source_averages(const cutdg_scheme *scheme, const cutdg_workspace *work,
                                            const cutdg_block *block, int stage) {
    return cutdg_work_rows(scheme, work, block, CUTDG_FACES) +
           scheme->stride * scheme->components * (1 + stage);
}

/* Points rows[0] to rows[count - 1] at rows of the scratch space, and returns the rest of that. */
static inline double *cutdg_take_scratch(double *scratch, int count, double **rows) {
    for (int r = 0; r < count; r++, scratch += CUTDG_ROW)
        rows[r] = scratch;
    return scratch;
}

/* The layout's cell at an index of a block. */
static inline size_t cutdg_block_cell(const cutdg_scheme *scheme, const cutdg_block *block, int i) {
    const size_t cell = block->start + i;
    return cell < scheme->layout.count ? cell : cell - scheme->layout.count;
}

/* The row of a block in which limiters note their changes. */
static inline double *cutdg_block_changes(const cutdg_scheme *scheme, const cutdg_block *block) {
    return block->u + scheme->rows * scheme->stride;
}

static inline bool cutdg_flattens(const cutdg_scheme *scheme) {
    return scheme->pass_count > 0 && scheme->cut_limiting->flatten;
}

static inline bool cutdg_is_troubled(const cutdg_scheme *scheme, const cutdg_block *block,
                                     const cutdg_tied *patch, const double *changes) {
    bool troubled = false;
    for (int i = patch->first; i < patch->first + patch->count; i++)
        troubled |= changes[i] > scheme->negligible * block->sizes[i];
    return troubled;
}

/* All modes of one cell, component by component. */
static inline void cutdg_read_cell(const cutdg_scheme *scheme, const double *u, int i,
                                   double *modes) {
    for (int r = 0; r < scheme->rows; r++)
        modes[r] = u[r * scheme->stride + i];
}

static inline void cutdg_write_cell(const cutdg_scheme *scheme, double *u, int i,
                                    const double *modes) {
    for (int r = 0; r < scheme->rows; r++)
        u[r * scheme->stride + i] = modes[r];
}

/* The mean state of a cell, and the state at one of its ends. */
static inline void cutdg_read_mean(const cutdg_scheme *scheme, const double *u, int i,
                                   double *state) {
    for (int c = 0; c < scheme->components; c++)
        state[c] = u[cutdg_component(scheme, c) + i];
}

static inline void cutdg_read_trace(const cutdg_scheme *scheme, const double *u, int i, int side,
                                    double *state) {
    for (int c = 0; c < scheme->components; c++) {
        double sums[2] = {0};
        for (int k = 0; k <= scheme->degree; k++, u += scheme->stride)
            sums[k % 2] += u[i];
        state[c] = side == CUTDG_LEFT ? sums[0] - sums[1] : sums[0] + sums[1];
    }
}

/* The ghosts of a block that is the whole of a periodic mesh. */
static inline void cutdg_wrap_ghosts(int rows, ptrdiff_t stride, int count, double *u) {
    for (int r = 0; r < rows; r++, u += stride) {
        u[-1] = u[count - 1];
        u[count] = u[0];
    }
}

#endif
