/* Formulas as the solver's laws and sources. Variables are matched by name, in any order, and what
 * is made here does not refer to the formulas that it was made from. */
#ifndef CUTDG_FORMULAS_ADAPTERS_H
#define CUTDG_FORMULAS_ADAPTERS_H

#include "core/formulas/formula.h"

/* `law` has rows with the exact f', and its point functions too if it is free of x and t. */
typedef struct {
    cutdg_law law;
    cutdg_law_data data;
} cutdg_typed_law;

/* The law of a flux in u, x and t. */
cutdg_typed_law *cutdg_law_from_flux(const cutdg_formula *flux);

/* u_t + (a u)_x = s, for a speed a in x and t. */
cutdg_typed_law *cutdg_law_from_speed(const cutdg_formula *speed);

void cutdg_typed_law_free(cutdg_typed_law *law);

/* A source from a formula for each conserved quantity of the law; NULL stands for 0, and all NULL
 * give an absent source. They are in x, t and u, or in x, t and a system's variables and conserved
 * quantities. */
cutdg_source cutdg_source_from_formulas(const cutdg_formula *const *formulas, const cutdg_law *law,
                                        const cutdg_law_data *data);
void cutdg_source_release(cutdg_source *source);

#endif
