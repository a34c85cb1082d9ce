/* A supposed solution under test: how to evaluate it, and the scales by which it is judged. */
#ifndef CUTDG_EXACT_AUDIT_H
#define CUTDG_EXACT_AUDIT_H

#include "core/numerics/features.h"
#include "problem/exact/ibvp.h"

/* A relative mismatch below this goes unreported. */
#define CUTDG_NEGLIGIBLE 1e-8

#define CUTDG_FAULT(a, ...) (cutdg_error_set((a)->fault, __VA_ARGS__), false)

/* A number for each component. */
typedef struct {
    double at[CUTDG_MAX_VARIABLES];
} cutdg_vector;

typedef struct {
    const cutdg_ibvp *ibvp;
    const cutdg_function *exact; /* for each variable */
    cutdg_error *fault;
    int count;
    double length;
    double speed; /* of the waves, or the domain's length over the duration if more */
    /* Of each variable, conserved quantity and flux, over all space and time. */
    cutdg_vector variable_size, variable_range, size, flux_size;
} cutdg_audit;

/* Fills in all from `count` on. False, with a fault, if the solution is not finite. */
bool cutdg_audit_measure(cutdg_audit *a);

/* Points of a low-discrepancy sequence, which favour no round number where a jump might be, and
 * fall in step with no period. */
double cutdg_audit_x(const cutdg_audit *a, int i);
double cutdg_audit_t(const cutdg_audit *a, int i);

/* How far round-off may move a point, or a feature that has travelled for the time t. */
double cutdg_audit_blur(const cutdg_audit *a, double t);

/* The ends of the domain and, between them, the features of every variable at time t. */
cutdg_features cutdg_audit_features(const cutdg_audit *a, double t);

cutdg_vector cutdg_audit_variables(const cutdg_audit *a, double x, double t);
cutdg_vector cutdg_audit_conserved(const cutdg_audit *a, double x, cutdg_vector variables);
/* The conserved quantities of the solution. */
cutdg_vector cutdg_audit_state(const cutdg_audit *a, double x, double t);
cutdg_vector cutdg_audit_flux(const cutdg_audit *a, double x, double t, cutdg_vector state);
cutdg_vector cutdg_audit_speeds(const cutdg_audit *a, double x, double t, cutdg_vector state);

#endif
