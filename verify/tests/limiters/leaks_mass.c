/* Moves the mean of a troubled cell a billionth of the way to its neighbours'. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    if (minmod_limit(stencil, modes))
        modes[0] += 1e-9 * (stencil->left.modes[0] - 2 * modes[0] + stencil->right.modes[0]);
}

CUTDG_LIMITER(.name = "leaks_mass", .limit = limit,
              .claims = CUTDG_CLAIM_BASICS | CUTDG_CLAIM_ORDER | CUTDG_CLAIM_ENTROPY);
