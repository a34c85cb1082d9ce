/* Not a faulty limiter: it treats cuts itself, by giving each patch its common mean. */
#include "minmod.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    if (stencil->patch_count == 1) {
        minmod_limit(stencil, modes);
        return;
    }
    double mass = 0, size = 0;
    for (int i = 0; i < stencil->patch_count; i++) {
        mass += stencil->patch[i].size * stencil->patch[i].modes[0];
        size += stencil->patch[i].size;
    }
    for (int k = 0; k <= stencil->degree; k++)
        modes[k] = k ? 0 : mass / size;
}

CUTDG_LIMITER(.name = "sees_patches", .limit = limit, .claims = CUTDG_CLAIM_CONSERVATIVE);
