/* Exact entropy solutions of u_t + f(u)_x = 0. */
#ifndef CUTDG_EXACT_ENTROPY_H
#define CUTDG_EXACT_ENTROPY_H

#include "cutdg/solver.h"

typedef struct cutdg_entropy cutdg_entropy;

typedef struct {
    const cutdg_law *law;
    cutdg_law_data law_data;
    double domain[2];
    bool open;
    cutdg_function initial, left, right; /* what they point to must outlive the solution */
    double lower, upper;                 /* the range of that data */
    double end;                          /* the solution is wanted up to this time */
} cutdg_entropy_problem;

/* A problem that none of the methods covers is bad input, and the message says what is covered. */
cutdg_status cutdg_entropy_new(const cutdg_entropy_problem *problem, cutdg_entropy **entropy,
                               cutdg_error *error);
void cutdg_entropy_free(cutdg_entropy *entropy);

/* The solution on the domain; NaN at a later time than the method covers. Calls at one time share
 * their set-up, so take all x before the next t. */
cutdg_function cutdg_entropy_function(cutdg_entropy *entropy);

#endif
