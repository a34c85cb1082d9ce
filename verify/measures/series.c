#include "measures/series.h"
#include "measures/state.h"
#include "support/text.h"

enum {
    PROFILE_POINTS = 1000, /* in all, as far as the next two allow */
    FEWEST_AN_ELEMENT = 3,
    MOST_AN_ELEMENT = 12,
    JUMP_HALVINGS = 20
};

void cutdg_series_add(json_t *series, const char *key, double value) {
    json_t *array = json_object_get(series, key);
    if (!array)
        json_object_set_new(series, key, array = json_array());
    json_array_append_new(array, cutdg_json_number(value));
}

typedef struct {
    double xi, x, exact;
} sample;

static sample sample_at(const cutdg_walk *walk, double xi) {
    const cutdg_function exact = walk->problem->exact;
    const double x = cutdg_element_point(&walk->element, xi);
    const double t = cutdg_solver_history(walk->problem->solver)->time;
    return (sample){xi, x, exact.call ? exact.call(x, t, exact.user) : NAN};
}

static void add_sample(json_t *profile, const cutdg_walk *walk, sample at) {
    cutdg_series_add(profile, "x", at.x);
    cutdg_series_add(profile, "u", cutdg_legendre_value(walk->degree, walk->modes, at.xi));
    if (walk->problem->exact.call)
        cutdg_series_add(profile, "exact", at.exact);
}

/* If the exact solution jumps between two samples, adds one on each side of the jump, so that it is
 * drawn upright. Only a jump keeps most of the change in one half, however often that is halved. */
static void add_jump(json_t *profile, const cutdg_walk *walk, sample left, sample right) {
    const double change = fabs(right.exact - left.exact);
    if (!(change > 1e-6 * fmax(fabs(left.exact), fabs(right.exact))))
        return;
    for (int halving = 0; halving < JUMP_HALVINGS; halving++) {
        const sample middle = sample_at(walk, (left.xi + right.xi) / 2);
        if (fabs(middle.exact - left.exact) > fabs(right.exact - middle.exact))
            right = middle;
        else
            left = middle;
        if (!(fabs(right.exact - left.exact) > 0.6 * change))
            return;
    }
    add_sample(profile, walk, left);
    add_sample(profile, walk, right);
}

json_t *cutdg_series_profile(const cutdg_problem *problem) {
    const double share = PROFILE_POINTS / (double)cutdg_mesh_elements(problem->mesh);
    const int points = (int)fmin(fmax(share, FEWEST_AN_ELEMENT), MOST_AN_ELEMENT);
    json_t *profile = json_object();
    for (cutdg_walk walk = {.problem = problem}; cutdg_walk_next(&walk);) {
        sample last = sample_at(&walk, -1);
        add_sample(profile, &walk, last);
        for (int i = 1; i < points; i++) {
            const sample next = sample_at(&walk, 2.0 * i / (points - 1) - 1);
            add_jump(profile, &walk, last, next);
            add_sample(profile, &walk, next);
            last = next;
        }
        cutdg_series_add(profile, "mean_x", cutdg_element_point(&walk.element, 0));
        cutdg_series_add(profile, "mean", walk.modes[0]);
    }
    return profile;
}

json_t *cutdg_series_mesh(const cutdg_mesh *mesh) {
    json_t *series = json_object(), *tied = json_array();
    for (size_t i = 0; i < cutdg_mesh_elements(mesh); i++) {
        const cutdg_element element = cutdg_mesh_element(mesh, i);
        cutdg_series_add(series, "left", element.left);
        cutdg_series_add(series, "right", element.right);
        cutdg_series_add(series, "size", element.size);
        json_array_append_new(tied, json_boolean(element.tied_right));
    }
    json_object_set_new(series, "tied_right", tied);
    return series;
}
