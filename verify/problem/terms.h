/* The terms of an equation as formulas: in x, then t, and then perhaps the law's variables. */
#ifndef CUTDG_PROBLEM_TERMS_H
#define CUTDG_PROBLEM_TERMS_H

#include "problem/data.h"

bool cutdg_term_uses_state(const cutdg_formula *term);

/* In (0, 1), and in step with no mesh and no period. */
static inline double cutdg_uneven(int probe) {
    return fmod((probe + 1) * M_SQRT1_2, 1);
}

/* Writes the values of a term's variables after x and t, for one of a few states that are like the
 * data's. None is 0, where most terms vanish. */
void cutdg_term_state(const cutdg_data *data, int probe, double *values);

/* Over the domain and up to the time `end`, with every further variable in `state`. */
cutdg_extremes cutdg_term_extremes(const cutdg_data *data, const cutdg_formula *term, double end,
                                   cutdg_range state, double tolerance);

#endif
