#include "laws/physics.h"
#include "laws/vectorised.h"
#include <string.h>

/* Below this fraction of the data's scale, a density or a depth is round-off. */
static const double emptiness = 1e-14;

static const double flux_noise = 1e-15, speed_noise = 1e-8;

const cutdg_law_data cutdg_default_law_data = {
    .speed = 1, .gas_gamma = CUTDG_GAS_GAMMA, .gravity = CUTDG_GRAVITY};

/* A law of point functions is called through these two, with its wave as data->user. */
static void flux_by_points(const cutdg_points *points, const cutdg_law_data *data,
                           double *const *out) {
    const cutdg_physics *physics = data->user;
    for (size_t i = 0; i < points->count; i++)
        out[0][i] = physics->law->flux(points->u[0][i], &physics->data);
}

static double difference_quotient(const cutdg_physics *physics, double u) {
    double (*const flux)(double, const cutdg_law_data *) = physics->law->flux;
    const double step = 6e-6 * fmax(fabs(u), 1e-2 * physics->scale);
    const double below = flux(u - step, &physics->data), above = flux(u + step, &physics->data);
    if (isfinite(below) && isfinite(above))
        return (above - below) / ((u + step) - (u - step));
    /* At the edge of where f is defined, as for u^1.5 at 0. */
    const double here = flux(u, &physics->data);
    return (isfinite(above) ? above - here : here - below) / step;
}

static void speeds_by_points(const cutdg_points *points, const cutdg_law_data *data,
                             double *const *out) {
    const cutdg_physics *physics = data->user;
    for (size_t i = 0; i < points->count; i++)
        out[0][i] = physics->law->wave_speed
                        ? physics->law->wave_speed(points->u[0][i], &physics->data)
                        : difference_quotient(physics, points->u[0][i]);
}

/* A caller may have copied a built-in law and replaced its point functions. */
static bool has_own_rows(const cutdg_law *law) {
    const cutdg_law *const built_in[] = {&cutdg_law_advection, &cutdg_law_burgers,
                                         &cutdg_law_buckley_leverett};
    for (size_t i = 0; i < sizeof built_in / sizeof(const cutdg_law *); i++)
        if (law->flux_rows == built_in[i]->flux_rows)
            return law->flux == built_in[i]->flux && law->wave_speed == built_in[i]->wave_speed;
    return law->flux_rows;
}

cutdg_flux_form cutdg_law_form(const cutdg_law *law) {
    return law == &cutdg_law_advection ? CUTDG_FLUX_PROPORTIONAL
           : law == &cutdg_law_burgers ? CUTDG_FLUX_HALF_SQUARE
                                       : CUTDG_FLUX_GENERAL;
}

static void take_terms(cutdg_physics *physics, const cutdg_law *law, cutdg_law_data data,
                       double lower, double upper) {
    const double size = fmax(-lower, upper);
    physics->law = law;
    physics->data = data;
    physics->components = cutdg_law_components(law);
    physics->range[0] = lower;
    physics->range[1] = upper;
    physics->scale = size > 0 ? size : 1;
    if (has_own_rows(law)) {
        physics->flux = (cutdg_term){.rows = law->flux_rows, .data = data, .depends = law->depends};
        physics->speeds =
            (cutdg_term){.rows = law->speed_rows, .data = data, .depends = law->depends};
    } else {
        physics->flux = (cutdg_term){.rows = flux_by_points, .data.user = physics};
        physics->speeds = (cutdg_term){.rows = speeds_by_points, .data.user = physics};
    }
    if (law->system) {
        physics->variables = physics->derived = physics->speed_bound = physics->flux;
        physics->outer_speeds = physics->speeds;
        physics->outer_speeds.rows =
            law->system->outer_speeds ? law->system->outer_speeds : law->speed_rows;
        physics->last_speed = law->system->outer_speeds ? 1 : law->system->count - 1;
        physics->variables.rows = law->system->to_variables;
        physics->derived.rows = law->system->to_derived;
        physics->speed_bound.rows = law->system->max_speed;
    }
    physics->flux.slope = law->system ? NULL : &physics->speeds;
}

