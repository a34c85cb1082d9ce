/* Derivatives of formulas, by the chain rule on their graphs. */
#ifndef CUTDG_FORMULAS_DERIVATIVE_H
#define CUTDG_FORMULAS_DERIVATIVE_H

#include "core/formulas/graph.h"

/* Adds to the graph the derivative of a node in one variable, and returns it. */
int cutdg_graph_derivative(cutdg_graph *graph, int root, int variable);

#endif
