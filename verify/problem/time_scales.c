#include "problem/time_scales.h"
#include "problem/terms.h"

enum {
    PLACES = 1024,
    OUTER_TIMES = 64,
    SCALAR_PLACES = 64,
    LEVELS = 16
};

typedef struct {
    const cutdg_data *data;
    cutdg_state_visitor *see;
    void *user;
} visit;

typedef struct {
    const cutdg_data *data;
    cutdg_met_state fastest;
} race;

static double across(const cutdg_data *data, double share) {
    return data->domain[0] + (data->domain[1] - data->domain[0]) * share;
}

/* Times that are in step with no period. */
static double time_of(int i, double end) {
    return end * fmod(i * 0.7548776662466927, 1);
}

static void see_speed(const cutdg_met_state *state, void *user) {
    race *v = user;
    const cutdg_law *law = v->data->law;
    double conserved[CUTDG_MAX_VARIABLES] = {0};
    cutdg_law_to_conserved(law, &v->data->law_data, state->x, state->variables, conserved);
    double speed = cutdg_law_speed_bound(law, &v->data->law_data, state->x, state->t, conserved);
    /* A vacuum that has a pressure. */
    for (int k = 1; law->system && !law->system->check && k < law->system->count; k++)
        if (law->system->positive[k] && state->variables[k] > 0 && state->variables[0] == 0)
            speed = INFINITY;
    if (speed > v->fastest.speed) {
        v->fastest = *state;
        v->fastest.speed = speed;
    }
}

static void visit_range(visit *v, double end) {
    const cutdg_range range = v->data->stepping;
    for (int i = 0; i < SCALAR_PLACES; i++)
        for (int level = 0; level <= LEVELS; level++)
            v->see(&(cutdg_met_state){.x = across(v->data, (i + 0.5) / SCALAR_PLACES),
                                      .t = time_of(i, end),
                                      .variables = {range.lower +
                                                    (range.upper - range.lower) * level / LEVELS}},
                   v->user);
}

/* The variables that stand for initial-modes at x. A system that checks its states gets the cell
 * average there. Any other gets the extremes of their ranges that make its waves fastest. */
static void take_modes(const cutdg_data *data, double x, double *variables) {
    const cutdg_system *system = data->law->system;
    const size_t row = (size_t)data->mode_degree + 1,
                 elements = data->mode_count / (row * system->count);
    const double share = (x - data->domain[0]) / (data->domain[1] - data->domain[0]);
    bool has_pressure = false;
    for (int k = system->count - 1; k >= 0; k--) {
        const cutdg_range range = data->ranges[k];
        variables[k] =
            (k == 0 && has_pressure) || -range.lower > range.upper ? range.lower : range.upper;
        has_pressure |= system->positive[k];
    }
    if (!system->check || !elements)
        return;
    const size_t element = (size_t)fmin(share * (double)elements, (double)elements - 1);
    for (int c = 0; c < system->count; c++)
        variables[c] = data->modes[(element * system->count + c) * row];
    cutdg_law_to_variables(data->law, &data->law_data, x, variables, variables);
}

/* An absent function leaves its variable as it is at first. */
static void visit_point(visit *v, const cutdg_function *functions, double x, double t) {
    const cutdg_data *data = v->data;
    cutdg_met_state state = {.x = x, .t = t};
    if (data->modes)
        take_modes(data, x, state.variables);
    for (int k = 0; k < data->law->system->count; k++)
        if (functions[k].call || !data->modes)
            state.variables[k] = functions[k].call ? cutdg_call(functions[k], x, t)
                                                   : cutdg_call(data->initials[k], x, 0);
    v->see(&state, v->user);
}

static void visit_data(visit *v, double end) {
    const cutdg_data *data = v->data;
    const cutdg_function none[CUTDG_MAX_VARIABLES] = {{0}};
    const bool known = data->exact_kind == CUTDG_EXACT_FORMULA && !data->limited && end > 0;
    for (int i = 0; i < PLACES; i++) {
        visit_point(v, none, across(data, (i + 0.5) / PLACES), time_of(i, end));
        if (known)
            visit_point(v, data->exacts, across(data, (i + 0.5) / PLACES), time_of(i, end));
    }
    for (int i = 0; i < data->owned.term_count && !data->law->system->check; i++)
        if (data->owned.terms[i].formula) {
            const cutdg_peaks peaks =
                cutdg_range_peaks(cutdg_formula_function(data->owned.terms[i].formula),
                                  (cutdg_box){.x = {data->domain[0], data->domain[1]}});
            visit_point(v, none, peaks.x[0], 0);
            visit_point(v, none, peaks.x[1], 0);
        }
    const cutdg_features *lists[] = {&data->features, &data->interfaces};
    for (int k = 0; k < 2; k++)
        for (size_t i = 1; i < lists[k]->count; i++)
            visit_point(v, data->initials, (lists[k]->at[i - 1] + lists[k]->at[i]) / 2, 0);
    for (int side = 0; side < 2 && data->open && !data->wall; side++) {
        const double x = data->domain[side];
        for (int i = 0; i < OUTER_TIMES; i++)
            visit_point(v, data->outer[side], x, time_of(i, end));
        for (int k = 0; k < data->law->system->count; k++) {
            if (!data->outer[side][k].call)
                continue;
            const cutdg_peaks peaks =
                cutdg_range_peaks(data->outer[side][k], (cutdg_box){{x, x}, {0, end}});
            visit_point(v, data->outer[side], x, peaks.t[0]);
            visit_point(v, data->outer[side], x, peaks.t[1]);
        }
    }
}

