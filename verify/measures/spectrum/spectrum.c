/* The measures `spectrum` and `condition`. */
#include "core/input/bounds.h"
#include "core/support/pool.h"
#include "core/support/text.h"
#include "measures/run/run.h"
#include "measures/run/series.h"
#include "measures/spectrum/linear.h"
#include "problem/geometry.h"
#include <string.h>

enum {
    QUICK_UNKNOWNS = 1200,
    WHOLE_STEP_SLOWER = 3, /* its search for the limit costs as much as three times the unknowns */
    RAYS = 240,
    BISECTIONS = 30
};

/* The boundary of a stability region, as it is met along rays from z = -1. */
static json_t *region(size_t stepper) {
    json_t *boundary = json_object();
    for (int ray = 0; ray <= RAYS; ray++) {
        const double dx = cos(2 * M_PI * ray / RAYS), dy = sin(2 * M_PI * ray / RAYS);
        double radius = 0, stride = 1.0 / 32;
        for (int halvings = 0; halvings < BISECTIONS;)
            if (cutdg_stepper_amplification(stepper, (radius + stride) * dx - 1,
                                            (radius + stride) * dy) <= 1) {
                radius += stride;
            } else {
                stride /= 2;
                halvings++;
            }
        cutdg_result_append(boundary, "real", radius * dx - 1);
        cutdg_result_append(boundary, "imag", radius * dy);
    }
    return boundary;
}

/* The eigenvalues of a whole step are those of one step of Euler's method, in its region. */
static size_t stepper_for(const cutdg_spectrum *spectrum, size_t stepper) {
    if (spectrum->whole_step)
        cutdg_registry_find(CUTDG_STEPPERS, "euler", &stepper, NULL);
    return stepper;
}

/* A whole step's spectrum says nothing of other steppers. */
static bool speaks_of(const cutdg_problem *problem, const cutdg_spectrum *spectrum,
                      const char *name) {
    return !spectrum->whole_step ||
           strcmp(name, cutdg_solver_get_options(problem->solver)->stepper) == 0;
}

static json_t *eigenvalue_series(const cutdg_problem *problem, const cutdg_spectrum *spectrum) {
    json_t *series = json_object(), *regions = json_object();
    for (size_t i = 0; i < spectrum->count; i++) {
        cutdg_result_append(series, "real", spectrum->real[i]);
        cutdg_result_append(series, "imag", spectrum->imag[i]);
    }
    for (size_t s = 0; s < cutdg_registry_count(CUTDG_STEPPERS); s++) {
        const char *name = cutdg_registry_entry(CUTDG_STEPPERS, s).name;
        if (speaks_of(problem, spectrum, name))
            json_object_set_new(regions, name, region(stepper_for(spectrum, s)));
    }
    cutdg_result_number(series, "scale", problem->dt);
    json_object_set_new(series, "regions", regions);
    return series;
}

/* For each stepper, the largest |R(dt v)| over the eigenvalues v. */
static json_t *amplifications(const cutdg_problem *problem, const cutdg_spectrum *spectrum) {
    json_t *largest = json_object();
    for (size_t s = 0; s < cutdg_registry_count(CUTDG_STEPPERS); s++) {
        const char *name = cutdg_registry_entry(CUTDG_STEPPERS, s).name;
        if (!speaks_of(problem, spectrum, name))
            continue;
        const size_t stepper = stepper_for(spectrum, s);
        cutdg_range range = CUTDG_EMPTY_RANGE;
        for (size_t i = 0; i < spectrum->count; i++)
            cutdg_range_include(
                &range, cutdg_stepper_amplification(stepper, problem->dt * spectrum->real[i],
                                                    problem->dt * spectrum->imag[i]));
        cutdg_result_number(largest, name, range.upper);
    }
    return largest;
}

static json_t *describe_mass(const cutdg_problem *problem, double condition) {
    json_t *result = json_pack("{ss si sI sI so so}", "status", "ok", "degree",
                               cutdg_solver_get_options(problem->solver)->degree, "cells",
                               (json_int_t)problem->spec->mesh.cells, "unknowns",
                               (json_int_t)cutdg_solver_unknowns(problem->solver), "h",
                               cutdg_json_number(cutdg_mesh_h(problem->mesh)), "condition",
                               cutdg_json_number(condition));
    if (problem->spec->keep.mesh)
        json_object_set_new(result, "mesh", cutdg_series_mesh(problem->mesh));
    return result;
}

static void describe_state(const cutdg_linear *linear, json_t *result) {
    const cutdg_system *system = linear->problem.spec->data.law->system;
    json_t *state = cutdg_result_group(result, "state");
    for (int v = 0; v < (system ? system->count : 1); v++)
        cutdg_result_number(state, system ? system->variables[v] : "u", linear->variables[v]);
}

