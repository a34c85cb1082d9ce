/* Exact entropy solutions of u_t + f(u)_x = 0, for scalar laws and systems. */
#ifndef CUTDG_EXACT_ENTROPY_H
#define CUTDG_EXACT_ENTROPY_H

#include "cutdg/solver.h"
#include "problem/exact/ibvp.h"

typedef struct cutdg_entropy cutdg_entropy;

/* A problem that none of the methods covers is bad input, and the message says what is covered. */
cutdg_status cutdg_entropy_solve(const cutdg_ibvp *ibvp, cutdg_entropy **entropy,
                                 cutdg_error *error);
void cutdg_entropy_free(cutdg_entropy *entropy);

/* A variable of the solution on the domain, from the inside at its ends; NaN at a later time than
 * was asked for. Calls at one time share their set-up, so take all x before the next t. */
cutdg_function cutdg_entropy_variable(cutdg_entropy *entropy, int variable);

#endif
