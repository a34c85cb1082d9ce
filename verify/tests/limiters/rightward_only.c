/* Limits only the right end of a cell, which is all that a rightward wave sees. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    double rise[2];
    cutdg_tvb_test(stencil, 0, rise);
    if (rise[1] == cutdg_legendre_right_rise(stencil->degree, modes))
        return;
    rise[0] = rise[1];
    cutdg_set_rises(stencil->degree, rise, modes);
}

CUTDG_LIMITER(.name = "rightward_only", .limit = limit,
              .claims = CUTDG_CLAIM_CONSERVATIVE | CUTDG_CLAIM_TVD);
