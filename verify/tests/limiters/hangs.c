/* Never returns, at degree 3 only. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    for (volatile int degree = stencil->degree; degree == 3;)
        continue;
    minmod_limit(stencil, modes);
}

CUTDG_LIMITER(.name = "hangs", .limit = limit, .claims = MINMOD_CLAIMS);
