/* The equation, the ends and the time span for which formulas are the solution. */
#include "commands/manufacture/manufacture.h"

#include "commands/manufacture/forcing.h"
#include "core/input/law.h"
#include "core/input/law_check.h"
#include "core/support/text.h"
#include "problem/exact/consistency.h"
#include "problem/read_data.h"

enum {
    SAMPLES = 256
};

static cutdg_status refuse_given(const cutdg_settings *settings, const char *key,
                                 cutdg_error *error) {
    if (!cutdg_settings_text(settings, key))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "manufacture derives the data from the exact solution; leave out --%s", key);
}

static cutdg_status check_variable(const cutdg_settings *settings, const cutdg_law *law, int v,
                                   cutdg_error *error) {
    const cutdg_key exact = cutdg_variable_key(law, "exact", v), source = cutdg_source_key(law, v);
    CUTDG_AUTOPTR(cutdg_formula) formula = cutdg_settings_formula(settings, exact.text);
    if (!formula)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "manufacture needs %s as a formula in x and t, as in "
                          "--%s 'sin(pi*(x-t))+2'",
                          law->system ? "each variable" : "the solution", exact.text);
    CUTDG_TRY(refuse_given(settings, cutdg_variable_key(law, "initial", v).text, error));
    CUTDG_TRY(refuse_given(settings, cutdg_variable_key(law, "left", v).text, error));
    CUTDG_TRY(refuse_given(settings, cutdg_variable_key(law, "right", v).text, error));
    /* One that does not depend on the solution would only be cancelled. */
    return cutdg_setting_uses(settings, source.text, NULL)
               ? CUTDG_OK
               : refuse_given(settings, source.text, error);
}

static cutdg_status check_given(const cutdg_settings *settings, cutdg_error *error) {
    CUTDG_TRY(cutdg_check_law_settings(settings, error));
    const cutdg_law *law = cutdg_settings_law(settings);
    for (int v = 0; v < cutdg_law_components(law); v++)
        CUTDG_TRY(check_variable(settings, law, v, error));
    CUTDG_TRY(refuse_given(settings, "initial-modes", error));
    return refuse_given(settings, "initial-file", error);
}

/* Fractions that fall in step with no period. */
static double scattered(int i) {
    return fmod((i + 1) * 0.6180339887498949, 1);
}

static double sample_x(const cutdg_data *data, int i) {
    return data->domain[0] + (data->domain[1] - data->domain[0]) * scattered(i);
}

static double exact_at(const cutdg_data *data, int v, double x, double t) {
    return data->exacts[v].call(x, t, data->exacts[v].user);
}

/* Returns whether it is finite. */
static bool conserved_at(const cutdg_data *data, double x, double t, double *conserved) {
    double variables[CUTDG_MAX_VARIABLES], sum = 0;
    for (int v = 0; v < cutdg_law_components(data->law); v++)
        sum += variables[v] = exact_at(data, v, x, t);
    cutdg_law_to_conserved(data->law, &data->law_data, x, variables, conserved);
    return isfinite(sum);
}

static bool speeds_at(const cutdg_data *data, double x, double t, double *speeds) {
    double conserved[CUTDG_MAX_VARIABLES];
    const bool finite = conserved_at(data, x, t, conserved);
    cutdg_law_speeds(data->law, &data->law_data, x, t, conserved, speeds);
    return finite;
}

typedef struct {
    const cutdg_data *data;
    cutdg_formula *reaction; /* the slope in u of a scalar law's source, or NULL */
} flow;

/* The largest of the rates at which waves cross the domain, and at which errors grow: where
 * characteristics converge, and by the source. Infinite where the solution is not finite. */
static double fastest_rate(const flow *f, double t) {
    const cutdg_data *data = f->data;
    const double length = data->domain[1] - data->domain[0], step = 1e-5 * length;
    double most = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double here[CUTDG_MAX_VARIABLES], ahead[CUTDG_MAX_VARIABLES];
        const double x = sample_x(data, i);
        if (!speeds_at(data, x, t, here) || !speeds_at(data, x + step, t, ahead))
            return INFINITY;
        for (int k = 0; k < cutdg_law_components(data->law); k++)
            most = fmax(most, fmax((here[k] - ahead[k]) / step, fabs(here[k]) / length));
        if (f->reaction)
            most = fmax(
                most, cutdg_formula_value(f->reaction, (double[]){x, t, exact_at(data, 0, x, t)}));
    }
    return most;
}

/* Whether, until this time, no wave has gone far and no variable has changed much. */
static bool hardly_moves(const flow *f, double until) {
    const double little = 0.01;
    bool still = until * fastest_rate(f, 0) < little;
    for (int v = 0; still && v < cutdg_law_components(f->data->law); v++) {
        double size = 0, change = 0;
        for (int i = 0; i < SAMPLES; i++) {
            const double x = sample_x(f->data, i), start = exact_at(f->data, v, x, 0);
            const double t = until * fmod((i + 1) * M_SQRT2, 1);
            size = fmax(size, fabs(start));
            change = fmax(change, fabs(exact_at(f->data, v, x, t) - start));
        }
        still = change <= little * size;
    }
    return still;
}

