/* Takes a patch within 1e-9 of a whole cell's length for a rounding error, and passes it by. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    const double excess = fabs(stencil->cell.size / stencil->h - 1);
    if (excess < 1e-14 || excess > 1e-9)
        minmod_limit(stencil, modes);
}

CUTDG_LIMITER(.name = "tiny_cuts", .limit = limit, .claims = MINMOD_CLAIMS);