void cutdg_visit_states(const cutdg_data *data, double end, cutdg_state_visitor *see, void *user) {
    (data->law->system ? visit_data : visit_range)(&(visit){data, see, user}, end);
}

cutdg_met_state cutdg_fastest_state(const cutdg_data *data, double end) {
    race v = {.data = data};
    cutdg_visit_states(data, end, see_speed, &v);
    return v.fastest;
}

/* Of a formula in x, t and perhaps u. Intervals find what samples would pass by. */
static double largest_size(const cutdg_data *data, const cutdg_formula *formula, double end) {
    const cutdg_range found = cutdg_term_extremes(data, formula, end, data->stepping, 1e-4).found;
    return isnan(found.lower) ? NAN : fmax(-found.lower, found.upper);
}

static double scalar_speed(const cutdg_data *data, double end) {
    const cutdg_law *law = data->law;
    if (!law->depends.on_x && !law->depends.on_t)
        return cutdg_law_max_speed(law, &data->law_data, data->stepping.lower,
                                   data->stepping.upper);
    if (data->owned.speed)
        return largest_size(data, data->owned.speed, end);
    if (!isfinite(largest_size(data, data->owned.flux, end)))
        return NAN;
    CUTDG_AUTOPTR(cutdg_formula) slope = cutdg_formula_derivative(data->owned.flux, "u");
    const double speed = largest_size(data, slope, end);
    return fmax(speed, cutdg_fastest_state(data, end).speed);
}

cutdg_status cutdg_largest_speed(const cutdg_data *data, double end, double *speed,
                                 cutdg_error *error) {
    const cutdg_met_state fastest =
        data->law->system ? cutdg_fastest_state(data, end) : (cutdg_met_state){0};
    *speed = data->law->system ? fastest.speed : scalar_speed(data, end);
    if (isfinite(*speed))
        return CUTDG_OK;
    if (data->law->system)
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "the wave speed of the data is not finite at x = %.6g, t = %.6g, where the %s is %g%s",
            fastest.x, fastest.t, data->law->system->variables[0], fastest.variables[0],
            fastest.variables[0] == 0 ? "; a vacuum has no pressure" : "");
    if (data->owned.speed)
        return CUTDG_DATA_REFUSE(data, "speed", -1, error,
                                 "it is not finite everywhere in the domain up to t = %g", end);
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "the flux or its slope is not finite over the data, from u = %g to %g",
                      data->stepping.lower, data->stepping.upper);
}

/* A formula that is known only by its samples. */
static double sampled_value(double x, double t, void *formula) {
    return cutdg_call(cutdg_formula_function(formula), x, t);
}

/* Recorded steps in a term of the state rest on samples. Those stand unless intervals ask for a
 * step below this share of theirs. */
static const double TOLERATED_STEP = 0.25;

static double step_for(const cutdg_data *data, const cutdg_formula *formula, double end) {
    const cutdg_box all = {{data->domain[0], data->domain[1]}, {0, end}};
    if (!formula || !cutdg_formula_uses(formula, "t"))
        return INFINITY;
    if (!cutdg_term_uses_state(formula))
        return cutdg_resolving_step(cutdg_formula_function(formula), all, CUTDG_ALONG_T);
    double step = INFINITY, values[CUTDG_MAX_BOX];
    for (int probe = 0; probe < 2 && isinf(step); probe++) {
        cutdg_term_state(data, probe, values);
        CUTDG_AUTOPTR(cutdg_formula) held = cutdg_formula_hold(formula, 2, values);
        const double needed =
            cutdg_resolving_step(cutdg_formula_function(held), all, CUTDG_ALONG_T);
        step = cutdg_resolving_step((cutdg_function){sampled_value, held}, all, CUTDG_ALONG_T);
        step = needed < TOLERATED_STEP * step ? needed : step;
    }
    return step;
}

static void shorten(cutdg_time_scales *scales, double step, const char *what) {
    if (step < scales->step) {
        scales->step = step;
        scales->what = what;
    }
}

cutdg_time_scales cutdg_time_scales_of(const cutdg_data *data, double end) {
    const int count = cutdg_law_components(data->law);
    cutdg_time_scales scales = {.step = INFINITY};
    for (int i = 0; i < data->owned.term_count; i++)
        shorten(&scales, step_for(data, data->owned.terms[i].formula, end),
                data->owned.speed ? "the speed" : "the flux");
    /* The errors of a source in u feed on themselves, and do not cancel over a period. */
    const double caution = data->source.on_u ? 4 : 1;
    for (int c = 0; c < count; c++)
        shorten(&scales, step_for(data, data->owned.source[c], end) / caution, "the source");
    scales.inner = scales.step;
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < count; k++) {
            const cutdg_box edge = {{data->domain[side], data->domain[side]}, {0, end}};
            shorten(&scales, cutdg_resolving_step(data->outer[side][k], edge, CUTDG_ALONG_T),
                    side ? "the right end's data" : "the left end's data");
        }
    return scales;
}

double cutdg_forcing_at_rest(const cutdg_data *data, int component, double end) {
    const cutdg_formula *source = data->owned.source[component];
    if (!source || data->stepping.lower != 0 || data->stepping.upper != 0)
        return 0;
    const cutdg_range found = cutdg_term_extremes(data, source, end, data->stepping, 1e-2).found;
    const double largest = fmax(-found.lower, found.upper);
    return isfinite(largest) ? largest : 0;
}
