#include "measures/run/levels.h"
#include "core/numerics/search.h"
#include "core/support/text.h"
#include "measures/run/measure.h"
#include "measures/run/orders.h"
#include <float.h>
#include <stdlib.h>

enum {
    NORMS = 4,
    DEFAULT_LEVELS = 4
};

static const char *const norms[NORMS] = {"l1", "l2", "linf", "linf_two_sided"};

/* An error this many times the solution's own size is instability, not approximation. */
static const double ABSURD_ERROR = 10;

/* One number of cells stands for itself and its doublings. */
static cutdg_status read_ladder(const cutdg_settings *settings, cutdg_ladder *meshes,
                                cutdg_error *error) {
    size_t listed = 0;
    CUTDG_AUTOFREE double *cells = cutdg_settings_numbers(settings, "cells", &listed);
    meshes->count = listed == 1 ? DEFAULT_LEVELS : listed;
    for (size_t i = 0; i < meshes->count && i < CUTDG_MAX_LEVELS; i++)
        meshes->cells[i] = listed == 1 ? ldexp(cells[0], (int)i) : cells[i];
    if (listed > CUTDG_MAX_LEVELS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%zu meshes are over the limit of %d; list fewer, or use 'cutdg sweep'",
                          listed, CUTDG_MAX_LEVELS);
    qsort(meshes->cells, meshes->count, sizeof *meshes->cells, cutdg_ascending);
    for (size_t i = 1; i < meshes->count; i++)
        if (meshes->cells[i] == meshes->cells[i - 1])
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%.0f is listed twice; an order needs different meshes",
                              meshes->cells[i]);
    return CUTDG_OK;
}

cutdg_status cutdg_ladder_read(const cutdg_settings *settings, cutdg_ladder *meshes,
                               cutdg_error *error) {
    return cutdg_settings_blame(settings, "cells", read_ladder(settings, meshes, error), error);
}

/* What the rounding of a position does to a variable: far from the origin, more than all else. Its
 * slope is judged by its range and by the step that follows it. */
static double error_of_position(const cutdg_data *data, int v) {
    const double length = data->domain[1] - data->domain[0];
    const double far = fmax(fabs(data->domain[0]), fabs(data->domain[1]));
    if (far <= 4 * length)
        return 0;
    const cutdg_box whole = {{data->domain[0], data->domain[1]}, {0, 0}};
    const double step = cutdg_resolving_step(data->initials[v], whole, CUTDG_ALONG_X);
    const double width = fmin(length, 20 * step) / M_PI;
    return DBL_EPSILON * far * (data->ranges[v].upper - data->ranges[v].lower) / width;
}

static void add_floor(json_t *holder, const cutdg_data *data, double pointwise) {
    const double length = data->domain[1] - data->domain[0];
    json_t *floor = cutdg_result_group(holder, "floor");
    cutdg_result_number(floor, "l1", pointwise * length);
    cutdg_result_number(floor, "l2", pointwise * sqrt(length));
    cutdg_result_number(floor, "linf", pointwise);
}

/* Round-off from the projection, and a random walk of one rounding a stage. A velocity has that of
 * the wave speed, even at rest. */
void cutdg_level_add_floor(json_t *level, const cutdg_data *data, double least) {
    const double stages = fmax(cutdg_number_at(level, "stages"), 0);
    const double share = DBL_EPSILON * (64 + 4 * sqrt(stages));
    add_floor(
        level, data,
        fmax(least, fmax(share * cutdg_number_at(level, "scale"), error_of_position(data, 0))));
    const cutdg_system *system = data->law->system;
    for (int v = 0; system && v < system->count; v++) {
        json_t *field = json_object_get(json_object_get(level, "fields"), system->variables[v]);
        double scale = cutdg_number_at(field, "scale");
        const double relative = least > 0 ? least / cutdg_number_at(level, "scale") : 0;
        if (system->mirrored[v] && !data->law->linear)
            scale = fmax(scale, cutdg_number_at(level, "speed"));
        if (field)
            add_floor(field, data, fmax(fmax(share, relative) * scale, error_of_position(data, v)));
    }
}

