/* Krivodonova's moment limiter. From the highest mode down, each is held by minmod against the
 * differences of the next lower mode, until one passes unchanged. Nothing is proven: the means can
 * overshoot slightly. It needs no constant that depends on the problem. */
#include "limiters/built_in.h"

/* A neighbour's mode k, had the neighbour the length of this cell. */
static double rescaled(cutdg_cell neighbour, double size, int k) {
    double mode = neighbour.modes[k];
    for (int i = 0; i < k; i++)
        mode *= size / neighbour.size;
    return mode;
}

static void limit(const cutdg_stencil *stencil, double *modes) {
    const double alpha = stencil->parameters[0], size = stencil->cell.size;
    for (int k = stencil->degree; k >= 1; k--) {
        const double forward = rescaled(stencil->right, size, k - 1) - modes[k - 1];
        const double backward = modes[k - 1] - rescaled(stencil->left, size, k - 1);
        const double limited = cutdg_minmod(modes[k], alpha * forward, alpha * backward);
        const double round_off = CUTDG_MOMENT_ROUND_OFF * (fabs(modes[0]) + fabs(modes[k - 1]));
        if (!(fabs(limited - modes[k]) > 0 || fabs(modes[k]) <= round_off))
            return;
        modes[k] = limited;
    }
}

const cutdg_limiter cutdg_limiter_moment = {
    CUTDG_BUILT_IN,
    .name = "moment",
    .summary = "Krivodonova's moment limiter, from the highest mode down",
    .claims = CUTDG_USUAL_CLAIMS,
    .parameters = {{"alpha", 1, "the factor on the differences, at most 1"}},
    .limit = limit,
    .shortcuts = CUTDG_SHORTCUTS(limit, .form = CUTDG_FORM_MOMENT),
};
