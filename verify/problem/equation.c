#include "problem/equation.h"
#include "core/formulas/typed_system.h"
#include "core/input/law.h"
#include "core/input/law_check.h"
#include "problem/law_jumps.h"
#include "problem/system_check.h"

/* Compiles a setting or, if that is absent, the text `otherwise`. */
static cutdg_status compile(const cutdg_data *data, cutdg_key key, const char *otherwise,
                            cutdg_arguments_of of, cutdg_formula **formula, cutdg_error *error) {
    const char *text = cutdg_settings_text(data->settings, key.text);
    return cutdg_law_formula_of(data->settings, text ? text : otherwise, key.text, of, formula,
                                error);
}

static cutdg_status check_coefficient(const cutdg_data *data, const cutdg_law_parameter *parameter,
                                      cutdg_function coefficient, cutdg_error *error) {
    const cutdg_box across = {.x = {data->domain[0], data->domain[1]}};
    cutdg_range range = CUTDG_EMPTY_RANGE;
    CUTDG_TRY(cutdg_data_blame(data, parameter->name, -1,
                               cutdg_range_box(&range, coefficient, across, error), error));
    if (range.lower > parameter->above)
        return CUTDG_OK;
    char bound[48] = "positive";
    if (parameter->above != 0)
        snprintf(bound, sizeof bound, "above %g", parameter->above);
    return CUTDG_DATA_REFUSE(data, parameter->name, -1, error, "must be %s, but is %g at x = %g",
                             bound, range.lower, cutdg_range_peaks(coefficient, across).x[0]);
}

static cutdg_status read_parameter(cutdg_data *data, const cutdg_law_parameter *parameter,
                                   cutdg_law_term *term, cutdg_error *error) {
    void *member = (char *)&data->law_data + parameter->offset;
    const double number = cutdg_settings_number(data->settings, parameter->name);
    if (parameter->kind != CUTDG_PARAMETER_IN_X && !isnan(number)) {
        *(double *)member = number;
        return CUTDG_OK;
    }
    CUTDG_TRY(compile(data, term->key, NULL, CUTDG_OF_NO_STATE, &term->formula, error));
    if (parameter->kind == CUTDG_PARAMETER_IN_X_AND_T) {
        data->owned.speed = term->formula;
        return CUTDG_OK;
    }
    *(cutdg_function *)member = cutdg_formula_function(term->formula);
    return check_coefficient(data, parameter, cutdg_formula_function(term->formula), error);
}

static cutdg_status compile_system(const cutdg_data *data, const cutdg_system *named,
                                   cutdg_system_formulas *formulas, cutdg_error *error) {
    for (int c = 0; c < named->count; c++) {
        const char *name = named->conserved[c];
        CUTDG_TRY(compile(data, cutdg_key_of("flux", name), NULL, CUTDG_OF_CONSERVED,
                          &formulas->flux[c], error));
        CUTDG_TRY(compile(data, cutdg_key_of("conserved", name), name, CUTDG_OF_VARIABLES,
                          &formulas->conserved[c], error));
    }
    for (int v = 0; v < named->count + named->derived; v++)
        CUTDG_TRY(compile(data, cutdg_key_of("define", named->variables[v]), named->variables[v],
                          CUTDG_OF_CONSERVED, &formulas->variables[v], error));
    return compile(data, cutdg_key_of("max-speed", NULL), NULL, CUTDG_OF_CONSERVED,
                   &formulas->max_speed, error);
}

static cutdg_status make_system(cutdg_data *data, cutdg_error *error) {
    cutdg_system_formulas formulas = {0};
    const cutdg_status status = compile_system(data, data->law->system, &formulas, error);
    if (status == CUTDG_OK)
        data->owned.law = cutdg_law_from_system(data->law->system, &formulas);
    for (int c = 0; c < CUTDG_MAX_VARIABLES; c++) {
        cutdg_formula_free(formulas.flux[c]);
        cutdg_formula_free(formulas.conserved[c]);
        cutdg_formula_free(formulas.variables[c]);
    }
    cutdg_formula_free(formulas.max_speed);
    return status;
}

static cutdg_status make_scalar_law(cutdg_data *data, cutdg_error *error) {
    cutdg_formula *flux;
    CUTDG_TRY(cutdg_law_formula(data->settings, data->law->formulas[0].flux, &flux, error));
    data->owned.law = cutdg_law_from_flux(flux);
    data->owned.law->law.name = data->law->name;
    cutdg_formula_free(flux);
    return CUTDG_OK;
}

static cutdg_status read_law(cutdg_data *data, cutdg_error *error) {
    const cutdg_law *named = data->law = cutdg_settings_law(data->settings);
    const bool typed = cutdg_law_is_typed(named);
    cutdg_key keys[CUTDG_MAX_VARIABLES];
    data->owned.term_count = cutdg_flux_keys(named, keys);
    for (int i = 0; i < data->owned.term_count; i++) {
        cutdg_law_term *term = &data->owned.terms[i];
        term->key = keys[i];
        CUTDG_TRY(typed ? compile(data, term->key, NULL, CUTDG_OF_VARIABLES, &term->formula, error)
                        : read_parameter(data, &named->parameters[i], term, error));
    }
    if (!typed && !data->owned.speed)
        return CUTDG_OK;
    data->owned.flux = typed && !named->system ? data->owned.terms->formula : NULL;
    CUTDG_TRY((named->system ? make_system : make_scalar_law)(data, error));
    data->law = &data->owned.law->law;
    data->law_data = data->owned.law->data;
    return CUTDG_OK;
}

cutdg_status cutdg_data_read_equation(cutdg_data *data, cutdg_error *error) {
    CUTDG_TRY(cutdg_check_law_settings(data->settings, error));
    CUTDG_TRY(read_law(data, error));
    for (int c = 0; c < cutdg_law_components(data->law); c++)
        CUTDG_TRY(compile(data, cutdg_source_key(data->law, c), NULL, CUTDG_OF_VARIABLES,
                          &data->owned.source[c], error));
    data->source =
        cutdg_source_from_formulas((const cutdg_formula *const *)data->owned.source, data->law);
    return CUTDG_OK;
}

cutdg_status cutdg_data_check_equation(cutdg_data *data, cutdg_error *error) {
    CUTDG_TRY(
        cutdg_data_blame(data, "flux-function", -1, cutdg_check_jumps_in_u(data, error), error));
    for (int i = 0; i < data->owned.term_count; i++)
        CUTDG_TRY(cutdg_check_jumps_in_x(data, data->owned.terms[i].key.text,
                                         data->owned.terms[i].formula, error));
    return data->owned.law && data->law->system ? cutdg_check_typed_system(data, error) : CUTDG_OK;
}
