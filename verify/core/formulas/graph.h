/* Formulas as a graph of operations, in which each distinct subexpression is one node. Building
 * folds constants, and makes no other change that could alter a value. */
#ifndef CUTDG_FORMULAS_GRAPH_H
#define CUTDG_FORMULAS_GRAPH_H

#include "core/formulas/operations.h"
#include <stddef.h>

typedef struct {
    cutdg_op op;
    int of[3];    /* its arguments, all earlier nodes; 0 beyond its arity */
    double value; /* of a constant; of a variable, its index */
} cutdg_node;

/* All zero is an empty graph. */
typedef struct {
    cutdg_node *nodes;
    int count;
    int *table; /* a hash table of node + 1, twice as long as `nodes` */
    size_t room;
} cutdg_graph;

/* A graph cut down to one value, that of its last node. */
struct cutdg_formula {
    cutdg_graph graph;
    char *text;
    char **variables; /* ends with NULL */
    int x, t;         /* the variables that cutdg_formula_function sets, or -1 */
};

void cutdg_graph_free(cutdg_graph *graph);

/* Each returns a node, and makes it if it is new. Arguments beyond the arity are ignored. */
int cutdg_graph_constant(cutdg_graph *graph, double value);
int cutdg_graph_variable(cutdg_graph *graph, int index);
int cutdg_graph_apply(cutdg_graph *graph, cutdg_op op, int a, int b, int c);

static inline bool cutdg_graph_is(const cutdg_graph *graph, int node, double constant) {
    return graph->nodes[node].op == OP_CONSTANT && graph->nodes[node].value == constant;
}

/* Builds in `to` the node `root` of `from`, arguments first and from the left, and returns it.
 * map[n] is the node of `to` that stands for node n, or -1 until there is one; so it can be used
 * to substitute. cutdg_graph_map gives a malloc'd one that is all -1. */
int cutdg_graph_copy(cutdg_graph *to, const cutdg_graph *from, int root, int *map);
int *cutdg_graph_map(const cutdg_graph *from);

/* The part of a graph that `root` needs, as a formula. It takes over `text`. */
struct cutdg_formula *cutdg_formula_of(const cutdg_graph *graph, int root, char *text,
                                       const char *const *variables);

/* For each node, malloc'd, a bit for each of the first 32 variables that it depends on. */
unsigned *cutdg_graph_dependence(const cutdg_graph *graph);

/* The index of a name in a list that ends with NULL, or -1. */
int cutdg_variable_index(const char *const *variables, const char *name);

#endif