/* Of a system's variable, or with NULL of the level itself. */
static void gather(const json_t *levels, const char *variable, const char *norm,
                   cutdg_level *gathered) {
    for (size_t i = 0; i < json_array_size(levels); i++) {
        const json_t *level = json_array_get(levels, i);
        const json_t *own =
            variable ? json_object_get(json_object_get(level, "fields"), variable) : level;
        const json_t *errors = json_object_get(own, "error");
        const char *usual = norm == norms[NORMS - 1] ? "linf" : norm;
        gathered[i] = (cutdg_level){
            .cells = cutdg_number_at(level, "cells"),
            .h = cutdg_number_at(level, "h"),
            .error = cutdg_number_at(errors, json_object_get(errors, norm) ? norm : usual),
            .floor = cutdg_number_at(json_object_get(own, "floor"), usual)};
    }
}

static json_t *failure(const char *status, json_t *message) {
    return json_pack("{ss so}", "status", status, "message", message);
}

/* The start of the result: its status, and a message unless that is "ok". */
static json_t *verdict(const json_t *levels, int degree) {
    const size_t count = json_array_size(levels);
    for (size_t i = 0; i < count; i++) {
        const json_t *level = json_array_get(levels, i);
        const double cells = cutdg_number_at(level, "cells"),
                     miss = cutdg_number_at(level, "error.linf");
        cutdg_error cause;
        if (cutdg_result_status(level, &cause) != CUTDG_OK)
            return failure("diverged", json_sprintf("with %.0f cells, %s", cells, cause.message));
        if (miss > ABSURD_ERROR * cutdg_number_at(level, "scale") &&
            cutdg_number_at(level, "scale") > 0)
            return failure("diverged",
                           json_sprintf("with %.0f cells the error of %.3g dwarfs the solution, so "
                                        "the run is unstable and gives no order",
                                        cells, miss));
    }
    cutdg_level gathered[CUTDG_MAX_LEVELS];
    gather(levels, NULL, "l2", gathered);
    if (cutdg_order_absurd(gathered, count, degree))
        return failure("absurd", json_sprintf("the error falls faster than degree %d allows, so a "
                                              "coarse run is unstable or unresolved; no order is "
                                              "given",
                                              degree));
    return json_pack("{ss}", "status", "ok");
}

/* `valid` is 1, or NaN if no order is to be given. */
static void add_orders(json_t *result, const json_t *levels, const char *variable, double valid) {
    const size_t count = json_array_size(levels);
    json_t *pairwise = json_object(), *fitted = json_object(), *in_cells = json_object();
    json_t *at_floor = json_object();
    bool two_sided = false;
    for (size_t i = 0; i < count; i++)
        two_sided |= cutdg_json_path(json_array_get(levels, i), "error.linf_two_sided") != NULL;
    for (int n = 0; n < NORMS - !two_sided; n++) {
        cutdg_level gathered[CUTDG_MAX_LEVELS] = {{0}};
        gather(levels, variable, norms[n], gathered);
        bool reached = false;
        for (size_t i = 0; i < count; i++)
            reached |= gathered[i].error <= gathered[i].floor;
        for (size_t i = 1; i < count; i++)
            cutdg_result_append(pairwise, norms[n],
                                valid * cutdg_order_pairwise(gathered[i - 1], gathered[i]));
        cutdg_result_number(fitted, norms[n], valid * cutdg_order_fitted(gathered, count));
        cutdg_result_number(in_cells, norms[n], valid * cutdg_order_in_cells(gathered, count));
        json_object_set_new(at_floor, norms[n], json_boolean(reached));
    }
    json_object_set_new(result, "pairwise", pairwise);
    json_object_set_new(result, "order", fitted);
    json_object_set_new(result, "rate_in_n", in_cells);
    json_object_set_new(result, "at_floor", at_floor);
}

json_t *cutdg_levels_result(json_t *levels, int degree) {
    json_t *result = verdict(levels, degree), *fault = cutdg_json_path(levels, "0.exact_fault");
    if (fault)
        json_object_set(result, "exact_fault", fault);
    CUTDG_EACH_ITEM (level, levels)
        cutdg_result_add_warnings(result, json_object_get(level, "warnings"));
    json_object_set(result, "levels", levels);
    const double valid = cutdg_result_status(result, NULL) == CUTDG_OK ? 1 : NAN;
    add_orders(result, levels, NULL, valid);
    CUTDG_EACH_MEMBER (name, field, cutdg_json_path(levels, "0.fields"))
        if (json_object_get(field, "error"))
            add_orders(cutdg_result_group(cutdg_result_group(result, "fields"), name), levels, name,
                       valid);
    return result;
}
