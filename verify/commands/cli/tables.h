/* The present state of a run, as rows of CSV. */
#ifndef CUTDG_CLI_TABLES_H
#define CUTDG_CLI_TABLES_H

#include "problem/problem.h"
#include <stdio.h>

/* left,right,mean,u_left,u_right of the first variable, under a header. */
void cutdg_write_elements(const cutdg_problem *problem, FILE *out);

/* t, x, the variables and their exact values: at `points`, or if NULL at a few an element. */
void cutdg_write_samples(const cutdg_problem *problem, const double *points, size_t count,
                         bool header, FILE *out);

/* t, left, right and the Legendre modes of each conserved quantity. */
void cutdg_write_modes(const cutdg_problem *problem, bool header, FILE *out);

#endif