/* Unlimited solutions overshoot, so surveys reach this far beyond the data. */
static double margin(const cutdg_physics *physics) {
    return physics->range[1] > physics->range[0] ? 2 * (physics->range[1] - physics->range[0])
                                                 : physics->scale;
}

void cutdg_physics_find_edges(const cutdg_physics *physics, cutdg_term *term,
                              const double domain[2]) {
    const int places = term->depends.on_x ? 5 : 1;
    /* A source may take the solution far from its data, as down to 0. */
    const double reach = fmax(margin(physics), 2 * physics->scale);
    for (int i = 0; i < places; i++) {
        const double x = domain[0] + (domain[1] - domain[0]) * (i + 0.5) / places;
        const cutdg_place place = cutdg_term_place(term, x, 0);
        cutdg_term_find_edges(term, &place, physics->range[0], physics->range[1], reach);
    }
}

/* Linear laws have no turns, wherever they are. */
static void survey(const cutdg_physics *physics, cutdg_curve *curve, const cutdg_place *place,
                   const cutdg_turns *known) {
    cutdg_curve_survey(curve, place, physics->law->linear ? &(const cutdg_turns){0} : known,
                       physics->range[0] - margin(physics), physics->range[1] + margin(physics));
}

/* Of a wave that has its terms alone. */
static double max_speed(const cutdg_physics *physics, const cutdg_place *place) {
    enum {
        ROWS = 8
    };
    const double lower = physics->range[0], upper = physics->range[1];
    const cutdg_law *law = physics->law;
    cutdg_curve curve = cutdg_curve_unsurveyed(&physics->speeds, speed_noise, lower, upper);
    if (law->linear || (law->speed_turns && !cutdg_law_varies(law)))
        survey(physics, &curve, place, law->speed_turns);
    for (int row = 0; row < ROWS && curve.surveyed[0] > lower; row++) {
        double u[CUTDG_ROW], f[CUTDG_ROW];
        for (int i = 0; i < CUTDG_ROW; i++) {
            const double share = (double)(row * (CUTDG_ROW - 1) + i) / (ROWS * (CUTDG_ROW - 1));
            u[i] = share < 1 ? lower + (upper - lower) * share : upper;
        }
        cutdg_term_values(&physics->flux, place, CUTDG_ROW, u, f);
        for (int i = 0; i < CUTDG_ROW; i++)
            if (!isfinite(f[i]))
                return NAN;
    }
    const cutdg_extremes speeds = cutdg_curve_extremes(&curve, place, lower, upper);
    return cutdg_greater(fabs(speeds.least), fabs(speeds.greatest));
}

void cutdg_physics_init(cutdg_physics *physics, const cutdg_law *law, cutdg_law_data data,
                        double lower, double upper, const double domain[2]) {
    *physics = (cutdg_physics){.max_speed = NAN,
                               .speed_is_measured = law->system || cutdg_law_varies(law)};
    for (int c = 0; law->system && c < law->system->count + law->system->derived; c++)
        physics->has_positive |= law->system->positive[c];
    physics->has_amount = cutdg_law_has_amount(law);
    for (int v = 1; law->system && v < law->system->count && law->system->conserved[0]; v++)
        physics->has_amount |= law->system->positive[v] && law->system->variables[v] &&
                               !strcmp(law->system->variables[v], law->system->conserved[0]);
    physics->may_break_down = physics->has_positive || (law->system && law->system->check);
    data.empty = data.empty > 0 ? data.empty : emptiness * fmax(-lower, upper);
    take_terms(physics, law, data, lower, upper);
    if (law->system)
        return;
    const cutdg_place anywhere = {0};
    if (!physics->speed_is_measured)
        physics->max_speed = max_speed(physics, &anywhere);
    if (!law->linear)
        cutdg_physics_find_edges(physics, &physics->flux, domain);
    physics->speeds.has_edge = physics->flux.has_edge;
    memcpy(physics->speeds.defined, physics->flux.defined, sizeof physics->flux.defined);
    physics->outer_speeds = physics->speeds;
    physics->flux_curve = cutdg_curve_unsurveyed(&physics->flux, flux_noise, lower, upper);
    physics->speed_curve = cutdg_curve_unsurveyed(&physics->speeds, speed_noise, lower, upper);
    if (law->linear || !cutdg_law_varies(law)) {
        survey(physics, &physics->flux_curve, &anywhere, law->flux_turns);
        survey(physics, &physics->speed_curve, &anywhere, law->speed_turns);
    }
}

