#include "measures/limiters/image.h"
#include "core/numerics/range.h"
#include "core/support/text.h"
#include "measures/limiters/entrant.h"
#include "measures/run/run.h"
#include <stdlib.h>

const cutdg_image cutdg_images[] = {
    {"mirrored", .property = CUTDG_SYMMETRIC},
    {"u_smaller", CUTDG_SCALE_INVARIANT, .u_power = -40},
    {"u_larger", CUTDG_SCALE_INVARIANT, .u_power = 40},
    {"x_smaller", CUTDG_SCALE_INVARIANT, .x_power = -20},
    {"x_larger", CUTDG_SCALE_INVARIANT, .x_power = 20},
    {"u_shifted", CUTDG_SHIFT_INVARIANT, .u_shift = 4},
    {"x_shifted", CUTDG_SHIFT_INVARIANT, .x_shift = -1000.25},
    {0},
};

static bool is_mirror(const cutdg_image *image) {
    return image->property == CUTDG_SYMMETRIC;
}

void cutdg_image_modes(const cutdg_image *image, int degree, size_t count, const double *modes,
                       double *out) {
    const size_t each = (size_t)degree + 1;
    for (size_t first = 0; first < count; first += each)
        for (size_t k = 0; k < each; k++) {
            const double mode = ldexp(modes[first + k], image->u_power) + (k ? 0 : image->u_shift);
            if (is_mirror(image))
                out[count - each - first + k] = k % 2 ? -mode : mode;
            else
                out[first + k] = mode;
        }
}

double cutdg_image_difference(const cutdg_image *image, const cutdg_problem *problem,
                              const cutdg_problem *other) {
    const size_t elements = cutdg_mesh_elements(problem->mesh);
    const int degree = cutdg_solver_get_options(problem->solver)->degree;
    cutdg_range differences = {0, 0};
    for (size_t i = 0; i < elements; i++) {
        double own[CUTDG_MAX_MODES], expected[CUTDG_MAX_MODES], found[CUTDG_MAX_MODES];
        cutdg_solver_get(problem->solver, i, 1, own);
        cutdg_image_modes(image, degree, (size_t)degree + 1, own, expected);
        cutdg_solver_get(other->solver, is_mirror(image) ? elements - 1 - i : i, 1, found);
        for (int k = 0; k <= degree; k++)
            cutdg_range_include(&differences, fabs(expected[k] - found[k]));
    }
    return ldexp(differences.upper, -image->u_power);
}

static cutdg_status check_plain(const cutdg_settings *settings, cutdg_property property,
                                cutdg_error *error) {
    static const char *const others[] = {"boundary-cut", "cut-at", "cut-range", "left",
                                         "right",        "source", "interface"};
    bool plain = cutdg_settings_text(settings, "initial-modes") &&
                 cutdg_law_is_uniform_advection(cutdg_settings_law(settings)) &&
                 isfinite(cutdg_settings_number(settings, "speed"));
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        plain = plain && !cutdg_settings_text(settings, others[i]);
    return plain ? CUTDG_OK
                 : CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "the measure %s takes advection at a constant speed from "
                              "initial-modes, with no source or outer states, and with any cuts "
                              "listed in 'cuts'",
                              cutdg_properties[property].measure);
}

static void reflect_cuts(const cutdg_settings *settings, json_t *strings) {
    size_t count = 0;
    CUTDG_AUTOFREE double *pairs = cutdg_settings_numbers(settings, "cuts", &count);
    const double last = cutdg_settings_number(settings, "cells") - 1;
    for (size_t i = 0; i < count; i += 2) {
        const char *before = i ? json_string_value(json_object_get(strings, "cuts")) : "";
        cutdg_put(strings, "cuts", "%s%s%.0f:%.17g", before, i ? "," : "", last - pairs[i],
                  -pairs[i + 1]);
    }
}

/* The speed grows with the unit of x, so that times stay as they are. The modes fit the mesh. */
static json_t *image_settings(const cutdg_image *image, const cutdg_settings *settings) {
    json_t *strings = cutdg_settings_json(settings);
    json_object_del(strings, "exact");
    const double speed = ldexp(cutdg_settings_number(settings, "speed"), image->x_power);
    cutdg_put_shortest(strings, "speed", is_mirror(image) ? -speed : speed);
    if (is_mirror(image) && cutdg_settings_text(settings, "cuts"))
        reflect_cuts(settings, strings);
    size_t count = 0;
    CUTDG_AUTOFREE double *ends = cutdg_settings_numbers(settings, "domain", &count);
    cutdg_put(strings, "domain", "%.17g,%.17g", ldexp(ends[0], image->x_power) + image->x_shift,
              ldexp(ends[1], image->x_power) + image->x_shift);
    CUTDG_AUTOFREE double *modes = cutdg_settings_numbers(settings, "initial-modes", &count);
    CUTDG_AUTOFREE double *mapped = cutdg_must(calloc(count, sizeof *mapped));
    const int degree = (int)cutdg_settings_number(settings, "degree");
    cutdg_image_modes(image, degree, count, modes, mapped);
    cutdg_put_modes(strings, degree, mapped, count);
    return strings;
}

