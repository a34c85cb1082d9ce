/* Trims falling cells a thousandth more than rising ones. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    if (minmod_limit(stencil, modes) && modes[1] < 0)
        for (int k = 1; k <= stencil->degree; k++)
            modes[k] *= 0.999;
}

CUTDG_LIMITER(.name = "lopsided", .limit = limit, .claims = MINMOD_CLAIMS);
