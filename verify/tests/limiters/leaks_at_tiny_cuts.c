/* Gives a piece below 1e-8 h the mean of its left neighbour, which loses that much mass. Under
 * `macro` no cell is that small. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    minmod_limit(stencil, modes);
    if (stencil->cell.size < 1e-8 * stencil->h)
        modes[0] = stencil->left.modes[0];
}

CUTDG_LIMITER(.name = "leaks_at_tiny_cuts", .limit = limit, .claims = MINMOD_CLAIMS);
