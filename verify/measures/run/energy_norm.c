#include "measures/run/energy_norm.h"
#include "core/support/text.h"
#include <stdlib.h>

/* Each weight turns a conserved quantity into what is continuous at an interface. */
static void weights_at(const cutdg_data *data, double x, double *weights) {
    const double unit[CUTDG_MAX_VARIABLES] = {1, 1, 1};
    if (data->law->system)
        cutdg_law_to_variables(data->law, &data->law_data, x, unit, weights);
    else
        cutdg_law_speeds(data->law, &data->law_data, x, 0, unit, weights);
}

/* False unless the weights have one sign and change at interfaces only. */
static bool find_weights(const cutdg_problem *problem, double *weights) {
    const cutdg_data *data = &problem->spec->data;
    const int count = cutdg_law_components(data->law);
    double layer[CUTDG_MAX_VARIABLES] = {0}, sign = 0;
    bool fresh = true;
    for (size_t e = 0; e < cutdg_mesh_elements(problem->mesh); e++) {
        const cutdg_element element = cutdg_mesh_element(problem->mesh, e);
        const double x = element.left + (element.right - element.left) * M_SQRT1_2;
        double *own = weights + e * (size_t)count;
        weights_at(data, cutdg_mesh_within_layer(problem->mesh, e, x), own);
        sign = e ? sign : copysign(1, own[0]);
        for (int c = 0; c < count; c++) {
            own[c] *= sign;
            if (!(own[c] > 0) || (!fresh && fabs(own[c] - layer[c]) > 1e-13 * own[c]))
                return false;
            layer[c] = own[c];
        }
        fresh = element.interface_right;
    }
    return true;
}

cutdg_energy_norm cutdg_energy_norm_new(const cutdg_problem *problem) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const cutdg_law *law = options->law;
    const size_t unknowns = cutdg_solver_unknowns(problem->solver);
    cutdg_energy_norm norm = {.solver = problem->solver, .each = (size_t)options->degree + 1};
    norm.rows = unknowns / norm.each;
    norm.meaningful = !law->system && !law->depends.on_x;
    if (norm.meaningful || !law->linear || law->depends.on_t)
        return norm;
    norm.weights = cutdg_must(calloc(norm.rows, sizeof *norm.weights));
    norm.weighted = cutdg_must(calloc(unknowns, sizeof *norm.weighted));
    norm.meaningful = find_weights(problem, norm.weights);
    if (!norm.meaningful)
        cutdg_energy_norm_free(&norm);
    return norm;
}

void cutdg_energy_norm_free(cutdg_energy_norm *norm) {
    free(norm->weights);
    free(norm->weighted);
    norm->weights = norm->weighted = NULL;
}

/* No patch crosses an interface, so the weights commute with the penalty. */
double cutdg_energy_norm_product(const cutdg_energy_norm *norm, const double *u, const double *v) {
    if (!norm->weights)
        return cutdg_solver_energy_product(norm->solver, u, v);
    for (size_t i = 0; i < norm->rows * norm->each; i++)
        norm->weighted[i] = norm->weights[i / norm->each] * v[i];
    return cutdg_solver_energy_product(norm->solver, u, norm->weighted);
}