/* Runs the image of a problem. The difference is NaN if it diverges. Free `other` in any case. */
static cutdg_status run_image(const cutdg_image *image, const cutdg_problem *problem,
                              cutdg_problem *other, double *difference, cutdg_error *error) {
    json_auto_t *strings = image_settings(image, problem->spec->settings);
    const cutdg_status status = cutdg_problem_of(strings, other, error);
    const bool finished =
        status == CUTDG_OK &&
        (other->reached == 0 || cutdg_problem_advance(other, other->reached, 0, NULL) == CUTDG_OK);
    *difference = finished ? cutdg_image_difference(image, problem, other) : NAN;
    return status;
}

double *cutdg_image_furthest(cutdg_property property, const cutdg_problem *problem) {
    const size_t count = cutdg_solver_unknowns(problem->solver);
    CUTDG_AUTOFREE double *found = cutdg_must(calloc(count, sizeof *found));
    double *furthest = NULL, most = -1;
    for (const cutdg_image *image = cutdg_images; image->name; image++) {
        CUTDG_AUTO(cutdg_problem) other = {0};
        double difference = NAN;
        if (image->property == property)
            (void)run_image(image, problem, &other, &difference, NULL);
        if (difference > most) {
            const cutdg_image back = {NULL, property, -image->u_power, .u_shift = -image->u_shift};
            furthest = furthest ? furthest : cutdg_must(calloc(count, sizeof *furthest));
            cutdg_solver_get(other.solver, 0, cutdg_mesh_elements(other.mesh), found);
            cutdg_image_modes(&back, problem->spec->scheme.degree, count, found, furthest);
            most = difference;
        }
    }
    return furthest;
}

static cutdg_status add_differences(cutdg_property property, const cutdg_problem *problem,
                                    json_t *result, cutdg_error *error) {
    json_t *each = json_object();
    json_object_set_new(result, "images", each);
    cutdg_range all = {0, cutdg_result_status(result, NULL) == CUTDG_OK ? 0 : NAN};
    for (const cutdg_image *image = cutdg_images; image->name; image++) {
        double difference;
        if (image->property != property)
            continue;
        CUTDG_AUTO(cutdg_problem) other = {0};
        CUTDG_TRY(run_image(image, problem, &other, &difference, error));
        cutdg_result_number(each, image->name, difference);
        cutdg_range_include(&all, difference);
    }
    cutdg_result_number(result, "difference", all.upper);
    return CUTDG_OK;
}

static cutdg_status take(cutdg_property property, const cutdg_settings *settings, json_t **result,
                         cutdg_error *error) {
    CUTDG_TRY(check_plain(settings, property, error));
    CUTDG_AUTO(cutdg_problem) problem = {0};
    CUTDG_TRY(cutdg_problem_new(settings, &problem, error));
    json_auto_t *own = NULL;
    CUTDG_TRY(cutdg_problem_run_with(&problem, NULL, &own, error));
    CUTDG_TRY(add_differences(property, &problem, own, error));
    *result = json_incref(own);
    return CUTDG_OK;
}

static cutdg_status mirror(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return take(CUTDG_SYMMETRIC, settings, result, error);
}

static cutdg_status scaled(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return take(CUTDG_SCALE_INVARIANT, settings, result, error);
}

static cutdg_status shifted(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return take(CUTDG_SHIFT_INVARIANT, settings, result, error);
}

const cutdg_measure cutdg_measure_mirror = {
    .name = "mirror",
    .summary = "one run from initial-modes, and its difference from its mirror image",
    .take = mirror,
};

const cutdg_measure cutdg_measure_scaled = {
    .name = "scaled",
    .summary = "the same beside the run in other units of u and of x",
    .take = scaled,
};

const cutdg_measure cutdg_measure_shifted = {
    .name = "shifted",
    .summary = "the same beside the run with u or x shifted",
    .take = shifted,
};
