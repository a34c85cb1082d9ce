#include "core/formulas/adapters.h"
#include "core/formulas/code.h"
#include "core/formulas/derivative.h"
#include "core/formulas/rows.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

/* The inputs of all rows here. A system's source has its variables from STATE on. */
enum {
    X,
    T,
    STATE,
    CONSERVED = STATE + CUTDG_MAX_VARIABLES,
    STORED = CONSERVED + CUTDG_MAX_VARIABLES,
    INPUTS = STORED + CUTDG_MAX_STORED,
    LEAST_STORED_COST = 3, /* anything cheaper is computed faster than it is read */
};
_Static_assert(INPUTS <= CUTDG_MAX_ROW_INPUTS, "the rows take too many inputs");

/* Row functions that share their stored rows: a flux and its slope, or a source. */
typedef struct {
    cutdg_row_formula *rows[2], *store;
    int stored;
} compiled;

typedef struct {
    cutdg_typed_law typed;
    compiled parts;
    cutdg_formula flux, slope; /* for single points, in the inputs above */
} whole_law;

typedef struct {
    compiled parts;
    cutdg_row_function *to_conserved; /* NULL unless the formulas name a conserved quantity */
    cutdg_law_data law_data;
} whole_source;

static int input_named(const char *name, const cutdg_system *system) {
    if (strcmp(name, "x") == 0 || strcmp(name, "t") == 0)
        return *name == 'x' ? X : T;
    for (int i = 0; system && i < system->count; i++)
        if (strcmp(name, system->variables[i]) == 0)
            return STATE + i;
    for (int i = 0; system && i < system->count; i++)
        if (strcmp(name, system->conserved[i]) == 0)
            return CONSERVED + i;
    return !system && strcmp(name, "u") == 0 ? STATE : -1;
}

/* Copies a formula into the graph, in terms of the inputs. A name that is none of them is NaN. */
static int adopt(cutdg_graph *graph, const cutdg_formula *formula, const cutdg_system *system) {
    const cutdg_graph *from = &formula->graph;
    int *map = cutdg_graph_map(from);
    for (int n = 0; n < from->count; n++)
        if (from->nodes[n].op == OP_VARIABLE) {
            const int input = input_named(formula->variables[(int)from->nodes[n].value], system);
            map[n] =
                input < 0 ? cutdg_graph_constant(graph, NAN) : cutdg_graph_variable(graph, input);
        }
    const int root = cutdg_graph_copy(graph, from, from->count - 1, map);
    free(map);
    return root;
}

/* What each node would save if it were stored: 0 unless it is in x alone, and is a root or an
 * argument of something that is not. */
static double *savings(const cutdg_graph *graph, const unsigned *on, const int *roots, int count) {
    double *cost = cutdg_must(calloc((size_t)graph->count + 1, sizeof *cost));
    double *saving = cutdg_must(calloc((size_t)graph->count + 1, sizeof *saving));
    for (int n = 0; n < graph->count; n++) {
        const cutdg_node *node = &graph->nodes[n];
        const int arity = cutdg_operations[node->op].arity;
        if (on[n] == 1U << X && arity)
            cost[n] = node->op >= OP_MOD                             ? 20
                      : node->op == OP_DIVIDE || node->op >= OP_SQRT ? 4
                                                                     : 1;
        for (int i = 0; i < arity; i++)
            if (on[n] == 1U << X)
                cost[n] += cost[node->of[i]];
            else
                saving[node->of[i]] = cost[node->of[i]];
    }
    for (int k = 0; k < count; k++)
        saving[roots[k]] = cost[roots[k]];
    free(cost);
    return saving;
}

/* Picks the dearest parts in x alone, and returns how many. */
static int pick_stored(const cutdg_graph *graph, const unsigned *on, const int *roots, int count,
                       int picked[CUTDG_MAX_STORED]) {
    double *saving = savings(graph, on, roots, count);
    int stored = 0;
    for (; stored < CUTDG_MAX_STORED; stored++) {
        int best = 0;
        for (int n = 1; n < graph->count; n++)
            if (saving[n] > saving[best])
                best = n;
        if (saving[best] < LEAST_STORED_COST)
            break;
        picked[stored] = best;
        saving[best] = 0;
    }
    free(saving);
    return stored;
}

