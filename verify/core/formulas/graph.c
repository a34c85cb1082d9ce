#include "core/formulas/graph.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

void cutdg_graph_free(cutdg_graph *graph) {
    free(graph->nodes);
    free(graph->table);
    *graph = (cutdg_graph){0};
}

static uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static bool same(const cutdg_node *a, const cutdg_node *b) {
    return a->op == b->op && !memcmp(a->of, b->of, sizeof a->of) &&
           bits_of(a->value) == bits_of(b->value);
}

/* The entry of the table that holds this node, or else the empty one that would. */
static int *entry_of(const cutdg_graph *graph, const cutdg_node *node) {
    const size_t last = 2 * graph->room - 1;
    const uint64_t hash = cutdg_hash(CUTDG_HASH_START, node, sizeof *node);
    size_t at = (size_t)(hash ^ hash >> 32) & last;
    while (graph->table[at] && !same(&graph->nodes[graph->table[at] - 1], node))
        at = (at + 1) & last;
    return &graph->table[at];
}

static void grow(cutdg_graph *graph) {
    graph->room = graph->room ? 2 * graph->room : 16;
    graph->nodes = cutdg_must(realloc(graph->nodes, graph->room * sizeof *graph->nodes));
    free(graph->table);
    graph->table = cutdg_must(calloc(2 * graph->room, sizeof *graph->table));
    for (int n = 0; n < graph->count; n++)
        *entry_of(graph, &graph->nodes[n]) = n + 1;
}

static int intern(cutdg_graph *graph, cutdg_node node) {
    if ((size_t)graph->count == graph->room)
        grow(graph);
    int *entry = entry_of(graph, &node);
    if (!*entry) {
        graph->nodes[graph->count++] = node;
        *entry = graph->count;
    }
    return *entry - 1;
}

int cutdg_graph_constant(cutdg_graph *graph, double value) {
    return intern(graph, (cutdg_node){.op = OP_CONSTANT, .value = value});
}

int cutdg_graph_variable(cutdg_graph *graph, int index) {
    return intern(graph, (cutdg_node){.op = OP_VARIABLE, .value = index});
}

static bool has_exact_reciprocal(const cutdg_node *node) {
    int exponent;
    return node->op == OP_CONSTANT && fabs(frexp(node->value, &exponent)) == 0.5 &&
           isnormal(1 / node->value);
}

int cutdg_graph_apply(cutdg_graph *graph, cutdg_op op, int a, int b, int c) {
    const int arity = cutdg_operations[op].arity;
    const cutdg_node node = {op, {a, arity > 1 ? b : 0, arity > 2 ? c : 0}, 0};
    double values[3] = {0};
    bool constant = true;
    for (int i = 0; i < arity; i++) {
        constant &= graph->nodes[node.of[i]].op == OP_CONSTANT;
        values[i] = graph->nodes[node.of[i]].value;
    }
    if (constant)
        return cutdg_graph_constant(graph, cutdg_operate(op, values[0], values[1], values[2]));
    if (op == OP_IF && graph->nodes[a].op == OP_CONSTANT)
        return isnan(values[0]) ? a : values[0] != 0 ? b : c;
    if (op == OP_DIVIDE && has_exact_reciprocal(&graph->nodes[b]))
        return cutdg_graph_apply(graph, OP_MULTIPLY, a, cutdg_graph_constant(graph, 1 / values[1]),
                                 0);
    if (op == OP_MULTIPLY && (cutdg_graph_is(graph, a, 1) || cutdg_graph_is(graph, b, 1)))
        return cutdg_graph_is(graph, a, 1) ? b : a;
    if (op == OP_NEGATE && graph->nodes[a].op == OP_NEGATE)
        return graph->nodes[a].of[0];
    return intern(graph, node);
}

int *cutdg_graph_map(const cutdg_graph *from) {
    const size_t size = ((size_t)from->count + 1) * sizeof(int);
    return memset(cutdg_must(malloc(size)), 0xff, size);
}

/* With a stack of its own, since a long sum is as deep as it is long. */
int cutdg_graph_copy(cutdg_graph *to, const cutdg_graph *from, int root, int *map) {
    int *path = cutdg_must(malloc(((size_t)root + 1) * sizeof *path)), depth = 0;
    if (map[root] < 0)
        path[depth++] = root;
    while (depth > 0) {
        const cutdg_node *node = &from->nodes[path[depth - 1]];
        const int arity = cutdg_operations[node->op].arity, *of = node->of;
        int ready = 0;
        while (ready < arity && map[of[ready]] >= 0)
            ready++;
        if (ready < arity)
            path[depth++] = of[ready];
        else
            map[path[--depth]] =
                arity ? cutdg_graph_apply(to, node->op, map[of[0]], map[of[1]], map[of[2]])
                      : intern(to, *node);
    }
    free(path);
    return map[root];
}

struct cutdg_formula *cutdg_formula_of(const cutdg_graph *graph, int root, char *text,
                                       const char *const *variables) {
    struct cutdg_formula *formula = cutdg_must(calloc(1, sizeof *formula));
    int *map = cutdg_graph_map(graph);
    cutdg_graph_copy(&formula->graph, graph, root, map);
    free(map);
    size_t count = 0;
    while (variables[count])
        count++;
    formula->text = text;
    formula->variables = cutdg_must(calloc(count + 1, sizeof *formula->variables));
    for (size_t i = 0; i < count; i++)
        formula->variables[i] = cutdg_must(strdup(variables[i]));
    formula->t = cutdg_variable_index(variables, "t");
    formula->x = cutdg_variable_index(variables, "x");
    if (formula->x < 0 && formula->t != 0)
        formula->x = 0;
    return formula;
}

unsigned *cutdg_graph_dependence(const cutdg_graph *graph) {
    unsigned *on = cutdg_must(calloc((size_t)graph->count + 1, sizeof *on));
    for (int n = 0; n < graph->count; n++) {
        const cutdg_node *node = &graph->nodes[n];
        if (node->op == OP_VARIABLE && node->value < 32)
            on[n] = 1U << (int)node->value;
        for (int i = 0; i < cutdg_operations[node->op].arity; i++)
            on[n] |= on[node->of[i]];
    }
    return on;
}

int cutdg_variable_index(const char *const *variables, const char *name) {
    for (int i = 0; variables[i]; i++)
        if (strcmp(variables[i], name) == 0)
            return i;
    return -1;
}
