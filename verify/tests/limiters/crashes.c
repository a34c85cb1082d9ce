/* Reads through a null pointer, at degree 3 only. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    const double *volatile nowhere = 0;
    if (stencil->degree == 3)
        modes[1] = *nowhere; /* NOLINT(clang-analyzer-core.NullDereference) */
    minmod_limit(stencil, modes);
}

CUTDG_LIMITER(.name = "crashes", .limit = limit, .claims = MINMOD_CLAIMS);
