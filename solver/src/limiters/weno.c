/* The simple WENO limiter of Zhong and Shu. A cell that fails the TVB test, or that an indicator
 * picked, becomes a weighted mean of its own polynomial and its neighbours', each shifted to its
 * mean; rough ones weigh little. Nothing is proven about bounds or total variation, and epsilon
 * ties it to the units of u. */
#include "limiters/built_in.h"
#include "limiters/shape.h"
#include <string.h>

/* The sum over l of size^(2l - 1) times the integral of the l-th derivative squared. */
static double roughness(int degree, const double *modes) {
    double derivative[CUTDG_MAX_MODES], next[CUTDG_MAX_MODES], sum = 0, scale = 1;
    memcpy(derivative, modes, sizeof(double) * (degree + 1));
    for (int left = degree; left > 0; left--) {
        cutdg_legendre_derivative(left, derivative, next);
        scale *= 4;
        for (int k = 0; k < left; k++) {
            derivative[k] = next[k];
            sum += scale * next[k] * next[k] / (2 * k + 1);
        }
    }
    return sum;
}

static void limit(const cutdg_stencil *stencil, double *modes) {
    double rise[2];
    if (!stencil->indicated && !cutdg_tvb_test(stencil, stencil->parameters[0], rise))
        return;
    const int degree = stencil->degree;
    const double side_weight = stencil->parameters[1], epsilon = stencil->parameters[2];
    double candidates[3][CUTDG_MAX_MODES], weights[3], total = 0;
    cutdg_extend(degree, stencil->left, -1, stencil->cell, candidates[0]);
    memcpy(candidates[1], modes, sizeof(double) * (degree + 1));
    cutdg_extend(degree, stencil->right, 1, stencil->cell, candidates[2]);
    for (int c = 0; c < 3; c++) {
        const double beta = epsilon + roughness(degree, candidates[c]);
        weights[c] = (c == 1 ? 1 - 2 * side_weight : side_weight) / (beta * beta);
        total += weights[c];
    }
    for (int k = 1; k <= degree; k++)
        modes[k] = (weights[0] * candidates[0][k] + weights[1] * candidates[1][k] +
                    weights[2] * candidates[2][k]) /
                   total;
}

const cutdg_limiter cutdg_limiter_weno = {
    CUTDG_BUILT_IN,
    .name = "weno",
    .summary = "the simple WENO limiter of Zhong and Shu",
    .claims =
        CUTDG_CLAIM_BASICS | CUTDG_CLAIM_ORDER | CUTDG_CLAIM_ENTROPY | CUTDG_CLAIM_SHIFT_INVARIANT,
    .parameters = {CUTDG_TVB_PARAMETER,
                   {"side-weight", 0.001, "the linear weight of each neighbour"},
                   {"epsilon", 1e-6, "added to each smoothness indicator"}},
    .limit = limit,
    .shortcuts = CUTDG_SHORTCUTS(limit, .form = CUTDG_FORM_WENO),
};
