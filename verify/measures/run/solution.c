#include "measures/run/solution.h"
#include <string.h>

cutdg_solution cutdg_solution_of(const cutdg_solver *solver) {
    const cutdg_solver_options *options = cutdg_solver_get_options(solver);
    return (cutdg_solution){.values = CUTDG_MODES,
                            .degree = options->degree,
                            .components = cutdg_law_components(options->law),
                            .elements = cutdg_mesh_elements(options->mesh),
                            .periodic = cutdg_mesh_periodic(options->mesh),
                            .time = cutdg_solver_history(solver)->time,
                            .solver = solver};
}

static void read_solver(cutdg_walk *walk, size_t index, size_t each) {
    const cutdg_solution *solution = &walk->solution;
    if (index == walk->chunk_end) {
        const size_t left = solution->elements - index;
        const size_t room = CUTDG_WALK_CHUNK / (size_t)solution->components;
        walk->chunk_first = index;
        walk->chunk_end = index + (left < room ? left : room);
        cutdg_solver_get(solution->solver, index, walk->chunk_end - index, walk->chunk);
    }
    const cutdg_mesh *mesh = cutdg_solver_get_options(solution->solver)->mesh;
    walk->element = cutdg_mesh_element(mesh, index);
    walk->length = walk->element.size * cutdg_mesh_h(mesh);
    walk->modes = walk->chunk + (index - walk->chunk_first) * each;
}

bool cutdg_walk_next(cutdg_walk *walk) {
    const cutdg_solution *solution = &walk->solution;
    const size_t index = walk->visited;
    if (!index && walk->problem)
        walk->solution = cutdg_solution_of(walk->problem->solver);
    if (index == solution->elements)
        return false;
    walk->degree = solution->degree;
    const size_t each = (size_t)solution->components * (size_t)(solution->degree + 1);
    if (solution->numbers) {
        walk->element =
            (cutdg_element){.left = solution->left[index], .right = solution->right[index]};
        walk->length = walk->element.right - walk->element.left;
        walk->modes = solution->numbers + index * each;
    } else {
        read_solver(walk, index, each);
    }
    walk->visited++;
    return true;
}

double cutdg_element_point(const cutdg_element *element, double xi) {
    return xi == 1 ? element->right
                   : element->left + (1 + xi) / 2 * (element->right - element->left);
}

double cutdg_walk_position(const cutdg_walk *walk) {
    return walk->solution.x ? walk->solution.x[walk->visited - 1]
                            : cutdg_element_point(&walk->element, 0);
}

double cutdg_walk_inside(const cutdg_walk *walk, const cutdg_data *data, double x) {
    if (!data->law->depends.on_x)
        return x;
    if (walk->solution.solver)
        return cutdg_mesh_within_layer(cutdg_solver_get_options(walk->solution.solver)->mesh,
                                       walk->visited - 1, x);
    const double margin = CUTDG_LAYER_MARGIN * fmax(-data->domain[0], data->domain[1]);
    const double inset = fmin(margin, walk->length / 2);
    return fmin(fmax(x, walk->element.left + inset), walk->element.right - inset);
}

static void as_variables(const cutdg_walk *walk, const cutdg_data *data, double x,
                         const double *state, double *variables) {
    if (walk->solution.components == 1 || walk->solution.primitive)
        memcpy(variables, state, (size_t)walk->solution.components * sizeof *state);
    else
        cutdg_law_to_variables(data->law, &data->law_data, cutdg_walk_inside(walk, data, x), state,
                               variables);
}

void cutdg_walk_variables(const cutdg_walk *walk, const cutdg_data *data, double xi,
                          double *variables) {
    double state[CUTDG_MAX_VARIABLES];
    for (ptrdiff_t c = 0; c < walk->solution.components; c++)
        state[c] = cutdg_legendre_value(walk->degree, walk->modes + c * (walk->degree + 1), xi);
    as_variables(walk, data, cutdg_element_point(&walk->element, xi), state, variables);
}

static void mean_state(const cutdg_walk *walk, double *state) {
    for (ptrdiff_t c = 0; c < walk->solution.components; c++)
        state[c] = walk->modes[c * (walk->degree + 1)];
}

void cutdg_walk_mean(const cutdg_walk *walk, const cutdg_data *data, double *conserved) {
    double variables[CUTDG_MAX_VARIABLES];
    const bool primitive = walk->solution.components > 1 && walk->solution.primitive;
    mean_state(walk, primitive ? variables : conserved);
    if (primitive)
        cutdg_law_to_conserved(data->law, &data->law_data, cutdg_walk_position(walk), variables,
                               conserved);
}

void cutdg_walk_mean_variables(const cutdg_walk *walk, const cutdg_data *data, double *variables) {
    double state[CUTDG_MAX_VARIABLES];
    mean_state(walk, state);
    as_variables(walk, data, cutdg_walk_position(walk), state, variables);
}
