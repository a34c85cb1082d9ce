/* Seeded random states, for theorems that speak of all data. */
#ifndef CUTDG_THEOREMS_STATES_H
#define CUTDG_THEOREMS_STATES_H

#include "problem/problem.h"
#include <gsl/gsl_rng.h>

/* A problem, with room for a state and its rate of change. */
typedef struct {
    cutdg_problem problem;
    const cutdg_solver_options *options;
    size_t elements, each; /* `each` is the number of modes of a conserved quantity on an element */
    size_t components;
    double *modes, *rate;
    gsl_rng *random;
} cutdg_states;

typedef cutdg_status cutdg_states_study(cutdg_states *states, json_t *result, cutdg_error *error);

/* Sets up the problem, which must have no source, and has `study` fill in the result. */
cutdg_status cutdg_states_measure(const cutdg_settings *settings, cutdg_states_study *study,
                                  json_t **result, cutdg_error *error);

/* Draws `modes` around the range of the data: for each component a continuous function that is one
 * polynomial on each patch, plus `roughness` times that range of noise on every element. */
void cutdg_states_draw(cutdg_states *states, double roughness);

/* Takes the problem's next step and copies out `modes`. If the run diverges, returns false and says
 * so in the result. */
bool cutdg_states_step(cutdg_states *states, json_t *result);

/* The length of an element times the mean that `modes` give it. */
double cutdg_states_mass(const cutdg_states *states, const double *modes, size_t element);

/* The larger of two numbers, and NaN if either is. */
double cutdg_larger(double a, double b);

/* Stores a number under group.key. */
void cutdg_put_number(json_t *result, const char *group, const char *key, double value);

#endif
