/* The limiter interface, shared by the built-in limiters and by plug-ins.
 *
 * A limiter looks at one cell and its two neighbours and may rewrite that cell's modes. Each cell
 * comes in the Legendre basis of its own physical extent (see legendre.h), so a limiter that is
 * right on a non-uniform mesh needs to know nothing about cuts. Nor need it know about systems: it
 * is called for each characteristic field in turn. What else it may ask for is under `needs`.
 *
 * A plug-in is one C file that defines a limiter with CUTDG_LIMITER:
 *
 *     static double phi(double r, const double *parameters) { return fmax(0, fmin(1, r)); }
 *     CUTDG_LIMITER(.name = "mine", .slope = phi, .claims = CUTDG_CLAIM_TVD);
 */
#ifndef CUTDG_LIMITER_H
#define CUTDG_LIMITER_H

#include "cutdg/legendre.h"
#include "cutdg/rows.h"
#include <math.h>
#include <stdbool.h>

/* Rises when a struct below changes. Fields are only ever added at the end of a struct, but the
 * arrays of cutdg_state were three long before version 3. */
#define CUTDG_LIMITER_VERSION 3

#define CUTDG_MAX_PARAMETERS 8

typedef struct {
    const double *modes; /* degree + 1 of them, as they were before this pass of the limiter */
    double size;         /* physical length */
} cutdg_cell;

/* What a limiter asks for beyond the three cells. Only those who ask pay. */
enum {
    CUTDG_NEEDS_WIDE = 1 << 0,   /* far_left and far_right */
    CUTDG_NEEDS_PLACE = 1 << 1,  /* x */
    CUTDG_NEEDS_SPEEDS = 1 << 2, /* speeds, max_speed, to_fields and from_fields */
    CUTDG_NEEDS_WHOLE = 1 << 3,  /* whole */
    /* One call for a cell, with all conserved quantities in place of one field: mode k of component
     * c is at modes[c * (degree + 1) + k], in the stencil's cells and in the result. */
    CUTDG_NEEDS_SYSTEM = 1 << 4,
    CUTDG_NEEDS_EVERY_CELL = 1 << 5, /* an indicator does not keep cells from this limiter */
    CUTDG_NEEDS_ENDS = 1 << 6,       /* open_end */
    /* Parts of CUTDG_NEEDS_SPEEDS, which cost less where eigenvectors are found numerically. */
    CUTDG_NEEDS_MAX_SPEED = 1 << 7,  /* max_speed */
    CUTDG_NEEDS_END_SPEEDS = 1 << 8, /* speeds and max_speed */
    CUTDG_NEEDS_ANY_SPEED = CUTDG_NEEDS_SPEEDS | CUTDG_NEEDS_MAX_SPEED | CUTDG_NEEDS_END_SPEEDS,
};

/* Of one component over the whole domain, as it was when the present time step began. The extremes
 * are those at the ends and quadrature points of the cells. */
typedef struct {
    double mean, min, max;
} cutdg_figures;

/* What a conserved state amounts to. For a scalar law, variables[0] is u and speeds[0] is f'(u). */
typedef struct {
    double variables[CUTDG_MAX_VARIABLES]; /* such as density, velocity and pressure */
    double speeds[CUTDG_MAX_VARIABLES];    /* rising; NaN for a state that is not physical */
    bool positive[CUTDG_MAX_VARIABLES];    /* the variables that must not fall below 0 */
} cutdg_state;

