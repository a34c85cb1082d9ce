/* A solution at one time, ours or another solver's, and a walk over its elements. */
#ifndef CUTDG_RUN_SOLUTION_H
#define CUTDG_RUN_SOLUTION_H

#include "problem/problem.h"

typedef enum {
    CUTDG_MODES,  /* a Legendre polynomial on each element */
    CUTDG_MEANS,  /* the mean over each element */
    CUTDG_POINTS, /* the value at one point of each element */
} cutdg_values;

typedef struct {
    cutdg_values values;
    int degree; /* 0 unless the values are modes */
    int components;
    bool primitive; /* a system's numbers are its variables, and not its conserved quantities */
    size_t elements;
    bool periodic;
    double time;

    /* Either a solver, which is read a few elements at a time so that it needs no copy, or arrays:
     * numbers[(element * components + c) * (degree + 1) + k]. */
    const cutdg_solver *solver;
    const double *left, *right, *numbers;
    const double *x; /* where point values stand; NULL for the centres */
} cutdg_solution;

/* A solver's present state. */
cutdg_solution cutdg_solution_of(const cutdg_solver *solver);

#define CUTDG_WALK_CHUNK 256

/* for (cutdg_walk walk = {.solution = solution}; cutdg_walk_next(&walk);) visits every element.
 * Start from {.problem = problem} for the state of its solver. */
typedef struct {
    const cutdg_problem *problem;
    cutdg_solution solution;
    size_t visited; /* this element included */
    int degree;
    cutdg_element element; /* from arrays, only `left` and `right` */
    double length;
    const double *modes; /* modes[c * (degree + 1) + k] */
    size_t chunk_first, chunk_end;
    double chunk[CUTDG_WALK_CHUNK * CUTDG_MAX_MODES];
} cutdg_walk;

bool cutdg_walk_next(cutdg_walk *walk);

/* The position of xi in [-1, 1]; the ends are the element's own, exactly. */
double cutdg_element_point(const cutdg_element *element, double xi);

/* The law's variables at xi of the present element. */
void cutdg_walk_variables(const cutdg_walk *walk, const cutdg_data *data, double xi,
                          double *variables);

/* The element's mean state, or its point value: as conserved quantities, and as variables. */
void cutdg_walk_mean(const cutdg_walk *walk, const cutdg_data *data, double *conserved);
void cutdg_walk_mean_variables(const cutdg_walk *walk, const cutdg_data *data, double *variables);

/* Where that state stands. */
double cutdg_walk_position(const cutdg_walk *walk);

/* A point of the element, moved to where a law in x is surely that of its own side. */
double cutdg_walk_inside(const cutdg_walk *walk, const cutdg_data *data, double x);

#endif
