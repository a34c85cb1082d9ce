/* Keeps a run's history, and tells when it has diverged. */
#ifndef CUTDG_HISTORY_H
#define CUTDG_HISTORY_H

#include "solver_private.h"

/* Starts it, at time 0, with what was found of the initial state. */
void cutdg_history_open(cutdg_solver *solver, const cutdg_step_survey *found);

/* Adds a step that ended at `time`. */
void cutdg_history_add(cutdg_solver *solver, const cutdg_step_survey *found, double time);

/* Looks for what would show only in the next step. */
void cutdg_history_close(cutdg_solver *solver);

/* Says when and where the run diverged. */
cutdg_status cutdg_history_report(cutdg_solver *solver, cutdg_error *error);

#endif
