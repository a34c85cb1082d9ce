#include "commands/judge/study.h"
#include "commands/judge/call.h"
#include "commands/judge/level.h"
#include "commands/judge/placeholders.h"
#include "core/support/text.h"
#include "measures/run/levels.h"
#include "measures/run/orders.h"
#include "measures/run/series.h"
#include "problem/geometry.h"
#include "problem/read_data.h"
#include "problem/reference.h"
#include <math.h>
#include <stdlib.h>

/* No degree is known, so no order is called absurd that a scheme of the highest one could have. */
static const int ANY_DEGREE = 1000;

typedef struct {
    const cutdg_candidate *entry;
    cutdg_settings *settings;
    cutdg_data data;
    cutdg_finer *finer;
    cutdg_truth truth;
    bool stirred;
    json_t *levels;        /* coarse to fine */
    cutdg_answer finest;   /* of those that could be read */
    json_t *first_failure; /* {status, message} */
} study;

static void insert_level(study *all, json_t *level) {
    size_t at = json_array_size(all->levels);
    while (at && cutdg_number_at(json_array_get(all->levels, at - 1), "cells") >
                     cutdg_number_at(level, "cells"))
        at--;
    json_array_insert_new(all->levels, at, level);
}

static json_t *new_level(size_t cells, double h) {
    json_t *level = json_pack("{ss}", "status", "ok");
    cutdg_result_count(level, "cells", cells);
    cutdg_result_number(level, "h", h);
    return level;
}

/* `opening` says which answer this was. */
static void note_failure(study *all, const json_t *level, const char *opening) {
    if (all->first_failure || cutdg_text_is(level, "status", "ok"))
        return;
    all->first_failure = json_pack("{sO}", "status", json_object_get(level, "status"));
    cutdg_put(all->first_failure, "message", "%s%s", opening, cutdg_get_text(level, "message"));
}

/* Takes over the level and the answer, which is sound unless `fault` has a cause. */
static cutdg_status add_level(study *all, json_t *level, cutdg_answer *answer,
                              const cutdg_failure *fault, const char *opening, cutdg_error *error) {
    cutdg_status status = CUTDG_OK;
    if (fault->cause) {
        cutdg_put_text(level, "status", fault->cause);
        cutdg_put_text(level, "message", fault->why.message);
    } else {
        if (all->stirred)
            cutdg_answer_stir(answer);
        status = cutdg_level_measure(&all->truth, answer, level, error);
    }
    note_failure(all, level, opening);
    const bool finer =
        cutdg_text_is(level, "status", "ok") && answer->grid.rows > all->finest.grid.rows;
    cutdg_answer_free(finer ? &all->finest : answer);
    if (finer)
        all->finest = *answer;
    insert_level(all, level);
    return status;
}

static cutdg_status call_solver(const study *all, const cutdg_mesh *mesh,
                                const cutdg_scratch *scratch, cutdg_answer *answer,
                                cutdg_failure *fault, cutdg_error *error) {
    const cutdg_candidate *entry = all->entry;
    json_auto_t *values = NULL;
    char **words = NULL;
    CUTDG_AUTOFREE char *path = NULL;
    cutdg_status status = cutdg_placeholders_make(entry->words, all->settings, &all->data, mesh,
                                                  scratch, &values, error);
    if (status == CUTDG_OK)
        status = cutdg_call_fill(entry->words, values, &words, error);
    if (status == CUTDG_OK &&
        cutdg_process_run(scratch, words, cutdg_call_uses(entry->words, "out"), entry->timeout,
                          &path, fault))
        cutdg_answer_read(path, &entry->reading, &all->data, mesh, answer, fault);
    cutdg_call_free(words);
    return status;
}

static cutdg_status make_mesh(const study *all, cutdg_mesh **mesh, cutdg_error *error) {
    cutdg_mesh_options options;
    cutdg_status status = cutdg_geometry_read(all->settings, &options, error);
    const cutdg_mesh_options plain = {
        .left = options.left, .right = options.right, .cells = options.cells, .open = options.open};
    /* A solver that is told only the number of cells knows of no cuts. */
    const bool told =
        cutdg_call_uses(all->entry->words, "initial") || cutdg_call_uses(all->entry->words, "case");
    if (status == CUTDG_OK)
        status = cutdg_mesh_new(told ? &options : &plain, mesh, error);
    cutdg_geometry_free(&options);
    return status;
}

