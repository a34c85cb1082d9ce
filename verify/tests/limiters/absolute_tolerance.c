/* Takes slopes below 1e-6 for flat, whatever the size of the data. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    double size = 0;
    for (int k = 1; k <= stencil->degree; k++)
        size += fabs(modes[k]);
    if (size > 1e-6)
        minmod_limit(stencil, modes);
}

CUTDG_LIMITER(.name = "absolute_tolerance", .limit = limit, .claims = MINMOD_CLAIMS);
