/* The minmod limiter. It stops being TVD when STEEPEST exceeds 2. */
#include <cutdg/limiter.h>

static const double STEEPEST = 1;

static double phi(double r, const double *parameters) {
    (void)parameters;
    return STEEPEST * fmax(0, fmin(1, r));
}

CUTDG_LIMITER(.name = "slope", .slope = phi, .claims = CUTDG_CLAIM_CONSERVATIVE | CUTDG_CLAIM_TVD);
