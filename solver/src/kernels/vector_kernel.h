/* A whole vector kernel. Define LANES, include this, and call `tune`. */
#ifndef CUTDG_KERNELS_VECTOR_KERNEL_H
#define CUTDG_KERNELS_VECTOR_KERNEL_H

#include "kernels/kernel.h"
#include "kernels/vector_fields.h"
#include "kernels/vector_residual.h"
#include "kernels/vector_stage.h"

static void blend(double *into, const double *a, const double *b, const double *c,
                  const double *weights, ptrdiff_t count) {
    const double of_b = weights[0], of_c = weights[1];
    for (ptrdiff_t i = 0; i < count; i += LANES) {
        const vec start = load(a + i);
        store(into + i, start + (of_b * (load(b + i) - start) + of_c * (load(c + i) - start)));
    }
}

#define SWAP_1(i) ((i) ^ 1)
#define SWAP_2(i) (((i) ^ 2) % LANES)
#define SWAP_4(i) (((i) ^ 4) % LANES)
#define FOLD(swap)                                                                                 \
    tv += SHUFFLE(tv, tv, swap);                                                                   \
    min = lesser(min, SHUFFLE(min, min, swap));                                                    \
    max = greater(max, SHUFFLE(max, max, swap))

static cutdg_tally tally(const double *means, int count) {
    vec tv = {0}, min = splat(INFINITY), max = -min;
    int i = 0;
    for (; i + 2 * LANES <= count; i += 2 * LANES) {
        const vec low = load(means + i), high = load(means + i + LANES);
        tv += magnitude(SHUFFLE(low, high, ONE_AHEAD) - low) +
              magnitude(load(means + i + LANES + 1) - high);
        min = lesser(lesser(low, high), min);
        max = greater(greater(low, high), max);
    }
    if (LANES > 4) {
        FOLD(SWAP_4);
    }
    if (LANES > 2) {
        FOLD(SWAP_2);
    }
    FOLD(SWAP_1);
    const cutdg_tally sum = {tv[0], min[0], max[0]};
    return i < count ? cutdg_tally_join(sum, cutdg_plain_routines.tally(means + i, count - i))
                     : sum;
}

static void tune(const cutdg_scheme *scheme, cutdg_routines *routines) {
    cutdg_stage_routine *closed_form = find_closed_form(scheme);
    if (closed_form)
        routines->stage = closed_form;
    routines->lanes = LANES;
    routines->faces = general_routines[scheme->degree].faces;
    routines->residual = general_routines[scheme->degree].residual;
    routines->apply = stages[GIVEN][scheme->degree];
    routines->blend = blend;
    routines->tally = tally;
    routines->limit = limit_routines[scheme->degree];
}

#endif