/* 1, unless a run to that time would test the projection alone. */
static double horizon(const flow *f) {
    for (int decade = 0; decade <= 30; decade++)
        if (!hardly_moves(f, pow(10, decade)))
            return pow(10, decade ? decade + 1 : 0);
    return 1;
}

/* The horizon, or the time over which that rate adds up to 1, rounded down to one digit. */
static double suitable_end(const flow *f) {
    enum {
        STEPS = 32
    };
    const double least_rate = 1 / horizon(f);
    double t = 0;
    for (int i = 0; i < STEPS; i++) {
        const double next = t + 1 / (STEPS * fmax(least_rate, fastest_rate(f, t)));
        if (isinf(fastest_rate(f, next)))
            break;
        t = next;
    }
    if (t == 0)
        return 1; /* the trial says where the solution is not finite */
    const double unit = pow(10, floor(log10(t) + 1e-6));
    return unit * floor(t / unit + 1e-5);
}

static cutdg_status choose_end(const cutdg_data *data, cutdg_settings *settings,
                               cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_formula) source =
        data->law->system ? NULL : cutdg_settings_formula(settings, "source");
    const flow f = {data, source ? cutdg_formula_derivative(source, "u") : NULL};
    char text[32];
    snprintf(text, sizeof text, "%.1g", suitable_end(&f));
    cutdg_formula_free(f.reaction);
    return cutdg_settings_set(settings, "end", text, NULL, error);
}

/* Whether the law, at the states of the solution, goes on beyond the right end as from the left. */
static bool law_repeats(const cutdg_data *data, double end) {
    const double length = data->domain[1] - data->domain[0];
    double size = 0, gap = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const double x = data->domain[0] + length * (i % 8 + 1) / 997, t = end * scattered(i);
        double state[CUTDG_MAX_VARIABLES], flux[2][CUTDG_MAX_VARIABLES];
        conserved_at(data, x, t, state);
        for (int side = 0; side < 2; side++)
            cutdg_law_flux(data->law, &data->law_data, x + side * length, t, state, flux[side]);
        for (int c = 0; c < cutdg_law_components(data->law); c++) {
            size = fmax(size, fabs(flux[0][c]));
            if (!(fabs(flux[1][c] - flux[0][c]) <= gap))
                gap = fabs(flux[1][c] - flux[0][c]);
        }
    }
    return gap <= 1e-10 * size;
}

static cutdg_status choose_ends(const cutdg_data *data, cutdg_settings *settings,
                                cutdg_error *error) {
    if (!cutdg_settings_given(settings, "boundary")) {
        const cutdg_ibvp ibvp = {.law = data->law,
                                 .law_data = data->law_data,
                                 .domain = {data->domain[0], data->domain[1]},
                                 .end = cutdg_settings_number(settings, "end")};
        const bool repeats =
            cutdg_exact_repeats(&ibvp, data->exacts) && law_repeats(data, ibvp.end);
        CUTDG_TRY(
            cutdg_settings_set(settings, "boundary", repeats ? "periodic" : "open", NULL, error));
    }
    if (!cutdg_settings_is(settings, "boundary", "open"))
        return CUTDG_OK;
    for (int v = 0; v < cutdg_law_components(data->law); v++) {
        const char *exact =
            cutdg_settings_text(settings, cutdg_variable_key(data->law, "exact", v).text);
        for (int side = 0; side < 2; side++) {
            const cutdg_key key = cutdg_variable_key(data->law, side ? "right" : "left", v);
            CUTDG_TRY(cutdg_settings_set(settings, key.text, exact, NULL, error));
        }
    }
    return CUTDG_OK;
}

/* The settings with what is yet to be chosen at its least demanding. */
static cutdg_settings *provisional(const cutdg_settings *settings) {
    cutdg_settings *copy = cutdg_settings_copy(settings);
    if (!cutdg_settings_given(copy, "boundary"))
        (void)cutdg_settings_set(copy, "boundary", "open", NULL, NULL);
    if (!cutdg_settings_given(copy, "end"))
        (void)cutdg_settings_set(copy, "end", "0", NULL, NULL);
    return copy;
}

cutdg_status cutdg_manufacture_problem(cutdg_settings *settings, cutdg_error *error) {
    CUTDG_TRY(check_given(settings, error));
    CUTDG_AUTOPTR(cutdg_settings) first = provisional(settings);
    CUTDG_AUTO(cutdg_data) data = {0};
    CUTDG_TRY(cutdg_data_read(first, &data, error));
    if (!cutdg_settings_given(settings, "end"))
        CUTDG_TRY(choose_end(&data, settings, error));
    CUTDG_TRY(choose_ends(&data, settings, error));
    return cutdg_forcing_add(settings, error);
}
