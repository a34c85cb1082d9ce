#include "core/formulas/derivative.h"
#include "core/formulas/syntax.h"
#include "core/support/text.h"
#include <stdlib.h>

/* A slope that is the constant 0 drops its term, whatever the other factor. */
static bool is_zero(const cutdg_graph *graph, int node) {
    return cutdg_graph_is(graph, node, 0);
}

static int plus(cutdg_graph *graph, int a, int b) {
    return is_zero(graph, a)   ? b
           : is_zero(graph, b) ? a
                               : cutdg_graph_apply(graph, OP_ADD, a, b, 0);
}

static int minus(cutdg_graph *graph, int a, int b) {
    return is_zero(graph, b)   ? a
           : is_zero(graph, a) ? cutdg_graph_apply(graph, OP_NEGATE, b, 0, 0)
                               : cutdg_graph_apply(graph, OP_SUBTRACT, a, b, 0);
}

/* A constant comes first and joins a constant factor of the other, so (u^2/2)' is u. Where a factor
 * may be infinite, 0 prevails: u*sqrt(u) has the slope 0 at 0, and so has sqrt(max(u,0)) below. */
static int times(cutdg_graph *graph, int a, int b, bool steep) {
    if (is_zero(graph, a) || is_zero(graph, b))
        return cutdg_graph_constant(graph, 0);
    const cutdg_node first = graph->nodes[a], second = graph->nodes[b];
    if (first.op != OP_CONSTANT)
        return second.op == OP_CONSTANT
                   ? times(graph, b, a, steep)
                   : cutdg_graph_apply(graph, steep ? OP_SCALE : OP_MULTIPLY, a, b, 0);
    if (second.op == OP_MULTIPLY && graph->nodes[second.of[0]].op == OP_CONSTANT) {
        const double factor = first.value * graph->nodes[second.of[0]].value;
        if (isnormal(factor))
            return cutdg_graph_apply(graph, OP_MULTIPLY, cutdg_graph_constant(graph, factor),
                                     second.of[1], 0);
    }
    return cutdg_graph_apply(graph, OP_MULTIPLY, a, b, 0);
}

static int choose(cutdg_graph *graph, int condition, int then, int otherwise) {
    return then == otherwise ? then : cutdg_graph_apply(graph, OP_IF, condition, then, otherwise);
}

/* The chain rule, with the slopes in the table of operations. */
static int chain(cutdg_graph *graph, int n, const int *slope, bool steep) {
    const cutdg_node node = graph->nodes[n];
    int total = cutdg_graph_constant(graph, 0);
    for (int i = 0; i < 2; i++) {
        const char *outer = cutdg_operations[node.op].slopes[i];
        if (!outer || is_zero(graph, slope[node.of[i]]))
            continue;
        const int factor =
            cutdg_graph_formula(graph, outer, (const char *const[]){"a", "b", "f", NULL},
                                (const int[]){node.of[0], node.of[1], n});
        total = plus(graph, total, times(graph, factor, slope[node.of[i]], steep));
    }
    return total;
}

static int slope_of(cutdg_graph *graph, int n, const int *slope, bool steep) {
    const cutdg_node node = graph->nodes[n];
    const int a = node.of[0], b = node.of[1];
    switch (node.op) {
    case OP_ADD:
        return plus(graph, slope[a], slope[b]);
    case OP_SUBTRACT:
        return minus(graph, slope[a], slope[b]);
    case OP_NEGATE:
        return minus(graph, cutdg_graph_constant(graph, 0), slope[a]);
    case OP_MULTIPLY:
    case OP_SCALE: {
        const int left = times(graph, slope[a], b, steep);
        return a == b ? times(graph, cutdg_graph_constant(graph, 2), left, false)
                      : plus(graph, left, times(graph, a, slope[b], steep));
    }
    case OP_DIVIDE: {
        const int top = minus(graph, slope[a], times(graph, n, slope[b], steep));
        return is_zero(graph, top) ? top : cutdg_graph_apply(graph, OP_DIVIDE, top, b, 0);
    }
    case OP_MIN:
        return choose(graph, cutdg_graph_apply(graph, OP_LESS, b, a, 0), slope[b], slope[a]);
    case OP_MAX:
        return choose(graph, cutdg_graph_apply(graph, OP_LESS, a, b, 0), slope[b], slope[a]);
    case OP_IF:
        return choose(graph, a, slope[b], slope[node.of[2]]);
    default:
        return chain(graph, n, slope, steep);
    }
}

int cutdg_graph_derivative(cutdg_graph *graph, int root, int variable) {
    CUTDG_AUTOFREE int *slope = cutdg_must(calloc((size_t)root + 1, sizeof *slope));
    CUTDG_AUTOFREE bool *steep = cutdg_must(calloc((size_t)root + 1, sizeof *steep));
    for (int n = 0; n <= root; n++) {
        const cutdg_node node = graph->nodes[n];
        const cutdg_operation *operation = &cutdg_operations[node.op];
        steep[n] = operation->steep;
        for (int i = 0; i < operation->arity; i++)
            steep[n] |= steep[node.of[i]];
        slope[n] = operation->arity ? slope_of(graph, n, slope, steep[n])
                                    : cutdg_graph_constant(graph, node.op == OP_VARIABLE &&
                                                                      node.value == variable);
    }
    return slope[root];
}
