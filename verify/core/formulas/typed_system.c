/* The Jacobian is the formulas' own derivative. Its eigenvalues and eigenvectors come from closed
 * forms where the system has them and they hold, and else one point at a time. */
#include "core/formulas/typed_system.h"
#include "core/formulas/derivative.h"
#include "core/formulas/eigen.h"
#include "core/formulas/small_eigen.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

enum {
    MOST = CUTDG_MAX_VARIABLES,
    CHUNK = 128 /* points that are checked at a time */
};

enum {
    FLUX,
    TO_VARIABLES,
    TO_CONSERVED,
    TO_DERIVED,
    MAX_SPEED,
    JACOBIAN,
    SPEEDS, /* these two in closed form */
    FIELDS,
    OUTER_SPEEDS, /* where those have none */
    FUNCTIONS
};

/* A `max-speed` may fall short by this share, which covers the round-off in repeated eigenvalues.
 */
static const double speed_slack = 1e-4;

typedef struct {
    cutdg_typed_law typed;
    cutdg_system system;
    bool mirrored_variables[MOST];
    double sizes[MOST]; /* of the conserved quantities in the data */
} typed_system;

CUTDG_ROW_SET_FUNCTION(flux_rows, FLUX)
CUTDG_ROW_SET_FUNCTION(to_variables, TO_VARIABLES)
CUTDG_ROW_SET_FUNCTION(to_conserved, TO_CONSERVED)
CUTDG_ROW_SET_FUNCTION(to_derived, TO_DERIVED)
CUTDG_ROW_SET_FUNCTION(max_speed_rows, MAX_SPEED)
CUTDG_ROW_SET_FUNCTION(jacobian_rows, JACOBIAN)

static const cutdg_law *law_of(const cutdg_law_data *data) {
    return &cutdg_typed_law_of(data)->law;
}

static cutdg_points part_of(const cutdg_points *points, const cutdg_law *law, size_t first,
                            size_t count) {
    cutdg_points part = {.count = count, .x = points->x ? points->x + first : NULL, .t = points->t};
    for (int c = 0; c < law->system->count; c++)
        part.u[c] = points->u[c] + first;
    for (int s = 0; s < law->depends.stored; s++)
        part.stored[s] = points->stored[s] + first;
    return part;
}

static void evaluate(cutdg_row_function *function, const cutdg_points *point,
                     const cutdg_law_data *data, int outputs, double *values) {
    double *rows[MOST * MOST];
    rows[0] = values;
    for (int k = 1; k < outputs; k++)
        rows[k] = &values[k];
    function(point, data, rows);
}

/* Runs a closed form, or marks all points as left over. Returns whether any is. */
static bool try_closed_form(int function, const cutdg_points *points, const cutdg_law_data *data,
                            double *const *out) {
    const bool closed = cutdg_typed_law_of(data)->rows.rows[function];
    long left_over = 0;
    if (closed)
        cutdg_row_set_run(function, points, data, out);
    for (size_t i = 0; i < points->count && !closed; i++)
        out[0][i] = NAN;
    for (size_t i = 0; i < points->count; i++)
        left_over |= isnan(out[0][i]);
    return left_over;
}

/* Gives point i the results of the one before, if it has its state and the law is free of x. */
static bool repeats(const cutdg_points *points, const cutdg_law *law, size_t i, int outputs,
                    double *const *out) {
    bool same = i > 0 && !law->depends.on_x;
    for (int c = 0; same && c < law->system->count; c++)
        same = points->u[c][i] == points->u[c][i - 1];
    for (int k = 0; same && k < outputs; k++)
        out[k][i] = out[k][i - 1];
    return same;
}

static void speed_rows(const cutdg_points *points, const cutdg_law_data *data, double *const *out) {
    const cutdg_law *law = law_of(data);
    const int n = law->system->count;
    if (!try_closed_form(SPEEDS, points, data, out))
        return;
    for (size_t i = 0; i < points->count; i++) {
        if (!isnan(out[0][i]) || repeats(points, law, i, n, out))
            continue;
        const cutdg_points point = part_of(points, law, i, 1);
        double matrix[MOST * MOST], values[MOST], pair[2];
        evaluate(jacobian_rows, &point, data, n * n, matrix);
        const bool real = cutdg_real_eigenvalues(n, matrix, values, pair);
        for (int k = 0; k < n; k++)
            out[k][i] = real ? values[k] : NAN;
    }
}

