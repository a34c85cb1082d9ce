/* A right limiter, which each fixture in this folder spoils in one way. */
#ifndef CUTDG_TESTS_MINMOD_H
#define CUTDG_TESTS_MINMOD_H

#include <cutdg/limiter.h>

enum {
    MINMOD_CLAIMS = CUTDG_CLAIM_BASICS | CUTDG_CLAIM_BOUNDED_MEANS | CUTDG_CLAIM_TVD |
                    CUTDG_CLAIM_ORDER | CUTDG_CLAIM_ENTROPY
};

/* Returns whether the cell was troubled. */
static inline bool minmod_limit(const cutdg_stencil *stencil, double *modes) {
    double rise[2];
    const bool troubled = cutdg_tvb_test(stencil, 0, rise);
    if (troubled)
        cutdg_set_rises(stencil->degree, rise, modes);
    return troubled;
}

#endif
