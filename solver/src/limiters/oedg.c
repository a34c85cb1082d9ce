/* The oscillation-eliminating filter of Peng, Sun and Wu. After each stage, every mode above the
 * mean decays for one time step, at a rate set by the jumps of u and of its derivatives at the
 * cell's faces. It has no constant to tune and keeps the order, but bounds nothing, and leaves
 * initial data as they are. A system is damped as a whole, by its roughest component. */
#include "limiters/built_in.h"
#include "limiters/shape.h"

#define UNROLLED __attribute__((always_inline)) static inline

static double larger(double a, double b) {
    return a > b ? a : b;
}

/* The m-th derivative by xi of a polynomial at xi = side, for each m. That of P_k is
 * side^(k + m) (k + m)! / (2^m m! (k - m)!). */
UNROLLED void end_derivatives(int degree, const double *modes, double side, double *derivatives) {
    double sign = 1;
    for (int k = 0; k <= degree; k++, sign *= side) {
        double weight = sign;
        derivatives[k] = 0;
        for (int m = 0; m <= k; m++) {
            derivatives[m] += weight * modes[k];
            weight = weight * side * (k + m + 1) * (k - m) / (2 * m + 2);
        }
    }
}

/* Adds the jumps at one face, and returns how far the values there are from `mean`. */
UNROLLED double add_jumps(int degree, cutdg_cell cell, cutdg_cell other, double side, double mean,
                          double *jumps) {
    double inner[CUTDG_MAX_MODES] = {0}, outer[CUTDG_MAX_MODES] = {0}, scale = 1;
    end_derivatives(degree, cell.modes, side, inner);
    end_derivatives(degree, other.modes, -side, outer);
    for (int m = 0; m <= degree; m++, scale *= cell.size / other.size)
        jumps[m] += fabs(inner[m] - scale * outer[m]);
    return larger(fabs(inner[0] - mean), fabs(outer[0] - mean));
}

/* Raises each sigma[m] to that of one component. The figures of the whole solution are those of
 * the step's start, so the values at hand may widen them. An open end has no jump: its ghost's
 * mean is of second order only. */
UNROLLED void raise_rates(int degree, const cutdg_stencil *stencil, int c, double *sigma) {
    const cutdg_figures whole = stencil->whole[c];
    const cutdg_cell cell = cutdg_component(stencil, stencil->cell, c);
    double norm = larger(whole.max - whole.mean, whole.mean - whole.min),
           jumps[CUTDG_MAX_MODES] = {0};
    if (!stencil->open_end[0])
        norm = larger(norm, add_jumps(degree, cell, cutdg_component(stencil, stencil->left, c), -1,
                                      whole.mean, jumps));
    if (!stencil->open_end[1])
        norm = larger(norm, add_jumps(degree, cell, cutdg_component(stencil, stencil->right, c), 1,
                                      whole.mean, jumps));
    if (norm <= 1e-13 * fabs(whole.mean)) /* constant, but for round-off */
        return;
    double factor = 1 / (2 * norm * (2 * degree - 1));
    for (int m = 0; m <= degree; m++, factor *= 2.0 / m)
        sigma[m] = larger((2 * m + 1) * factor * jumps[m], sigma[m]);
}

UNROLLED void damp(int degree, const cutdg_stencil *stencil, double courant, double *modes) {
    double sigma[CUTDG_MAX_MODES] = {0};
    for (int c = 0; c < stencil->components; c++)
        raise_rates(degree, stencil, c, sigma);
    double sum = sigma[0];
    for (int k = 1; k <= degree; k++) {
        sum += sigma[k];
        const double decay = exp(-courant * sum);
        for (int c = 0; c < stencil->components; c++)
            modes[c * (degree + 1) + k] *= decay;
    }
}

static void limit(const cutdg_stencil *stencil, double *modes) {
    const double courant = stencil->max_speed * stencil->dt / stencil->cell.size;
    if (!(courant > 0))
        return;
    switch (stencil->degree) {
    case 1:
        damp(1, stencil, courant, modes);
        break;
    case 2:
        damp(2, stencil, courant, modes);
        break;
    case 3:
        damp(3, stencil, courant, modes);
        break;
    default:
        damp(stencil->degree, stencil, courant, modes);
    }
}

const cutdg_limiter cutdg_limiter_oedg = {
    CUTDG_BUILT_IN,
    .name = "oedg",
    .summary = "the oscillation-eliminating damping of Peng, Sun and Wu",
    .claims = CUTDG_USUAL_CLAIMS | CUTDG_CLAIM_ORDER_AT_EXTREMA,
    .needs = CUTDG_NEEDS_ENDS | CUTDG_NEEDS_MAX_SPEED | CUTDG_NEEDS_WHOLE | CUTDG_NEEDS_SYSTEM,
    .limit = limit,
};
