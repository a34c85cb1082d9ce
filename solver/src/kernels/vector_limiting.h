/* The `tvb` limiter, and the screens that spare the other limiters most cells, LANES at a time. */
#ifndef CUTDG_KERNELS_VECTOR_LIMITING_H
#define CUTDG_KERNELS_VECTOR_LIMITING_H

#include "kernels/vector.h"
#include "limiters/built_in.h"
#include "scheme.h"

/* cutdg_minmod. */
SPECIALISED vec minmod(vec a, vec b, vec c) {
    const vec zero = {0};
    return greater(lesser(greater(b, c), zero), lesser(greater(lesser(b, c), zero), a));
}

/* cutdg_tvb_test for the cells from u on. Returns by how much a rise changed. */
SPECIALISED vec tvb_test(int degree, ptrdiff_t stride, const double *u, double threshold,
                         vec *rise) {
    const vec mean = load(u), backward = mean - load(u - 1), forward = load(u + 1) - mean;
    const vec top = load(u + degree * stride);
    vec own[2] = {degree % 2 ? top : -top, top}, change = {0};
    UNROLLED for (int k = degree - 1; k >= 1; k--) {
        const vec mode = load(u + k * stride);
        own[0] = k % 2 ? own[0] + mode : own[0] - mode;
        own[1] += mode;
    }
    UNROLLED for (int end = 0; end < 2; end++) {
        rise[end] = minmod(own[end], backward, forward);
        if (threshold > 0)
            rise[end] = pick(magnitude(own[end]) <= threshold, own[end], rise[end]);
        change += magnitude(rise[end] - own[end]);
    }
    return change;
}

SPECIALISED void tvb(int degree, const cutdg_scheme *scheme, const cutdg_block *block,
                     const cutdg_pass *pass, double *u) {
    const ptrdiff_t stride = scheme->stride;
    const double threshold = pass->m * scheme->h * scheme->h;
    const vec zero = {0};
    double *changes = cutdg_block_changes(scheme, block);
    for (int i = 0, count = block->count; i < count; i += LANES) {
        vec rise[2];
        const vec excess = tvb_test(degree, stride, u + i, threshold, rise);
        if (!exceeds(excess, zero))
            continue;
        vec change = load(changes + i);
        UNROLLED for (int k = 1; k <= degree; k++) {
            const vec before = load(u + k * stride + i);
            const vec limited =
                k > 2 ? zero : 0.5 * (k == 1 ? rise[1] + rise[0] : rise[1] - rise[0]);
            const vec after = pick(excess > zero, limited, before);
            store(u + k * stride + i, after);
            change = greater(magnitude(after - before), change);
        }
        store(changes + i, change);
    }
}

/* The sum of the modes' moduli, less the room that the mean leaves. */
SPECIALISED vec bounds_excess(const cutdg_scheme *scheme, int degree, const cutdg_pass *pass,
                              const double *u) {
    const double *given = pass->parameters;
    const double lower = isnan(given[0]) ? scheme->options.lower : given[0];
    const double upper = isnan(given[1]) ? scheme->options.upper : given[1];
    vec reach = {0};
    UNROLLED for (int k = 1; k <= degree; k++) {
        reach += magnitude(load(u + k * scheme->stride));
    }
    return reach - greater(lesser(load(u) - lower, upper - load(u)), (vec){0});
}

SPECIALISED vec top_mode_excess(const cutdg_scheme *scheme, int degree, const cutdg_pass *pass,
                                const double *u, const double *sizes) {
    const double *below = u + (degree - 1) * scheme->stride, alpha = pass->parameters[0];
    vec left = load(below - 1), right = load(below + 1), lower_modes = {0};
    UNROLLED for (int k = 1; k < degree; k++) {
        left *= load(sizes) / load(sizes - 1);
        right *= load(sizes) / load(sizes + 1);
        lower_modes += magnitude(load(u + k * scheme->stride));
    }
    const vec top = load(below + scheme->stride), own = load(below);
    const vec round_off = CUTDG_MOMENT_ROUND_OFF * (magnitude(load(u)) + magnitude(own));
    return magnitude(minmod(top, alpha * (right - own), alpha * (own - left)) - top) +
           pick(magnitude(top) <= round_off, lower_modes, (vec){0});
}

SPECIALISED int screen(int degree, const cutdg_scheme *scheme, const cutdg_block *block,
                       const cutdg_pass *pass, const double *u, int *suspects) {
    const double threshold = pass->m * scheme->h * scheme->h;
    int count = 0;
    for (int i = 0; i < block->count; i += LANES) {
        vec rise[2], excess = splat(1);
        if (pass->screen == CUTDG_SCREEN_TVB)
            excess = tvb_test(degree, scheme->stride, u + i, threshold, rise);
        else if (pass->screen == CUTDG_SCREEN_BOUNDS)
            excess = bounds_excess(scheme, degree, pass, u + i);
        else if (pass->screen == CUTDG_SCREEN_TOP_MODE)
            excess = top_mode_excess(scheme, degree, pass, u + i, block->sizes + i);
        for (unsigned lanes = exceeds(excess, (vec){0}); lanes; lanes &= lanes - 1)
            if (i + __builtin_ctz(lanes) < block->count)
                suspects[count++] = i + __builtin_ctz(lanes);
    }
    return count;
}

#define EACH_LIMITED_DEGREE(apply) apply(1) apply(2) apply(3) apply(4) apply(5) apply(6)
#define DEFINE_LIMITING(degree)                                                                    \
    static void tvb_##degree(const cutdg_scheme *scheme, const cutdg_block *block,                 \
                             const cutdg_pass *pass, double *u) {                                  \
        tvb(degree, scheme, block, pass, u);                                                       \
    }                                                                                              \
    static int screen_##degree(const cutdg_scheme *scheme, const cutdg_block *block,               \
                               const cutdg_pass *pass, const double *u, int *suspects) {           \
        return screen(degree, scheme, block, pass, u, suspects);                                   \
    }
#define LIST_LIMITING(degree) [degree] = {.tvb = tvb_##degree, .screen = screen_##degree},

EACH_LIMITED_DEGREE(DEFINE_LIMITING)

static const cutdg_routines limiting_routines[CUTDG_MAX_MODES] = {
    EACH_LIMITED_DEGREE(LIST_LIMITING)};

#endif
