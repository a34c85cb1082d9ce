/* The built-in limiters, LANES cells at a time. Their files in limiters/ say what they compute. */
#ifndef CUTDG_KERNELS_VECTOR_LIMITING_H
#define CUTDG_KERNELS_VECTOR_LIMITING_H

#include "solver/simd/vector.h"
#include "storage/scheme.h"

/* A vector of cells as they were before this pass, with their neighbours. */
typedef struct {
    vec left[CUTDG_MAX_MODES], own[CUTDG_MAX_MODES], right[CUTDG_MAX_MODES];
    const cutdg_pass *pass;
    double threshold; /* M h^2 */
    const double *sizes;
    int degree;
    unsigned inside; /* a bit for each lane that is not padding */
} stencils;

/* cutdg_minmod. */
SPECIALISED vec minmod(vec a, vec b, vec c) {
    const vec zero = {0};
    return greater(lesser(greater(b, c), zero), lesser(greater(lesser(b, c), zero), a));
}

/* cutdg_tvb_test. Returns by how much the rises changed. */
SPECIALISED vec tvb_test(const stencils *s, vec *rise) {
    const vec backward = s->own[0] - s->left[0], forward = s->right[0] - s->own[0];
    const vec top = s->own[s->degree];
    vec own[2] = {s->degree % 2 ? top : -top, top};
    UNROLLED for (int k = s->degree - 1; k >= 1; k--) {
        own[0] = k % 2 ? own[0] + s->own[k] : own[0] - s->own[k];
        own[1] += s->own[k];
    }
    UNROLLED for (int end = 0; end < 2; end++) {
        rise[end] = minmod(own[end], backward, forward);
        if (s->threshold > 0)
            rise[end] = pick(magnitude(own[end]) <= s->threshold, own[end], rise[end]);
    }
    return magnitude(rise[0] - own[0]) + magnitude(rise[1] - own[1]);
}

/* A slope function of one point is called lane by lane. */
SPECIALISED void slope_rises(const stencils *s, unsigned troubled, vec *rise) {
    const vec size = load(s->sizes), one = splat(1), largest = splat(CUTDG_LARGEST_RATIO);
    const vec along[2] = {
        (s->right[0] - s->own[0]) * lesser(2 * size / (size + load(s->sizes + 1)), one),
        (s->own[0] - s->left[0]) * lesser(2 * size / (size + load(s->sizes - 1)), one)};
    double r[2 * LANES], phi[2 * LANES];
    const cutdg_limiter *limiter = s->pass->limiter;
    UNROLLED for (ptrdiff_t end = 0; end < 2; end++) {
        store(phi + end * LANES, lesser(largest, greater(-largest, along[!end] / along[end])));
    }
    if (limiter->slope_rows) {
        UNROLLED for (ptrdiff_t end = 0; end < 2; end++) {
            store(r + end * LANES, pick(along[end] == 0, one, load(phi + end * LANES)));
        }
        cutdg_slope_rows(s->pass, (size_t)2 * LANES, r, phi);
        troubled = 0;
    }
    UNROLLED for (int end = 0; end < 2; end++) {
        unsigned lanes = troubled & exceeds(magnitude(along[end]), (vec){0});
        for (; lanes; lanes &= lanes - 1) {
            double *value = &phi[end * LANES + __builtin_ctz(lanes)];
            *value = limiter->slope(*value, s->pass->parameters);
        }
    }
    UNROLLED for (ptrdiff_t end = 0; end < 2; end++) {
        rise[end] = pick(along[end] == 0, (vec){0}, along[end] / 2 * load(phi + end * LANES));
    }
}

/* Returns whether any lane may have changed. */
SPECIALISED bool moment(const stencils *s, vec *modes) {
    const double alpha = s->pass->parameters[0];
    vec scales[2][CUTDG_MAX_MODES] = {{splat(1)}, {splat(1)}};
    UNROLLED for (int k = 1; k < s->degree; k++) {
        scales[0][k] = scales[0][k - 1] * (load(s->sizes) / load(s->sizes - 1));
        scales[1][k] = scales[1][k - 1] * (load(s->sizes) / load(s->sizes + 1));
    }
    mask going = ~(mask){0};
    vec change = {0};
    UNROLLED for (int k = s->degree; k >= 1; k--) {
        const vec own = s->own[k], below = s->own[k - 1];
        const vec limited = minmod(own, alpha * (s->right[k - 1] * scales[1][k - 1] - below),
                                   alpha * (below - s->left[k - 1] * scales[0][k - 1]));
        const vec round_off = CUTDG_MOMENT_ROUND_OFF * (magnitude(s->own[0]) + magnitude(below));
        going &= (magnitude(limited - own) > 0) | (magnitude(own) <= round_off);
        modes[k] = pick(going, limited, own);
        change = greater(magnitude(modes[k] - own), change);
    }
    return exceeds(change, (vec){0});
}

