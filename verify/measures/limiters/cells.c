#include "measures/limiters/cells.h"
#include <string.h>

bool cutdg_cells_are_patches(const cutdg_solver_options *options) {
    return strcmp(options->cut_limiting, "macro") == 0 ||
           strcmp(options->treatment, "merging") == 0;
}

void cutdg_cells_read(const cutdg_problem *problem, cutdg_cells *cells) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const bool macro = cutdg_cells_are_patches(options);
    const size_t elements = cutdg_mesh_elements(problem->mesh);
    const size_t first = macro ? cutdg_mesh_patch(problem->mesh, 0).first : 0;
    const int degree = options->degree;
    double modes[2 * CUTDG_TRIAL_MOST_CELLS * CUTDG_MAX_MODES], mass = 0, size = 0;
    cutdg_solver_get(problem->solver, 0, elements, modes);
    cells->count = 0;
    for (size_t seen = 0; seen < elements; seen++) {
        const size_t i = (first + seen) % elements;
        const cutdg_element element = cutdg_mesh_element(problem->mesh, i);
        const double *own = modes + i * (size_t)(degree + 1);
        if (size == 0)
            cells->cell[cells->count].ends[0] = own[0] - cutdg_legendre_left_rise(degree, own);
        mass += element.size * own[0];
        size += element.size;
        if (macro && element.tied_right && seen + 1 < elements)
            continue;
        cells->cell[cells->count].ends[1] = own[0] + cutdg_legendre_right_rise(degree, own);
        cells->cell[cells->count++].mean = mass / size;
        mass = size = 0;
    }
}

cutdg_range cutdg_cells_range(const cutdg_cells *cells) {
    cutdg_range range = CUTDG_EMPTY_RANGE;
    for (int i = 0; i < cells->count; i++)
        cutdg_range_include(&range, cells->cell[i].mean);
    return range;
}

double cutdg_cells_strain(const cutdg_cells *cells) {
    double most = 0;
    for (int i = 0, count = cells->count; i < count; i++) {
        const double mean = cells->cell[i].mean;
        const double backward = mean - cells->cell[(i + count - 1) % count].mean;
        const double forward = cells->cell[(i + 1) % count].mean - mean;
        const double rises[] = {mean - cells->cell[i].ends[0], cells->cell[i].ends[1] - mean};
        for (int end = 0; end < 2; end++)
            most = fmax(most, fabs(rises[end] - cutdg_minmod(rises[end], backward, forward)));
    }
    return most;
}