static void outer_speed_rows(const cutdg_points *points, const cutdg_law_data *data,
                             double *const *out) {
    const cutdg_law *law = law_of(data);
    const int n = law->system->count;
    if (!try_closed_form(OUTER_SPEEDS, points, data, out))
        return;
    for (size_t i = 0; i < points->count; i++) {
        if (!isnan(out[0][i]) || repeats(points, law, i, 2, out))
            continue;
        const cutdg_points point = part_of(points, law, i, 1);
        double values[MOST] = {0};
        evaluate(speed_rows, &point, data, n, values);
        out[0][i] = values[0];
        out[1][i] = values[n - 1];
    }
}

/* Closed forms lose digits beside a repeated eigenvalue, which the eigenvectors then show. */
static bool find_basis(const cutdg_points *point, const cutdg_law_data *data, double *both) {
    const int n = law_of(data)->system->count;
    double matrix[MOST * MOST], values[MOST] = {0}, state[MOST] = {0}, pair[2];
    double *const right = both + (ptrdiff_t)n * n;
    for (int c = 0; c < n; c++)
        state[c] =
            fmax(fabs(*point->u[c]), ((const typed_system *)cutdg_typed_law_of(data))->sizes[c]);
    evaluate(jacobian_rows, point, data, n * n, matrix);
    if (cutdg_typed_law_of(data)->rows.rows[SPEEDS]) {
        evaluate(speed_rows, point, data, n, values);
        if (!isnan(*values) && cutdg_eigenvectors(n, matrix, values, state, both, right))
            return true;
    }
    return cutdg_real_eigenvalues(n, matrix, values, pair) &&
           cutdg_eigenvectors(n, matrix, values, state, both, right);
}

/* Where there is no basis of eigenvectors, the fields are the components. */
static void field_rows(const cutdg_points *points, const cutdg_law_data *data, double *const *out) {
    const cutdg_law *law = law_of(data);
    const int n = law->system->count;
    if (!try_closed_form(FIELDS, points, data, out))
        return;
    for (size_t i = 0; i < points->count; i++) {
        if (!isnan(out[0][i]) || repeats(points, law, i, 2 * n * n, out))
            continue;
        const cutdg_points point = part_of(points, law, i, 1);
        double both[2 * MOST * MOST];
        const bool found = find_basis(&point, data, both);
        for (int e = 0; e < 2 * n * n; e++)
            out[e][i] = found ? both[e] : e % (n * n) % (n + 1) == 0;
    }
}

void cutdg_typed_system_raise_sizes(cutdg_typed_law *law, const double *conserved) {
    typed_system *whole = (typed_system *)law;
    for (int c = 0; c < whole->system.count; c++)
        whole->sizes[c] = fmax(whole->sizes[c], fabs(conserved[c]));
}

static void basis_row(const cutdg_points *point, const cutdg_law_data *data, double *const *out) {
    double both[2 * MOST * MOST];
    *out[0] = find_basis(point, data, both);
}

bool cutdg_typed_system_has_basis(const cutdg_law_data *data, double x, double t,
                                  const double *conserved) {
    const cutdg_law *law = law_of(data);
    double found = 0;
    cutdg_row_at(basis_row, &law->depends, data, x, t, law->system->count, conserved, 1, &found);
    return found != 0;
}

void cutdg_error_add_state(cutdg_error *error, int count, const char *const *names,
                           const double *values) {
    for (int c = 0; error && c < count; c++)
        cutdg_error_set(error, "%s%s %s = %.6g", error->message, c ? "," : "", names[c],
                        values[c] + 0.0);
}