/* Makes `functions` row functions, each of `outputs` roots. Returns a bit for each input used. */
static unsigned compile(const cutdg_graph *all, const int *given, int functions, int outputs,
                        compiled *parts) {
    const int count = functions * outputs;
    int roots[CUTDG_MAX_VARIABLES] = {0}, picked[CUTDG_MAX_STORED];
    cutdg_graph graph = {0}, rest = {0};
    int *map = cutdg_graph_map(all);
    for (int k = 0; k < count; k++)
        roots[k] = cutdg_graph_copy(&graph, all, given[k], map);
    free(map);

    unsigned *on = cutdg_graph_dependence(&graph), used = 0;
    parts->stored = pick_stored(&graph, on, roots, count, picked);
    if (parts->stored)
        parts->store = cutdg_graph_rows(&graph, picked, parts->stored, 0);
    map = cutdg_graph_map(&graph);
    for (int i = 0; i < parts->stored; i++)
        map[picked[i]] = cutdg_graph_variable(&rest, STORED + i);
    for (int k = 0; k < count; k++) {
        used |= on[roots[k]];
        roots[k] = cutdg_graph_copy(&rest, &graph, roots[k], map);
    }
    for (int f = 0; f < functions; f++)
        parts->rows[f] = cutdg_graph_rows(&rest, &roots[(size_t)f * outputs], outputs, 1U << T);
    free(map);
    free(on);
    cutdg_graph_free(&graph);
    cutdg_graph_free(&rest);
    return used;
}

static void release(compiled *parts) {
    cutdg_row_formula_free(parts->rows[0]);
    cutdg_row_formula_free(parts->rows[1]);
    cutdg_row_formula_free(parts->store);
}

static void gather(const compiled *parts, const cutdg_points *points, const double **in) {
    in[X] = points->x;
    in[T] = &points->t;
    for (int i = 0; i < CUTDG_MAX_VARIABLES; i++)
        in[STATE + i] = points->u[i];
    for (int i = 0; i < parts->stored; i++)
        in[STORED + i] = points->stored[i];
}

/* A law's or a source's `user` points to its compiled parts. */
static void run(int function, const cutdg_points *points, const cutdg_law_data *data,
                double *const *out) {
    const compiled *parts = data->user;
    const double *in[INPUTS];
    gather(parts, points, in);
    cutdg_row_formula_run(parts->rows[function], points->count, in, out);
}

static void first_rows(const cutdg_points *points, const cutdg_law_data *data, double *const *out) {
    run(0, points, data, out);
}

static void second_rows(const cutdg_points *points, const cutdg_law_data *data,
                        double *const *out) {
    run(1, points, data, out);
}

static void store_rows(const cutdg_points *points, const cutdg_law_data *data, double *const *out) {
    const compiled *parts = data->user;
    cutdg_row_formula_run(parts->store, points->count, &points->x, out);
}

static cutdg_dependence dependence(unsigned used, const compiled *parts) {
    return (cutdg_dependence){.on_x = used >> X & 1,
                              .on_t = used >> T & 1,
                              .stored = parts->stored,
                              .store = parts->stored ? store_rows : NULL,
                              .reentrant = true};
}

static const whole_law *law_of(const cutdg_law_data *data) {
    return (const whole_law *)((const char *)data->user - offsetof(whole_law, parts));
}

static double flux_at(double u, const cutdg_law_data *data) {
    return cutdg_formula_value(&law_of(data)->flux, (const double[]){[STATE] = u});
}

static double slope_at(double u, const cutdg_law_data *data) {
    return cutdg_formula_value(&law_of(data)->slope, (const double[]){[STATE] = u});
}

static void cut_out(const cutdg_graph *graph, int root, cutdg_formula *formula) {
    int *map = cutdg_graph_map(graph);
    cutdg_graph_copy(&formula->graph, graph, root, map);
    free(map);
}

