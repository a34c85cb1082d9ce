/* A law may jump only in x, and only at an interface. */
#ifndef CUTDG_PROBLEM_LAW_JUMPS_H
#define CUTDG_PROBLEM_LAW_JUMPS_H

#include "problem/data.h"

/* Refuses a jump of the setting `key` off the interfaces, or warns of a slight one. Its formula
 * may be NULL, and is in x, t and perhaps u, which is taken from the range of the data. */
cutdg_status cutdg_check_jumps_in_x(cutdg_data *data, const char *key, const cutdg_formula *formula,
                                    cutdg_error *error);

/* No wave speed bounds a flux that jumps in u. */
cutdg_status cutdg_check_jumps_in_u(const cutdg_data *data, cutdg_error *error);

#endif
