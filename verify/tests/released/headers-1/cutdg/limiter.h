/* The limiter interface, shared by the built-in limiters and by plug-ins.
 *
 * A limiter looks at one cell and its two neighbours and may rewrite that cell's modes. Each cell
 * comes in the Legendre basis of its own physical extent (see legendre.h), so a limiter that is
 * right on a non-uniform mesh needs to know nothing about cuts.
 *
 * A plug-in is one C file that defines a limiter with CUTDG_LIMITER:
 *
 *     static double phi(double r, const double *parameters) { return fmax(0, fmin(1, r)); }
 *     CUTDG_LIMITER(.name = "mine", .slope = phi, .claims = CUTDG_CLAIM_TVD);
 */
#ifndef CUTDG_LIMITER_H
#define CUTDG_LIMITER_H

#include "cutdg/legendre.h"
#include <math.h>
#include <stdbool.h>

/* Rises when a struct below changes. Fields are only ever added at the end of a struct. */
#define CUTDG_LIMITER_VERSION 1

#define CUTDG_MAX_PARAMETERS 8

typedef struct {
    const double *modes; /* degree + 1 of them, as they were before this pass of the limiter */
    double size;         /* physical length */
} cutdg_cell;

typedef struct {
    int degree; /* at least 1 */
    /* Beyond an open end stands a ghost cell that continues the data: through the inflow state if
     * there is one, else through the inner neighbour. */
    cutdg_cell left, cell, right;
    double h;                 /* the length of a background cell */
    double lower, upper;      /* the range of the initial and boundary data */
    const double *parameters; /* in the order that the limiter declares them */

    /* For a limiter that treats cuts itself: the cells that the ghost penalty ties together with
     * this one, left to right, with this one at patch[patch_index]. The count is 1 for an untied
     * cell, and under `macro`, where each patch is presented as one cell. */
    const cutdg_cell *patch;
    int patch_count, patch_index;
} cutdg_stencil;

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

    CUTDG_CLAIM_BASICS = CUTDG_CLAIM_CONSERVATIVE | CUTDG_CLAIM_CONSTANTS | CUTDG_CLAIM_LINES |
                         CUTDG_CLAIM_SYMMETRIC,
};

/* Give either `limit` or `slope`. Both must be pure functions of their arguments. */
typedef struct {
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
} cutdg_limiter;

/* Defines the symbol that cutdg looks for in a plug-in. */
#define CUTDG_LIMITER(...)                                                                         \
    __attribute__((visibility("default")))                                                         \
    const cutdg_limiter cutdg_plugin = {.version = CUTDG_LIMITER_VERSION, __VA_ARGS__}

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