/* Replaces the modes by those of du/dxi, of one degree less. */
SPECIALISED void differentiate(int degree, vec *modes) {
    vec sums[2] = {{0}, {0}}, above = modes[degree];
    UNROLLED for (int k = degree - 1; k >= 0; k--) {
        sums[k % 2] += above;
        above = modes[k];
        modes[k] = (2.0 * k + 1) * sums[k % 2];
    }
}

SPECIALISED vec roughness(int degree, const vec *modes) {
    vec derivative[CUTDG_MAX_MODES], sum = {0};
    memcpy(derivative, modes, sizeof derivative);
    UNROLLED for (int order = 1; order <= degree; order++) {
        differentiate(degree - order + 1, derivative);
        UNROLLED for (int k = 0; k <= degree - order; k++) {
            sum += (1 << 2 * order) / (2.0 * k + 1) * derivative[k] * derivative[k];
        }
    }
    return sum;
}

/* cutdg_legendre_transfer, but for the mean. */
SPECIALISED void transfer(int degree, const vec *modes, vec centre, vec scale, vec *out) {
    vec basis[CUTDG_MAX_MODES][CUTDG_MAX_MODES];
    basis[0][0] = splat(1);
    UNROLLED for (int j = 1; j <= degree; j++) {
        out[j] = (vec){0};
        UNROLLED for (int k = 0; k <= j; k++) {
            const vec *last = basis[j - 1], zero = {0};
            const vec times_xi = (k ? k / (2.0 * k - 1) * last[k - 1] : zero) +
                                 (k + 1 < j ? (k + 1) / (2.0 * k + 3) * last[k + 1] : zero);
            basis[j][k] =
                (2.0 * j - 1) / j * ((k < j ? centre * last[k] : zero) + scale * times_xi) -
                (k + 1 < j ? (j - 1.0) / j * basis[j - 2][k] : zero);
            out[k] += modes[j] * basis[j][k];
        }
    }
}

SPECIALISED void weno(const stencils *s, vec *modes) {
    const double side_weight = s->pass->parameters[1], epsilon = s->pass->parameters[2];
    vec candidates[2][CUTDG_MAX_MODES] = {0}, weights[2];
    for (int side = 0; side < 2; side++) {
        const vec scale = load(s->sizes) / load(s->sizes + (side ? 1 : -1));
        transfer(s->degree, side ? s->right : s->left, side ? -(1 + scale) : 1 + scale, scale,
                 candidates[side]);
        const vec beta = epsilon + roughness(s->degree, candidates[side]);
        weights[side] = side_weight / (beta * beta);
    }
    const vec beta = epsilon + roughness(s->degree, s->own);
    const vec own_weight = (1 - 2 * side_weight) / (beta * beta);
    const vec share = 1 / (weights[0] + own_weight + weights[1]);
    UNROLLED for (int k = 1; k <= s->degree; k++) {
        modes[k] = share * (weights[0] * candidates[0][k] + own_weight * s->own[k] +
                            weights[1] * candidates[1][k]);
    }
}

/* Sets the modes from 1 on, or returns false if no lane changes. */
SPECIALISED bool limit_lanes(cutdg_vector_form form, const stencils *s, vec *modes) {
    if (form == CUTDG_FORM_MOMENT)
        return moment(s, modes);
    vec rise[2];
    const vec excess = tvb_test(s, rise), zero = {0};
    if (!exceeds(excess, zero))
        return false;
    if (form == CUTDG_FORM_SLOPE)
        slope_rises(s, exceeds(excess, zero) & s->inside, rise);
    if (form == CUTDG_FORM_WENO)
        weno(s, modes);
    UNROLLED for (int k = 1; k <= s->degree; k++) {
        if (form != CUTDG_FORM_WENO) /* cutdg_set_rises */
            modes[k] = k > 2 ? zero : 0.5 * (k == 1 ? rise[1] + rise[0] : rise[1] - rise[0]);
        modes[k] = pick(excess > zero, modes[k], s->own[k]);
    }
    return true;
}

/* A bit for each lane that the limiter may change. */
SPECIALISED unsigned screen(const double *bounds, const stencils *s) {
    vec rise[2], reach = {0};
    if (s->pass->screen == CUTDG_SCREEN_TVB)
        return exceeds(tvb_test(s, rise), (vec){0});
    const double *given = s->pass->parameters;
    const double lower = isnan(given[0]) ? bounds[0] : given[0];
    const double upper = isnan(given[1]) ? bounds[1] : given[1];
    UNROLLED for (int k = 1; k <= s->degree; k++) {
        reach += magnitude(s->own[k]);
    }
    return exceeds(reach, greater(lesser(s->own[0] - lower, upper - s->own[0]), (vec){0}));
}

#endif
