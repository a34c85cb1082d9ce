/* The functions that a formula may call, as operations. */
#ifndef CUTDG_FORMULAS_FUNCTIONS_H
#define CUTDG_FORMULAS_FUNCTIONS_H

#include "core/formulas/graph.h"

/* Whole powers up to this one are products. */
#define CUTDG_MOST_FACTORS 8

typedef struct {
    const char *name;
    cutdg_op op;
    bool reciprocal; /* it is 1 over its operation */
} cutdg_formula_builtin;

/* Ends with an entry without a name. */
extern const cutdg_formula_builtin cutdg_formula_builtins[];

/* The function of this name, here or in NumPy, Julia or C; NULL if there is none. */
const cutdg_formula_builtin *cutdg_formula_builtin_named(const char *name);

/* For a function of another language that is none of these, a formula in them; else NULL. Its
 * arguments A, B and C each stand once, in this order. */
const char *cutdg_formula_paraphrase(const char *name);

/* Whether it is heaviside, which may be told its value at 0. */
bool cutdg_formula_is_step(const cutdg_formula_builtin *function);

int cutdg_graph_call(cutdg_graph *graph, const cutdg_formula_builtin *function,
                     const int *arguments, int count);
int cutdg_graph_power(cutdg_graph *graph, int base, int exponent);

#endif
