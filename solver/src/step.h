/* Takes the blocks through one step, and through the other things that need their workspace. */
#ifndef CUTDG_STEP_H
#define CUTDG_STEP_H

#include "solver_private.h"

/* From the present time, and with this as the largest wave speed. It leaves the history alone, and
 * the result holds until the next call. One that may be taken back needs cutdg_blocks_reserve. */
const cutdg_step_survey *cutdg_step(cutdg_solver *solver, double dt, double speed, bool adaptive);

/* Puts back the state from before a step that is adaptive or controlled. */
void cutdg_step_back(const cutdg_solver *solver);

/* Limits the state that was just stored, after the treatment's map if `mapped`. */
const cutdg_step_survey *cutdg_step_zero(cutdg_solver *solver, bool mapped);

/* The largest wave speed of a block's rows u at time t. */
double cutdg_block_speed(const cutdg_solver *solver, const cutdg_block *block, double *u, double t);

/* The rate of register 1 of the first workspace, into its register 2. */
void cutdg_block_rate(const cutdg_solver *solver, const cutdg_block *block, double t, double speed);

#endif
