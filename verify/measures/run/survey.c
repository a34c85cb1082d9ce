#include "measures/run/survey.h"
#include "core/support/progress.h"
#include "core/support/text.h"
#include "measures/run/means.h"
#include "problem/reference.h"
#include <float.h>
#include <gsl/gsl_integration.h>
#include <string.h>

enum {
    GAUSS_POINTS = 10,
    POINTS = GAUSS_POINTS + 2
};

/* The Gauss points, then both ends with no weight. */
typedef struct {
    double xi[POINTS], weight[POINTS]; /* the weights sum to 1 */
    double legendre[CUTDG_MAX_MODES][POINTS];
} quadrature;

/* The solution and the exact one where they are compared on one element. */
typedef struct {
    int count;
    const double *weight;
    double x[POINTS], u[CUTDG_MAX_VARIABLES][POINTS], exact[CUTDG_MAX_VARIABLES][POINTS];
} comparison;

static quadrature make_rule(void) {
    quadrature rule = {.xi = {[GAUSS_POINTS] = -1, 1}};
    gsl_integration_glfixed_table *table =
        cutdg_must(gsl_integration_glfixed_table_alloc(GAUSS_POINTS));
    for (size_t q = 0; q < GAUSS_POINTS; q++) {
        gsl_integration_glfixed_point(-1, 1, q, &rule.xi[q], &rule.weight[q], table);
        rule.weight[q] /= 2;
    }
    gsl_integration_glfixed_table_free(table);
    for (int k = 0; k <= CUTDG_MAX_DEGREE; k++) {
        double unit[CUTDG_MAX_MODES] = {0};
        unit[k] = 1;
        for (int q = 0; q < POINTS; q++)
            rule.legendre[k][q] = cutdg_legendre_value(k, unit, rule.xi[q]);
    }
    return rule;
}

/* Kept, as a search surveys thousands of tiny meshes. */
static const quadrature *error_rule(void) {
    static _Thread_local quadrature rule;
    if (rule.weight[0] == 0)
        rule = make_rule();
    return &rule;
}

static double size_of(cutdg_range range) {
    return fmax(-range.lower, range.upper);
}

/* A power of two near the size of the data, in units of which squares stay within range. */
static double unit_of(cutdg_range range) {
    return isnormal(size_of(range)) ? ldexp(1, ilogb(size_of(range))) : 1;
}

static void evaluate(const quadrature *rule, const cutdg_walk *walk, double u[POINTS]) {
    memset(u, 0, POINTS * sizeof *u);
    for (int k = walk->degree; k >= 0; k--)
        for (int q = 0; q < POINTS; q++)
            u[q] += walk->modes[k] * rule->legendre[k][q];
}

static void sample_polynomials(const cutdg_walk *walk, const cutdg_data *data, comparison *at) {
    const quadrature *rule = error_rule();
    const int components = walk->solution.components;
    at->count = POINTS;
    at->weight = rule->weight;
    for (int q = 0; q < POINTS; q++)
        at->x[q] = cutdg_element_point(&walk->element, rule->xi[q]);
    for (int q = 0; q < GAUSS_POINTS && data->interfaces.count; q++)
        at->x[q] = cutdg_walk_inside(walk, data, at->x[q]);
    if (components == 1)
        evaluate(rule, walk, at->u[0]);
    for (int q = 0; q < POINTS && components > 1; q++) {
        double variables[CUTDG_MAX_VARIABLES];
        cutdg_walk_variables(walk, data, rule->xi[q], variables);
        for (int v = 0; v < components; v++)
            at->u[v][q] = variables[v];
    }
}

static void sample_value(const cutdg_walk *walk, const cutdg_data *data, comparison *at) {
    static const double whole = 1;
    double variables[CUTDG_MAX_VARIABLES];
    cutdg_walk_mean_variables(walk, data, variables);
    at->count = 1;
    at->weight = &whole;
    at->x[0] = cutdg_walk_position(walk);
    for (int v = 0; v < walk->solution.components; v++)
        at->u[v][0] = variables[v];
}

/* Unless all variables are known there is no exact state, and each is averaged by itself. */
static void sample_exact_means(const cutdg_walk *walk, const cutdg_data *data, comparison *at) {
    const double left = walk->element.left, right = walk->element.right, t = walk->solution.time;
    const int components = walk->solution.components;
    bool whole_state = components > 1;
    for (int v = 0; v < components; v++)
        whole_state = whole_state && data->exacts[v].call;
    double conserved[CUTDG_MAX_VARIABLES], variables[CUTDG_MAX_VARIABLES];
    if (whole_state) {
        cutdg_cell_means(data, data->exacts, left, right, t, conserved);
        cutdg_law_to_variables(data->law, &data->law_data, at->x[0], conserved, variables);
    }
    for (int v = 0; v < components; v++)
        if (data->exacts[v].call)
            at->exact[v][0] =
                whole_state
                    ? variables[v]
                    : cutdg_cell_mean(data->exacts[v], size_of(data->ranges[v]), left, right, t);
}

static void sample_exact(const cutdg_walk *walk, const cutdg_data *data, comparison *at) {
    for (int q = 0; q < at->count; q++)
        for (int v = 0; v < walk->solution.components; v++) {
            const cutdg_function exact = data->exacts[v];
            if (exact.call)
                at->exact[v][q] = exact.call(at->x[q], walk->solution.time, exact.user);
        }
}

