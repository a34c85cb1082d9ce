/* The bound-preserving scaling of Zhang and Shu: shrinks a polynomial towards its mean until it
 * lies within the bounds. It uses the true extrema, so the bounds hold at every point.
 *
 * Proven on an uncut mesh or under `macro`, with a strong-stability-preserving stepper: the means
 * keep the bounds while dt |f'| / size is at most the end weight of the Gauss-Lobatto rule that is
 * exact for the degree (1/2 at degree 1, 1/6 at 2 and 3). It does not remove oscillations within
 * the bounds, and within Runge-Kutta stages it costs order where an extremum touches a bound. */
#include "limiters/built_in.h"
#include "limiters/shape.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    const double *given = stencil->parameters;
    const double room_below = modes[0] - (isnan(given[0]) ? stencil->lower : given[0]);
    const double room_above = (isnan(given[1]) ? stencil->upper : given[1]) - modes[0];
    cutdg_scale_to_fit(stencil->degree, room_below, room_above, modes);
}

const cutdg_limiter cutdg_limiter_zhang_shu = {
    CUTDG_BUILT_IN,
    .name = "zhang-shu",
    .summary = "bound-preserving scaling towards the mean; chain it after another with +",
    .claims = CUTDG_USUAL_CLAIMS | CUTDG_CLAIM_BOUNDED_MEANS | CUTDG_CLAIM_BOUNDED_POINTS,
    .parameters = {{"lower", NAN, "the lower bound; by default that of the data"},
                   {"upper", NAN, "the upper bound; by default that of the data"}},
    .needs = CUTDG_NEEDS_EVERY_CELL,
    .limit = limit,
    .shortcuts = CUTDG_SHORTCUTS(limit, .screen = CUTDG_SCREEN_BOUNDS),
};
