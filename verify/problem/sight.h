/* What the scheme's quadrature makes of a function of x, against its true integrals. */
#ifndef CUTDG_PROBLEM_SIGHT_H
#define CUTDG_PROBLEM_SIGHT_H

#include "core/numerics/adaptive_polyline.h"
#include "cutdg/solver.h"

/* A formula along the domain, at one time and in one state. */
typedef struct {
    cutdg_formula *formula; /* in x alone */
    double t, domain[2];
    cutdg_polygon polyline;
    double size, mass; /* its largest modulus, and the integral of its modulus */
} cutdg_slice;

/* `values` follow the formula's variables, of which x is the first and t the second. The polyline
 * is empty if the slice is constant. */
cutdg_slice cutdg_slice_new(const cutdg_formula *formula, const double *values,
                            const double domain[2]);
void cutdg_slice_free(cutdg_slice *slice);

/* The miss in a cell is the largest error of an integral against a Legendre polynomial. */
typedef struct {
    double sum, largest;
    const cutdg_corner *place; /* in the cell with the largest; NULL if all are 0 */
} cutdg_miss;

typedef struct {
    cutdg_miss narrow; /* what would remain if the cells were split at each jump and kink */
    cutdg_miss broken; /* of the cells with one inside; its place is the first of two corners */
} cutdg_misses;

/* The work is bounded by the polyline's corners, however many cells there are. */
cutdg_misses cutdg_slice_misses(const cutdg_slice *slice, const cutdg_solver_options *scheme);

/* The same on so many equal cells. */
cutdg_misses cutdg_slice_misses_on(const cutdg_slice *slice, int degree, double cells);

#endif
