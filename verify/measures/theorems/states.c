#include "measures/theorems/states.h"
#include "core/input/law.h"
#include "core/support/text.h"
#include "measures/run/measure.h"
#include "problem/geometry.h"
#include <stdlib.h>

/* Hundreds of states are drawn, and the theorems do not depend on the size of the mesh. */
#define MOST_CELLS 10000

cutdg_status cutdg_states_measure(const cutdg_settings *settings, cutdg_states_study *study,
                                  json_t **result, cutdg_error *error) {
    const cutdg_law *law = cutdg_settings_law(settings);
    for (int c = 0; c < cutdg_law_components(law); c++)
        if (cutdg_settings_text(settings, cutdg_source_key(law, c).text))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "this measure is for a law without a source; set %s to none",
                              cutdg_source_key(law, c).text);
    if (cutdg_settings_cells(settings) > MOST_CELLS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this measure has a limit of %d cells; a few dozen show as much",
                          MOST_CELLS);
    cutdg_states states;
    CUTDG_TRY(cutdg_problem_new(settings, &states.problem, error));
    states.options = cutdg_solver_get_options(states.problem.solver);
    states.elements = cutdg_mesh_elements(states.problem.mesh);
    states.each = (size_t)states.options->degree + 1;
    states.components = (size_t)cutdg_law_components(law);
    const size_t unknowns = cutdg_solver_unknowns(states.problem.solver);
    states.modes = cutdg_must(calloc(unknowns, sizeof *states.modes));
    states.rate = cutdg_must(calloc(unknowns, sizeof *states.rate));
    states.random = cutdg_must(gsl_rng_alloc(gsl_rng_mt19937));
    /* GSL replaces a seed of 0 by 4357 before it drops the bits from 32 on. */
    gsl_rng_set(states.random, states.problem.spec->mesh.seed | 1UL << 32);
    cutdg_solver_get(states.problem.solver, 0, states.elements, states.modes);

    json_auto_t *found = cutdg_must(json_pack("{ss}", "status", "ok"));
    const cutdg_status status = study(&states, found, error);
    if (status == CUTDG_OK)
        *result = json_incref(found);
    gsl_rng_free(states.random);
    free(states.modes);
    free(states.rate);
    cutdg_problem_free(&states.problem);
    return status;
}

static double half_range(const cutdg_states *states) {
    const double half = (states->options->upper - states->options->lower) / 2;
    return half > 0 ? half : 1;
}

static double draw_offset(cutdg_states *states) {
    return half_range(states) * (2 * gsl_rng_uniform(states->random) - 1);
}

static double draw_value(cutdg_states *states) {
    return (states->options->lower + states->options->upper) / 2 + draw_offset(states);
}

/* A polynomial from `left` to `right`, which at degree 0 are equal. */
static void draw_polynomial(cutdg_states *states, double left, double right, double *modes) {
    modes[0] = (right + left) / 2;
    modes[1] = (right - left) / 2;
    for (size_t k = 2; k < states->each; k++) {
        modes[k] = draw_offset(states) / (double)(k * k);
        modes[k % 2] -= modes[k];
    }
}

static double *row_of(const cutdg_states *states, size_t element, size_t component) {
    return states->modes + (element * states->components + component) * states->each;
}

static void spread(cutdg_states *states, size_t component, cutdg_patch patch,
                   const double *polynomial) {
    const cutdg_mesh *mesh = states->problem.mesh;
    double length = 0, start = 0;
    for (size_t i = 0; i < patch.count; i++)
        length += cutdg_mesh_element(mesh, (patch.first + i) % states->elements).size;
    for (size_t i = 0; i < patch.count; i++) {
        const size_t element = (patch.first + i) % states->elements;
        const double size = cutdg_mesh_element(mesh, element).size;
        cutdg_legendre_transfer(states->options->degree, polynomial,
                                (2 * start + size) / length - 1, size / length,
                                row_of(states, element, component));
        start += size;
    }
}

static void draw_component(cutdg_states *states, size_t component, double roughness) {
    const cutdg_mesh *mesh = states->problem.mesh;
    const cutdg_solver *solver = states->problem.solver;
    const size_t first = cutdg_solver_patch(solver, 0).first;
    const double seam = draw_value(states);
    double left = seam;
    for (size_t done = 0; done < states->elements;) {
        const cutdg_patch patch = cutdg_solver_patch(solver, (first + done) % states->elements);
        done += patch.count;
        const bool closes = done == states->elements || states->each == 1;
        const double right = closes ? seam : draw_value(states);
        double polynomial[CUTDG_MAX_MODES];
        draw_polynomial(states, left, right, polynomial);
        spread(states, component, patch, polynomial);
        left = right;
    }
    /* Mode k of a small piece goes with size^k, or its derivatives would dwarf all else. */
    for (size_t element = 0; element < states->elements; element++) {
        const double size = cutdg_mesh_element(mesh, element).size;
        for (size_t k = 0; k < states->each; k++)
            row_of(states, element, component)[k] +=
                roughness * draw_offset(states) * pow(size / 2, (double)k);
    }
}

void cutdg_states_draw(cutdg_states *states, double roughness) {
    for (size_t c = 0; c < states->components; c++)
        draw_component(states, c, roughness);
}

bool cutdg_states_step(cutdg_states *states, json_t *result) {
    const cutdg_problem *problem = &states->problem;
    cutdg_error cause;
    if (cutdg_problem_advance(problem, problem->end, 1, &cause) != CUTDG_OK) {
        cutdg_put_text(result, "status", "diverged");
        cutdg_put_text(result, "message", cause.message);
        return false;
    }
    cutdg_solver_get(problem->solver, 0, states->elements, states->modes);
    return true;
}

double cutdg_states_mass(const cutdg_states *states, const double *modes, size_t element) {
    const cutdg_mesh *mesh = states->problem.mesh;
    return cutdg_mesh_h(mesh) * cutdg_mesh_element(mesh, element).size *
           modes[element * states->each];
}

double cutdg_larger(double a, double b) {
    return a > b || isnan(a) ? a : b;
}

void cutdg_put_number(json_t *result, const char *group, const char *key, double value) {
    cutdg_result_number(cutdg_result_group(result, group), key, value);
}
