/* Whether a solution that the user calls exact is one, so that the scheme is not blamed for it. */
#ifndef CUTDG_EXACT_CONSISTENCY_H
#define CUTDG_EXACT_CONSISTENCY_H

#include "exact/entropy.h"

/* Samples the equation where `exact` is smooth, the Rankine-Hugoniot and entropy conditions where
 * it jumps, the initial data and the ends. Returns false, with the first fault in `fault`, only on
 * clear evidence. The source and the initial data may be absent. */
bool cutdg_exact_is_consistent(const cutdg_entropy_problem *problem, cutdg_function source,
                               cutdg_function exact, cutdg_error *fault);

/* Whether `exact` goes on beyond the right end as it does from the left, at all times. */
bool cutdg_exact_is_periodic(const cutdg_entropy_problem *problem, cutdg_function exact);

#endif
