#include "problem/exact/waves.h"

#include <float.h>
#include <math.h>

/* Counting on into the next period. */
static cutdg_wedge wedge_at(const cutdg_waves *waves, size_t i) {
    if (i < waves->count)
        return waves->wedges[i];
    cutdg_wedge first = waves->wedges[0];
    first.x += cutdg_ibvp_length(waves->ibvp);
    return first;
}

double cutdg_waves_meeting(const cutdg_waves *waves, double *x) {
    const cutdg_ibvp *ibvp = waves->ibvp;
    double first = INFINITY;
    for (size_t i = 0; i + ibvp->open < waves->count; i++) {
        cutdg_wedge a = wedge_at(waves, i), b = wedge_at(waves, i + 1);
        if (ibvp->open && a.x == ibvp->domain[0])
            a.fastest = fmax(a.fastest, 0);
        if (ibvp->open && b.x == ibvp->domain[1])
            b.slowest = fmin(b.slowest, 0);
        const double time = (b.x - a.x) / (a.fastest - b.slowest);
        if (a.fastest > b.slowest && time < first) {
            first = time;
            *x = a.x + time * a.fastest;
        }
    }
    if (!ibvp->open && first < INFINITY)
        *x -= cutdg_ibvp_length(ibvp) * floor((*x - ibvp->domain[0]) / cutdg_ibvp_length(ibvp));
    return first;
}

size_t cutdg_waves_owner(const cutdg_waves *waves, double x, double t, double *speed) {
    const cutdg_ibvp *ibvp = waves->ibvp;
    const cutdg_wedge *first = waves->wedges;
    const double inset =
        8 * (cutdg_ibvp_grain(ibvp) + (ibvp->open ? 0 : DBL_EPSILON * fabs(t * first->slowest)));
    x = fmin(fmax(x, ibvp->domain[0] + inset), ibvp->domain[1] - inset);
    if (!ibvp->open) { /* into the period that starts at the first wedge's slow edge */
        const double length = cutdg_ibvp_length(ibvp);
        x -= length * floor((x - first->x - t * first->slowest) / length);
    }
    /* Each owns half of the constant state on either side. */
    size_t low = 0, high = waves->count + !ibvp->open;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        const cutdg_wedge a = wedge_at(waves, middle - 1), b = wedge_at(waves, middle);
        if ((x - a.x) + (x - b.x) < t * (a.fastest + b.slowest))
            high = middle;
        else
            low = middle;
    }
    *speed = (x - wedge_at(waves, low).x) / t;
    return low < waves->count ? low : 0;
}
