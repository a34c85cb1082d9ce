#include "measures/limiters/sketch.h"
#include "core/support/text.h"
#include "measures/limiters/cells.h"
#include "measures/limiters/entrant.h"
#include "measures/limiters/image.h"
#include <stdlib.h>
#include <string.h>

enum {
    DRAWN_POINTS = 9
};

/* `stride` is the number of modes in an element. */
static double judged_mean(const cutdg_problem *problem, const double *modes, size_t stride,
                          size_t element) {
    const bool merged = cutdg_cells_are_patches(cutdg_solver_get_options(problem->solver));
    const cutdg_patch patch =
        merged ? cutdg_mesh_patch(problem->mesh, element) : (cutdg_patch){element, 1};
    double mass = 0, size = 0;
    for (size_t i = 0; i < patch.count; i++) {
        const size_t index = (patch.first + i) % cutdg_mesh_elements(problem->mesh);
        const double piece = cutdg_mesh_element(problem->mesh, index).size;
        mass += piece * modes[index * stride];
        size += piece;
    }
    return mass / size;
}

/* The first component of the solver's state; or of these modes on its mesh, which are freed. */
static json_t *state_json(const cutdg_problem *problem, double *modes) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const size_t count = cutdg_mesh_elements(problem->mesh);
    const size_t stride = cutdg_solver_unknowns(problem->solver) / count;
    if (!modes) {
        modes = cutdg_must(calloc(count * stride, sizeof *modes));
        cutdg_solver_get(problem->solver, 0, count, modes);
    }
    json_t *elements = json_array();
    for (size_t i = 0; i < count; i++) {
        const cutdg_element element = cutdg_mesh_element(problem->mesh, i);
        json_t *u = json_array();
        for (int q = 0; q < DRAWN_POINTS; q++)
            json_array_append_new(
                u, cutdg_json_number(cutdg_legendre_value(options->degree, modes + i * stride,
                                                          2.0 * q / (DRAWN_POINTS - 1) - 1)));
        json_array_append_new(
            elements,
            json_pack("{s:f, s:f, s:o, s:o}", "left", element.left, "right", element.right, "mean",
                      cutdg_json_number(judged_mean(problem, modes, stride, i)), "u", u));
    }
    free(modes);
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    return cutdg_must(json_pack("{s:f, s:o, s:o}", "time", history->time, "tv",
                                cutdg_json_number(history->tv), "elements", elements));
}

/* The state after so many steps. */
static void add_state(json_t *states, const char *key, const json_t *settings, size_t steps) {
    CUTDG_AUTO(cutdg_problem) problem = {0};
    if (cutdg_problem_of(settings, &problem, NULL) == CUTDG_OK &&
        (steps == 0 || cutdg_problem_advance(&problem, problem.end, steps, NULL) == CUTDG_OK))
        json_object_set_new(states, key, state_json(&problem, NULL));
}

static void add_states(json_t *states, cutdg_property property, json_t *settings,
                       const cutdg_problem *problem) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    json_object_set_new(
        states, "bounds",
        json_pack("[o, o]", cutdg_json_number(options->lower), cutdg_json_number(options->upper)));
    const bool steps = problem->reached > 0;
    json_object_set_new(states, steps ? "before" : "after", state_json(problem, NULL));
    if (steps && cutdg_problem_advance(problem, problem->reached, 0, NULL) != CUTDG_OK) {
        const size_t taken = cutdg_solver_history(problem->solver)->steps;
        add_state(states, "after", settings, taken > 2 ? taken - 2 : 0);
        return;
    }
    double *image = cutdg_image_furthest(property, problem);
    if (image)
        json_object_set_new(states, "image", state_json(problem, image));
    if (steps) {
        json_object_set_new(states, "after", state_json(problem, NULL));
        return;
    }
    cutdg_drop_limiting(settings);
    add_state(states, "before", settings, 0);
}

void cutdg_finding_sketch(json_t *finding) {
    if (json_object_get(finding, "region"))
        return;
    json_auto_t *settings = json_copy(json_object_get(finding, "settings")),
                *states = json_object();
    const char *cells = cutdg_get_text(settings, "cells");
    cutdg_put(settings, "cells", "%.*s", (int)strcspn(cells, ","), cells);
    CUTDG_AUTO(cutdg_problem) problem = {0};
    if (cutdg_problem_of(settings, &problem, NULL) == CUTDG_OK) {
        add_states(states, (cutdg_property)cutdg_number_at(finding, "property"), settings,
                   &problem);
        json_object_set(finding, "states", states);
    }
}