static void describe_spectrum(const cutdg_linear *linear, const cutdg_spectrum *spectrum,
                              json_t *result) {
    const cutdg_problem *problem = &linear->problem;
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    cutdg_result_number(result, "max_abs", spectrum->max_abs);
    cutdg_result_number(result, "max_real", spectrum->max_real);
    cutdg_put_text(result, "stepper", options->stepper);
    cutdg_result_number(result, "max_cfl", spectrum->max_cfl);
    cutdg_result_number(result, "mesh_cfl", spectrum->mesh_cfl);
    json_object_set_new(result, "weakly_unstable", json_boolean(spectrum->weakly_unstable));
    cutdg_result_number(result, "speed",
                        cutdg_law_is_uniform_advection(options->law) ? options->law_data.speed
                                                                     : spectrum->speed);
    json_object_set_new(result, "frozen", json_boolean(linear->frozen));
    if (linear->has_state)
        describe_state(linear, result);
    if (linear->closed)
        json_object_set_new(result, "made_periodic", json_true());
    if (spectrum->whole_step)
        json_object_set_new(result, "whole_step", json_true());
    cutdg_result_number(result, "cfl", problem->cfl);
    json_object_set_new(result, "amplification", amplifications(problem, spectrum));
    if (problem->spec->keep.eigenvalues)
        json_object_set_new(result, "eigenvalues", eigenvalue_series(problem, spectrum));
}

static cutdg_status check_size(double unknowns, int limit, cutdg_error *error) {
    if (unknowns <= limit)
        return CUTDG_OK;
    return CUTDG_FAIL(
        error, CUTDG_BAD_INPUT,
        "%.0f unknowns are over the limit of %d for a dense spectrum; use fewer cells "
        "(max_cfl hardly changes beyond 40), or 'cutdg measure condition' for the "
        "condition number alone",
        unknowns, limit);
}

/* Only a periodic mesh that is not uniform needs the whole matrix, and the QR iteration tells no
 * progress. */
static cutdg_status weigh_work(const cutdg_problem *problem, cutdg_error *error) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const size_t unknowns = cutdg_solver_unknowns(problem->solver);
    const bool cut = cutdg_mesh_elements(problem->mesh) != problem->spec->mesh.cells ||
                     problem->spec->mesh.has_boundary_cut;
    const int slower =
        cut && strcmp(options->treatment, "redistribution") == 0 ? WHOLE_STEP_SLOWER : 1;
    CUTDG_TRY(check_size((double)unknowns, CUTDG_MAX_SPECTRUM_UNKNOWNS / slower, error));
    if (unknowns * slower > QUICK_UNKNOWNS && (cut || options->law->depends.on_x) &&
        cutdg_mesh_periodic(problem->mesh) && !cutdg_pool_in_worker())
        fprintf(stderr, "cutdg: note: the eigenvalues of %zu unknowns may take minutes\n",
                unknowns);
    return CUTDG_OK;
}

static cutdg_status analyse(const cutdg_linear *linear, json_t **result, cutdg_error *error) {
    const cutdg_problem *problem = &linear->problem;
    if (problem->speed == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "a spectrum needs a speed other than 0");
    CUTDG_TRY(weigh_work(problem, error));
    double condition = NAN;
    CUTDG_TRY(cutdg_solver_condition(problem->solver, &condition, error));
    CUTDG_AUTO(cutdg_spectrum) spectrum = {0};
    CUTDG_TRY(cutdg_spectrum_compute_at_variables(problem->solver,
                                                  linear->has_state ? linear->variables : NULL,
                                                  problem->dt, &spectrum, error));
    *result = describe_mass(problem, condition);
    describe_spectrum(linear, &spectrum, *result);
    return CUTDG_OK;
}

static cutdg_status take_spectrum(const cutdg_settings *settings, json_t **result,
                                  cutdg_error *error) {
    /* Before anything is built, and again once the cut pieces are counted. */
    const double modes = cutdg_settings_number(settings, "degree") + 1;
    CUTDG_TRY(check_size((double)cutdg_settings_cells(settings) * modes,
                         CUTDG_MAX_SPECTRUM_UNKNOWNS, error));
    CUTDG_AUTO(cutdg_linear) linear = {0};
    CUTDG_TRY(cutdg_linear_new(settings, &linear, error));
    return analyse(&linear, result, error);
}

static cutdg_status take_condition(const cutdg_settings *settings, json_t **result,
                                   cutdg_error *error) {
    CUTDG_AUTO(cutdg_linear) linear = {0};
    CUTDG_TRY(cutdg_linear_new(settings, &linear, error));
    double condition = NAN;
    CUTDG_TRY(cutdg_solver_condition(linear.problem.solver, &condition, error));
    *result = describe_mass(&linear.problem, condition);
    return CUTDG_OK;
}

const cutdg_measure cutdg_measure_spectrum = {
    .name = "spectrum",
    .summary = "condition number, eigenvalues and the largest stable Courant number",
    .take = take_spectrum,
};

const cutdg_measure cutdg_measure_condition = {
    .name = "condition",
    .summary = "the condition number of the mass matrix alone, on a mesh of any size",
    .take = take_condition,
};
