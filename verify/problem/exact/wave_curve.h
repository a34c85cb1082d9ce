/* The states that one wave joins to a given one: the integral curve of an eigenvector for a fan or
 * a contact, and the Hugoniot locus for a shock. */
#ifndef CUTDG_EXACT_WAVE_CURVE_H
#define CUTDG_EXACT_WAVE_CURVE_H

#include "cutdg/law.h"
#include <gsl/gsl_odeiv2.h>
#include <math.h>

typedef struct {
    double at[CUTDG_MAX_VARIABLES];
} cutdg_wave_state;

/* The conserved states of a system, with a length that is free of units. */
typedef struct {
    const cutdg_law *law;
    const cutdg_law_data *data;
    int count;
    /* Changes of a component count relative to its value, or to this if that is more. It is 0 for
     * one that cannot change its sign. */
    double floor[CUTDG_MAX_VARIABLES];
    bool absent[CUTDG_MAX_VARIABLES]; /* is 0 in the data, and no flux makes any of it */
    double step_error;                /* allowed in each step along a curve */
    gsl_odeiv2_step *stepper;
} cutdg_state_space;

static inline double cutdg_state_scale(const cutdg_state_space *space, const double *u, int c) {
    return sqrt(u[c] * u[c] + space->floor[c] * space->floor[c]);
}

/* One of the law's functions that give a number for each component. */
static inline cutdg_wave_state cutdg_state_map(const cutdg_state_space *space,
                                               cutdg_row_function *function, const double *u) {
    cutdg_wave_state result = {{0}};
    cutdg_row_at(function, &space->law->depends, space->data, 0, 0, space->count, u, space->count,
                 result.at);
    return result;
}

double cutdg_state_distance(const cutdg_state_space *space, const double *a, const double *b);

/* A state with its flux and its wave speeds. */
typedef struct {
    cutdg_wave_state u, flux, speeds;
    double max_speed; /* the largest magnitude of a speed */
} cutdg_curve_point;

/* False where the law is not defined or not hyperbolic. */
bool cutdg_curve_point_at(const cutdg_state_space *space, const double *u,
                          cutdg_curve_point *point);

/* Speeds that differ by less than this share of the largest speed are one. */
#define CUTDG_SAME_SPEED 1e-9

typedef struct {
    const cutdg_state_space *space;
    int first, last; /* the families: several if they share their speed */
    int dimension;   /* of their eigenspace, without the absent components */
    bool shock;
    bool always_shock; /* even where it starts as a fan would */
    cutdg_curve_point start;
    cutdg_wave_state
        heading;          /* a unit vector in the local scales, which picks a way in that space */
    const char *obstacle; /* what last kept the curve from going on */
} cutdg_wave_curve;

/* Sets the dimension, and writes so many orthogonal headings at a state. */
void cutdg_wave_curve_headings(cutdg_wave_curve *curve, const double *u,
                               cutdg_wave_state *headings);

/* Starts from u with the eigenvector nearest to the heading. The curve is a Hugoniot locus if, for
 * a length of this sign, the speed falls on the way to the right; `side` is 1 if u is on the right
 * of the wave, else 0. */
bool cutdg_wave_curve_start(cutdg_wave_curve *curve, const double *u, int side, double length);

/* The point at u, and the curve's unit tangent there. */
bool cutdg_wave_curve_tangent(cutdg_wave_curve *curve, const double *u, cutdg_curve_point *point,
                              double *tangent);

/* Moves u along the curve by a length of either sign; on failure, as far as it can. */
bool cutdg_wave_curve_follow(cutdg_wave_curve *curve, double length, double *u);

/* The speed of a jump from the start to a point. */
double cutdg_wave_curve_jump_speed(const cutdg_wave_curve *curve, const cutdg_curve_point *point);

#endif
