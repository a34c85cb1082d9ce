/* Chooses the method for a problem. Advection is a translation, and needs none. */
#include "exact/entropy.h"

#include "exact/method.h"
#include "support/text.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    PANELS = 64
};

struct cutdg_entropy {
    cutdg_entropy_data data;
    const cutdg_entropy_method *method; /* NULL for a translation */
    void *state;
};

static double initial_at(double x, const void *user) {
    const cutdg_entropy_problem *problem = user;
    return problem->initial.call(x, 0, problem->initial.user);
}

/* The initial value this fraction of the domain in from an end, and never on the end itself. */
static double initial_near(const cutdg_entropy_problem *problem, int end, double fraction) {
    const double *domain = problem->domain;
    const double inset =
        fraction * (domain[1] - domain[0]) + 2 * DBL_EPSILON * fmax(-domain[0], domain[1]);
    return initial_at(end ? domain[1] - inset : domain[0] + inset, problem);
}

static double outer_state(const cutdg_entropy_problem *problem, int end, double t) {
    const cutdg_function given = end ? problem->right : problem->left;
    return given.call ? given.call(problem->domain[end], t, given.user)
                      : initial_near(problem, end, 0);
}

static double left_at(double t, const void *problem) {
    return outer_state(problem, 0, t);
}

static double right_at(double t, const void *problem) {
    return outer_state(problem, 1, t);
}

static double translated(const cutdg_entropy_problem *problem, double x, double t) {
    const double *domain = problem->domain, length = domain[1] - domain[0];
    const double speed = problem->law == &cutdg_law_advection ? problem->law_data.speed : 0;
    const double foot = x - (problem->open ? speed * t : fmod(speed * t, length));
    if (foot >= domain[0] && foot <= domain[1])
        return initial_at(foot, problem);
    const int end = foot > domain[1];
    if (!problem->open)
        return initial_at(end ? foot - length : foot + length, problem);
    if (speed * t == 0 || (speed < 0) != end) /* x itself is outside, by round-off */
        return initial_at(domain[end], problem);
    return outer_state(problem, end, t - (x - domain[end]) / speed);
}

static double value(double x, double t, void *user) {
    const cutdg_entropy *entropy = user;
    const cutdg_entropy_problem *problem = &entropy->data.problem;
    if (!entropy->method || t == 0)
        return translated(problem, x, t);
    if (!(t > 0 && t <= problem->end * (1 + 1e-12)))
        return NAN;
    return entropy->method->value(entropy->state, x, fmin(t, problem->end));
}

/* An end without a state copies the inner trace. Where waves enter, that determines a solution
 * only if the data are flat there. */
static cutdg_status check_inflow(const cutdg_entropy_problem *problem, int end, double speed,
                                 cutdg_error *error) {
    const double reach = 1e-4, flat = 1e-3 * reach * (problem->upper - problem->lower);
    if ((end ? problem->right : problem->left).call || (end ? -speed : speed) <= 1e-12 ||
        fabs(initial_near(problem, end, reach) - initial_near(problem, end, 0)) <= flat)
        return CUTDG_OK;
    const char *name = end ? "right" : "left";
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "waves enter at the %s end, where the initial data are not constant; say "
                      "what enters with the setting '%s'",
                      name, name);
}

static cutdg_status fit_data(cutdg_entropy_data *data, cutdg_error *error) {
    cutdg_entropy_problem *problem = &data->problem;
    const cutdg_piecewise_source sources[] = {
        {"'initial'", initial_at, problem, problem->domain[0], problem->domain[1], PANELS},
        {"'left'", left_at, problem, 0, problem->end, PANELS},
        {"'right'", right_at, problem, 0, problem->end, PANELS},
    };
    cutdg_piecewise *fits[] = {&data->initial, &data->outer[0], &data->outer[1]};
    problem->lower = INFINITY;
    problem->upper = -INFINITY;
    for (int i = 0; i < (problem->open ? 3 : 1); i++) {
        CUTDG_TRY(cutdg_piecewise_fit(&sources[i], fits[i], error));
        problem->lower = fmin(problem->lower, fits[i]->lower);
        problem->upper = fmax(problem->upper, fits[i]->upper);
    }
    return CUTDG_OK;
}

static bool is_piecewise_constant(const cutdg_piecewise *fit) {
    for (size_t i = 0; i < fit->count; i++)
        if (fit->pieces[i].degree > 0)
            return false;
    return true;
}

static bool is_riemann_data(const cutdg_entropy_data *data) {
    for (int end = 0; end < 2; end++)
        if (data->outer[end].count > 1 || !is_piecewise_constant(&data->outer[end]))
            return false;
    return is_piecewise_constant(&data->initial);
}

static cutdg_status prepare(cutdg_entropy *entropy, cutdg_error *error) {
    cutdg_entropy_data *data = &entropy->data;
    const cutdg_entropy_problem *problem = &data->problem;
    if (!problem->initial.call)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "there is no formula for 'initial'");
    if (problem->law == &cutdg_law_advection) {
        for (int end = 0; end < 2 && problem->open; end++)
            CUTDG_TRY(check_inflow(problem, end, problem->law_data.speed, error));
        return CUTDG_OK;
    }
    if (problem->end == 0)
        return CUTDG_OK;
    CUTDG_TRY(fit_data(data, error));
    if (problem->upper - problem->lower <= 1e-13 * fabs(problem->upper))
        return CUTDG_OK; /* a constant stays */
    CUTDG_TRY(cutdg_exact_flux_init(&data->flux, problem->law, problem->law_data, problem->lower,
                                    problem->upper, error));
    for (int end = 0; end < 2 && problem->open; end++) {
        const double speed = cutdg_exact_flux_speed(&data->flux, initial_near(problem, end, 0));
        CUTDG_TRY(check_inflow(problem, end, speed, error));
    }
    if (data->flux.curvature == 0 && is_riemann_data(data))
        entropy->method = &cutdg_riemann_fans;
    else if (data->flux.curvature != 0 || !problem->open)
        entropy->method = &cutdg_lax_oleinik;
    else
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "these data are not covered. %s",
                          CUTDG_ENTROPY_NONCONVEX_COVERAGE);
    return entropy->method->create(data, &entropy->state, error);
}

cutdg_status cutdg_entropy_new(const cutdg_entropy_problem *problem, cutdg_entropy **entropy,
                               cutdg_error *error) {
    *entropy = cutdg_must(calloc(1, sizeof **entropy));
    (*entropy)->data.problem = *problem;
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

cutdg_function cutdg_entropy_function(cutdg_entropy *entropy) {
    return (cutdg_function){.call = value, .user = entropy};
}
