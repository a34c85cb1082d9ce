#include "problem/equation.h"
#include "core/input/law.h"
#include "problem/law_jumps.h"

static const char *const medium_keys[2] = {"medium-density", "medium-speed"};

static cutdg_status compile(const cutdg_data *data, const char *key, const char *const *variables,
                            cutdg_formula **formula, cutdg_error *error) {
    const char *text = cutdg_settings_text(data->settings, key);
    if (!text)
        return CUTDG_OK;
    return cutdg_data_blame(data, key, -1, cutdg_formula_new(text, variables, formula, error),
                            error);
}

static cutdg_status read_medium(cutdg_data *data, cutdg_error *error) {
    for (int i = 0; i < 2; i++) {
        const char *key = medium_keys[i];
        CUTDG_TRY(
            compile(data, key, (const char *[]){"x", "t", NULL}, &data->owned.medium[i], error));
        const cutdg_function medium = cutdg_formula_function(data->owned.medium[i]);
        const cutdg_box across = {.x = {data->domain[0], data->domain[1]}};
        cutdg_range range = CUTDG_EMPTY_RANGE;
        CUTDG_TRY(
            cutdg_data_blame(data, key, -1, cutdg_range_box(&range, medium, across, error), error));
        if (!(range.lower > 0))
            return CUTDG_DATA_REFUSE(data, key, -1, error, "must be positive, but is %g at x = %g",
                                     range.lower, cutdg_range_peaks(medium, across).x[0]);
        *(i ? &data->law_data.medium_speed : &data->law_data.medium_density) = medium;
    }
    return CUTDG_OK;
}

static cutdg_status read_law(cutdg_data *data, cutdg_error *error) {
    static const char *const names[] = {"x", "t", "u", NULL}, *const in_x_and_t[] = {"x", "t",
                                                                                     NULL};
    const cutdg_settings *settings = data->settings;
    CUTDG_TRY(compile(data, "flux-function", names, &data->owned.flux, error));
    const bool custom = cutdg_settings_is(settings, "law", "custom");
    if (custom && !data->owned.flux)
        return CUTDG_DATA_REFUSE(data, "law", -1, error,
                                 "custom needs a flux-function in u, such as u^3/3");
    if (data->owned.flux && !custom && cutdg_settings_given(settings, "law"))
        return CUTDG_DATA_REFUSE(
            data, "flux-function", -1, error,
            "only law = custom uses it; change the law, or set flux-function to none");
    const double speed = cutdg_settings_number(settings, "speed");
    data->law = cutdg_settings_law(settings);
    data->law_data = (cutdg_law_data){.speed = isnan(speed) ? 1 : speed,
                                      .gas_gamma = cutdg_settings_number(settings, "gas-gamma"),
                                      .gravity = cutdg_settings_number(settings, "gravity")};
    if (data->law == &cutdg_law_acoustics)
        return read_medium(data, error);
    if (data->law == &cutdg_law_advection && isnan(speed))
        CUTDG_TRY(compile(data, "speed", in_x_and_t, &data->owned.speed, error));
    if (data->owned.flux || data->owned.speed) {
        data->owned.law = data->owned.flux ? cutdg_law_from_flux(data->owned.flux)
                                           : cutdg_law_from_speed(data->owned.speed);
        data->law = &data->owned.law->law;
        data->law_data = data->owned.law->data;
    }
    return CUTDG_OK;
}

cutdg_status cutdg_data_read_equation(cutdg_data *data, cutdg_error *error) {
    CUTDG_TRY(read_law(data, error));
    for (int c = 0; c < cutdg_law_components(data->law); c++) {
        const cutdg_key key = cutdg_source_key(data->law, c);
        data->owned.source[c] = cutdg_settings_formula(data->settings, key.text);
        if (!data->owned.source[c] && cutdg_settings_text(data->settings, key.text))
            return CUTDG_DATA_REFUSE(data, key.text, -1, error,
                                     "it names a variable that %s does not have", data->law->name);
    }
    data->source = cutdg_source_from_formulas((const cutdg_formula *const *)data->owned.source,
                                              data->law, &data->law_data);
    return CUTDG_OK;
}

cutdg_status cutdg_data_check_equation(cutdg_data *data, cutdg_error *error) {
    CUTDG_TRY(
        cutdg_data_blame(data, "flux-function", -1, cutdg_check_jumps_in_u(data, error), error));
    CUTDG_TRY(cutdg_check_jumps_in_x(data, "flux-function", data->owned.flux, error));
    CUTDG_TRY(cutdg_check_jumps_in_x(data, "speed", data->owned.speed, error));
    for (int i = 0; i < 2; i++)
        CUTDG_TRY(cutdg_check_jumps_in_x(data, medium_keys[i], data->owned.medium[i], error));
    return CUTDG_OK;
}
