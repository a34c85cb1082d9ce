/* The TVB minmod limiter of Cockburn and Shu, as Fu and Kreiss use it.
 *
 * Proven with M = 0, on an uncut mesh or under `macro`: the means are TVD and keep their bounds.
 * Not so under the other cut limitings. Smooth extrema are clipped unless M is above about
 * 2/3 |u''|, and then the total variation is only bounded. */
#include "limiters/built_in.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    double rise[2];
    if (cutdg_tvb_test(stencil, stencil->parameters[0], rise))
        cutdg_set_rises(stencil->degree, rise, modes);
}

const cutdg_limiter cutdg_limiter_tvb = {
    CUTDG_BUILT_IN,
    .name = "tvb",
    .summary = "the TVB minmod limiter of Cockburn and Shu, as in the paper",
    .claims = CUTDG_CLAIMS_OF_TVD_LIMITER,
    .parameters = {CUTDG_TVB_PARAMETER},
    .limit = limit,
    .shortcuts = CUTDG_SHORTCUTS(limit, .form = CUTDG_FORM_TVB),
};
