/* What a typed system must satisfy over its data. */
#ifndef CUTDG_PROBLEM_SYSTEM_CHECK_H
#define CUTDG_PROBLEM_SYSTEM_CHECK_H

#include "problem/data.h"

/* Bad input, with the setting, the place and the state, unless the system is hyperbolic, its two
 * changes of variables invert each other, `max-speed` bounds its waves, and a wall can mirror it.
 */
cutdg_status cutdg_check_typed_system(const cutdg_data *data, cutdg_error *error);

#endif
