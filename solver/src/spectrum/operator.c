#include "spectrum/operator.h"
#include "mesh/pieces.h"
#include "solver_private.h"
#include <stdlib.h>

typedef struct {
    cutdg_solver *solver;
    const cutdg_layout *layout;
    const cutdg_frozen *frozen;
    int degree;
    size_t modes, components, unknowns;
    double *state, *rates[2], *column; /* over the elements */
} prober;

static size_t place(const prober *p, size_t element, size_t component) {
    return (element % p->layout->mesh->count * p->components + component) * p->modes;
}

/* Makes the state the frozen one, plus a multiple of one unknown. */
static void disturb(const prober *p, size_t unknown, double amount) {
    const size_t component = unknown / p->modes % p->components;
    const cutdg_patch cell = cutdg_layout_elements(p->layout, unknown / p->modes / p->components);
    double sizes[CUTDG_MAX_PATCH], whole[CUTDG_MAX_MODES] = {0};
    cutdg_mesh_patch_sizes(p->layout->mesh, cell, sizes);
    whole[unknown % p->modes] = amount * p->frozen->units[component];
    for (size_t i = 0; i < cell.count; i++) {
        double *modes = p->state + place(p, cell.first + i, component);
        cutdg_restrict(p->degree, (int)cell.count, sizes, whole, (int)i, modes);
        double frozen[CUTDG_MAX_VARIABLES];
        cutdg_frozen_state(p->frozen, &p->solver->scheme.options,
                           (cell.first + i) % p->layout->mesh->count, frozen);
        modes[0] += frozen[component];
    }
}

/* Adds `weight` times the difference of the rates at two disturbances to the column. */
static void add_difference(const prober *p, size_t unknown, double amount, double weight) {
    for (int side = 0; side < (p->frozen->linear ? 1 : 2); side++) {
        disturb(p, unknown, side ? -amount : amount);
        cutdg_solver_rate(p->solver, 0, p->state, p->rates[side]);
    }
    disturb(p, unknown, 0);
    for (size_t i = 0; i < p->unknowns; i++)
        p->column[i] += weight * (p->rates[0][i] - p->rates[1][i]);
}

/* A viscosity such as Rusanov's has a kink at equal states, which leaves a central difference an
 * error of first order. Richardson's extrapolation takes that out. */
static void differentiate(const prober *p, size_t unknown) {
    const double step = 0x1p-18;
    for (size_t i = 0; i < p->unknowns; i++)
        p->column[i] = 0;
    if (p->frozen->linear) {
        add_difference(p, unknown, 1, 1);
        return;
    }
    add_difference(p, unknown, step, 1 / step);
    add_difference(p, unknown, 2 * step, -0.25 / step);
}

static cutdg_status add_rows(const prober *p, size_t cell, size_t component, size_t column,
                             cutdg_sparse *matrix, cutdg_error *error) {
    const cutdg_patch patch = cutdg_layout_elements(p->layout, cell);
    double sizes[CUTDG_MAX_PATCH], pieces[CUTDG_MAX_PATCH * CUTDG_MAX_MODES] = {0};
    double merged[CUTDG_MAX_MODES];
    for (size_t i = 0; i < patch.count; i++)
        for (size_t k = 0; k < p->modes; k++)
            pieces[i * p->modes + k] = p->column[place(p, patch.first + i, component) + k];
    if (patch.count > 1) {
        cutdg_mesh_patch_sizes(p->layout->mesh, patch, sizes);
        cutdg_merge(p->degree, (int)patch.count, sizes, pieces, merged);
    }
    const double *rates = patch.count > 1 ? merged : pieces;
    const double flux_unit = p->frozen->speed * p->frozen->units[component];
    for (size_t k = 0; k < p->modes; k++)
        CUTDG_TRY(cutdg_sparse_add(matrix, (cell * p->components + component) * p->modes + k,
                                   column, rates[k] * p->layout->mesh->h / flux_unit, error));
    return CUTDG_OK;
}

static cutdg_status probe(const prober *p, size_t first, size_t count, cutdg_sparse *matrix,
                          cutdg_error *error) {
    for (size_t i = 0; i < p->unknowns; i += p->modes) {
        double frozen[CUTDG_MAX_VARIABLES];
        cutdg_frozen_state(p->frozen, &p->solver->scheme.options, i / p->modes / p->components,
                           frozen);
        p->state[i] = frozen[i / p->modes % p->components];
    }
    cutdg_solver_rate(p->solver, 0, p->state, p->rates[1]);
    for (size_t j = first * matrix->each; j < (first + count) * matrix->each; j++) {
        differentiate(p, j);
        for (size_t cell = 0; cell < matrix->cells; cell++)
            for (size_t c = 0; c < p->components; c++)
                CUTDG_TRY(add_rows(p, cell, c, j, matrix, error));
    }
    return CUTDG_OK;
}

cutdg_status cutdg_operator_probe(cutdg_solver *solver, const cutdg_frozen *frozen, size_t first,
                                  size_t count, cutdg_sparse *matrix, cutdg_error *error) {
    const cutdg_solver_options *options = cutdg_solver_get_options(solver);
    const size_t n = cutdg_solver_unknowns(solver);
    double *vectors = calloc(4 * n, sizeof *vectors);
    if (!vectors)
        return CUTDG_NO_MEMORY(error);
    const prober p = {.solver = solver,
                      .layout = &solver->scheme.layout,
                      .frozen = frozen,
                      .degree = options->degree,
                      .modes = options->degree + 1,
                      .components = cutdg_law_components(options->law),
                      .unknowns = n,
                      .state = vectors,
                      .rates = {vectors + n, vectors + 2 * n},
                      .column = vectors + 3 * n};
    const cutdg_status status = probe(&p, first, count, matrix, error);
    free(vectors);
    return status;
}
