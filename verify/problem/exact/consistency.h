/* Whether a solution that the user calls exact is one, so that the scheme is not blamed for it. */
#ifndef CUTDG_EXACT_CONSISTENCY_H
#define CUTDG_EXACT_CONSISTENCY_H

#include "problem/exact/entropy.h"

/* Samples the equation where `exact` is smooth, the Rankine-Hugoniot and entropy conditions where
 * it jumps, the initial data, the interfaces and the ends. Returns false, with the first fault in
 * `fault`, only on clear evidence. `exact` has a function for each variable; if some are absent,
 * only the start of the others is tested. */
bool cutdg_exact_solves(const cutdg_ibvp *ibvp, const cutdg_function *exact, cutdg_error *fault);

/* Whether `exact` goes on beyond the right end as it does from the left, at all times. */
bool cutdg_exact_repeats(const cutdg_ibvp *ibvp, const cutdg_function *exact);

#endif
