/* The audit of a run: whether the ends and the sources account for the change of each total. */
#ifndef CUTDG_RUN_BALANCE_H
#define CUTDG_RUN_BALANCE_H

#include "measures/run/survey.h"

/* Adds `audit` to a result, and a warning for each quantity that is off by more than round-off. */
void cutdg_audit_balance(const cutdg_solver *solver, const cutdg_survey *surveys, json_t *result);

#endif
