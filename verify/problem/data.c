#include "problem/data.h"
#include "core/input/law.h"
#include "core/support/text.h"
#include <stdarg.h>
#include <stdlib.h>

static bool is_zero(const cutdg_formula *formula) {
    return formula && !cutdg_formula_uses(formula, "x") && !cutdg_formula_uses(formula, "t") &&
           cutdg_formula_value(formula, (const double[]){0, 0}) == 0;
}

bool cutdg_data_has_wall(const cutdg_data *data, int end) {
    const cutdg_system *system = data->law->system;
    bool at_rest = true, moves = false;
    for (int v = 0; system && v < system->count; v++) {
        const bool mirrored = cutdg_variable_is_mirrored(system, v);
        at_rest &= mirrored ? is_zero(data->owned.outer[end][v]) : !data->owned.outer[end][v];
        moves |= mirrored;
    }
    return data->wall || (at_rest && moves);
}

const char *cutdg_data_unbounded_by(const cutdg_data *data) {
    if (data->law->system)
        return "a system";
    if (data->source.rows)
        return "a source";
    return data->law->depends.on_x ? "a law in x" : NULL;
}

cutdg_status cutdg_data_blame(const cutdg_data *data, const char *key, int variable,
                              cutdg_status status, cutdg_error *error) {
    if (status == CUTDG_OK || !data->settings)
        return status;
    if (variable < 0)
        return cutdg_settings_blame(data->settings, key, status, error);
    return cutdg_settings_blame(data->settings, cutdg_variable_key(data->law, key, variable).text,
                                status, error);
}

void cutdg_data_warn(cutdg_data *data, const char *format, ...) {
    char text[sizeof(cutdg_error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!data->warnings)
        data->warnings = json_array();
    json_array_append_new(data->warnings, cutdg_json_text(text));
}

void cutdg_data_free(cutdg_data *data) {
    cutdg_entropy_free(data->owned.entropy);
    cutdg_polyline_free(data->owned.table);
    cutdg_typed_law_free(data->owned.law);
    cutdg_source_release(&data->source);
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++) {
        cutdg_formula_free(data->owned.terms[v].formula);
        cutdg_formula_free(data->owned.initial[v]);
        cutdg_formula_free(data->owned.exact[v]);
        cutdg_formula_free(data->owned.source[v]);
        cutdg_formula_free(data->owned.outer[0][v]);
        cutdg_formula_free(data->owned.outer[1][v]);
    }
    cutdg_features_free(&data->interfaces);
    cutdg_features_free(&data->features);
    json_decref(data->warnings);
    free(data->modes);
    *data = (cutdg_data){0};
}
