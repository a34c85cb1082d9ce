/* Whether a stiff source drives a front that the mesh does not resolve. */
#ifndef CUTDG_RUN_FRONTS_H
#define CUTDG_RUN_FRONTS_H

#include "problem/problem.h"

/* Adds a warning to the result if the present state has such a front. */
void cutdg_check_fronts(const cutdg_problem *problem, json_t *result);

#endif
