/* The grammar of formulas. It refuses what could be misread: 0,5 as a list, x=1 as an assignment,
 * 0<x<1 as (0<x)<1. */
#ifndef CUTDG_FORMULAS_SYNTAX_H
#define CUTDG_FORMULAS_SYNTAX_H

#include "core/formulas/fault.h"
#include "core/formulas/graph.h"
#include "cutdg/status.h"

/* Without blanks. It bounds the stack that a value takes. */
#define CUTDG_FORMULA_MAX_LENGTH 19000
#define CUTDG_FORMULA_MAX_NESTING 100

typedef struct {
    const char *const *variables; /* ends with NULL */
    const int *bound;             /* NULL, or the nodes that they stand for */
    /* Gives the node of a variable that is bound to -1, when it is met. */
    cutdg_status (*resolve)(void *user, int variable, int *node, cutdg_error *error);
    void *user;
    bool any_name; /* an unknown name is no fault, and stands for variable 0 */

    int root;
    char *canonical; /* malloc'd: see cutdg_formula_text */
    cutdg_formula_fault fault;
} cutdg_reading;

/* Adds a formula to a graph, and fills in the second part of `reading`. */
cutdg_status cutdg_formula_read(const char *text, cutdg_graph *graph, cutdg_reading *reading,
                                cutdg_error *error);

/* Adds a formula that is known to be sound, in names that stand for nodes, and returns it. */
int cutdg_graph_formula(cutdg_graph *graph, const char *text, const char *const *names,
                        const int *nodes);

#endif