static cutdg_status run_on(study *all, size_t cells, cutdg_error *error) {
    char text[48];
    snprintf(text, sizeof text, "%zu", cells);
    CUTDG_TRY(cutdg_settings_set(all->settings, "cells", text, NULL, error));
    CUTDG_AUTOPTR(cutdg_mesh) mesh = NULL;
    CUTDG_TRY(make_mesh(all, &mesh, error));
    cutdg_answer answer = {0};
    cutdg_failure fault = {0};
    cutdg_scratch scratch;
    CUTDG_TRY(cutdg_scratch_open(&scratch, error));
    const cutdg_status status = call_solver(all, mesh, &scratch, &answer, &fault, error);
    cutdg_scratch_close(&scratch);
    CUTDG_TRY(status);
    snprintf(text, sizeof text, "with %zu cells, ", cells);
    return add_level(all, new_level(cells, cutdg_mesh_h(mesh)), &answer, &fault, text, error);
}

static cutdg_status run_command(study *all, cutdg_error *error) {
    size_t listed;
    free(cutdg_settings_numbers(all->settings, "cells", &listed));
    cutdg_ladder meshes;
    CUTDG_TRY(cutdg_ladder_read(all->settings, &meshes, error));
    for (size_t i = 0; i < listed; i++)
        CUTDG_TRY(run_on(all, (size_t)meshes.cells[i], error));
    return CUTDG_OK;
}

static cutdg_status refuse_twins(const json_t *levels, cutdg_error *error) {
    for (size_t i = 1; i < json_array_size(levels); i++) {
        const json_t *one = json_array_get(levels, i - 1), *other = json_array_get(levels, i);
        if (cutdg_text_is(one, "status", "ok") && cutdg_text_is(other, "status", "ok") &&
            cutdg_number_at(one, "cells") == cutdg_number_at(other, "cells"))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%s and %s both have %.0f cells; give one file for each mesh",
                              cutdg_get_text(one, "file"), cutdg_get_text(other, "file"),
                              cutdg_number_at(one, "cells"));
    }
    return CUTDG_OK;
}

static cutdg_status read_files(study *all, cutdg_error *error) {
    const cutdg_candidate *entry = all->entry;
    CUTDG_EACH_TEXT (path, entry->files) {
        cutdg_answer answer;
        cutdg_failure fault = {0};
        cutdg_answer_read(path, &entry->reading, &all->data, NULL, &answer, &fault);
        const size_t cells = answer.grid.cells;
        json_t *level =
            new_level(cells, (all->data.domain[1] - all->data.domain[0]) / (double)cells);
        cutdg_put_text(level, "file", path);
        CUTDG_AUTOFREE char *opening = cutdg_format("in %s, ", path);
        CUTDG_TRY(add_level(all, level, &answer, &fault, opening, error));
    }
    return refuse_twins(all->levels, error);
}

/* The L1 orders of one variable: between the finest two meshes above the floor, and fitted. */
static void orders_of(const json_t *levels, size_t v, double *finest, double *fitted) {
    cutdg_level gathered[CUTDG_MAX_LEVELS];
    *finest = NAN;
    for (size_t i = 0; i < json_array_size(levels); i++) {
        const json_t *level = json_array_get(levels, i);
        gathered[i] = (cutdg_level){
            cutdg_number_at(level, "cells"), cutdg_number_at(level, "h"),
            cutdg_json_to_number(json_array_get(cutdg_json_path(level, "signs.errors"), v)),
            cutdg_json_to_number(json_array_get(cutdg_json_path(level, "signs.floors"), v))};
        const double order = i ? cutdg_order_pairwise(gathered[i - 1], gathered[i]) : NAN;
        *finest = isnan(order) ? *finest : order;
    }
    *fitted = cutdg_order_fitted(gathered, json_array_size(levels));
}

/* The whole or half cells by which the two finest answers are both displaced: 0 if by none, and NaN
 * if that is not known. Only under a linear law is the diffusion of a first-order scheme no shift
 * at all, so under any other the shift must be most of the error. */
static double steady_shift(const study *all) {
    const double fine = cutdg_number_at(all->levels, "-1.signs.shift.size");
    const double coarse = cutdg_number_at(all->levels, "-2.signs.shift.size");
    const double share = cutdg_number_at(all->levels, "-1.signs.shift.share");
    const double cells = round(2 * fine) / 2;
    const bool plain = all->data.law->linear && !all->data.law->depends.on_x && !all->data.open;
    if (isnan(fine + coarse))
        return NAN;
    const bool steady =
        fabs(cells) <= 2 && fabs(fine - cells) < 0.06 && fabs(coarse - cells) < 0.12;
    return steady && share > (plain ? 0.01 : 0.8) ? cells + 0.0 : 0;
}

/* A variable that is constant has no error to speak of, and a vacuum has no velocity. */
static bool has_order(const cutdg_truth *truth, int v) {
    const cutdg_system *system = truth->data->law->system;
    return !system || (truth->end.spreads[v] > 0 && (system->positive[v] || !truth->end.vacuum));
}

