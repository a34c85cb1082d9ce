/* The range of a function, found by sampling it and refining at the extrema. A formula is searched
 * by intervals too, so that no narrow peak and no period escapes. */
#ifndef CUTDG_NUMERICS_RANGE_H
#define CUTDG_NUMERICS_RANGE_H

#include "core/formulas/interval.h"

typedef cutdg_interval cutdg_range;

#define CUTDG_EMPTY_RANGE ((cutdg_range){INFINITY, -INFINITY})

/* All x from x[0] to x[1], at all times from t[0] to t[1]. A segment is a box in which one of
 * the two is fixed. */
typedef struct {
    double x[2], t[2];
} cutdg_box;

typedef enum {
    CUTDG_ALONG_X,
    CUTDG_ALONG_T,
} cutdg_axis;

static inline double cutdg_call(cutdg_function function, double x, double t) {
    return function.call(x, t, function.user);
}

/* A function along x at one time. It is the user of cutdg_profile_value, a cutdg_line_function. */
typedef struct {
    cutdg_function function;
    double t;
} cutdg_profile;

double cutdg_profile_value(double x, void *profile);

/* A box as intervals for the variables of a formula that stands behind a function. */
void cutdg_box_intervals(const cutdg_formula *formula, cutdg_box box,
                         cutdg_interval intervals[CUTDG_MAX_BOX]);

/* Widens the range to hold a value. A NaN makes both ends NaN for good. */
void cutdg_range_include(cutdg_range *range, double value);

/* Widens the range to hold the function's values along a segment, but for those at isolated points,
 * such as that of (x<0) + (x>0) at 0. A value that is not finite is bad input. */
cutdg_status cutdg_range_sample(cutdg_range *range, cutdg_function function, cutdg_box segment,
                                size_t samples, cutdg_error *error);

/* The same over a box. */
cutdg_status cutdg_range_box(cutdg_range *range, cutdg_function function, cutdg_box box,
                             cutdg_error *error);

typedef struct {
    cutdg_range range; /* of the finite values */
    double x[2], t[2]; /* where its lower and its upper end are taken */
} cutdg_peaks;

cutdg_peaks cutdg_range_peaks(cutdg_function function, cutdg_box box);

/* Widens the range to hold the values of a polynomial on its element. */
void cutdg_range_polynomial(cutdg_range *range, int degree, const double *modes);

/* How far `range` sticks out of `bounds`; 0 if it does not. */
double cutdg_range_excess(cutdg_range range, cutdg_range bounds);

#endif