cutdg_curve cutdg_physics_curve_at(const cutdg_physics *physics, const cutdg_place *place) {
    cutdg_curve curve = physics->flux_curve;
    if (!physics->law->depends.on_t)
        survey(physics, &curve, place, NULL);
    return curve;
}

double cutdg_physics_speed(const cutdg_physics *physics, double u) {
    return cutdg_term_value(&physics->speeds, &(const cutdg_place){0}, u);
}

void cutdg_physics_apply(const cutdg_physics *physics, cutdg_row_function *function,
                         const cutdg_place *place, const double *u, int outputs, double *out) {
    double *rows[2 * CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES];
    for (int i = 0; i < outputs; i++)
        rows[i] = &out[i];
    cutdg_points point;
    cutdg_point_set(&point, place, physics->components, u);
    function(&point, &physics->data, rows);
}

void cutdg_physics_term_at(const cutdg_physics *physics, const cutdg_term *term,
                           const cutdg_place *place, const double *u, double *out) {
    cutdg_points point;
    cutdg_point_set(&point, place, physics->components, u);
    double *rows[CUTDG_MAX_VARIABLES] = {0};
    for (int c = 0; c < physics->components; c++)
        rows[c] = &out[c];
    cutdg_term_rows(term, &point, rows);
}

cutdg_fields cutdg_physics_fields(const cutdg_physics *physics, const cutdg_place *place,
                                  const double *u) {
    cutdg_fields fields; /* only what the law has is set, which is quicker than clearing it all */
    fields.to[0] = fields.from[0] = 1;
    cutdg_physics_term_at(physics, &physics->speeds, place, u, fields.speeds);
    if (!physics->law->system)
        return fields;
    const int entries = physics->components * physics->components;
    double both[2 * CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES];
    cutdg_physics_apply(physics, physics->law->system->fields, place, u, 2 * entries, both);
    memcpy(fields.to, both, sizeof(double) * entries);
    memcpy(fields.from, both + entries, sizeof(double) * entries);
    return fields;
}

void cutdg_fields_solve(int n, double *matrix, double *vector) {
    for (int k = 0; k < n; k++) {
        int pivot = k;
        for (int i = k + 1; i < n; i++)
            pivot = fabs(matrix[i * n + k]) > fabs(matrix[pivot * n + k]) ? i : pivot;
        for (int j = n; j >= k; j--) {
            double *const own = j < n ? &matrix[k * n + j] : &vector[k];
            double *const best = j < n ? &matrix[pivot * n + j] : &vector[pivot];
            const double kept = *own;
            *own = *best;
            *best = kept;
        }
        for (int i = 0; i < n; i++) {
            const double factor = i == k ? 0 : matrix[i * n + k] / matrix[k * n + k];
            for (int j = k; j < n; j++)
                matrix[i * n + j] -= factor * matrix[k * n + j];
            vector[i] -= factor * vector[k];
        }
    }
    for (int k = 0; k < n; k++)
        vector[k] /= matrix[k * n + k];
}

