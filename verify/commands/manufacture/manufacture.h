/* The method of manufactured solutions: from a formula to a case that converges to it. */
#ifndef CUTDG_MANUFACTURE_MANUFACTURE_H
#define CUTDG_MANUFACTURE_MANUFACTURE_H

#include "core/input/settings.h"
#include "cutdg/law.h"

/* How far the fitted L2 order may fall short in the case's check. */
#define CUTDG_ORDER_TOLERANCE 0.3
/* How many times the round-off floor an error may be, where the solution is reproduced. */
#define CUTDG_FLOOR_ALLOWANCE 100

/* What the case is to check. */
typedef struct {
    const cutdg_law *law;
    int stepper_order;                    /* if the stepper limits the order, else 0 */
    bool reproduced[CUTDG_MAX_VARIABLES]; /* the error is round-off, and has no order */
    double order; /* fitted in the trial, the least of any variable; NaN if there is none */
} cutdg_study;

/* Adds to settings that hold the exact solution the sources, and the ends and the end time unless
 * given. */
cutdg_status cutdg_manufacture_problem(cutdg_settings *settings, cutdg_error *error);

/* Adds the meshes, and a stepper and Courant number where needed, unless given. They are found by
 * trial. CUTDG_FAILED means that the last trial, which the settings then describe, fails the check.
 */
cutdg_status cutdg_manufacture_study(cutdg_settings *settings, cutdg_study *study,
                                     cutdg_error *error);

/* The case file, malloc'd. */
char *cutdg_manufacture_text(const cutdg_settings *settings, const cutdg_study *study);

#endif