/* Returns false for a state that is not finite, of which the law is not guilty. */
static bool explain(const cutdg_points *point, const cutdg_law_data *data, double speed,
                    double bound, cutdg_error *why) {
    const cutdg_system *system = law_of(data)->system;
    const int n = system->count;
    double matrix[MOST * MOST], flux[MOST] = {0}, values[MOST] = {0}, state[MOST] = {0}, pair[2];
    evaluate(jacobian_rows, point, data, n * n, matrix);
    evaluate(flux_rows, point, data, n, flux);
    int broken = -1;
    for (int e = n * n - 1; e >= 0; e--) {
        if (!isfinite(state[e / n] = *point->u[e / n]))
            return false;
        broken = isfinite(matrix[e] + flux[e / n]) ? broken : e / n;
    }
    if (broken >= 0)
        cutdg_error_set(why, "the flux of %s or its derivative is not finite",
                        system->conserved[broken]);
    else if (!cutdg_real_eigenvalues(n, matrix, values, pair))
        cutdg_error_set(
            why, "the system is not hyperbolic: its Jacobian has the eigenvalues %.4g +- %.4gi",
            pair[0] + 0.0, pair[1]);
    else
        cutdg_error_set(why, "a wave has the speed %.6g, so a max-speed of %.6g is too small",
                        speed, bound);
    if (why)
        cutdg_error_set(why, "%s for", why->message);
    evaluate(to_variables, point, data, n, values);
    bool shown = true;
    for (int v = 0; v < n; v++)
        shown &= isfinite(values[v]);
    cutdg_error_add_state(why, n, shown ? system->variables : system->conserved,
                          shown ? values : state);
    return true;
}

static size_t check(const cutdg_points *points, const cutdg_law_data *data, cutdg_error *why) {
    const cutdg_law *law = law_of(data);
    const int n = law->system->count;
    double speeds[MOST][CHUNK], bounds[CHUNK], *rows[MOST];
    for (int c = 0; c < MOST; c++)
        rows[c] = speeds[c];
    for (size_t first = 0; first < points->count; first += CHUNK) {
        const size_t rest = points->count - first;
        const cutdg_points part = part_of(points, law, first, rest < CHUNK ? rest : CHUNK);
        speed_rows(&part, data, rows);
        if (law->system->max_speed)
            max_speed_rows(&part, data, (double *const[]){bounds});
        for (size_t i = 0; i < part.count; i++) {
            const double speed =
                -speeds[0][i] > speeds[n - 1][i] ? -speeds[0][i] : speeds[n - 1][i];
            const double bound = law->system->max_speed ? bounds[i] : speed;
            if (speed * (1 - speed_slack) <= bound && bound < INFINITY)
                continue;
            const cutdg_points point = part_of(&part, law, i, 1);
            if (explain(&point, data, speed, bound, why))
                return first + i;
        }
    }
    return points->count;
}

static bool is_linear(const cutdg_graph *graph, const cutdg_system *system,
                      const cutdg_system_formulas *formulas, const int *jacobian) {
    const int n = system->count;
    unsigned *on = cutdg_graph_dependence(graph);
    bool linear = true;
    for (int e = 0; e < n * n; e++)
        linear &= !(on[jacobian[e]] >> CUTDG_INPUT_STATE) &&
                  cutdg_formula_degree(formulas->flux[e / n], system->conserved[e % n]) >= 0;
    free(on);
    return linear;
}

/* A variable is mirrored if it changes sign with the conserved quantities that do, at states of
 * no special kind. */
static void find_mirrored_variables(typed_system *whole, const cutdg_system_formulas *formulas) {
    const int n = whole->system.count;
    for (int trial = 0; trial < 16; trial++) {
        double state[2][CUTDG_INPUT_STATE + MOST] = {{M_SQRT1_2}, {M_SQRT1_2}};
        for (int c = 0; c < n; c++) {
            const double value = exp(3 * sin((trial + 1) * (c + M_SQRT2)));
            state[0][CUTDG_INPUT_STATE + c] = value;
            state[1][CUTDG_INPUT_STATE + c] = whole->system.mirrored[c] ? -value : value;
        }
        for (int v = 0; v < n; v++) {
            const double value = cutdg_formula_value(formulas->variables[v], state[0]);
            whole->mirrored_variables[v] |=
                value != 0 && value == -cutdg_formula_value(formulas->variables[v], state[1]);
        }
    }
}

