/* The measure `converge`: one run a mesh, and the orders between them. */
#include "core/input/law.h"
#include "core/support/text.h"
#include "measures/run/levels.h"
#include "measures/run/run.h"

/* Every mesh is held against the finer run of the finest. */
static void share_finer_run(const cutdg_problem *finest, cutdg_problem *problem) {
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++)
        problem->spec->data.exacts[v] = finest->spec->data.exacts[v];
    problem->exact = finest->exact;
}

static cutdg_status set_up(cutdg_settings *settings, double cells, cutdg_problem *problem,
                           cutdg_error *error) {
    char text[32];
    snprintf(text, sizeof text, "%.0f", cells);
    CUTDG_TRY(cutdg_settings_set(settings, "cells", text, NULL, error));
    return cutdg_problem_new(settings, problem, error);
}

static cutdg_status run_level(const cutdg_problem *problem, json_t *levels, cutdg_error *error) {
    const cutdg_data *data = &problem->spec->data;
    if (!problem->exact.call)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "errors need an exact solution: set %s to a formula, or exact to "
                          "entropy or finer",
                          cutdg_variable_key(data->law, "exact", 0).text);
    json_t *level = NULL;
    CUTDG_TRY(cutdg_problem_run_with(problem, NULL, &level, error));
    cutdg_level_add_floor(level, data, 0);
    json_array_insert_new(levels, 0, level);
    return CUTDG_OK;
}

/* The finest mesh goes first, so that one beyond a limit is refused at once. The exact solution is
 * the same on all, and is tested on the coarsest. */
static cutdg_status run_levels(const cutdg_settings *settings, const cutdg_ladder *meshes,
                               bool trusted, json_t *levels, cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_settings) own = cutdg_settings_copy(settings);
    CUTDG_AUTO(cutdg_problem) lender = {0};
    cutdg_status status = CUTDG_OK;
    for (size_t i = meshes->count; i-- && status == CUTDG_OK;) {
        cutdg_problem problem;
        status = set_up(own, meshes->cells[i], &problem, error);
        if (status != CUTDG_OK)
            break;
        problem.trusted = trusted || i > 0;
        if (lender.spec)
            share_finer_run(&lender, &problem);
        status = run_level(&problem, levels, error);
        if (!lender.spec && problem.spec->data.exact_kind == CUTDG_EXACT_FINER)
            lender = problem;
        else
            cutdg_problem_free(&problem);
    }
    return status;
}

cutdg_status cutdg_run_levels(const cutdg_settings *settings, bool trusted, json_t **result,
                              cutdg_error *error) {
    cutdg_ladder meshes = {0};
    CUTDG_TRY(cutdg_ladder_read(settings, &meshes, error));
    json_auto_t *levels = json_array();
    CUTDG_TRY(run_levels(settings, &meshes, trusted, levels, error));
    *result = cutdg_levels_result(levels, (int)cutdg_number_at(levels, "0.degree"));
    return CUTDG_OK;
}

static cutdg_status take(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return cutdg_run_levels(settings, false, result, error);
}

const cutdg_measure cutdg_measure_converge = {
    .name = "converge",
    .summary = "errors and orders over a list of meshes",
    .take = take,
};
