/* What only a finished run shows to be doubtful. */
#ifndef CUTDG_RUN_WARNINGS_H
#define CUTDG_RUN_WARNINGS_H

#include "measures/run/survey.h"
#include "problem/problem.h"

void cutdg_warn_of_run(const cutdg_problem *problem, json_t *result);

/* Warns if a stiff source drives a front that the mesh does not resolve. */
void cutdg_check_fronts(const cutdg_problem *problem, json_t *result);

/* Adds `audit` to a result, and a warning for each quantity whose total has changed by more than
 * the ends, the sources and round-off account for. */
void cutdg_audit_balance(const cutdg_solver *solver, const cutdg_survey *surveys, json_t *result);

#endif
