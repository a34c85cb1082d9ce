/* Collects like terms and takes out common factors, so that a derived formula is short, and is 0
 * where its terms cancel. */
#ifndef CUTDG_MANUFACTURE_SIMPLIFY_H
#define CUTDG_MANUFACTURE_SIMPLIFY_H

#include "core/formulas/graph.h"

/* Adds a node that equals `root` up to rounding, wherever that is finite, and returns it. Among
 * the first `kept` nodes no sum is multiplied out and no function's argument is changed. Nor does
 * any jump move. A formula that is far too large to be written out is returned as it is. */
int cutdg_graph_simplify(cutdg_graph *graph, int root, int kept);

#endif
