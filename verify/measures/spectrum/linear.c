#include "measures/spectrum/linear.h"
#include "core/support/text.h"
#include "problem/read_data.h"
#include "problem/time_scales.h"
#include <string.h>

enum {
    LEVELS = 256
};

static cutdg_status set_number(cutdg_settings *settings, const char *key, double value,
                               cutdg_error *error) {
    char text[32];
    return cutdg_settings_set(settings, key, cutdg_shortest(value, text), NULL, error);
}

/* Takes back every setting whose key starts like this. */
static cutdg_status unset(cutdg_settings *settings, const char *start, cutdg_error *error) {
    for (const char *const *key = cutdg_settings_keys(settings); *key; key++)
        if (strncmp(*key, start, strlen(start)) == 0 && cutdg_settings_given(settings, *key))
            CUTDG_TRY(cutdg_settings_set(settings, *key, "none", NULL, error));
    return CUTDG_OK;
}

/* The sign of f' where it is largest. */
static double direction(const cutdg_data *data) {
    const cutdg_range range = data->stepping;
    double steepest = 0;
    for (int i = 0; i <= LEVELS; i++) {
        const double u = range.lower + (range.upper - range.lower) * i / LEVELS;
        double speed = 0;
        cutdg_law_speeds(data->law, &data->law_data, 0, 0, &u, &speed);
        /* Between equals, as for symmetric data, the positive direction wins. */
        if (fabs(speed) > fabs(steepest) * (speed > 0 ? 1 - 1e-9 : 1 + 1e-9))
            steepest = speed;
    }
    return steepest < 0 ? -1 : 1;
}

static cutdg_status become_advection(const cutdg_data *data, cutdg_settings *settings,
                                     cutdg_error *error) {
    const double speed =
        cutdg_law_max_speed(data->law, &data->law_data, data->stepping.lower, data->stepping.upper);
    CUTDG_TRY(set_number(settings, "speed", direction(data) * speed, error));
    CUTDG_TRY(cutdg_settings_set(settings, "law", "advection", NULL, error));
    return unset(settings, "flux-function", error);
}

static cutdg_status find_state(const cutdg_data *data, cutdg_linear *linear, cutdg_error *error) {
    const cutdg_met_state fastest = cutdg_fastest_state(data, 0);
    if (!(fastest.speed > 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a spectrum needs initial data with a speed other than 0");
    linear->has_state = true;
    memcpy(linear->variables, fastest.variables, sizeof linear->variables);
    return CUTDG_OK;
}

/* The law may jump where the ends meet. */
static cutdg_status close_ends(const cutdg_data *data, cutdg_settings *settings,
                               cutdg_error *error) {
    CUTDG_TRY(cutdg_settings_set(settings, "boundary", "periodic", NULL, error));
    if (!data->law->depends.on_x)
        return CUTDG_OK;
    const char *others = cutdg_settings_text(settings, "interface");
    char end[32];
    CUTDG_AUTOFREE char *list = cutdg_format("%s%s%s", others ? others : "", others ? "," : "",
                                             cutdg_shortest(data->domain[1], end));
    return cutdg_settings_set(settings, "interface", list, NULL, error);
}

/* Makes the initial and the outer states constant: the frozen state, or 0. */
static cutdg_status set_data(const cutdg_system *system, const double *variables,
                             cutdg_settings *settings, cutdg_error *error) {
    static const char *const data[] = {"initial-", "exact", "left", "right"};
    for (size_t i = 0; i < sizeof data / sizeof *data; i++)
        CUTDG_TRY(unset(settings, data[i], error));
    for (int v = 0; system && v < system->count; v++) {
        CUTDG_TRY(set_number(settings, cutdg_key_of("initial", system->variables[v]).text,
                             variables[v], error));
    }
    if (system)
        return CUTDG_OK;
    CUTDG_TRY(set_number(settings, "initial", variables[0], error));
    if (!cutdg_settings_is(settings, "boundary", "open"))
        return CUTDG_OK;
    CUTDG_TRY(set_number(settings, "left", variables[0], error));
    return set_number(settings, "right", variables[0], error);
}

static cutdg_status freeze(const cutdg_data *data, cutdg_settings *settings, cutdg_linear *linear,
                           cutdg_error *error) {
    const cutdg_law *law = data->law;
    linear->frozen = !law->linear;
    if (!law->system && !law->depends.on_x && !law->depends.on_t) {
        linear->frozen = true;
        CUTDG_TRY(become_advection(data, settings, error));
    } else if (linear->frozen) {
        CUTDG_TRY(find_state(data, linear, error));
    }
    linear->closed = law->system && data->open &&
                     (linear->frozen || cutdg_settings_is(settings, "boundary", "open"));
    if (linear->closed)
        CUTDG_TRY(close_ends(data, settings, error));
    return set_data(law->system, linear->variables, settings, error);
}

static bool is_plain_advection(const cutdg_settings *settings) {
    return cutdg_law_is_uniform_advection(cutdg_settings_law(settings)) &&
           !isnan(cutdg_settings_number(settings, "speed"));
}

/* Of the limiting, only the merging of patches is linear. */
static cutdg_status drop_limiting(cutdg_settings *settings, cutdg_error *error) {
    const bool merges =
        cutdg_settings_given(settings, "cut-limiting")
            ? cutdg_settings_is(settings, "cut-limiting", "macro")
            : strstr(cutdg_settings_text(settings, "limiter"), "positivity") != NULL;
    CUTDG_TRY(
        cutdg_settings_set(settings, "cut-limiting", merges ? "macro" : "standard", NULL, error));
    CUTDG_TRY(unset(settings, "limiter", error));
    CUTDG_TRY(unset(settings, "indicator", error));
    return unset(settings, "slope-function", error);
}

static cutdg_status linearise(const cutdg_settings *given, cutdg_settings *settings,
                              cutdg_linear *linear, cutdg_error *error) {
    CUTDG_TRY(drop_limiting(settings, error));
    CUTDG_TRY(unset(settings, "source", error));
    CUTDG_TRY(cutdg_settings_set(settings, "steps", "0", NULL, error));
    CUTDG_TRY(cutdg_settings_set(settings, "step-size", "fixed", NULL, error));
    if (is_plain_advection(settings))
        return set_data(NULL, linear->variables, settings, error);
    CUTDG_AUTO(cutdg_data) data = {0};
    CUTDG_TRY(cutdg_data_read(given, &data, error));
    return freeze(&data, settings, linear, error);
}

cutdg_status cutdg_linear_new(const cutdg_settings *settings, cutdg_linear *linear,
                              cutdg_error *error) {
    *linear = (cutdg_linear){0};
    CUTDG_AUTOPTR(cutdg_settings) plain = cutdg_settings_copy(settings);
    CUTDG_TRY(linearise(settings, plain, linear, error));
    return cutdg_problem_new(plain, &linear->problem, error);
}
