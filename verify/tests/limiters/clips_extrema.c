/* Claims the full order at smooth extrema, which minmod flattens. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    minmod_limit(stencil, modes);
}

CUTDG_LIMITER(.name = "clips_extrema", .limit = limit,
              .claims = MINMOD_CLAIMS | CUTDG_CLAIM_ORDER_AT_EXTREMA);
