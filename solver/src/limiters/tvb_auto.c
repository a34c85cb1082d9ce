/* The TVB limiter with its constant taken from the data. Near a smooth extremum the means, the
 * slopes and the cell's own parabola agree on u'', and that u'' is the M that spares the cell. At a
 * jump or a corner they disagree, M is 0, and this is `tvb`.
 *
 * It does not depend on the scale of x or u. It is not TVD: no scheme can be that keeps a moving
 * crest, whose cell means rise and fall by O(h^2). An extremum where u'' = 0 is clipped. */
#include "limiters/built_in.h"

static double slope(cutdg_cell cell) {
    return 2 * cell.modes[1] / cell.size;
}

/* The least of several estimates of |u''|, or 0 unless they agree within the factor `spread`. */
static double agreed_curvature(const cutdg_stencil *stencil, double spread) {
    const cutdg_cell left = stencil->left, cell = stencil->cell, right = stencil->right;
    const double behind = (left.size + cell.size) / 2, ahead = (cell.size + right.size) / 2;
    const double bend =
        (right.modes[0] - cell.modes[0]) / ahead - (cell.modes[0] - left.modes[0]) / behind;
    const double of_means = 3 * bend / (left.size + cell.size + right.size);
    const double others[] = {
        (slope(cell) - slope(left)) / behind, (slope(right) - slope(cell)) / ahead,
        stencil->degree > 1 ? 12 * cell.modes[2] / (cell.size * cell.size) : of_means};
    double least = fabs(of_means), most = least;
    for (int i = 0; i < 3; i++) {
        const double estimate = of_means > 0 ? others[i] : -others[i];
        least = estimate < least ? estimate : least;
        most = estimate > most ? estimate : most;
    }
    return most <= spread * least ? least : 0;
}

/* A parabola within the bounds keeps each mean |u''| size^2 / 24 away from them. Half of that
 * allows for the scheme's error, and still tells a crest from the shoulder of a plateau. */
static bool has_room(const cutdg_stencil *stencil, cutdg_cell cell, double curvature) {
    const double needed = curvature * cell.size * cell.size / 48;
    return cell.modes[0] + needed <= stencil->upper && cell.modes[0] - needed >= stencil->lower;
}

static void limit(const cutdg_stencil *stencil, double *modes) {
    double rise[2];
    if (!cutdg_tvb_test(stencil, 0, rise))
        return;
    const double curvature = agreed_curvature(stencil, stencil->parameters[0]);
    const double size = stencil->cell.size / stencil->h;
    const bool smooth = curvature > 0 && has_room(stencil, stencil->left, curvature) &&
                        has_room(stencil, stencil->cell, curvature) &&
                        has_room(stencil, stencil->right, curvature);
    if (!smooth || cutdg_tvb_test(stencil, curvature * size * size, rise))
        cutdg_set_rises(stencil->degree, rise, modes);
}

const cutdg_limiter cutdg_limiter_tvb_auto = {
    CUTDG_BUILT_IN,
    .name = "tvb-auto",
    .summary = "tvb with no constant to tune: M is the local curvature, where that is smooth",
    .claims = CUTDG_USUAL_CLAIMS | CUTDG_CLAIM_ORDER_AT_EXTREMA,
    .parameters = {{"spread", 1.5,
                    "the factor within which estimates of the curvature must agree"}},
    .limit = limit,
    .shortcuts = CUTDG_SHORTCUTS(limit, .screen = CUTDG_SCREEN_TVB),
};