static void add_values(const cutdg_walk *walk, const comparison *at, int v, cutdg_survey *survey) {
    for (int q = 0; q < at->count; q++) {
        const double u = at->u[v][q];
        cutdg_range_include(&survey->points, u);
        if (!(fabs(u) <= survey->peak) && isfinite(survey->peak)) {
            survey->peak = fabs(u);
            survey->peak_x = cutdg_walk_position(walk);
        }
    }
}

/* An element's end is held against the exact solution from its own side, if that jumps there. */
static double exact_inside(const cutdg_walk *walk, const cutdg_data *data, const comparison *at,
                           int v, int q) {
    const double t = walk->solution.time, there = at->exact[v][q];
    const double blur = 64 * DBL_EPSILON * fmax(fabs(data->domain[0]), fabs(data->domain[1]));
    const double inset = fmin(blur, (walk->element.right - walk->element.left) / 2);
    const double x = cutdg_walk_inside(walk, data, at->x[q] - error_rule()->xi[q] * inset);
    const double inner = data->exacts[v].call(x, t, data->exacts[v].user);
    const bool jumps = data->exact_kind == CUTDG_EXACT_FINER ||
                       fabs(inner - there) > 1e-8 * fmax(fabs(inner), size_of(data->ranges[v]));
    return jumps && isfinite(there) ? inner : there;
}

/* Adds this element's share, with `l2` still squared and in the given unit. */
static cutdg_status add_errors(const cutdg_walk *walk, const cutdg_data *data, const comparison *at,
                               int v, double per_unit, cutdg_survey *survey, cutdg_error *error) {
    for (int q = 0; q < at->count; q++) {
        const double there = at->exact[v][q];
        const double exact = q < GAUSS_POINTS ? there : exact_inside(walk, data, at, v, q);
        survey->linf_two_sided = fmax(survey->linf_two_sided, fabs(at->u[v][q] - there));
        if (!isfinite(exact))
            return cutdg_data_exact_failure(data, v, at->x[q], walk->solution.time, error);
        const double miss = fabs(at->u[v][q] - exact), scaled = miss * per_unit;
        cutdg_range_include(&survey->exact, exact);
        survey->l1 += walk->length * at->weight[q] * miss;
        survey->l2 += walk->length * at->weight[q] * scaled * scaled;
        if (miss > survey->linf || isnan(miss))
            survey->linf = miss;
    }
    return CUTDG_OK;
}

/* A conserved quantity is as large as its flux can make it while a wave passes: the momentum of a
 * gas at rest counts as p / c. */
static void add_total_scales(const cutdg_walk *walk, const cutdg_data *data,
                             cutdg_survey *surveys) {
    const int count = walk->solution.components;
    const double x = cutdg_walk_position(walk), t = walk->solution.time;
    double state[CUTDG_MAX_VARIABLES], flux[CUTDG_MAX_VARIABLES], speeds[CUTDG_MAX_VARIABLES];
    cutdg_walk_mean(walk, data, state);
    cutdg_law_flux(data->law, &data->law_data, x, t, state, flux);
    cutdg_law_speeds(data->law, &data->law_data, x, t, state, speeds);
    const double fastest = fmax(fabs(speeds[0]), fabs(speeds[count - 1]));
    for (int c = 0; c < count; c++)
        surveys[c].total_scale += walk->length * fmax(fabs(state[c]), fabs(flux[c]) / fastest);
}

static cutdg_status add_element(const cutdg_walk *walk, const cutdg_data *data,
                                const double *per_unit, cutdg_survey *surveys, cutdg_error *error) {
    comparison at;
    (walk->solution.values == CUTDG_MODES ? sample_polynomials : sample_value)(walk, data, &at);
    (walk->solution.values == CUTDG_MEANS ? sample_exact_means : sample_exact)(walk, data, &at);
    for (int v = 0; v < walk->solution.components; v++) {
        add_values(walk, &at, v, &surveys[v]);
        if (data->exacts[v].call)
            CUTDG_TRY(add_errors(walk, data, &at, v, per_unit[v], &surveys[v], error));
    }
    if (data->law->system)
        add_total_scales(walk, data, surveys);
    return CUTDG_OK;
}

cutdg_status cutdg_solution_survey(const cutdg_solution *solution, const cutdg_data *data,
                                   cutdg_survey *surveys, cutdg_error *error) {
    double per_unit[CUTDG_MAX_VARIABLES] = {0};
    for (int v = 0; v < solution->components; v++) {
        const double start = data->exacts[v].call ? 0 : NAN;
        surveys[v] = (cutdg_survey){start, start, start, CUTDG_EMPTY_RANGE, CUTDG_EMPTY_RANGE, 0,
                                    NAN,   start, 0};
        per_unit[v] = 1 / unit_of(data->ranges[v]);
    }
    cutdg_progress progress = cutdg_progress_start("errors", solution->elements);
    cutdg_status status = CUTDG_OK;
    for (cutdg_walk walk = {.solution = *solution}; status == CUTDG_OK && cutdg_walk_next(&walk);) {
        status = add_element(&walk, data, per_unit, surveys, error);
        if (walk.visited % CUTDG_WALK_CHUNK == 0)
            cutdg_progress_update(&progress, walk.visited);
    }
    cutdg_progress_clear(&progress);
    for (int v = 0; v < solution->components; v++)
        surveys[v].l2 = sqrt(surveys[v].l2) / per_unit[v];
    return status;
}
