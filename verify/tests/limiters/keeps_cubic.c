/* Rebuilds the modes 1 and 2 of a troubled cell, and forgets to drop those above. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    double rise[2];
    if (cutdg_tvb_test(stencil, 0, rise))
        cutdg_set_rises(stencil->degree < 2 ? stencil->degree : 2, rise, modes);
}

CUTDG_LIMITER(.name = "keeps_cubic", .limit = limit,
              .claims = CUTDG_CLAIM_CONSERVATIVE | CUTDG_CLAIM_TVD);
