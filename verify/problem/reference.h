/* What a run's errors are measured against. */
#ifndef CUTDG_PROBLEM_REFERENCE_H
#define CUTDG_PROBLEM_REFERENCE_H

#include "problem/finer.h"

/* The problem up to the time `end`, as exact solutions see it. It points into the data. */
cutdg_ibvp cutdg_data_ibvp(const cutdg_data *data, double end);

/* Fills in `exact` up to the time `end`, where it is to be computed. A finer run is made when it
 * is first asked for a value, and then goes on from time to time: ask for them in rising order.
 * The caller owns it, and frees `*finer` whatever the status. */
cutdg_status cutdg_data_solve(cutdg_data *data, double end, cutdg_finer **finer,
                              cutdg_error *error);

/* Whether the formulas given as exact are shown not to solve the problem up to the time `end`;
 * `fault` then says how. */
bool cutdg_data_exact_fault(const cutdg_data *data, double end, cutdg_error *fault);

/* Fails, saying why `exact` is not finite at this point. */
cutdg_status cutdg_data_exact_failure(const cutdg_data *data, int variable, double x, double t,
                                      cutdg_error *error);

#endif
