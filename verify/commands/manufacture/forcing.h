/* The sources that make given formulas the solution of a law. */
#ifndef CUTDG_MANUFACTURE_FORCING_H
#define CUTDG_MANUFACTURE_FORCING_H

#include "core/input/settings.h"

/* Adds to each source what the exact solution, a formula for every variable, lacks to solve its
 * equation. */
cutdg_status cutdg_forcing_add(cutdg_settings *settings, cutdg_error *error);

#endif
