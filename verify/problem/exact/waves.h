/* The waves of several Riemann problems side by side, which are independent until two meet. */
#ifndef CUTDG_EXACT_WAVES_H
#define CUTDG_EXACT_WAVES_H

#include "problem/exact/ibvp.h"

/* Where a Riemann problem is posed, and the speeds of the edges of all that comes of it. */
typedef struct {
    double x, slowest, fastest;
} cutdg_wedge;

typedef struct {
    const cutdg_ibvp *ibvp;
    cutdg_wedge *wedges; /* left to right; one at an open end holds that end */
    size_t count;
} cutdg_waves;

/* When two first meet, or one reaches an end that another holds; INFINITY if never. `x` is set to
 * the place. */
double cutdg_waves_meeting(const cutdg_waves *waves, double *x);

/* The wedge whose solution holds at x, of which there is at least one, and in `speed` the value of
 * x / t there. On a jump at an end of the domain that is the inner side's. */
size_t cutdg_waves_owner(const cutdg_waves *waves, double x, double t, double *speed);

#endif
