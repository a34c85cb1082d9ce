/* A system of conservation laws from formulas. */
#ifndef CUTDG_FORMULAS_TYPED_SYSTEM_H
#define CUTDG_FORMULAS_TYPED_SYSTEM_H

#include "core/formulas/adapters.h"

/* All are in x, t and the conserved quantities, but for `conserved`, which are in the variables. */
typedef struct {
    cutdg_formula *flux[CUTDG_MAX_VARIABLES], *conserved[CUTDG_MAX_VARIABLES];
    cutdg_formula *variables[CUTDG_MAX_VARIABLES]; /* and after them what else must be positive */
    cutdg_formula *max_speed;                      /* may be NULL */
} cutdg_system_formulas;

/* `named` gives the names, and what is positive and mirrored; they must outlive the law. */
cutdg_typed_law *cutdg_law_from_system(const cutdg_system *named,
                                       const cutdg_system_formulas *formulas);

/* Tells such a law how large its conserved quantities are, which sets the units of its fields. */
void cutdg_typed_system_raise_sizes(cutdg_typed_law *law, const double *conserved);

/* Whether the Jacobian of such a law has a basis of eigenvectors at this state. */
bool cutdg_typed_system_has_basis(const cutdg_law_data *data, double x, double t,
                                  const double *conserved);

/* Appends "name = value, ..." to a message. */
void cutdg_error_add_state(cutdg_error *error, int count, const char *const *names,
                           const double *values);

#endif
