#include "measures/run/series.h"
#include "core/numerics/search.h"
#include "core/support/text.h"
#include "measures/run/history_series.h"

enum {
    PROFILE_POINTS = 1000, /* in all, as far as the next two allow */
    FEWEST_AN_ELEMENT = 3,
    MOST_AN_ELEMENT = 12,
    JUMP_HALVINGS = 20,
    POLYLINE_POINTS = 4096,
    MOST_MARKS = 2000,
    /* Of the exact solution. One that is computed costs a search at each point. */
    FORMULA_PROBES = 1 << 13,
    COMPUTED_PROBES = 1 << 9,
    POLYLINE_FACTOR = 16
};

/* A limiter's change below this share of the data's scale is round-off, not trouble. */
static const double TROUBLE = 1e-12;

/* Makes the series of one variable. */
typedef json_t *variable_series(const cutdg_solution *solution, const cutdg_data *data, int v);

static json_t *for_each_variable(variable_series *make, const cutdg_solution *solution,
                                 const cutdg_data *data, size_t effort) {
    const size_t probes =
        effort * (data->exact_kind == CUTDG_EXACT_FORMULA ? FORMULA_PROBES : COMPUTED_PROBES);
    json_t *first = NULL;
    json_auto_t *fields = json_object();
    for (int v = 0; v < solution->components; v++) {
        json_t *series = make(solution, data, v);
        if (data->exacts[v].call)
            json_object_set_new(series, "curve",
                                cutdg_history_series_trace(data->exacts[v], solution->time,
                                                           data->domain[0], data->domain[1],
                                                           probes));
        if (!v)
            first = json_copy(series);
        json_object_set_new(fields, data->law->system ? data->law->system->variables[v] : "u",
                            series);
    }
    if (data->law->system)
        json_object_set(first, "fields", fields);
    return first;
}

/* A variable on the present element of a walk. */
typedef struct {
    cutdg_walk walk;
    const cutdg_data *data;
    int variable;
} view;

static double value_at(const view *seen, double xi) {
    double variables[CUTDG_MAX_VARIABLES];
    cutdg_walk_variables(&seen->walk, seen->data, xi, variables);
    return variables[seen->variable];
}

static double mean_of(const view *seen) {
    double variables[CUTDG_MAX_VARIABLES];
    cutdg_walk_mean_variables(&seen->walk, seen->data, variables);
    return variables[seen->variable];
}

typedef struct {
    double xi, x, exact;
} sample;

static sample sample_at(const view *seen, double xi) {
    const cutdg_function exact = seen->data->exacts[seen->variable];
    const double x = cutdg_element_point(&seen->walk.element, xi);
    return (sample){xi, x, exact.call ? exact.call(x, seen->walk.solution.time, exact.user) : NAN};
}

static void add_sample(json_t *profile, const view *seen, sample at) {
    cutdg_result_append(profile, "x", at.x);
    cutdg_result_append(profile, "u", value_at(seen, at.xi));
    if (seen->data->exacts[seen->variable].call)
        cutdg_result_append(profile, "exact", at.exact);
}

static double exact_at(double xi, void *seen) {
    return sample_at(seen, xi).exact;
}

/* If the exact solution jumps between two samples, adds one on each side of the jump, so that it is
 * drawn upright. */
static void add_jump(json_t *profile, const view *seen, sample left, sample right) {
    const double change = fabs(right.exact - left.exact);
    const double width = 1.5 * ldexp(right.xi - left.xi, -JUMP_HALVINGS);
    cutdg_bracket b = {{left.xi, right.xi}, {left.exact, right.exact}};
    if (change > 1e-6 * fmax(fabs(left.exact), fabs(right.exact)) &&
        cutdg_bracket_jump(exact_at, (void *)seen, &b, width, 0.6 * change))
        for (int side = 0; side < 2; side++)
            add_sample(profile, seen, sample_at(seen, b.x[side]));
}

