/* A solver's present solution at a point. */
#ifndef CUTDG_PROBLEM_PROBE_H
#define CUTDG_PROBLEM_PROBE_H

#include "cutdg/solver.h"

/* A face belongs to the element on its right, and the right end to the last. */
size_t cutdg_element_at(const cutdg_mesh *mesh, double x);

/* The law's variables at x, in that element. */
void cutdg_probe(const cutdg_solver *solver, double x, double *variables);

#endif
