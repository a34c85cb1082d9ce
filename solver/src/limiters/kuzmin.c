/* Kuzmin's hierarchical vertex-based limiter. In the Taylor series about the cell's centre, each
 * derivative gets the factor that keeps the line of the next lower one, at both ends, between the
 * centre values of the cells that meet there. A lower derivative takes at least the factor of the
 * one above, which spares smooth extrema from degree 2 on. It clips the extrema of the derivatives,
 * which costs degree 3 a third of an order. Nothing is proven above degree 1, where it is `tvb`.
 *
 * The factors go to the Legendre modes, which up to degree 2 are the terms of that series. Above,
 * it is our variant: those terms are not orthogonal, and scaling them makes a smooth run diverge.
 */
#include "limiters/built_in.h"

/* The mean, and then the derivatives at the centre by the xi of a cell of this size. */
static void taylor(int degree, cutdg_cell cell, double size, double *series) {
    double modes[CUTDG_MAX_MODES] = {0}, next[CUTDG_MAX_MODES], scale = 1;
    for (int k = 0; k <= degree; k++)
        modes[k] = cell.modes[k];
    series[0] = modes[0];
    for (int q = 1; q <= degree; q++) {
        cutdg_legendre_derivative(degree - q + 1, modes, next);
        for (int k = 0; k <= degree - q; k++)
            modes[k] = next[k];
        scale *= size / cell.size;
        series[q] = scale * cutdg_legendre_value(degree - q, modes, 0);
    }
}

static void limit(const cutdg_stencil *stencil, double *modes) {
    const int degree = stencil->degree;
    double left[CUTDG_MAX_MODES], own[CUTDG_MAX_MODES], right[CUTDG_MAX_MODES], factor = 0;
    taylor(degree, stencil->left, stencil->cell.size, left);
    taylor(degree, stencil->cell, stencil->cell.size, own);
    taylor(degree, stencil->right, stencil->cell.size, right);
    /* The top derivative is (2 degree - 1)!! times its mode, and so is its round-off. */
    double round_off = CUTDG_MOMENT_ROUND_OFF;
    for (int k = 2; k <= degree; k++)
        round_off *= 2 * k - 1;
    for (int q = degree; q >= 1 && factor < 1; q--) {
        const double below = own[q - 1];
        if (fabs(own[q]) > round_off * (fabs(own[0]) + fabs(below))) {
            const double fit =
                cutdg_minmod(own[q], below - left[q - 1], right[q - 1] - below) / own[q];
            factor = fit > factor ? fit : factor;
        }
        modes[q] *= factor;
    }
}

CUTDG_DEFINE_SWEEP(sweep, limit)

const cutdg_limiter cutdg_limiter_kuzmin = {
    CUTDG_BUILT_IN,
    .name = "kuzmin",
    .summary = "Kuzmin's hierarchical vertex-based limiter, from the highest derivative down",
    .claims = CUTDG_USUAL_CLAIMS & ~CUTDG_CLAIM_ORDER,
    .limit = limit,
    .sweep = sweep,
};
