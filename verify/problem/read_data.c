#include "problem/read_data.h"
#include "core/input/law.h"
#include "core/support/text.h"
#include "problem/equation.h"
#include "problem/extent.h"
#include "problem/geometry.h"

static const char *const in_x_and_t[] = {"x", "t", NULL};

static cutdg_status compile(const cutdg_data *data, const char *stem, int v,
                            cutdg_formula **formula, cutdg_error *error) {
    const cutdg_key key = cutdg_variable_key(data->law, stem, v);
    return cutdg_law_formula_of(data->settings, cutdg_settings_text(data->settings, key.text),
                                key.text, CUTDG_OF_NO_STATE, formula, error);
}

static cutdg_status read_outer_state(cutdg_data *data, int end, int v, cutdg_error *error) {
    const char *stem = cutdg_end_name(end);
    if (data->open && !data->wall)
        CUTDG_TRY(compile(data, stem, v, &data->owned.outer[end][v], error));
    else if (cutdg_settings_text(data->settings, cutdg_variable_key(data->law, stem, v).text) &&
             !cutdg_settings_given(data->settings, "boundary"))
        return CUTDG_DATA_REFUSE(data, stem, v, error, "an outer state needs boundary = open");
    data->outer[end][v] = cutdg_formula_function(data->owned.outer[end][v]);
    return CUTDG_OK;
}

static cutdg_status read_exact(cutdg_data *data, cutdg_error *error) {
    const cutdg_settings *settings = data->settings;
    const bool finer = cutdg_settings_is(settings, "exact", "finer");
    if (finer || cutdg_settings_is(settings, "exact", "entropy"))
        data->exact_kind = finer ? CUTDG_EXACT_FINER : CUTDG_EXACT_ENTROPY;
    else if (data->law->system && cutdg_settings_text(settings, "exact"))
        return CUTDG_DATA_REFUSE(data, "exact", -1, error,
                                 "for a system it is entropy or finer; give formulas as exact-%s "
                                 "and so on",
                                 data->law->system->variables[0]);
    const bool computed = data->exact_kind != CUTDG_EXACT_NONE;
    for (int v = 0; v < cutdg_law_components(data->law) && (data->law->system || !computed); v++) {
        CUTDG_TRY(compile(data, "exact", v, &data->owned.exact[v], error));
        if (!computed && data->owned.exact[v]) {
            data->exacts[v] = cutdg_formula_function(data->owned.exact[v]);
            data->exact_kind = CUTDG_EXACT_FORMULA;
        }
    }
    return CUTDG_OK;
}

/* The paper's smooth wave, stretched to one period over the domain. */
static cutdg_status default_wave(cutdg_data *data, cutdg_error *error) {
    CUTDG_AUTOFREE char *text = cutdg_format("1+0.5*sin(2*pi*(x-(%.17g))/%.17g)", data->domain[0],
                                             data->domain[1] - data->domain[0]);
    const cutdg_status status = cutdg_formula_new(text, in_x_and_t, data->owned.initial, error);
    if (!cutdg_settings_given(data->settings, "exact") && !data->open)
        data->exact_kind = CUTDG_EXACT_IF_KNOWN;
    return status;
}

/* What has no formula is at rest, unless it must be positive. */
static cutdg_status read_initial_formulas(cutdg_data *data, cutdg_error *error) {
    const int count = cutdg_law_components(data->law);
    const cutdg_system *system = data->law->system;
    bool any = false;
    for (int v = 0; v < count; v++) {
        CUTDG_TRY(compile(data, "initial", v, &data->owned.initial[v], error));
        any |= data->owned.initial[v] || data->owned.exact[v];
    }
    const bool needs_data = !any && system && !data->law->linear;
    if (!any && !needs_data)
        CUTDG_TRY(default_wave(data, error));
    for (int v = 0; v < count; v++) {
        cutdg_formula **own = &data->owned.initial[v];
        if (!*own && !data->owned.exact[v]) {
            if (needs_data || (system && system->positive[v]))
                return CUTDG_DATA_REFUSE(
                    data, "law", -1, error, "%s needs %s, a formula in x, or initial-file",
                    data->law->name, cutdg_variable_key(data->law, "initial", v).text);
            CUTDG_TRY(cutdg_formula_new("0", in_x_and_t, own, error));
        }
        data->initials[v] = cutdg_formula_function(*own ? *own : data->owned.exact[v]);
        cutdg_features_find(data->initials[v], (cutdg_box){.x = {data->domain[0], data->domain[1]}},
                            &data->features);
    }
    return CUTDG_OK;
}

static cutdg_status read_table(cutdg_data *data, cutdg_error *error) {
    CUTDG_AUTOFREE char *path = cutdg_settings_path(data->settings, "initial-file");
    const cutdg_status status =
        cutdg_polyline_read(path, data->law, data->domain, !data->open, &data->owned.table, error);
    CUTDG_TRY(cutdg_data_blame(data, "initial-file", -1, status, error));
    for (int v = 0; v < cutdg_law_components(data->law); v++)
        data->initials[v] = cutdg_polyline_function(data->owned.table, v);
    cutdg_polyline_corners(data->owned.table, &data->features);
    const cutdg_range span = cutdg_polyline_span(data->owned.table);
    if (!cutdg_settings_given(data->settings, "domain") &&
        span.upper - span.lower > 1.001 * (data->domain[1] - data->domain[0]))
        cutdg_data_warn(data, "initial-file goes from x = %g to %g, but the domain is %g,%g",
                        span.lower, span.upper, data->domain[0], data->domain[1]);
    return CUTDG_OK;
}

static cutdg_status read_initial(cutdg_data *data, cutdg_error *error) {
    data->modes = cutdg_settings_numbers(data->settings, "initial-modes", &data->mode_count);
    if (data->modes)
        return CUTDG_OK;
    return cutdg_settings_text(data->settings, "initial-file") ? read_table(data, error)
                                                               : read_initial_formulas(data, error);
}

static void read_interfaces(cutdg_data *data) {
    cutdg_features *list = &data->interfaces;
    list->at = cutdg_settings_numbers(data->settings, "interface", &list->count);
    list->capacity = list->count;
    cutdg_features_sort(list);
}

cutdg_status cutdg_data_read(const cutdg_settings *settings, cutdg_data *data, cutdg_error *error) {
    *data = (cutdg_data){.settings = settings,
                         .end = cutdg_settings_number(settings, "end"),
                         .open = !cutdg_settings_is(settings, "boundary", "periodic"),
                         .wall = cutdg_settings_is(settings, "boundary", "wall"),
                         .limited = !cutdg_settings_is(settings, "limiter", "none") ||
                                    cutdg_settings_text(settings, "slope-function"),
                         .cells = cutdg_settings_cells(settings),
                         .mode_degree = (int)cutdg_settings_number(settings, "degree")};
    cutdg_settings_interval(settings, "domain", data->domain);
    read_interfaces(data);
    CUTDG_TRY(cutdg_data_read_equation(data, error));
    if (data->wall && !data->law->system)
        return CUTDG_DATA_REFUSE(data, "boundary", -1, error,
                                 "a wall is for systems, as a scalar law has no wave that it "
                                 "could send back; use open");
    for (int v = 0; v < cutdg_law_components(data->law); v++)
        for (int end = 0; end < 2; end++)
            CUTDG_TRY(read_outer_state(data, end, v, error));
    CUTDG_TRY(read_exact(data, error));
    CUTDG_TRY(read_initial(data, error));
    CUTDG_TRY(cutdg_data_find_range(data, data->end, error));
    return cutdg_data_check_equation(data, error);
}
