/* Holds the slope to half of each difference, as if the neighbours were as long as the cell. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    minmod_limit(stencil, modes);
    const double backward = modes[0] - stencil->left.modes[0];
    const double forward = stencil->right.modes[0] - modes[0];
    if (stencil->degree == 1)
        modes[1] = cutdg_minmod(modes[1], backward / 2, forward / 2);
}

CUTDG_LIMITER(.name = "uniform_mesh", .limit = limit,
              .claims = CUTDG_CLAIM_BASICS | CUTDG_CLAIM_TVD);
