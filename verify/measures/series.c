#include "measures/series.h"
#include "measures/state.h"
#include "support/text.h"

enum {
    PROFILE_POINTS = 1000, /* in all, as far as the next two allow */
    FEWEST_AN_ELEMENT = 3,
    MOST_AN_ELEMENT = 12
};

void cutdg_series_add(json_t *series, const char *key, double value) {
    json_t *array = json_object_get(series, key);
    if (!array)
        json_object_set_new(series, key, array = json_array());
    json_array_append_new(array, cutdg_json_number(value));
}

json_t *cutdg_series_profile(const cutdg_problem *problem) {
    const double share = PROFILE_POINTS / (double)cutdg_mesh_elements(problem->mesh);
    const int points = (int)fmin(fmax(share, FEWEST_AN_ELEMENT), MOST_AN_ELEMENT);
    const double t = cutdg_solver_history(problem->solver)->time;
    json_t *profile = json_pack("{si}", "points", points);
    for (cutdg_walk walk = {.problem = problem}; cutdg_walk_next(&walk);) {
        for (int i = 0; i < points; i++) {
            const double xi = 2.0 * i / (points - 1) - 1;
            const double x = cutdg_element_point(&walk.element, xi);
            cutdg_series_add(profile, "x", x);
            cutdg_series_add(profile, "u", cutdg_legendre_value(walk.degree, walk.modes, xi));
            if (problem->exact.call)
                cutdg_series_add(profile, "exact", problem->exact.call(x, t, problem->exact.user));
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
