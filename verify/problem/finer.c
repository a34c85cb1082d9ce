#include "problem/finer.h"
#include "core/support/text.h"
#include "problem/budget.h"
#include "problem/launch.h"
#include "problem/probe.h"
#include "problem/timing.h"
#include <stdlib.h>

typedef struct {
    cutdg_finer *finer;
    int index;
} variable_handle;

struct cutdg_finer {
    cutdg_spec spec;
    cutdg_schedule plan;
    cutdg_mesh *mesh;
    cutdg_solver *solver;
    cutdg_error failure; /* empty until there is one */
    variable_handle variables[CUTDG_MAX_VARIABLES];
};

static cutdg_status set_number(cutdg_settings *settings, const char *key, double value,
                               cutdg_error *error) {
    char text[32];
    snprintf(text, sizeof text, "%.17g", value);
    return cutdg_settings_set(settings, key, text, NULL, error);
}

static cutdg_status refine(const cutdg_data *data, double end, cutdg_settings *settings,
                           cutdg_error *error) {
    static const char *const dropped[] = {"exact",  "steps",     "keep", "boundary-cut",
                                          "cut-at", "cut-range", "cuts"};
    double factor = cutdg_settings_number(settings, "finer-by");
    if (isnan(factor))
        factor = data->mode_degree ? 8 : 16;
    for (size_t i = 0; i < sizeof dropped / sizeof *dropped; i++)
        CUTDG_TRY(cutdg_settings_set(settings, dropped[i], "none", NULL, error));
    if (cutdg_settings_text(settings, "dt"))
        CUTDG_TRY(
            set_number(settings, "dt", cutdg_settings_number(settings, "dt") / factor, error));
    CUTDG_TRY(set_number(settings, "end", end, error));
    return set_number(settings, "cells", factor * (double)data->cells, error);
}

cutdg_status cutdg_finer_new(const cutdg_data *data, double end, cutdg_finer **finer,
                             cutdg_error *error) {
    cutdg_finer *made = *finer = cutdg_must(calloc(1, sizeof **finer));
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++)
        made->variables[v] = (variable_handle){made, v};
    if (data->modes)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "finer needs a formula or a table for the initial data, since "
                          "initial-modes fit one mesh only");
    CUTDG_AUTOPTR(cutdg_settings) settings = cutdg_settings_copy(data->settings);
    cutdg_status status = refine(data, end, settings, error);
    if (status == CUTDG_OK)
        status = cutdg_spec_read(settings, &made->spec, error);
    if (status == CUTDG_OK)
        status = cutdg_schedule_choose(&made->spec, &made->plan, error);
    if (status == CUTDG_OK)
        status = cutdg_budget_memory(&made->spec, error);
    if (status != CUTDG_OK && error)
        cutdg_error_set(error, "in the finer run, %s; or lower finer-by", error->message);
    return status;
}

static void stop(cutdg_finer *finer) {
    cutdg_solver_free(finer->solver);
    cutdg_mesh_free(finer->mesh);
    finer->solver = NULL;
    finer->mesh = NULL;
}

void cutdg_finer_free(cutdg_finer *finer) {
    if (!finer)
        return;
    stop(finer);
    cutdg_spec_free(&finer->spec);
    free(finer);
}

static cutdg_status go_to(cutdg_finer *finer, double t, cutdg_error *error) {
    if (finer->solver && cutdg_solver_history(finer->solver)->time > t)
        stop(finer);
    if (!finer->solver)
        CUTDG_TRY(cutdg_launch(&finer->spec, &finer->plan, &finer->mesh, &finer->solver, error));
    while (cutdg_solver_history(finer->solver)->time < t)
        CUTDG_TRY(cutdg_schedule_advance(&finer->plan, finer->solver, t, 0, error));
    return CUTDG_OK;
}

static double value(double x, double t, void *user) {
    const variable_handle *variable = user;
    cutdg_finer *finer = variable->finer;
    cutdg_error cause;
    if (!*finer->failure.message &&
        (!finer->solver || cutdg_solver_history(finer->solver)->time != t) &&
        go_to(finer, t, &cause) != CUTDG_OK)
        cutdg_error_set(&finer->failure, "in the finer run, of %zu cells, %s",
                        finer->spec.mesh.cells, cause.message);
    if (*finer->failure.message)
        return NAN;
    double variables[CUTDG_MAX_VARIABLES] = {0};
    cutdg_probe(finer->solver, x, variables);
    return variables[variable->index];
}

cutdg_function cutdg_finer_variable(cutdg_finer *finer, int variable) {
    return (cutdg_function){value, &finer->variables[variable]};
}

static const cutdg_finer *finer_behind(cutdg_function function) {
    return function.call == value ? ((const variable_handle *)function.user)->finer : NULL;
}

const char *cutdg_finer_failure(cutdg_function function) {
    const cutdg_finer *finer = finer_behind(function);
    return finer && *finer->failure.message ? finer->failure.message : NULL;
}

size_t cutdg_finer_cells(cutdg_function function) {
    const cutdg_finer *finer = finer_behind(function);
    return finer ? finer->spec.mesh.cells : 0;
}
