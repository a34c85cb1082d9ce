#include "problem/probe.h"
#include "cutdg/legendre.h"

size_t cutdg_element_at(const cutdg_mesh *mesh, double x) {
    size_t low = 0, high = cutdg_mesh_elements(mesh);
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(cutdg_mesh_element(mesh, middle).left <= x ? &low : &high) = middle;
    }
    return low;
}

void cutdg_probe(const cutdg_solver *solver, double x, double *variables) {
    const cutdg_solver_options *options = cutdg_solver_get_options(solver);
    const size_t index = cutdg_element_at(options->mesh, x);
    const cutdg_element element = cutdg_mesh_element(options->mesh, index);
    const double length = element.right - element.left;
    const double xi = length > 0 ? 2 * (x - element.left) / length - 1 : 1;
    const int degree = options->degree;
    double modes[CUTDG_MAX_VARIABLES * CUTDG_MAX_MODES], state[CUTDG_MAX_VARIABLES] = {0};
    cutdg_solver_get(solver, index, 1, modes);
    for (ptrdiff_t c = 0; c < cutdg_law_components(options->law); c++)
        state[c] = cutdg_legendre_value(degree, modes + c * (degree + 1), xi);
    cutdg_law_to_variables(options->law, &options->law_data,
                           cutdg_mesh_within_layer(options->mesh, index, x), state, variables);
}
