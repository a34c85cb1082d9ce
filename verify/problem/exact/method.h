/* The methods behind entropy.h, and what they start from. */
#ifndef CUTDG_EXACT_METHOD_H
#define CUTDG_EXACT_METHOD_H

#include "core/numerics/features.h"
#include "problem/exact/flux.h"
#include "problem/exact/ibvp.h"

typedef struct {
    cutdg_ibvp problem;
    /* The rest is for a nonlinear scalar law. */
    cutdg_exact_flux flux;
    cutdg_piecewise initial;
    /* Open ends only: the left and right states over time. An absent one keeps the initial value
     * next to it. */
    cutdg_piecewise outer[2];
} cutdg_entropy_data;

typedef struct {
    /* `data` outlives the state, which is destroyed even on failure. */
    cutdg_status (*create)(const cutdg_entropy_data *data, void **state, cutdg_error *error);
    /* Every variable, for x in the domain and 0 < t <= end. */
    void (*values)(void *state, double x, double t, double *values);
    void (*destroy)(void *state);
} cutdg_entropy_method;

/* Any data under a linear law, with coefficients that change at interfaces only. */
extern const cutdg_entropy_method cutdg_linear_characteristics;

/* Any data under a convex or concave flux; under another, periodic data until a shock forms. */
extern const cutdg_entropy_method cutdg_lax_oleinik;

/* Piecewise constant data under any scalar flux, until the waves of two jumps meet. */
extern const cutdg_entropy_method cutdg_riemann_fans;

/* The same for a system. */
extern const cutdg_entropy_method cutdg_system_fans;

/* Continuous periodic data of one entropy under a law with `to_invariants`, until a shock forms. */
extern const cutdg_entropy_method cutdg_isentropic;
bool cutdg_is_isentropic(const cutdg_ibvp *ibvp);

/* Adds the features of every initial variable. */
void cutdg_initial_features(const cutdg_ibvp *ibvp, cutdg_features *features);

/* Resolves an initial variable, or one outside an end over time. Free the fit even on failure. */
cutdg_status cutdg_fit_initial(const cutdg_ibvp *ibvp, int variable, cutdg_piecewise *fit,
                               cutdg_error *error);
cutdg_status cutdg_fit_outer(const cutdg_ibvp *ibvp, int end, int variable, cutdg_piecewise *fit,
                             cutdg_error *error);

/* An end without a state copies the inner trace. Where waves enter, that determines a solution
 * only if what they carry, a sum of the variables with these weights, is flat there at first. */
cutdg_status cutdg_check_flat_inflow(const cutdg_ibvp *ibvp, int end, const double *weights,
                                     cutdg_error *error);

/* The end of every refusal. */
#define CUTDG_ENTROPY_NONCONVEX_COVERAGE                                                           \
    "A flux that is neither convex nor concave over the data is covered for piecewise constant "   \
    "data until two waves meet, and for continuous periodic data until a shock forms"

/* The advice where a problem is not covered. */
#define CUTDG_ENTROPY_INSTEAD "give the solution as a formula, or use 'exact = finer'"

#endif
