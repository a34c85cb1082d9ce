/* Formulas as the solver's laws and sources. Variables are matched by name, in any order, and what
 * is made here does not refer to the formulas that it was made from. */
#ifndef CUTDG_FORMULAS_ADAPTERS_H
#define CUTDG_FORMULAS_ADAPTERS_H

#include "core/formulas/row_set.h"

typedef struct {
    cutdg_law law;
    cutdg_law_data data;
    cutdg_row_set rows;
    cutdg_formula at_point[2]; /* a scalar law's flux and its slope */
} cutdg_typed_law;

/* The typed law whose data these are. */
static inline const cutdg_typed_law *cutdg_typed_law_of(const cutdg_law_data *data) {
    return (const cutdg_typed_law *)((const char *)data->user - offsetof(cutdg_typed_law, rows));
}

/* The law of a flux in u, x and t. It has rows with the exact f', and its point functions too if it
 * is free of x and t. */
cutdg_typed_law *cutdg_law_from_flux(const cutdg_formula *flux);

void cutdg_typed_law_free(cutdg_typed_law *law);

/* A source from a formula for each conserved quantity of the law; NULL stands for 0, and all NULL
 * give an absent source. They are in x, t and the law's variables. */
cutdg_source cutdg_source_from_formulas(const cutdg_formula *const *formulas, const cutdg_law *law);
void cutdg_source_release(cutdg_source *source);

#endif
