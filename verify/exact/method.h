/* The methods behind entropy.h for a nonlinear flux, and what they start from. */
#ifndef CUTDG_EXACT_METHOD_H
#define CUTDG_EXACT_METHOD_H

#include "exact/entropy.h"
#include "exact/flux.h"

typedef struct {
    cutdg_entropy_problem problem;
    cutdg_exact_flux flux;
    cutdg_piecewise initial;
    /* Open ends only: the left and right states over time. An absent one keeps the initial value
     * next to it. */
    cutdg_piecewise outer[2];
} cutdg_entropy_data;

typedef struct {
    /* `data` outlives the state, which is destroyed even on failure. */
    cutdg_status (*create)(const cutdg_entropy_data *data, void **state, cutdg_error *error);
    /* For x in the domain and 0 < t <= end. */
    double (*value)(void *state, double x, double t);
    void (*destroy)(void *state);
} cutdg_entropy_method;

/* Any data under a convex or concave flux; under another, periodic data until a shock forms. */
extern const cutdg_entropy_method cutdg_lax_oleinik;

/* Piecewise constant data under any flux, until the waves of two jumps meet. */
extern const cutdg_entropy_method cutdg_riemann_fans;

/* The end of every refusal. */
#define CUTDG_ENTROPY_NONCONVEX_COVERAGE                                                           \
    "A flux that is neither convex nor concave over the data is covered for piecewise constant "   \
    "data until two waves meet, and for continuous periodic data until a shock forms"

#endif