typedef struct cutdg_stencil {
    int degree; /* at least 1 */
    /* Beyond an open end stands a ghost cell that continues the data: through the inflow state if
     * there is one, else through the inner neighbour, or level at a system's shock. Beyond a wall
     * stands the mirror image, and across an interface the state that has the neighbour's flux on
     * this side. */
    cutdg_cell left, cell, right;
    double h; /* the length of a background cell */
    /* Bounds that the solution keeps: the range of the initial and boundary data, where a maximum
     * principle holds. In place of one that does not exist, as with most sources and for the fields
     * of a system, stands a finite number that lies well beyond the solution. */
    double lower, upper;
    const double *parameters; /* in the order that the limiter declares them */

    /* For a limiter that treats cuts itself: the cells that the ghost penalty ties together with
     * this one, left to right, with this one at patch[patch_index]. The count is 1 for an untied
     * cell, and under `macro`, where each patch is presented as one cell. */
    const cutdg_cell *patch;
    int patch_count, patch_index;

    double t, dt;     /* the time of the stage, and the whole step; both 0 for the initial data */
    bool inner_stage; /* a stage that does not end its step, so its state is not the solution */
    bool indicated;   /* an indicator picked this cell, so a limiter may skip its own test */
    int components;   /* in `modes`: 1 unless a system's limiter has CUTDG_NEEDS_SYSTEM */
    const double *points; /* the xi inside a cell at which the scheme evaluates the flux */
    int point_count;
    /* Describes a state of the law, with all its conserved quantities, at this cell's place. */
    void (*describe)(const struct cutdg_stencil *stencil, const double *conserved,
                     cutdg_state *state);
    const void *solver; /* for `describe` */

    /* The rest is set only if `needs` asks for it. */
    cutdg_cell far_left, far_right;
    double x;         /* the cell's centre */
    bool open_end[2]; /* whether `left` and `right` are ghosts beyond an open end */
    /* The speed of this field at the cell's left end, at its mean state and at its right end; with
     * CUTDG_NEEDS_SYSTEM that of the middle field, or the mean of two. */
    double speeds[3];
    double max_speed;           /* the largest |speed| of any field at the mean state */
    const cutdg_figures *whole; /* one for each component in `modes` */
    /* With CUTDG_NEEDS_SYSTEM and CUTDG_NEEDS_SPEEDS: the matrices, row by row, that take conserved
     * quantities to the characteristic fields of the mean state, and back. */
    const double *to_fields, *from_fields;

    /* These are always set. */
    int quantities;       /* that the law conserves, and `describe` reads */
    const bool *mirrored; /* those of them that change sign at a wall; NULL for a scalar law */
    void *user;           /* the limiter's */
} cutdg_stencil;

/* A run of untied cells of a scalar law, for `sweep`. Mode k of cell i is at [k * stride + i]. */
typedef struct {
    const cutdg_stencil *shared; /* all that is the same for every cell */
    int count;
    ptrdiff_t stride;
    const double *before, *sizes; /* from cell -1 to cell `count`; the sizes are over h */
    double *after;                /* a copy of `before`, to be limited */
    double *changes;              /* raised to the largest change of a mode */
} cutdg_cell_run;

typedef struct {
    const char *name;
    double value; /* the default */
    const char *summary;
} cutdg_parameter;

/* What a limiter says of itself; `cutdg limiter` tries to refute each. */
enum {
    CUTDG_CLAIM_CONSERVATIVE = 1 << 0,     /* keeps the mass */
    CUTDG_CLAIM_CONSTANTS = 1 << 1,        /* leaves constant data alone */
    CUTDG_CLAIM_LINES = 1 << 2,            /* leaves straight lines alone */
    CUTDG_CLAIM_SYMMETRIC = 1 << 3,        /* mirrored data give the mirrored result */
    CUTDG_CLAIM_BOUNDED_MEANS = 1 << 4,    /* means stay in the range of the data */
    CUTDG_CLAIM_BOUNDED_POINTS = 1 << 5,   /* so do point values */
    CUTDG_CLAIM_TVD = 1 << 6,              /* the total variation of the means does not rise */
    CUTDG_CLAIM_ORDER = 1 << 7,            /* order degree + 1 on smooth monotone data */
    CUTDG_CLAIM_ORDER_AT_EXTREMA = 1 << 8, /* and on smooth data with extrema */
    CUTDG_CLAIM_ENTROPY = 1 << 9,          /* converges to the entropy solution of Burgers' law */
    CUTDG_CLAIM_SCALE_INVARIANT = 1 << 10, /* the units of u and x do not matter */
    CUTDG_CLAIM_SHIFT_INVARIANT = 1 << 11, /* nor do their origins */
    CUTDG_CLAIM_POSITIVE = 1 << 12,        /* a gas keeps its density and pressure above 0 */

