/* What only a finished run shows to be doubtful. */
#ifndef CUTDG_RUN_WARNINGS_H
#define CUTDG_RUN_WARNINGS_H

#include "problem/problem.h"

void cutdg_warn_of_run(const cutdg_problem *problem, json_t *result);

#endif
