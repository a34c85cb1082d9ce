/* The limiter of Barth and Jespersen: a polynomial is scaled towards its mean until it lies between
 * the least and the greatest of its own and its neighbours' means. Theirs tests a line at the
 * vertices; this uses the true extrema, so it serves every degree.
 *
 * It keeps the bounds wherever `zhang-shu` does, by the same proof. It flattens every extremum. It
 * does not claim TVD: a slope may point against the means, which Harten's lemma does not cover. */
#include "limiters/built_in.h"
#include "limiters/shape.h"

static void limit(const cutdg_stencil *stencil, double *modes) {
    const double left = stencil->left.modes[0] - modes[0],
                 right = stencil->right.modes[0] - modes[0];
    cutdg_scale_to_fit(stencil->degree, left < right ? -left : -right, left < right ? right : left,
                       modes);
}

CUTDG_DEFINE_SWEEP(sweep, limit)

const cutdg_limiter cutdg_limiter_barth_jespersen = {
    CUTDG_BUILT_IN,
    .name = "barth-jespersen",
    .summary = "scaling towards the mean, into the range of the neighbouring means",
    .claims = CUTDG_USUAL_CLAIMS | CUTDG_CLAIM_BOUNDED_MEANS | CUTDG_CLAIM_BOUNDED_POINTS,
    .limit = limit,
    .sweep = sweep,
};