    CUTDG_CLAIM_BASICS = CUTDG_CLAIM_CONSERVATIVE | CUTDG_CLAIM_CONSTANTS | CUTDG_CLAIM_LINES |
                         CUTDG_CLAIM_SYMMETRIC,
};

/* What the scheme takes a limiter's word for. Unlike claims, these change a run. */
enum {
    /* It keeps the law's positive variables so if the step is short enough. A step that leaves one
     * negative is then taken again, and the program defaults to `macro` and to such a step. */
    CUTDG_TRAIT_POSITIVE = 1 << 0,
    CUTDG_TRAIT_SCALING = 1 << 1, /* it only scales a cell towards its mean */
    /* It keeps a scalar above its first parameter, or if that is NaN within the data, at the end of
     * each step but not in between. A positive scaling that follows it is then left out. */
    CUTDG_TRAIT_RELAXED = 1 << 2,
};

/* Give `limit` or `slope`, or for an indicator `troubled`. All must be pure functions of their
 * arguments. */
typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): compiled plug-ins fix it */
    int version; /* CUTDG_LIMITER_VERSION */
    const char *name, *summary;
    unsigned claims;
    /* Ends at the first without a name. One named "m" is the TVB constant: `tvb-m` sets it, and
     * the test that precedes `slope` uses it. */
    cutdg_parameter parameters[CUTDG_MAX_PARAMETERS];

    /* `modes` holds the cell's modes on entry; change them, or leave them alone. */
    void (*limit)(const cutdg_stencil *stencil, double *modes);

    /* A classical limiter function phi(r) of the ratio r of forward to backward difference. Cells
     * that pass the TVB minmod test are kept. The others are rebuilt from the means, with
     * u(1) - mean = phi(r) * backward / 2, and its mirror image at the other end. */
    double (*slope)(double r, const double *parameters);

    unsigned needs;
    bool reentrant; /* its functions may be called from several threads at once */
    /* An indicator: whether the cell is troubled. In a system it is if any field is. */
    bool (*troubled)(const cutdg_stencil *stencil);
    /* In place of `slope`: phi, from the row points->u[0] of ratios; data->user is `user`. */
    cutdg_row_function *slope_rows;
    void *user;
    /* `limit` over a run of cells, which saves a call for each; CUTDG_LIMITER writes it. It stops
     * before a cell whose result is not finite, and returns the number of cells done. */
    int (*sweep)(const cutdg_cell_run *run);

    unsigned traits;
    int most_components; /* that it can take at once under CUTDG_NEEDS_SYSTEM; 0 for any number */
    const struct cutdg_shortcuts *shortcuts; /* the library's own, for its vector kernels */
} cutdg_limiter;

/* The body of a `sweep` at one degree. */
__attribute__((always_inline)) static inline int
cutdg_limit_run(int degree, void (*limit)(const cutdg_stencil *, double *),
                const cutdg_cell_run *run) {
    if (!limit)
        return 0;
    cutdg_stencil stencil = *run->shared;
    const ptrdiff_t stride = run->stride;
    const double *const before = run->before, *const sizes = run->sizes;
    for (int i = 0, count = run->count; i < count && degree > 0; i++) {
        double cells[3][CUTDG_MAX_MODES], modes[CUTDG_MAX_MODES] = {0};
        for (int k = 0; k <= degree; k++) {
            cells[0][k] = before[k * stride + i - 1];
            cells[1][k] = modes[k] = before[k * stride + i];
            cells[2][k] = before[k * stride + i + 1];
        }
        const cutdg_cell own = {cells[1], sizes[i] * stencil.h};
        stencil.degree = degree;
        stencil.left = (cutdg_cell){cells[0], sizes[i - 1] * stencil.h};
        stencil.cell = own;
        stencil.right = (cutdg_cell){cells[2], sizes[i + 1] * stencil.h};
        stencil.patch = &own;
        limit(&stencil, modes);
        double sum = 0, largest = run->changes[i];
        for (int k = 0; k <= degree; k++) {
            const double change = fabs(modes[k] - cells[1][k]);
            sum += change;
            largest = change > largest ? change : largest;
        }
        if (sum == 0)
            continue;
        if (!isfinite(sum))
            return i;
        run->changes[i] = largest;
        for (int k = 0; k <= degree; k++)
            run->after[k * stride + i] = modes[k];
    }
    return run->count;
}

