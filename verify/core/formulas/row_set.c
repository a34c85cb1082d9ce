#include "core/formulas/row_set.h"
#include "core/formulas/code.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

enum {
    STORED = CUTDG_INPUT_STATE + CUTDG_MAX_VARIABLES,
    INPUTS = STORED + CUTDG_MAX_STORED,
    LEAST_STORED_COST = 3, /* anything cheaper is computed faster than it is read */
};
_Static_assert(INPUTS <= CUTDG_MAX_ROW_INPUTS, "the rows take too many inputs");

int cutdg_graph_adopt(cutdg_graph *graph, const cutdg_formula *formula, const char *const *state,
                      int count) {
    const char *inputs[STORED + 1] = {[CUTDG_INPUT_X] = "x", [CUTDG_INPUT_T] = "t"};
    memcpy(inputs + CUTDG_INPUT_STATE, state, count * sizeof *state);
    const cutdg_graph *from = &formula->graph;
    int *map = cutdg_graph_map(from);
    for (int n = 0; n < from->count; n++)
        if (from->nodes[n].op == OP_VARIABLE) {
            const int input =
                cutdg_variable_index(inputs, formula->variables[(int)from->nodes[n].value]);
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
        if (on[n] == 1U << CUTDG_INPUT_X && arity)
            cost[n] = node->op >= OP_MOD                             ? 20
                      : node->op == OP_DIVIDE || node->op >= OP_SQRT ? 4
                                                                     : 1;
        for (int i = 0; i < arity; i++)
            if (on[n] == 1U << CUTDG_INPUT_X)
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

static void store_rows(const cutdg_points *points, const cutdg_law_data *data, double *const *out) {
    const cutdg_row_set *set = data->user;
    cutdg_row_formula_run(set->store, points->count, &points->x, out);
}

void cutdg_row_set_compile(const cutdg_graph *graph, const cutdg_outputs *functions, int count,
                           cutdg_row_set *set) {
    int roots[CUTDG_MAX_ROW_FUNCTIONS * CUTDG_MAX_ROW_OUTPUTS] = {0}, picked[CUTDG_MAX_STORED],
                                        all = 0;
    cutdg_graph needed = {0}, rest = {0};
    int *map = cutdg_graph_map(graph);
    for (int f = 0; f < count; f++)
        for (int k = 0; k < functions[f].count; k++)
            roots[all++] = cutdg_graph_copy(&needed, graph, functions[f].roots[k], map);
    free(map);

    unsigned *on = cutdg_graph_dependence(&needed), used = 0;
    const int stored = pick_stored(&needed, on, roots, all, picked);
    map = cutdg_graph_map(&needed);
    for (int i = 0; i < stored; i++)
        map[picked[i]] = cutdg_graph_variable(&rest, STORED + i);
    for (int k = 0; k < all; k++) {
        used |= on[roots[k]];
        roots[k] = cutdg_graph_copy(&rest, &needed, roots[k], map);
    }
    *set = (cutdg_row_set){.store = stored ? cutdg_graph_rows(&needed, picked, stored, 0) : NULL,
                           .depends = {.on_x = used >> CUTDG_INPUT_X & 1,
                                       .on_t = used >> CUTDG_INPUT_T & 1,
                                       .stored = stored,
                                       .store = stored ? store_rows : NULL,
                                       .reentrant = true},
                           .on_state = used >> CUTDG_INPUT_STATE != 0};
    for (int f = 0, first = 0; f < count; first += functions[f++].count)
        if (functions[f].count)
            set->rows[f] =
                cutdg_graph_rows(&rest, roots + first, functions[f].count, 1U << CUTDG_INPUT_T);
    free(map);
    free(on);
    cutdg_graph_free(&needed);
    cutdg_graph_free(&rest);
}

void cutdg_row_set_release(cutdg_row_set *set) {
    for (int f = 0; f < CUTDG_MAX_ROW_FUNCTIONS; f++)
        cutdg_row_formula_free(set->rows[f]);
    cutdg_row_formula_free(set->store);
}

void cutdg_row_set_run(int function, const cutdg_points *points, const cutdg_law_data *data,
                       double *const *out) {
    const cutdg_row_set *set = data->user;
    const double *in[INPUTS];
    in[CUTDG_INPUT_X] = points->x;
    in[CUTDG_INPUT_T] = &points->t;
    memcpy(in + CUTDG_INPUT_STATE, points->u, sizeof points->u);
    memcpy(in + STORED, points->stored, sizeof points->stored);
    cutdg_row_formula_run(set->rows[function], points->count, in, out);
}
