/* Formulas that users type. One does not change once it is made, so threads may share it. */
#ifndef CUTDG_FORMULAS_FORMULA_H
#define CUTDG_FORMULAS_FORMULA_H

#include "core/formulas/fault.h"
#include "core/support/memory.h"
#include "cutdg/solver.h"

typedef struct cutdg_formula cutdg_formula;

/* `variables`, in lower case, ends with NULL. A formula that does not parse is bad input. */
cutdg_status cutdg_formula_new(const char *text, const char *const *variables,
                               cutdg_formula **formula, cutdg_error *error);
void cutdg_formula_free(cutdg_formula *formula);
CUTDG_DEFINE_AUTOPTR(cutdg_formula)

/* Why cutdg_formula_new refuses this text. */
cutdg_formula_fault cutdg_formula_fault_of(const char *text, const char *const *variables);

/* The formula in one spelling: ASCII, lower case, no blanks, ^ for a power, mod for %, and each
 * function under its own name. It is "" for a derivative. */
const char *cutdg_formula_text(const cutdg_formula *formula);
bool cutdg_formula_uses(const cutdg_formula *formula, const char *variable);

/* That spelling of a text, malloc'd. */
cutdg_status cutdg_formula_canonical(const char *text, const char *const *variables,
                                     char **canonical, cutdg_error *error);

/* The name of a variable, or NULL just past the last. */
const char *cutdg_formula_variable(const cutdg_formula *formula, int index);

/* Its degree as a polynomial in one variable, or -1 if it is not written as one. */
int cutdg_formula_degree(const cutdg_formula *formula, const char *variable);

/* The exact derivative, as a new formula in the same variables. A jump adds nothing to it, and at
 * a kink it is that of one side, or their mean. */
cutdg_formula *cutdg_formula_derivative(const cutdg_formula *formula, const char *variable);

/* A new formula in which all but the first `kept` variables have their `values`. Its variables and
 * its text stay as they were. */
cutdg_formula *cutdg_formula_hold(const cutdg_formula *formula, int kept, const double *values);

/* `values` follow the order of the variables. */
double cutdg_formula_value(const cutdg_formula *formula, const double *values);

/* A formula as the solver takes a function: the variables named x and t get those, and any other
 * gets NaN. Without an x, the first variable stands for it. NULL gives an absent function. */
cutdg_function cutdg_formula_function(const cutdg_formula *formula);

/* The formula behind a function from cutdg_formula_function, and NULL for any other function. */
const cutdg_formula *cutdg_formula_behind(cutdg_function function);

/* A finite number, written as a formula without variables: 1e-4, 1D-4, 1/pi. */
cutdg_status cutdg_formula_constant(const char *text, double *value, cutdg_error *error);

#endif
