/* The limiter of Moe, Rossmanith and Seal. A polynomial is scaled towards its mean until, with a
 * tenth to spare, it lies within the range of its neighbours' point values, or within C size^1.5 of
 * its mean. Like the TVB constant, C has units and depends on the problem. So our default is 0,
 * which clips smooth extrema, where the authors take values such as 500. Nothing is proven about
 * bounds or total variation. */
#include "limiters/built_in.h"
#include "limiters/shape.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    const double size = stencil->cell.size, spare = 1.1;
    double above = stencil->parameters[0] * size * sqrt(size), below = above;
    for (int side = 0; side < 2; side++) {
        const double *other = side ? stencil->right.modes : stencil->left.modes;
        const cutdg_reach reach = cutdg_sampled_reach(stencil, other);
        const double step = other[0] - modes[0];
        above = step + reach.most > above ? step + reach.most : above;
        below = -step - reach.least > below ? -step - reach.least : below;
    }
    const cutdg_reach own = cutdg_sampled_reach(stencil, modes);
    cutdg_scale_about_mean(stencil->degree, cutdg_fitting_factor(own, below / spare, above / spare),
                           modes);
}

CUTDG_DEFINE_SWEEP(sweep, limit)

const cutdg_limiter cutdg_limiter_moe = {
    CUTDG_BUILT_IN,
    .name = "moe",
    .summary = "Moe, Rossmanith and Seal's scaling into the range of the neighbours' point values",
    .claims = CUTDG_USUAL_CLAIMS & ~CUTDG_CLAIM_SCALE_INVARIANT,
    .parameters = {{"c", 0,
                    "spares excursions up to c size^1.5; its authors take c > 0, such as 500"}},
    .limit = limit,
    .sweep = sweep,
};
