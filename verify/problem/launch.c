#include "problem/launch.h"
#include "problem/budget.h"
#include "problem/time_scales.h"

static cutdg_status check_modes(const cutdg_data *data, const cutdg_mesh *mesh,
                                cutdg_error *error) {
    const size_t elements = cutdg_mesh_elements(mesh);
    const size_t each = (size_t)(data->mode_degree + 1) * cutdg_law_components(data->law);
    if (!data->modes || data->mode_count == elements * each)
        return CUTDG_OK;
    return CUTDG_DATA_REFUSE(data, "initial-modes", -1, error,
                             "there are %zu numbers, but %zu elements of degree %d need %zu",
                             data->mode_count, elements, data->mode_degree, elements * each);
}

static cutdg_status start(const cutdg_spec *spec, cutdg_solver *solver, cutdg_error *error) {
    const cutdg_data *data = &spec->data;
    if (data->modes) {
        cutdg_solver_set(solver, data->modes);
        return CUTDG_OK;
    }
    const cutdg_status status =
        cutdg_solver_project_variables(solver, data->initials, spec->stabilised, error);
    return data->law->system ? status : cutdg_data_blame(data, "initial", -1, status, error);
}

cutdg_status cutdg_launch(const cutdg_spec *spec, const cutdg_schedule *plan, cutdg_mesh **mesh,
                          cutdg_solver **solver, cutdg_error *error) {
    CUTDG_TRY(cutdg_mesh_new(&spec->mesh, mesh, error));
    CUTDG_TRY(check_modes(&spec->data, *mesh, error));
    cutdg_solver_options options = cutdg_spec_options(spec, *mesh);
    options.threads = cutdg_budget_threads(spec);
    options.max_speed = plan->adaptive ? 0 : plan->speed;
    options.step_tolerance = plan->tolerance;
    for (int c = 0; c < cutdg_law_components(spec->data.law); c++)
        options.forcing[c] = cutdg_forcing_at_rest(&spec->data, c, plan->end);
    CUTDG_TRY(cutdg_solver_new(&options, solver, error));
    return start(spec, *solver, error);
}
