/* From a graph back to the text of a formula. */
#ifndef CUTDG_FORMULAS_PRINTER_H
#define CUTDG_FORMULAS_PRINTER_H

#include "core/formulas/graph.h"
#include "cutdg/status.h"

/* A node as text, malloc'd, that reads back to the same values; but the chain rule's product is
 * written as a plain one. It is bad input if the text would pass the limits of a formula, or hold
 * a number that is not finite. */
cutdg_status cutdg_graph_print(const cutdg_graph *graph, int root, const char *const *variables,
                               char **text, cutdg_error *error);

/* The number with the shortest text, such as 0.3 or 2*pi/3, within a relative distance. */
double cutdg_simplest_number(double value, double tolerance);

#endif
