/* Our variant of `barth-jespersen`, which spares smooth extrema and has no constant to tune. Its
 * upper bound, the greatest of three means, is raised only at a crest: where the means of five
 * cells bend down three times in a row, and fall away on both sides. A trough is treated alike.
 *
 * The parabola with that curvature peaks at most |u''| size^2 / 6 above the means, and the end of
 * its line at degree 1 twice as far. So half of the least bend or fall is room enough. Beside a
 * plateau and on monotone means there is no fall, and this is `barth-jespersen`. It is not TVD,
 * since a crest's means rise and fall as it moves. */
#include "limiters/built_in.h"
#include "limiters/shape.h"

static double smaller(double a, double b) {
    return a < b ? a : b;
}

/* How far sign * u may rise above the cell's mean. */
static double room(const cutdg_cell *cells, double sign) {
    double means[5], peak = 0, size = 0;
    for (int i = 0; i < 5; i++)
        means[i] = sign * (cells[i].modes[0] - cells[2].modes[0]);
    for (int i = 1; i <= 3; i++) {
        peak = means[i] > peak ? means[i] : peak;
        size = cells[i].size > size ? cells[i].size : size;
    }
    double least = smaller(peak - means[0], peak - means[4]);
    for (int i = 1; i <= 3 && least > 0; i++) {
        const double before = cells[i - 1].size, own = cells[i].size, after = cells[i + 1].size;
        const double bend =
            (means[i] - means[i - 1]) / (before + own) + (means[i] - means[i + 1]) / (own + after);
        least = smaller(least, 6 * size * size * bend / (before + own + after));
    }
    return least > 0 ? peak + least / 2 : peak;
}

static void limit(const cutdg_stencil *stencil, double *modes) {
    const cutdg_cell cells[] = {stencil->far_left, stencil->left, stencil->cell, stencil->right,
                                stencil->far_right};
    cutdg_scale_to_fit(stencil->degree, room(cells, -1), room(cells, 1), modes);
}

const cutdg_limiter cutdg_limiter_local_bounds = {
    CUTDG_BUILT_IN,
    .name = "local-bounds",
    .summary = "as barth-jespersen, but with room for a smooth extremum, seen in five cells",
    .claims = CUTDG_USUAL_CLAIMS | CUTDG_CLAIM_ORDER_AT_EXTREMA,
    .needs = CUTDG_NEEDS_WIDE,
    .limit = limit,
};
