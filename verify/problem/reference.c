#include "problem/reference.h"
#include "problem/exact/consistency.h"
#include <string.h>

cutdg_ibvp cutdg_data_ibvp(const cutdg_data *data, double end) {
    cutdg_ibvp ibvp = {.law = data->law,
                       .law_data = data->law_data,
                       .source = data->source,
                       .domain = {data->domain[0], data->domain[1]},
                       .open = data->open,
                       .wall = {cutdg_data_has_wall(data, 0), cutdg_data_has_wall(data, 1)},
                       .interfaces = data->interfaces.at,
                       .interface_count = data->interfaces.count,
                       .features = data->owned.table ? data->features.at : NULL,
                       .feature_count = data->owned.table ? data->features.count : 0,
                       .end = end};
    memcpy(ibvp.initial, data->initials, sizeof ibvp.initial);
    for (int side = 0; side < 2; side++)
        if (!ibvp.wall[side])
            memcpy(ibvp.outer[side], data->outer[side], sizeof ibvp.outer[side]);
    return ibvp;
}

static cutdg_status solve_entropy(cutdg_data *data, double end, cutdg_error *error) {
    if (data->modes)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "entropy needs a formula or a table for the initial data; give exact as "
                          "a formula");
    const cutdg_ibvp ibvp = cutdg_data_ibvp(data, end);
    CUTDG_TRY(cutdg_entropy_solve(&ibvp, &data->owned.entropy, error));
    for (int v = 0; v < cutdg_law_components(data->law); v++)
        data->exacts[v] = cutdg_entropy_variable(data->owned.entropy, v);
    return CUTDG_OK;
}

static cutdg_status solve_finer(cutdg_data *data, double end, cutdg_finer **finer,
                                cutdg_error *error) {
    CUTDG_TRY(cutdg_finer_new(data, end, finer, error));
    for (int v = 0; v < cutdg_law_components(data->law); v++)
        data->exacts[v] = cutdg_finer_variable(*finer, v);
    return CUTDG_OK;
}

cutdg_status cutdg_data_solve(cutdg_data *data, double end, cutdg_finer **finer,
                              cutdg_error *error) {
    if (data->exact_kind == CUTDG_EXACT_ENTROPY)
        return cutdg_data_blame(data, "exact", -1, solve_entropy(data, end, error), error);
    if (data->exact_kind == CUTDG_EXACT_FINER)
        return cutdg_data_blame(data, "exact", -1, solve_finer(data, end, finer, error), error);
    if (data->exact_kind == CUTDG_EXACT_IF_KNOWN)
        solve_entropy(data, end, NULL);
    return CUTDG_OK;
}

bool cutdg_data_exact_fault(const cutdg_data *data, double end, cutdg_error *fault) {
    const cutdg_ibvp ibvp = cutdg_data_ibvp(data, end);
    return data->exact_kind == CUTDG_EXACT_FORMULA &&
           !cutdg_exact_solves(&ibvp, data->exacts, fault);
}

cutdg_status cutdg_data_exact_failure(const cutdg_data *data, int variable, double x, double t,
                                      cutdg_error *error) {
    const char *cause = cutdg_finer_failure(data->exacts[variable]);
    if (cause) {
        cutdg_error_set(error, "%s", cause);
        return cutdg_data_blame(data, "exact", -1, CUTDG_FAILED, error);
    }
    return CUTDG_DATA_REFUSE(data, "exact", data->exact_kind == CUTDG_EXACT_FORMULA ? variable : -1,
                             error, "the value is not finite at x = %.6g, t = %.6g", x, t);
}
