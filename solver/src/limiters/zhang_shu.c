/* The bound-preserving scaling of Zhang and Shu: shrinks a polynomial towards its mean until it
 * lies within the bounds. It uses the true extrema, so the bounds hold at every point.
 *
 * Proven on an uncut mesh or under `macro`, with a strong-stability-preserving stepper: the means
 * keep the bounds while dt |f'| / size is at most the end weight of the Gauss-Lobatto rule that is
 * exact for the degree (1/2 at degree 1, 1/6 at 2 and 3). It does not remove oscillations within
 * the bounds, and within Runge-Kutta stages it costs order where an extremum touches a bound. */
#include "limiters/built_in.h"

/* Points that include every root in (-1, 1) of a polynomial, in rising order. */
static int roots(int degree, const double *modes, double *at);

static int quadratic_roots(double a, double b, double c, double *at) {
    const double q = -(b + copysign(sqrt(fmax(b * b - 4 * a * c, 0)), b)) / 2;
    const double both[2] = {fmin(q / a, c / q), fmax(q / a, c / q)};
    int count = 0;
    for (int i = 0; i < 2; i++)
        if (fabs(both[i]) < 1)
            at[count++] = both[i];
    return count;
}

/* Points from -1 to 1 between which a polynomial is monotone. */
static int turning_points(int degree, const double *modes, double *at) {
    double derivative[CUTDG_MAX_MODES] = {0};
    cutdg_legendre_derivative(degree, modes, derivative);
    const int count = roots(degree - 1, derivative, at + 1);
    at[0] = -1;
    at[count + 1] = 1;
    return count + 2;
}

static int roots(int degree, const double *modes, double *at) {
    if (degree < 1)
        return 0;
    if (degree <= 2) {
        const double top = degree == 2 ? modes[2] : 0;
        return quadratic_roots(1.5 * top, modes[1], modes[0] - top / 2, at);
    }
    double turns[CUTDG_MAX_MODES + 1];
    const int turn_count = turning_points(degree, modes, turns);
    int count = 0;
    for (int i = 1; i < turn_count; i++) {
        double a = turns[i - 1], b = turns[i];
        const bool starts_negative = cutdg_legendre_value(degree, modes, a) < 0;
        if (starts_negative == (cutdg_legendre_value(degree, modes, b) < 0))
            continue;
        while (b - a > 1e-9) { /* an extremum's value is then right to the square of this */
            const double middle = (a + b) / 2;
            *((cutdg_legendre_value(degree, modes, middle) < 0) == starts_negative ? &a : &b) =
                middle;
        }
        at[count++] = a;
    }
    return count;
}

static void limit(const cutdg_stencil *stencil, double *modes) {
    const int degree = stencil->degree;
    const double *given = stencil->parameters;
    const double room_below = modes[0] - (isnan(given[0]) ? stencil->lower : given[0]);
    const double room_above = (isnan(given[1]) ? stencil->upper : given[1]) - modes[0];
    double shape[CUTDG_MAX_MODES] = {0}, turns[CUTDG_MAX_MODES + 1], factor = 1;
    for (int k = 1; k <= degree; k++)
        shape[k] = modes[k];
    const int count = turning_points(degree, shape, turns);
    for (int i = 0; i < count; i++) {
        const double excursion = cutdg_legendre_value(degree, shape, turns[i]);
        const double room = fmax(excursion > 0 ? room_above : room_below, 0);
        if (factor * fabs(excursion) > room)
            factor = room / fabs(excursion);
    }
    for (int k = 1; k <= degree; k++)
        modes[k] *= factor;
}

const cutdg_limiter cutdg_limiter_zhang_shu = {
    .version = CUTDG_LIMITER_VERSION,
    .name = "zhang-shu",
    .summary = "bound-preserving scaling towards the mean; chain it after another with +",
    .claims = CUTDG_CLAIM_BASICS | CUTDG_CLAIM_ORDER | CUTDG_CLAIM_ENTROPY |
              CUTDG_CLAIM_BOUNDED_MEANS | CUTDG_CLAIM_BOUNDED_POINTS,
    .parameters = {{"lower", NAN, "the lower bound; by default that of the data"},
                   {"upper", NAN, "the upper bound; by default that of the data"}},
    .limit = limit,
};
