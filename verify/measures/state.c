#include "measures/state.h"
#include "support/progress.h"
#include "support/text.h"
#include <gsl/gsl_integration.h>
#include <string.h>

enum {
    GAUSS_POINTS = 10,
    POINTS = GAUSS_POINTS + 2
};

bool cutdg_walk_next(cutdg_walk *walk) {
    const cutdg_problem *problem = walk->problem;
    const size_t index = walk->visited, left = cutdg_mesh_elements(problem->mesh) - index;
    if (!left)
        return false;
    const size_t place = index % CUTDG_WALK_CHUNK;
    if (!place) {
        walk->degree = cutdg_solver_get_options(problem->solver)->degree;
        cutdg_solver_get(problem->solver, index, left < CUTDG_WALK_CHUNK ? left : CUTDG_WALK_CHUNK,
                         walk->chunk);
    }
    walk->element = cutdg_mesh_element(problem->mesh, index);
    walk->modes = walk->chunk + place * (size_t)(walk->degree + 1);
    walk->visited++;
    return true;
}

double cutdg_element_point(const cutdg_element *element, double xi) {
    return xi == 1 ? element->right
                   : element->left + (1 + xi) / 2 * (element->right - element->left);
}

/* The Gauss points, then both ends with no weight. */
typedef struct {
    double xi[POINTS], weight[POINTS]; /* the weights sum to 1 */
    double legendre[CUTDG_MAX_MODES][POINTS];
    double per_unit;
} quadrature;

static quadrature error_rule(void) {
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

static void evaluate(const quadrature *rule, const cutdg_walk *walk, double u[POINTS]) {
    memset(u, 0, POINTS * sizeof *u);
    for (int k = walk->degree; k >= 0; k--)
        for (int q = 0; q < POINTS; q++)
            u[q] += walk->modes[k] * rule->legendre[k][q];
}

/* A power of two near the size of the data, in units of which squares stay within range. */
static double unit_of(const cutdg_problem *problem) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const double size = fmax(-options->lower, options->upper);
    return isnormal(size) ? ldexp(1, ilogb(size)) : 1;
}

/* Adds this element's share, with `l2` still squared and in the rule's unit. */
static cutdg_status add_errors(const quadrature *rule, const cutdg_walk *walk,
                               const double u[POINTS], cutdg_survey *survey, cutdg_error *error) {
    const cutdg_problem *problem = walk->problem;
    const double t = cutdg_solver_history(problem->solver)->time;
    const double length = walk->element.size * cutdg_mesh_h(problem->mesh);
    for (int q = 0; q < POINTS; q++) {
        const double x = cutdg_element_point(&walk->element, rule->xi[q]);
        const double exact = problem->exact.call(x, t, problem->exact.user);
        if (!isfinite(exact))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "the value is not finite at x = %.6g, t = %.6g", x, t);
        const double miss = fabs(u[q] - exact), scaled = miss * rule->per_unit;
        cutdg_range_include(&survey->exact, exact);
        survey->l1 += length * rule->weight[q] * miss;
        survey->l2 += length * rule->weight[q] * scaled * scaled;
        if (miss > survey->linf || isnan(miss))
            survey->linf = miss;
    }
    return CUTDG_OK;
}

cutdg_status cutdg_state_survey(const cutdg_problem *problem, cutdg_survey *survey,
                                cutdg_error *error) {
    static _Thread_local quadrature rule; /* kept, as a search surveys thousands of tiny meshes */
    if (rule.per_unit == 0)
        rule = error_rule();
    rule.per_unit = 1 / unit_of(problem);
    const double start = problem->exact.call ? 0 : NAN;
    *survey = (cutdg_survey){start, start, start, CUTDG_EMPTY_RANGE, CUTDG_EMPTY_RANGE, 0, NAN};
    cutdg_progress progress = cutdg_progress_start("errors", cutdg_mesh_elements(problem->mesh));
    cutdg_status status = CUTDG_OK;
    for (cutdg_walk walk = {.problem = problem}; status == CUTDG_OK && cutdg_walk_next(&walk);) {
        double u[POINTS];
        evaluate(&rule, &walk, u);
        for (int q = 0; q < POINTS; q++) {
            cutdg_range_include(&survey->points, u[q]);
            if (!(fabs(u[q]) <= survey->peak) && isfinite(survey->peak)) {
                survey->peak = fabs(u[q]);
                survey->peak_x = cutdg_element_point(&walk.element, 0);
            }
        }
        if (problem->exact.call)
            status = add_errors(&rule, &walk, u, survey, error);
        if (walk.visited % CUTDG_WALK_CHUNK == 0)
            cutdg_progress_update(&progress, walk.visited);
    }
    cutdg_progress_clear(&progress);
    survey->l2 = sqrt(survey->l2) / rule.per_unit;
    return status;
}

static double patch_mean(const cutdg_problem *problem, cutdg_patch patch) {
    double mass = 0, size = 0;
    for (size_t i = 0; i < patch.count; i++) {
        const size_t index = (patch.first + i) % cutdg_mesh_elements(problem->mesh);
        const double piece = cutdg_mesh_element(problem->mesh, index).size;
        double modes[CUTDG_MAX_MODES];
        cutdg_solver_get(problem->solver, index, 1, modes);
        mass += piece * modes[0];
        size += piece;
    }
    return mass / size;
}

cutdg_range cutdg_state_means(const cutdg_problem *problem) {
    const bool macro = !strcmp(cutdg_solver_get_options(problem->solver)->cut_limiting, "macro");
    cutdg_range means = CUTDG_EMPTY_RANGE;
    for (cutdg_walk walk = {.problem = problem}; cutdg_walk_next(&walk);) {
        const cutdg_patch patch =
            macro ? cutdg_mesh_patch(problem->mesh, walk.visited - 1) : (cutdg_patch){.count = 1};
        cutdg_range_include(&means, patch.count > 1 ? patch_mean(problem, patch) : walk.modes[0]);
    }
    return means;
}
