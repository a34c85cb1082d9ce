/* Chooses the method for a problem, or says why none covers it. */
#include "problem/exact/entropy.h"

#include "core/support/text.h"
#include "problem/exact/method.h"
#include <math.h>
#include <stdlib.h>

typedef struct {
    cutdg_entropy *entropy;
    int index;
} variable_handle;

struct cutdg_entropy {
    cutdg_entropy_data data;
    const cutdg_entropy_method *method; /* NULL if the initial data stay */
    void *state;
    variable_handle variables[CUTDG_MAX_VARIABLES];
    double x, t, values[CUTDG_MAX_VARIABLES]; /* the latest point, for its other variables */
};

static double value(double x, double t, void *user) {
    const variable_handle *variable = user;
    cutdg_entropy *entropy = variable->entropy;
    const cutdg_ibvp *problem = &entropy->data.problem;
    if (!(t >= 0 && t <= problem->end * (1 + 1e-12)) || isnan(x))
        return NAN;
    if (!entropy->method || t == 0)
        return cutdg_ibvp_initial(problem, variable->index, x);
    if (x != entropy->x || t != entropy->t) {
        entropy->x = x;
        entropy->t = t;
        entropy->method->values(entropy->state,
                                fmin(fmax(x, problem->domain[0]), problem->domain[1]),
                                fmin(t, problem->end), entropy->values);
    }
    return entropy->values[variable->index];
}

static cutdg_status fit_data(cutdg_entropy_data *data, cutdg_range *range, cutdg_error *error) {
    CUTDG_TRY(cutdg_fit_initial(&data->problem, 0, &data->initial, error));
    *range = (cutdg_range){data->initial.lower, data->initial.upper};
    for (int end = 0; end < 2 && data->problem.open; end++) {
        CUTDG_TRY(cutdg_fit_outer(&data->problem, end, 0, &data->outer[end], error));
        cutdg_range_include(range, data->outer[end].lower);
        cutdg_range_include(range, data->outer[end].upper);
    }
    return CUTDG_OK;
}

static bool is_riemann_data(const cutdg_entropy_data *data) {
    for (int end = 0; end < 2; end++)
        if (data->outer[end].count > 1 || cutdg_piecewise_varying(&data->outer[end]))
            return false;
    return !cutdg_piecewise_varying(&data->initial);
}

static cutdg_status check_free_ends(const cutdg_entropy_data *data, cutdg_error *error) {
    const cutdg_ibvp *problem = &data->problem;
    for (int end = 0; end < 2 && problem->open; end++) {
        const double speed =
            cutdg_exact_flux_speed(&data->flux, cutdg_ibvp_outer(problem, end, 0, 0));
        if (!cutdg_ibvp_given(problem, end) && (end ? -speed : speed) > data->flux.slight_speed)
            CUTDG_TRY(cutdg_check_flat_inflow(problem, end, &(double){1}, error));
    }
    return CUTDG_OK;
}

static cutdg_status choose_scalar_method(cutdg_entropy *entropy, cutdg_error *error) {
    cutdg_entropy_data *data = &entropy->data;
    const cutdg_ibvp *problem = &data->problem;
    cutdg_range range;
    CUTDG_TRY(fit_data(data, &range, error));
    if (range.upper - range.lower <= 1e-13 * fabs(range.upper))
        return CUTDG_OK; /* a constant stays */
    CUTDG_TRY(cutdg_exact_flux_init(&data->flux, problem->law, problem->law_data, range.lower,
                                    range.upper, error));
    CUTDG_TRY(check_free_ends(data, error));
    if (data->flux.curvature == 0 && is_riemann_data(data))
        entropy->method = &cutdg_riemann_fans;
    else if (data->flux.curvature != 0 || !problem->open)
        entropy->method = &cutdg_lax_oleinik;
    else
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "these data are not covered. %s",
                          CUTDG_ENTROPY_NONCONVEX_COVERAGE);
    return CUTDG_OK;
}

static cutdg_status check_equation(const cutdg_ibvp *problem, cutdg_error *error) {
    const cutdg_law *law = problem->law;
    for (int v = 0; v < cutdg_law_components(law); v++) {
        char setting[48];
        if (!problem->initial[v].call)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "there is no formula for '%s'",
                              cutdg_ibvp_setting(problem, "initial", v, setting));
    }
    const char *obstacle = NULL;
    if (problem->source.rows)
        obstacle = "a source";
    else if (law->depends.on_t)
        obstacle = law->linear ? "a speed that depends on t" : "a flux that depends on t";
    else if (law->depends.on_x && !law->linear)
        obstacle = "a flux that depends on x";
    if (!obstacle)
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "it solves u_t + f(u)_x = 0, and has no meaning with %s; %s", obstacle,
                      CUTDG_ENTROPY_INSTEAD);
}

static cutdg_status prepare(cutdg_entropy *entropy, cutdg_error *error) {
    const cutdg_ibvp *problem = &entropy->data.problem;
    CUTDG_TRY(check_equation(problem, error));
    if (problem->end == 0)
        return CUTDG_OK;
    if (problem->law->linear)
        entropy->method = &cutdg_linear_characteristics;
    else if (problem->law->system)
        entropy->method = cutdg_is_isentropic(problem) ? &cutdg_isentropic : &cutdg_system_fans;
    else
        CUTDG_TRY(choose_scalar_method(entropy, error));
    return entropy->method ? entropy->method->create(&entropy->data, &entropy->state, error)
                           : CUTDG_OK;
}

cutdg_status cutdg_entropy_solve(const cutdg_ibvp *ibvp, cutdg_entropy **entropy,
                                 cutdg_error *error) {
    *entropy = cutdg_must(calloc(1, sizeof **entropy));
    (*entropy)->data.problem = *ibvp;
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++)
        (*entropy)->variables[v] = (variable_handle){*entropy, v};
    const cutdg_status status = prepare(*entropy, error);
    if (status != CUTDG_OK) {
        cutdg_entropy_free(*entropy);
        *entropy = NULL;
        if (error)
            cutdg_error_set(error, "exact = entropy: %s", error->message);
    }
    return status;
}

void cutdg_entropy_free(cutdg_entropy *entropy) {
    if (!entropy)
        return;
    if (entropy->method)
        entropy->method->destroy(entropy->state);
    cutdg_exact_flux_free(&entropy->data.flux);
    cutdg_piecewise_free(&entropy->data.initial);
    cutdg_piecewise_free(&entropy->data.outer[0]);
    cutdg_piecewise_free(&entropy->data.outer[1]);
    free(entropy);
}

cutdg_function cutdg_entropy_variable(cutdg_entropy *entropy, int variable) {
    return (cutdg_function){.call = value, .user = &entropy->variables[variable]};
}