/* Defines `name` as the `sweep` of a function `limit`, which is inlined for the usual degrees. */
#define CUTDG_DEFINE_SWEEP(name, limit)                                                            \
    __attribute__((flatten)) static int name(const cutdg_cell_run *cutdg_run) {                    \
        const int cutdg_degree = cutdg_run->shared->degree;                                        \
        return cutdg_degree == 1   ? cutdg_limit_run(1, (limit), cutdg_run)                        \
               : cutdg_degree == 2 ? cutdg_limit_run(2, (limit), cutdg_run)                        \
               : cutdg_degree == 3 ? cutdg_limit_run(3, (limit), cutdg_run)                        \
                                   : cutdg_limit_run(cutdg_degree, (limit), cutdg_run);            \
    }

/* Defines the symbol that cutdg looks for in a plug-in, which is a limiter or an indicator. */
#define CUTDG_LIMITER(...)                                                                         \
    static const cutdg_limiter cutdg_as_written = {.version = CUTDG_LIMITER_VERSION, __VA_ARGS__}; \
    CUTDG_DEFINE_SWEEP(cutdg_plugin_sweep, cutdg_as_written.limit)                                 \
    __attribute__((visibility("default"))) const cutdg_limiter cutdg_plugin = {                    \
        .sweep = cutdg_plugin_sweep, .version = CUTDG_LIMITER_VERSION, __VA_ARGS__}
#define CUTDG_INDICATOR CUTDG_LIMITER

/* The argument nearest zero if all have one sign, else 0. A NaN in `a` is returned. */
static inline double cutdg_minmod(double a, double b, double c) {
    const double most = b > 0 && c > 0 ? (b < c ? b : c) : 0;
    const double least = b < 0 && c < 0 ? (b > c ? b : c) : 0;
    return a > most ? most : a < least ? least : a;
}

/* The TVB minmod test of Cockburn and Shu. Writes the limited mean - u(-1) and u(1) - mean to
 * rise[0] and rise[1], and returns whether either changed. Rises up to m * h^2 always pass. */
static inline bool cutdg_tvb_test(const cutdg_stencil *stencil, double m, double rise[2]) {
    const double *u = stencil->cell.modes;
    const double backward = u[0] - stencil->left.modes[0], forward = stencil->right.modes[0] - u[0];
    const double own[2] = {cutdg_legendre_left_rise(stencil->degree, u),
                           cutdg_legendre_right_rise(stencil->degree, u)};
    bool troubled = false;
    for (int end = 0; end < 2; end++) {
        const bool small = fabs(own[end]) <= m * stencil->h * stencil->h;
        rise[end] = small ? own[end] : cutdg_minmod(own[end], backward, forward);
        troubled |= fabs(rise[end] - own[end]) > 0;
    }
    return troubled;
}

/* Keeps the mean and replaces the rest by the parabola (at degree 1 the line) with these rises. */
static inline void cutdg_set_rises(int degree, const double rise[2], double *modes) {
    modes[1] = (rise[1] + rise[0]) / 2;
    for (int k = 2; k <= degree; k++)
        modes[k] = k == 2 ? (rise[1] - rise[0]) / 2 : 0;
}

#endif
