/* Our variant of the scaling of Zhang and Shu, which keeps the order where an extremum touches a
 * bound. A Runge-Kutta stage overshoots such an extremum by O(dt^2), and the later stages take that
 * back; to clip it is what costs the order. So only a step's last stage is held to the bounds, and
 * the others may pass them by as much as the nearby means keep clear of them.
 *
 * The means still keep the bounds in every stage, at the Courant numbers of `zhang-shu`, with the
 * wave speed taken over the widened range. Let no trace at a cell's faces exceed M + e. With the
 * fluxes here, an Euler step raises its mean by at most nu (M + e - the lower of its end values),
 * at the cell's Courant number nu. Both e and that end value are limited so that this is at most M
 * - mean while nu is at most 1 / inverse_courant. A parabola's crest meets the condition. */
#include "limiters/built_in.h"
#include "limiters/shape.h"

/* That of the end weight of the Gauss-Lobatto rule; at degree 1, of twice the lab's step. */
static double inverse_courant(int degree) {
    const int points = degree / 2 + 2;
    return degree == 1 ? 4 : points * (points - 1);
}

static double smaller(double a, double b) {
    return a < b ? a : b;
}

/* How far u may go from the mean towards a bound, and how far its ends may go the other way. */
typedef struct {
    double towards, away;
} allowance;

/* `sign` is 1 for the upper bound and -1 for the lower. */
static allowance allow(const cutdg_stencil *stencil, double sign, double bound, double widest) {
    const int degree = stencil->degree;
    const double *left = stencil->left.modes, *own = stencil->cell.modes,
                 *right = stencil->right.modes;
    const double room = sign * (bound - own[0]);
    const double left_room = sign * (bound - left[0]), right_room = sign * (bound - right[0]);
    const double own_excess = -smaller(sign * cutdg_legendre_left_rise(degree, own),
                                       -sign * cutdg_legendre_right_rise(degree, own)) -
                              room;
    const double outer_excess =
        -smaller(left_room - sign * cutdg_legendre_right_rise(degree, left),
                 right_room + sign * cutdg_legendre_left_rise(degree, right));
    const double most = smaller(widest, room);
    const double excess = smaller(most, own_excess > outer_excess ? own_excess : outer_excess);
    const double beyond = smaller(most, smaller(left_room, right_room));
    return (allowance){room + (beyond > 0 ? beyond : 0),
                       (inverse_courant(degree) - 1) * room - (excess > 0 ? excess : 0)};
}

static void limit(const cutdg_stencil *stencil, double *modes) {
    const int degree = stencil->degree;
    const double *given = stencil->parameters;
    const double lower = isnan(given[0]) ? stencil->lower : given[0];
    const double upper = isnan(given[1]) ? stencil->upper : given[1];
    if (!stencil->inner_stage) {
        cutdg_scale_to_fit(degree, modes[0] - lower, upper - modes[0], modes);
        return;
    }
    const double widest = (stencil->upper - stencil->lower) / 100;
    const allowance down = allow(stencil, -1, lower, widest), up = allow(stencil, 1, upper, widest);
    const double ends[] = {-cutdg_legendre_left_rise(degree, modes),
                           cutdg_legendre_right_rise(degree, modes)};
    const cutdg_reach reach = {smaller(ends[0], ends[1]), -smaller(-ends[0], -ends[1])};
    cutdg_scale_about_mean(degree, cutdg_fitting_factor(reach, up.away, down.away), modes);
    cutdg_scale_to_fit(degree, down.towards, up.towards, modes);
}

CUTDG_DEFINE_SWEEP(sweep, limit)

const cutdg_limiter cutdg_limiter_relaxed_bounds = {
    CUTDG_BUILT_IN,
    .name = "relaxed-bounds",
    .summary = "as zhang-shu, but lenient within a step, which keeps the order at a bound",
    .claims = CUTDG_USUAL_CLAIMS | CUTDG_CLAIM_BOUNDED_MEANS | CUTDG_CLAIM_BOUNDED_POINTS |
              CUTDG_CLAIM_ORDER_AT_EXTREMA,
    .parameters = {{"lower", NAN, "the lower bound; by default that of the data"},
                   {"upper", NAN, "the upper bound; by default that of the data"}},
    .needs = CUTDG_NEEDS_EVERY_CELL,
    .traits = CUTDG_TRAIT_RELAXED,
    .limit = limit,
    .sweep = sweep,
};
