/* Takes a block to vector_limiting.h, LANES cells at a time: a scalar as it is, and a system by its
 * characteristic fields. It computes what stencil.c does. */
#ifndef CUTDG_KERNELS_VECTOR_FIELDS_H
#define CUTDG_KERNELS_VECTOR_FIELDS_H

#include "kernels/cell_waves.h"
#include "kernels/vector_limiting.h"
#include "storage/places.h"

/* A vector of cells, from cell i of the block on. */
typedef struct {
    const double *before; /* the rows of modes, at those cells */
    double *after;
    const double *matrices; /* the rows of cutdg_find_matrices; unused for a scalar */
    ptrdiff_t stride, components;
} field_cells;

SPECIALISED vec matrix_entry(const field_cells *cells, int matrix, int row, int column) {
    const ptrdiff_t n = cells->components;
    return load(cells->matrices + ((matrix * n + row) * n + column) * CUTDG_ROW);
}

/* A scalar is limited in place, so its left neighbours come from the last vector's stencils. */
SPECIALISED void take_scalar(const field_cells *cells, stencils *s) {
    UNROLLED for (int k = 0; k <= s->degree; k++) {
        const vec own = load(cells->after + k * cells->stride);
        s->left[k] = SHUFFLE(s->own[k], own, ONE_BEHIND);
        s->own[k] = own;
        s->right[k] = SHUFFLE(own, load(cells->after + k * cells->stride + LANES), ONE_AHEAD);
    }
}

/* A limiter that is not `far_seeing` reads only the means of the neighbours. */
SPECIALISED void take_field(const field_cells *cells, int field, bool far_seeing, stencils *s) {
    UNROLLED for (int k = 0; k <= s->degree; k++) {
        s->left[k] = s->own[k] = s->right[k] = (vec){0};
    }
    for (int c = 0; c < cells->components; c++) {
        const vec weight = matrix_entry(cells, 0, field, c);
        UNROLLED for (int k = 0; k <= s->degree; k++) {
            const double *row = cells->before + (c * (s->degree + 1) + k) * cells->stride;
            s->own[k] += weight * load(row);
            if (k > 0 && !far_seeing)
                continue;
            s->left[k] += weight * load(row - 1);
            s->right[k] += weight * load(row + 1);
        }
    }
}

SPECIALISED void give_back(bool system, const field_cells *cells, int field, const stencils *s,
                           vec *modes, double *changes) {
    vec largest = load(changes);
    UNROLLED for (int k = 1; k <= s->degree; k++) {
        if (!system)
            store(cells->after + k * cells->stride, modes[k]);
        modes[k] -= s->own[k];
        largest = greater(magnitude(modes[k]), largest);
    }
    store(changes, largest);
    for (int c = 0; system && c < cells->components; c++) {
        const vec weight = matrix_entry(cells, 1, c, field);
        UNROLLED for (int k = 1; k <= s->degree; k++) {
            double *row = cells->after + (c * (s->degree + 1) + k) * cells->stride;
            store(row, load(row) + weight * modes[k]);
        }
    }
}

/* With no form, it lists the cells that the pass's screen does not clear. */
SPECIALISED int limit_block(bool system, cutdg_vector_form form, int degree,
                            const cutdg_limiting *now, const cutdg_pass *pass,
                            const double *before) {
    const cutdg_scheme *scheme = now->scheme;
    const cutdg_block *block = now->block;
    const int count = block->count, first = system ? 0 : -block->lead;
    const ptrdiff_t stride = scheme->stride, n = system ? scheme->components : 1;
    double *const u = now->u, *const changes = cutdg_block_changes(scheme, block);
    stencils s = {.degree = degree, .pass = pass, .threshold = pass->m * scheme->h * scheme->h};
    int suspect_count = 0;
    UNROLLED for (int k = 0; k <= degree; k++) {
        s.own[k] = splat(u[k * stride + first - 1]);
    }
    for (int i = first; i < count; i += LANES) {
        const int in_row = system ? i % CUTDG_ROW : 0;
        if (system && !in_row)
            cutdg_find_matrices(now, before, (cutdg_run){i, cutdg_row_length(count - i)});
        const field_cells cells = {before + i, u + i, now->work->scratch + in_row, stride, n};
        s.sizes = block->sizes + i;
        s.inside = ((1U << (count - i < LANES ? count - i : LANES)) - 1) & ~0U << (i < 0 ? -i : 0);
        unsigned suspects = 0;
        for (int field = 0; field < n; field++) {
            if (system)
                take_field(&cells, field, form == CUTDG_FORM_MOMENT || form == CUTDG_FORM_WENO, &s);
            else
                take_scalar(&cells, &s);
            vec modes[CUTDG_MAX_MODES];
            if (form == CUTDG_FORM_NONE)
                suspects |= screen(now->bounds, &s) & s.inside;
            else if (limit_lanes(form, &s, modes))
                give_back(system, &cells, field, &s, modes, changes + i);
        }
        for (; suspects; suspects &= suspects - 1)
            now->work->suspects[suspect_count++] = i + __builtin_ctz(suspects);
    }
    return suspect_count;
}

/* A scalar has a loop for each form. A system's is less quick anyway, and has one for `tvb`. */
SPECIALISED int limit_of_degree(int degree, const cutdg_limiting *now, const cutdg_pass *pass,
                                const double *before) {
#define LOOP(system, form) limit_block(system, form, degree, now, pass, before)
    const cutdg_vector_form form = pass->form;
    if (now->scheme->physics.law->system)
        return form == CUTDG_FORM_TVB ? LOOP(true, CUTDG_FORM_TVB) : LOOP(true, form);
    return form == CUTDG_FORM_TVB      ? LOOP(false, CUTDG_FORM_TVB)
           : form == CUTDG_FORM_SLOPE  ? LOOP(false, CUTDG_FORM_SLOPE)
           : form == CUTDG_FORM_MOMENT ? LOOP(false, CUTDG_FORM_MOMENT)
           : form == CUTDG_FORM_WENO   ? LOOP(false, CUTDG_FORM_WENO)
                                       : LOOP(false, CUTDG_FORM_NONE);
#undef LOOP
}

#define DEFINE_LIMIT(degree)                                                                       \
    static int limit_##degree(const cutdg_limiting *now, const cutdg_pass *pass,                   \
                              const double *before) {                                              \
        return limit_of_degree(degree, now, pass, before);                                         \
    }

DEFINE_LIMIT(1)
DEFINE_LIMIT(2)
DEFINE_LIMIT(3)
DEFINE_LIMIT(4)
DEFINE_LIMIT(5)
DEFINE_LIMIT(6)

static cutdg_limit_routine *const limit_routines[CUTDG_MAX_MODES] = {
    NULL, limit_1, limit_2, limit_3, limit_4, limit_5, limit_6};

#endif
