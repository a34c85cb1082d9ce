/* The loops that a kernel supplies, and what they are handed. */
#ifndef CUTDG_STORAGE_ROUTINES_H
#define CUTDG_STORAGE_ROUTINES_H

#include "limiters/built_in.h"
#include "storage/block.h"

typedef struct cutdg_scheme cutdg_scheme;

/* What one thread needs to step a block. */
typedef struct {
    double *rows; /* the sets below, each shaped like a block's modes */
    /* Rows of CUTDG_ROW points: for each component 2, and 2 for each point of the rule and for each
     * component. */
    double *scratch;
    int *suspects;
    bool *indicated;
} cutdg_workspace;

/* Sets 1 and 2 are the stepper's registers; register 0 is the block's own. */
enum {
    CUTDG_PENDING = 0,
    CUTDG_RESIDUAL = 3,
    CUTDG_FACES /* only a row for each component: the flux through the face left of each cell */
};

/* Where a variable that must be positive was first seen not to be, or the law to break down. */
typedef struct {
    const char *variable; /* NULL if nowhere, and "" if `state` fails the system's check */
    double time, x;
    double state[CUTDG_MAX_VARIABLES], place; /* with the x at which the law was taken */
} cutdg_negative;

/* Keeps a stiff source from carrying a point past the state at which it vanishes; see source.c. */
typedef struct {
    double horizon;      /* the time over which that is looked for */
    const double *sizes; /* of the conserved quantities */
    /* Raised to the largest lag behind that state, over those sizes: where a shorter step would
     * follow the source, and where none would. */
    double avoidable_lag, unavoidable_lag;
    double switch_lag; /* the part of the second that is not in a thin film */
} cutdg_restraint;

/* to = from + pull (base - from) + weight h L(from, time). `to` may be either of the others. */
typedef struct {
    double *from; /* the kernel sets its ghosts */
    const double *base;
    double *to;
    double *pending, *residual, *faces, *scratch; /* of the workspace */
    double pull, weight, time;
    double speed;           /* the largest, for the penalty and the Lax-Friedrichs flux */
    const double *outer[2]; /* what is given at each end, if scheme->outer says so */
    const double *changes;  /* if given, patches with a change here go at degree 0 */
    cutdg_negative *negative;
    double *sources;            /* gets the cell averages of the source, a row for each component */
    cutdg_restraint *restraint; /* NULL takes the source as it is */
} cutdg_update;

typedef struct {
    double tv, min, max; /* a NaN among the means shows in `tv` */
} cutdg_tally;

static inline cutdg_tally cutdg_tally_join(cutdg_tally a, cutdg_tally b) {
    return (cutdg_tally){a.tv + b.tv, b.min < a.min ? b.min : a.min, b.max > a.max ? b.max : a.max};
}

/* Ratios handed to a slope function stay below this, so that their square is finite. */
#define CUTDG_LARGEST_RATIO 1e100

/* One limiter of the chain, or the indicator. */
typedef struct {
    const cutdg_limiter *limiter;
    const double *parameters; /* those in its cutdg_limiter_use, and never a copy */
    double m;
    cutdg_vector_form form;
    cutdg_screen screen;
    bool sweeps;         /* it brings its own loop */
    bool gated;          /* it gets the indicated cells only */
    int reach;           /* the neighbours that it sees on each side */
    cutdg_points ratios; /* the arguments of `slope_rows`, but for the row, cleared once */
    cutdg_law_data data;
} cutdg_pass;

static inline void cutdg_slope_rows(const cutdg_pass *pass, size_t count, const double *r,
                                    double *phi) {
    cutdg_points points = pass->ratios;
    points.count = count;
    points.u[0] = r;
    pass->limiter->slope_rows(&points, &pass->data, &phi);
}

/* The limiting of one block after one stage. */
typedef struct {
    const cutdg_scheme *scheme;
    const cutdg_block *block;
    const cutdg_workspace *work;
    double *u;
    const double *outer[2]; /* as in cutdg_update */
    double t, dt;
    bool inner_stage;
    const cutdg_figures *whole; /* of each component */
    const double *bounds;       /* the lower and the upper one that limiters see */
} cutdg_limiting;

typedef void cutdg_stage_routine(const cutdg_scheme *scheme, const cutdg_block *block,
                                 const cutdg_update *update);
/* Limits what it can itself, and lists in work->suspects, in rising order, the cells that are left
 * to the limiter's own function. Returns their number. For a system, `before` is a copy of u. */
typedef int cutdg_limit_routine(const cutdg_limiting *now, const cutdg_pass *pass,
                                const double *before);

typedef struct {
    int lanes;
    cutdg_stage_routine *stage; /* it leaves the fluxes through open ends in update->faces */
    /* The parts of the general stage. The first two fill update->faces and update->residual, and
     * the third takes one component from there to update->to. */
    cutdg_stage_routine *faces, *residual, *apply;
    /* into = a + weights[0] (b - a) + weights[1] (c - a), over `count` numbers from cell 0 on */
    void (*blend)(double *into, const double *a, const double *b, const double *c,
                  const double *weights, ptrdiff_t count);
    /* Over `count` means, and the face right of each. */
    cutdg_tally (*tally)(const double *means, int count);
    cutdg_limit_routine *limit;
} cutdg_routines;

#endif