void cutdg_physics_variables(const cutdg_physics *physics, const cutdg_place *place,
                             const double *u, double *variables) {
    const cutdg_system *system = physics->law->system;
    cutdg_physics_apply(physics, system->to_variables, place, u, system->count, variables);
    if (system->derived)
        cutdg_physics_apply(physics, system->to_derived, place, u, system->derived,
                            variables + system->count);
}

int cutdg_physics_negative(const cutdg_physics *physics, const cutdg_place *place,
                           const double *u) {
    if (!physics->has_positive)
        return -1;
    double variables[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_variables(physics, place, u, variables);
    for (int c = 0; c < physics->components + physics->law->system->derived; c++)
        if (variables[c] < 0 && physics->law->system->positive[c] &&
            variables[c] < (c || !cutdg_law_has_amount(physics->law) ? 0 : -physics->data.empty))
            return c;
    return -1;
}

/* The functions of law.h. */

double cutdg_law_max_speed_at(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                              double lower, double upper) {
    if (law->system)
        return NAN;
    cutdg_physics physics;
    take_terms(&physics, law, *data, lower, upper);
    const cutdg_place place = cutdg_term_place(&physics.flux, x, t);
    return max_speed(&physics, &place);
}

double cutdg_law_max_speed(const cutdg_law *law, const cutdg_law_data *data, double lower,
                           double upper) {
    return cutdg_law_max_speed_at(law, data, 0, 0, lower, upper);
}

static void term_at(bool speeds, const cutdg_law *law, const cutdg_law_data *data, double x,
                    double t, const double *u, double *out) {
    cutdg_physics physics;
    take_terms(&physics, law, *data, 0, 0);
    const cutdg_place place = cutdg_term_place(&physics.flux, x, t);
    cutdg_physics_term_at(&physics, speeds ? &physics.speeds : &physics.flux, &place, u, out);
}

void cutdg_law_flux(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                    const double *conserved, double *flux) {
    term_at(false, law, data, x, t, conserved, flux);
}

void cutdg_law_speeds(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                      const double *conserved, double *speeds) {
    term_at(true, law, data, x, t, conserved, speeds);
}

double cutdg_law_speed_bound(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                             const double *conserved) {
    const int n = cutdg_law_components(law);
    double speeds[CUTDG_MAX_VARIABLES] = {0};
    if (law->system && law->system->max_speed) {
        cutdg_row_at(law->system->max_speed, &law->depends, data, x, t, n, conserved, 1, speeds);
        return speeds[0];
    }
    cutdg_law_speeds(law, data, x, t, conserved, speeds);
    return cutdg_greater(fabs(speeds[0]), fabs(speeds[n - 1]));
}

bool cutdg_law_holds(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                     const double *conserved, cutdg_error *why) {
    if (!law->system || !law->system->check)
        return true;
    const cutdg_place place =
        cutdg_term_place(&(cutdg_term){.data = *data, .depends = law->depends}, x, t);
    cutdg_points point;
    cutdg_point_set(&point, &place, law->system->count, conserved);
    return law->system->check(&point, data, why) == 1;
}

static void convert(cutdg_row_function *function, const cutdg_law *law, const cutdg_law_data *data,
                    double x, const double *from, double *to) {
    const int count = cutdg_law_components(law);
    double result[CUTDG_MAX_VARIABLES] = {from[0]};
    if (function)
        cutdg_row_at(function, &law->depends, data, x, 0, count, from, count, result);
    memcpy(to, result, sizeof(double) * count);
}

void cutdg_law_to_variables(const cutdg_law *law, const cutdg_law_data *data, double x,
                            const double *conserved, double *variables) {
    convert(law->system ? law->system->to_variables : NULL, law, data, x, conserved, variables);
}

void cutdg_law_to_conserved(const cutdg_law *law, const cutdg_law_data *data, double x,
                            const double *variables, double *conserved) {
    convert(law->system ? law->system->to_conserved : NULL, law, data, x, variables, conserved);
}