/* It frees the graph. */
static cutdg_typed_law *law_from(cutdg_graph *graph, int flux, const char *name, bool linear) {
    whole_law *whole = cutdg_must(calloc(1, sizeof *whole));
    const int roots[] = {flux, cutdg_graph_derivative(graph, flux, STATE)};
    const unsigned used = compile(graph, roots, 2, 1, &whole->parts);
    const bool in_u_alone = !(used & ~(1U << STATE));
    whole->typed.data.user = &whole->parts;
    whole->typed.law = (cutdg_law){.name = name,
                                   .summary = "a law given by a formula",
                                   .flux = in_u_alone ? flux_at : NULL,
                                   .wave_speed = in_u_alone ? slope_at : NULL,
                                   .flux_rows = first_rows,
                                   .speed_rows = second_rows,
                                   .depends = dependence(used, &whole->parts),
                                   .linear = linear};
    cut_out(graph, roots[0], &whole->flux);
    cut_out(graph, roots[1], &whole->slope);
    cutdg_graph_free(graph);
    return &whole->typed;
}

cutdg_typed_law *cutdg_law_from_flux(const cutdg_formula *flux) {
    cutdg_graph graph = {0};
    const int degree = cutdg_formula_degree(flux, "u");
    return law_from(&graph, adopt(&graph, flux, NULL), "custom", degree == 0 || degree == 1);
}

cutdg_typed_law *cutdg_law_from_speed(const cutdg_formula *speed) {
    cutdg_graph graph = {0};
    const int a = adopt(&graph, speed, NULL), u = cutdg_graph_variable(&graph, STATE);
    return law_from(&graph, cutdg_graph_apply(&graph, OP_MULTIPLY, a, u, 0), "advection", true);
}

void cutdg_typed_law_free(cutdg_typed_law *law) {
    whole_law *whole = (whole_law *)law;
    if (!whole)
        return;
    release(&whole->parts);
    cutdg_graph_free(&whole->flux.graph);
    cutdg_graph_free(&whole->slope.graph);
    free(whole);
}

static void rows_with_conserved(const cutdg_points *points, const cutdg_law_data *data,
                                double *const *out) {
    const whole_source *whole = data->user;
    double storage[CUTDG_MAX_VARIABLES][CUTDG_MAX_ROW], *conserved[CUTDG_MAX_VARIABLES];
    const double *in[INPUTS];
    for (int i = 0; i < CUTDG_MAX_VARIABLES; i++)
        in[CONSERVED + i] = conserved[i] = storage[i];
    whole->to_conserved(points, &whole->law_data, conserved);
    gather(&whole->parts, points, in);
    cutdg_row_formula_run(whole->parts.rows[0], points->count, in, out);
}

cutdg_source cutdg_source_from_formulas(const cutdg_formula *const *formulas, const cutdg_law *law,
                                        const cutdg_law_data *data) {
    const int count = cutdg_law_components(law);
    bool any = false;
    for (int k = 0; k < count; k++)
        any |= formulas[k] != NULL;
    if (!any)
        return (cutdg_source){0};
    cutdg_graph graph = {0};
    int roots[CUTDG_MAX_VARIABLES] = {0};
    for (int k = 0; k < count; k++)
        roots[k] =
            formulas[k] ? adopt(&graph, formulas[k], law->system) : cutdg_graph_constant(&graph, 0);
    whole_source *whole = cutdg_must(calloc(1, sizeof *whole));
    const unsigned used = compile(&graph, roots, 1, count, &whole->parts);
    cutdg_graph_free(&graph);
    if (law->system && used >> CONSERVED) {
        whole->to_conserved = law->system->to_conserved;
        whole->law_data = *data;
    }
    return (cutdg_source){.rows = whole->to_conserved ? rows_with_conserved : first_rows,
                          .data = {.user = whole},
                          .on_u = used >> STATE != 0,
                          .depends = dependence(used, &whole->parts)};
}

void cutdg_source_release(cutdg_source *source) {
    whole_source *whole = source->data.user;
    if (whole)
        release(&whole->parts);
    free(whole);
    *source = (cutdg_source){0};
}