static json_t *profile_of(const cutdg_solution *solution, const cutdg_data *data, int v) {
    const double share = PROFILE_POINTS / (double)solution->elements;
    const int points = (int)fmin(fmax(share, FEWEST_AN_ELEMENT), MOST_AN_ELEMENT);
    json_t *profile = json_object();
    for (view seen = {{.solution = *solution}, data, v}; cutdg_walk_next(&seen.walk);) {
        sample last = sample_at(&seen, -1);
        add_sample(profile, &seen, last);
        for (int i = 1; i < points; i++) {
            const sample next = sample_at(&seen, 2.0 * i / (points - 1) - 1);
            add_jump(profile, &seen, last, next);
            add_sample(profile, &seen, next);
            last = next;
        }
        cutdg_result_append(profile, "mean_x", cutdg_walk_position(&seen.walk));
        cutdg_result_append(profile, "mean", mean_of(&seen));
    }
    return profile;
}

json_t *cutdg_series_profile(const cutdg_problem *problem) {
    const cutdg_solution solution = cutdg_solution_of(problem->solver);
    return for_each_variable(profile_of, &solution, &problem->spec->data, 1);
}

static json_t *polyline_of(const cutdg_solution *solution, const cutdg_data *data, int v) {
    const bool polynomial = solution->values == CUTDG_MODES;
    const size_t parts = POLYLINE_POINTS / solution->elements + (size_t)solution->degree + 1;
    cutdg_history_series curve = {
        .left = data->domain[0], .right = data->domain[1], .dotted = !polynomial};
    for (view seen = {{.solution = *solution}, data, v}; cutdg_walk_next(&seen.walk);) {
        if (!polynomial)
            cutdg_history_series_add(&curve, cutdg_walk_position(&seen.walk), mean_of(&seen));
        for (size_t i = 0; polynomial && i <= parts; i++) {
            const double xi = 2 * (double)i / (double)parts - 1;
            cutdg_history_series_add(&curve, cutdg_element_point(&seen.walk.element, xi),
                                     value_at(&seen, xi));
        }
    }
    return polynomial ? cutdg_history_series_finish(&curve, "x", "u")
                      : cutdg_history_series_finish(&curve, "mean_x", "mean");
}

json_t *cutdg_series_polyline(const cutdg_solution *solution, const cutdg_data *data) {
    return for_each_variable(polyline_of, solution, data, POLYLINE_FACTOR);
}

bool cutdg_is_troubled(const cutdg_solver *solver, size_t element) {
    const cutdg_solver_options *options = cutdg_solver_get_options(solver);
    double change = 0;
    cutdg_solver_troubled(solver, element, 1, &change);
    return change > TROUBLE * fmax(fabs(options->lower), fabs(options->upper));
}

static bool is_cut(const cutdg_solver *solver, size_t element) {
    return cutdg_mesh_element(cutdg_solver_get_options(solver)->mesh, element).size < 1;
}

static json_t *stretches(const cutdg_problem *problem,
                         bool (*marked)(const cutdg_solver *solver, size_t element)) {
    const double *domain = problem->spec->data.domain, gap = (domain[1] - domain[0]) / MOST_MARKS;
    json_t *series = json_pack("{s[] s[]}", "left", "right");
    double end = NAN; /* of the stretch that is open */
    for (size_t i = 0; i < cutdg_mesh_elements(problem->mesh); i++) {
        if (!marked(problem->solver, i))
            continue;
        const cutdg_element element = cutdg_mesh_element(problem->mesh, i);
        if (element.left - end > gap)
            cutdg_result_append(series, "right", end);
        if (!(element.left - end <= gap))
            cutdg_result_append(series, "left", element.left);
        end = element.right;
    }
    if (!isnan(end))
        cutdg_result_append(series, "right", end);
    return series;
}

json_t *cutdg_series_marks(const cutdg_problem *problem) {
    return json_pack("{so so}", "cut", stretches(problem, is_cut), "troubled",
                     stretches(problem, cutdg_is_troubled));
}

json_t *cutdg_series_mesh(const cutdg_mesh *mesh) {
    json_t *series = json_object(), *tied = json_array();
    for (size_t i = 0; i < cutdg_mesh_elements(mesh); i++) {
        const cutdg_element element = cutdg_mesh_element(mesh, i);
        cutdg_result_append(series, "left", element.left);
        cutdg_result_append(series, "right", element.right);
        cutdg_result_append(series, "size", element.size);
        json_array_append_new(tied, json_boolean(element.tied_right));
    }
    json_object_set_new(series, "tied_right", tied);
    return series;
}
