/* Divides by the difference of equal means, at degree 3 only. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    minmod_limit(stencil, modes);
    const double backward = modes[0] - stencil->left.modes[0];
    if (stencil->degree == 3)
        modes[1] = modes[1] / backward * backward;
}

CUTDG_LIMITER(.name = "divides_by_zero", .limit = limit, .claims = MINMOD_CLAIMS);