static json_t *judged_of(const study *all, bool ran) {
    const cutdg_truth *truth = &all->truth;
    const bool smooth = truth->start.smooth && truth->end.smooth;
    double order = NAN, convergence = NAN;
    for (int v = 0; ran && v < cutdg_law_components(all->data.law); v++) {
        double finest = NAN, fitted = NAN;
        if (has_order(truth, v))
            orders_of(all->levels, (size_t)v, &finest, &fitted);
        order = fmin(order, finest);
        convergence = fmin(convergence, smooth ? fmin(fitted, finest) : fitted);
    }
    double jumps = 0;
    for (size_t i = 0; i < truth->end.jump_count; i++)
        jumps += fabs(truth->end.jumps[i].after - truth->end.jumps[i].before);
    json_t *judged = json_pack("{sb}", "smooth", smooth);
    cutdg_result_number(judged, "claimed_order", all->entry->order);
    cutdg_result_number(judged, "order", order);
    cutdg_result_number(judged, "convergence", convergence);
    cutdg_result_number(judged, "shift", steady_shift(all));
    cutdg_result_number(judged, "jumps", jumps);
    cutdg_result_number(judged, "slowest",
                        fmin(truth->start.speeds.lower, truth->end.speeds.lower));
    cutdg_result_number(judged, "fastest",
                        fmax(truth->start.speeds.upper, truth->end.speeds.upper));
    return judged;
}

static json_t *conclude(const study *all) {
    json_t *result = cutdg_levels_result(all->levels, ANY_DEGREE);
    if (all->first_failure)
        json_object_update(result, all->first_failure);
    json_object_set_new(result, "judged", judged_of(all, cutdg_text_is(result, "status", "ok")));
    cutdg_result_add_warnings(result, all->data.warnings);
    if (cutdg_finer_cells(all->data.exact))
        cutdg_result_count(result, "finer_cells", cutdg_finer_cells(all->data.exact));
    cutdg_error fault;
    if (cutdg_data_exact_fault(&all->data, all->data.end, &fault))
        cutdg_put_text(result, "exact_fault", fault.message);
    if (all->finest.numbers)
        json_object_set_new(result, "profile",
                            cutdg_series_polyline(&all->finest.solution, &all->data));
    /* The checks of a case with one mesh read the keys of `run`. */
    json_t *only = json_array_size(all->levels) == 1 ? json_array_get(all->levels, 0) : NULL;
    json_object_update_missing(result, only);
    if (json_object_get(only, "fields"))
        json_object_set(result, "fields", json_object_get(only, "fields"));
    return result;
}

/* A finer run is to be finer than this. */
static size_t most_cells(const study *all) {
    size_t most = 1, listed = 0;
    CUTDG_AUTOFREE double *cells =
        all->entry->words ? cutdg_settings_numbers(all->settings, "cells", &listed) : NULL;
    for (size_t i = 0; i < listed; i++)
        most = (size_t)fmax((double)most, cells[i]);
    CUTDG_EACH_TEXT (file, all->entry->files) {
        CUTDG_AUTO(cutdg_answer) answer = {0};
        cutdg_answer_read(file, &all->entry->reading, &all->data, NULL, &answer,
                          &(cutdg_failure){0});
        most = answer.grid.cells > most ? answer.grid.cells : most;
    }
    return most;
}

static cutdg_status pose(study *all, cutdg_error *error) {
    cutdg_data *data = &all->data;
    CUTDG_TRY(cutdg_data_read(all->settings, data, error));
    if (data->modes)
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "initial-modes fit one mesh and one degree; give initial or initial-file");
    if (data->exact_kind == CUTDG_EXACT_NONE || data->exact_kind == CUTDG_EXACT_IF_KNOWN)
        data->exact_kind = CUTDG_EXACT_ENTROPY;
    if (data->exact_kind == CUTDG_EXACT_FINER)
        data->cells = most_cells(all);
    CUTDG_TRY(cutdg_data_solve(data, data->end, &all->finer, error));
    if (!data->exact.call)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a verdict needs the exact solution of the first variable");
    const json_t *words = all->entry->words;
    all->truth = cutdg_truth_of(data, words && cutdg_call_uses(words, "initial"));
    return CUTDG_OK;
}

cutdg_status cutdg_study_take(const cutdg_candidate *entry, const cutdg_settings *settings,
                              bool stirred, json_t **result, cutdg_error *error) {
    study all = {.entry = entry,
                 .settings = cutdg_settings_copy(settings),
                 .stirred = stirred,
                 .levels = json_array()};
    cutdg_status status = pose(&all, error);
    if (status == CUTDG_OK)
        status = entry->words ? run_command(&all, error) : read_files(&all, error);
    if (status == CUTDG_OK)
        *result = conclude(&all);
    cutdg_answer_free(&all.finest);
    cutdg_finer_free(all.finer);
    cutdg_data_free(&all.data);
    cutdg_settings_free(all.settings);
    json_decref(all.levels);
    json_decref(all.first_failure);
    return status;
}