/* A Jacobian that is all numbers is solved once. */
static bool solve_constant(cutdg_graph *graph, int n, const int *jacobian, int *speeds,
                           int *fields) {
    double matrix[MOST * MOST] = {0}, values[MOST] = {0}, both[2 * MOST * MOST] = {0}, pair[2];
    for (int e = 0; e < n * n; e++)
        matrix[e] =
            graph->nodes[jacobian[e]].op == OP_CONSTANT ? graph->nodes[jacobian[e]].value : NAN;
    if (!cutdg_real_eigenvalues(n, matrix, values, pair) ||
        !cutdg_eigenvectors(n, matrix, values, (const double[MOST]){0}, both,
                            both + (ptrdiff_t)n * n))
        return false;
    for (int e = 0; e < 2 * n * n; e++) {
        fields[e] = cutdg_graph_constant(graph, both[e]);
        speeds[e % n] = cutdg_graph_constant(graph, values[e % n]);
    }
    return true;
}

cutdg_typed_law *cutdg_law_from_system(const cutdg_system *named,
                                       const cutdg_system_formulas *formulas) {
    const int n = named->count;
    cutdg_graph graph = {0};
    int roots[FUNCTIONS][2 * MOST * MOST] = {{0}};
    for (int c = 0; c < n; c++) {
        roots[FLUX][c] = cutdg_graph_adopt(&graph, formulas->flux[c], named->conserved, n);
        roots[TO_CONSERVED][c] =
            cutdg_graph_adopt(&graph, formulas->conserved[c], named->variables, n);
    }
    for (int v = 0; v < n + named->derived; v++)
        *(v < n ? &roots[TO_VARIABLES][v] : &roots[TO_DERIVED][v - n]) =
            cutdg_graph_adopt(&graph, formulas->variables[v], named->conserved, n);
    if (formulas->max_speed)
        roots[MAX_SPEED][0] = cutdg_graph_adopt(&graph, formulas->max_speed, named->conserved, n);
    for (int e = 0; e < n * n; e++)
        roots[JACOBIAN][e] =
            cutdg_graph_derivative(&graph, roots[FLUX][e / n], CUTDG_INPUT_STATE + e % n);
    const bool constant = solve_constant(&graph, n, roots[JACOBIAN], roots[SPEEDS], roots[FIELDS]);
    const bool speeds =
        constant || cutdg_graph_eigenvalues(&graph, n, roots[JACOBIAN], roots[SPEEDS]);
    const bool fields =
        constant || (speeds && cutdg_graph_eigenvectors(&graph, n, roots[JACOBIAN], roots[SPEEDS],
                                                        roots[FIELDS]));
    if (!speeds)
        cutdg_graph_outer_eigenvalues(&graph, n, roots[JACOBIAN], roots[OUTER_SPEEDS]);
    const cutdg_outputs functions[FUNCTIONS] = {
        [FLUX] = {roots[FLUX], n},
        [TO_VARIABLES] = {roots[TO_VARIABLES], n},
        [TO_CONSERVED] = {roots[TO_CONSERVED], n},
        [TO_DERIVED] = {roots[TO_DERIVED], named->derived},
        [MAX_SPEED] = {roots[MAX_SPEED], formulas->max_speed != NULL},
        [JACOBIAN] = {roots[JACOBIAN], n * n},
        [SPEEDS] = {roots[SPEEDS], speeds ? n : 0},
        [OUTER_SPEEDS] = {roots[OUTER_SPEEDS], speeds ? 0 : 2},
        [FIELDS] = {roots[FIELDS], fields ? 2 * n * n : 0}};

    typed_system *whole = cutdg_must(calloc(1, sizeof *whole));
    cutdg_row_set_compile(&graph, functions, FUNCTIONS, &whole->typed.rows);
    cutdg_system *system = &whole->system;
    *system = *named;
    system->to_variables = to_variables;
    system->to_conserved = to_conserved;
    system->to_derived = to_derived;
    system->fields = field_rows;
    system->max_speed = formulas->max_speed ? max_speed_rows : NULL;
    system->outer_speeds = speeds ? NULL : outer_speed_rows;
    system->check = check;
    system->mirrored_variables = whole->mirrored_variables;
    find_mirrored_variables(whole, formulas);
    whole->typed.data.user = &whole->typed.rows;
    whole->typed.law = (cutdg_law){.name = "custom",
                                   .summary = "a system given by formulas",
                                   .flux_rows = flux_rows,
                                   .speed_rows = speed_rows,
                                   .depends = whole->typed.rows.depends,
                                   .linear = is_linear(&graph, named, formulas, roots[JACOBIAN]),
                                   .system = system};
    cutdg_graph_free(&graph);
    return &whole->typed;
}
