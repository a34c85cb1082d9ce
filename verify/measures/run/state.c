#include "measures/run/state.h"
#include <string.h>

cutdg_status cutdg_state_survey(const cutdg_problem *problem, cutdg_survey *survey,
                                cutdg_error *error) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const cutdg_data by_hand = {.law = options->law,
                                .law_data = options->law_data,
                                .exact = problem->exact,
                                .range = {options->lower, options->upper}};
    const cutdg_solution solution = cutdg_solution_of(problem->solver);
    cutdg_survey surveys[CUTDG_MAX_VARIABLES];
    const cutdg_status status = cutdg_solution_survey(
        &solution, problem->spec ? &problem->spec->data : &by_hand, surveys, error);
    *survey = surveys[0];
    return status;
}

static void patch_mean(const cutdg_problem *problem, cutdg_patch patch, double *state) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const int components = cutdg_law_components(options->law);
    double mass[CUTDG_MAX_VARIABLES] = {0}, size = 0;
    for (size_t i = 0; i < patch.count; i++) {
        const size_t index = (patch.first + i) % cutdg_mesh_elements(problem->mesh);
        const double piece = cutdg_mesh_element(problem->mesh, index).size;
        double modes[CUTDG_MAX_VARIABLES * CUTDG_MAX_MODES];
        cutdg_solver_get(problem->solver, index, 1, modes);
        for (ptrdiff_t c = 0; c < components; c++)
            mass[c] += piece * modes[c * (options->degree + 1)];
        size += piece;
    }
    for (int c = 0; c < components; c++)
        state[c] = mass[c] / size;
}

cutdg_range cutdg_state_means(const cutdg_problem *problem) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const bool macro = !strcmp(options->cut_limiting, "macro");
    cutdg_range means = CUTDG_EMPTY_RANGE;
    for (cutdg_walk walk = {.problem = problem}; cutdg_walk_next(&walk);) {
        const cutdg_patch patch =
            macro ? cutdg_mesh_patch(problem->mesh, walk.visited - 1) : (cutdg_patch){.count = 1};
        double state[CUTDG_MAX_VARIABLES] = {0}, variables[CUTDG_MAX_VARIABLES];
        if (patch.count > 1)
            patch_mean(problem, patch, state);
        else
            cutdg_walk_mean(&walk, NULL, state);
        if (options->law->system)
            cutdg_law_to_variables(options->law, &options->law_data, cutdg_walk_position(&walk),
                                   state, variables);
        cutdg_range_include(&means, options->law->system ? variables[0] : state[0]);
    }
    return means;
}
