/* Finds by trial the coarsest meshes on which a manufactured solution shows its order. */
#include "commands/manufacture/manufacture.h"

#include "core/input/law.h"
#include "core/support/text.h"
#include "measures/run/run.h"

/* No trial follows one with more than this many unknowns times stages: about a second. */
static const double LAST_WORK = 4e6;

/* Of one variable, in L2. */
typedef struct {
    double order, spread; /* fitted, and between the orders of the first and the last pair */
    double error, floor;  /* on the finest mesh */
} accuracy;

typedef struct {
    accuracy of[CUTDG_MAX_VARIABLES];
    int variables;
    double cfl, work;
    int stepper_order;
    cutdg_error failure; /* empty unless a run diverged */
} trial;

static accuracy accuracy_of(const json_t *result, const cutdg_law *law, int variable) {
    const json_t *finest = cutdg_json_path(result, "levels.-1");
    if (law->system) {
        const char *name = law->system->variables[variable];
        result = json_object_get(json_object_get(result, "fields"), name);
        finest = json_object_get(json_object_get(finest, "fields"), name);
    }
    return (accuracy){.order = cutdg_number_at(result, "order.l2"),
                      .spread = fabs(cutdg_number_at(result, "pairwise.l2.0") -
                                     cutdg_number_at(result, "pairwise.l2.-1")),
                      .error = cutdg_number_at(finest, "error.l2"),
                      .floor = cutdg_number_at(finest, "floor.l2")};
}

static cutdg_status take_trial(const cutdg_settings *settings, trial *taken, cutdg_error *error) {
    const cutdg_law *law = cutdg_settings_law(settings);
    json_auto_t *result = NULL;
    CUTDG_TRY(cutdg_measure_converge.take(settings, &result, error));
    const json_t *finest = cutdg_json_path(result, "levels.-1");
    *taken = (trial){
        .variables = cutdg_law_components(law),
        .cfl = cutdg_number_at(finest, "cfl"),
        .work = cutdg_number_at(finest, "unknowns") * cutdg_number_at(finest, "stages"),
        .stepper_order = cutdg_stepper_order(cutdg_get_text(finest, "stepper")),
    };
    for (int v = 0; v < taken->variables; v++)
        taken->of[v] = accuracy_of(result, law, v);
    cutdg_result_status(result, &taken->failure);
    const char *fault = json_string_value(json_object_get(result, "exact_fault"));
    return fault ? CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s", fault) : CUTDG_OK;
}

/* Halves the step until the error no longer depends on it. */
static cutdg_status hide_time_error(cutdg_settings *settings, trial *best, cutdg_error *error) {
    for (double before = INFINITY; best->of->error < 0.9 * before && best->work < LAST_WORK;) {
        char text[32];
        before = best->of->error;
        snprintf(text, sizeof text, "%.2g", best->cfl / 2);
        CUTDG_TRY(cutdg_settings_set(settings, "cfl", text, NULL, error));
        CUTDG_TRY(take_trial(settings, best, error));
    }
    return CUTDG_OK;
}

static bool is_round_off(accuracy found) {
    return found.error <= 0.1 * CUTDG_FLOOR_ALLOWANCE * found.floor;
}

/* An order above the expected one counts once it holds from mesh to mesh. The margin keeps the
 * check from depending on the compiler or on small changes to a sound scheme. */
static bool shows_order(accuracy found, int expected) {
    const double margin = CUTDG_ORDER_TOLERANCE / 2;
    return found.order >= expected - margin &&
           (found.order <= expected + margin || found.spread <= margin);
}

static bool is_settled(const trial *taken, int expected) {
    bool settled = true;
    for (int v = 0; v < taken->variables; v++)
        settled &= shows_order(taken->of[v], expected) || is_round_off(taken->of[v]);
    return settled;
}

static cutdg_status conclude(const cutdg_settings *settings, const trial *last, int expected,
                             cutdg_study *study, cutdg_error *error) {
    bool passes = true;
    for (int v = 0; v < last->variables; v++) {
        const bool held = last->of[v].order >= expected - CUTDG_ORDER_TOLERANCE;
        study->reproduced[v] = !held && is_round_off(last->of[v]) && !*last->failure.message;
        study->order = fmin(study->order, last->of[v].order);
        passes &= held || study->reproduced[v];
    }
    if (passes)
        return CUTDG_OK;
    if (*last->failure.message)
        return CUTDG_FAIL(error, CUTDG_FAILED, "the case does not pass: %s", last->failure.message);
    return CUTDG_FAIL(error, CUTDG_FAILED,
                      "the case does not pass: on %s cells the L2 order is %.2f, not %d. Order is "
                      "lost at a kink, to a limiter, where f'(u) = 0, and on meshes too coarse for "
                      "the solution",
                      cutdg_settings_text(settings, "cells"), study->order, expected);
}

cutdg_status cutdg_manufacture_study(cutdg_settings *settings, cutdg_study *study,
                                     cutdg_error *error) {
    *study = (cutdg_study){.law = cutdg_settings_law(settings), .order = NAN};
    const int degree = (int)cutdg_settings_number(settings, "degree");
    const bool own_meshes = cutdg_settings_given(settings, "cells");
    const bool hide_time = degree >= 4 && !cutdg_settings_given(settings, "stepper") &&
                           !cutdg_settings_given(settings, "cfl") &&
                           !cutdg_settings_given(settings, "dt");
    if (hide_time)
        CUTDG_TRY(cutdg_settings_set(settings, "stepper", "ssprk104", NULL, error));
    for (int cells = degree >= 4 ? 5 : 10;; cells *= 2) {
        char list[64];
        snprintf(list, sizeof list, "%d,%d,%d", cells, 2 * cells, 4 * cells);
        if (!own_meshes)
            CUTDG_TRY(cutdg_settings_set(settings, "cells", list, NULL, error));
        trial last;
        CUTDG_TRY(take_trial(settings, &last, error));
        if (!hide_time && last.stepper_order <= degree)
            study->stepper_order = last.stepper_order;
        const int expected = study->stepper_order ? study->stepper_order : degree + 1;
        if (hide_time && !is_settled(&last, expected))
            CUTDG_TRY(hide_time_error(settings, &last, error));
        /* Finer meshes cure a blow-up only if it came from a poorly resolved solution. */
        const int most_cells = *last.failure.message ? 40 : 2560;
        if (own_meshes || is_settled(&last, expected) || last.work >= LAST_WORK ||
            cells >= most_cells)
            return conclude(settings, &last, expected, study, error);
    }
}
