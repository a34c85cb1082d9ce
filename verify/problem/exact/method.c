#include "problem/exact/method.h"

#include <math.h>
#include <stdio.h>

enum {
    PANELS = 64
};

typedef struct {
    const cutdg_ibvp *ibvp;
    int end, variable;
} datum;

static double initial_at(double x, const void *user) {
    const datum *d = user;
    return cutdg_ibvp_initial(d->ibvp, d->variable, x);
}

static double outer_at(double t, const void *user) {
    const datum *d = user;
    return cutdg_ibvp_outer(d->ibvp, d->end, d->variable, t);
}

void cutdg_initial_features(const cutdg_ibvp *ibvp, cutdg_features *features) {
    for (size_t i = 0; i < ibvp->feature_count; i++)
        cutdg_features_add(features, ibvp->features[i]);
    for (int v = 0; v < cutdg_law_components(ibvp->law); v++)
        cutdg_features_find(ibvp->initial[v], cutdg_ibvp_across(ibvp, 0), features);
}

/* Takes the source's features over. */
static cutdg_status fit_datum(const datum *d, const char *stem, cutdg_piecewise_source source,
                              cutdg_piecewise *fit, cutdg_error *error) {
    char setting[48], name[52];
    snprintf(name, sizeof name, "'%s'", cutdg_ibvp_setting(d->ibvp, stem, d->variable, setting));
    source.name = name;
    source.user = d;
    source.panels = PANELS;
    const cutdg_status status = cutdg_piecewise_fit(&source, fit, error);
    cutdg_features_free(&source.features);
    return status;
}

cutdg_status cutdg_fit_initial(const cutdg_ibvp *ibvp, int variable, cutdg_piecewise *fit,
                               cutdg_error *error) {
    cutdg_piecewise_source source = {
        .call = initial_at, .from = ibvp->domain[0], .to = ibvp->domain[1]};
    cutdg_initial_features(ibvp, &source.features);
    return fit_datum(&(datum){ibvp, 0, variable}, "initial", source, fit, error);
}

cutdg_status cutdg_fit_outer(const cutdg_ibvp *ibvp, int end, int variable, cutdg_piecewise *fit,
                             cutdg_error *error) {
    cutdg_piecewise_source source = {.call = outer_at, .to = ibvp->end};
    cutdg_features_find(ibvp->outer[end][variable], cutdg_ibvp_edge(ibvp, end), &source.features);
    return fit_datum(&(datum){ibvp, end, variable}, cutdg_end_name(end), source, fit, error);
}

cutdg_status cutdg_check_flat_inflow(const cutdg_ibvp *ibvp, int end, const double *weights,
                                     cutdg_error *error) {
    const double reach = 1e-4, at = ibvp->domain[end];
    const double inside = at + (end ? -reach : reach) * cutdg_ibvp_length(ibvp);
    double change = 0, spread = 0;
    for (int v = 0; v < cutdg_law_components(ibvp->law); v++) {
        cutdg_range range = CUTDG_EMPTY_RANGE;
        CUTDG_TRY(
            cutdg_range_sample(&range, ibvp->initial[v], cutdg_ibvp_across(ibvp, 0), 256, error));
        spread += fabs(weights[v]) * (range.upper - range.lower);
        change +=
            weights[v] * (cutdg_ibvp_initial(ibvp, v, inside) - cutdg_ibvp_initial(ibvp, v, at));
    }
    if (fabs(change) <= 1e-3 * reach * spread)
        return CUTDG_OK;
    char setting[48];
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "waves enter at the %s end, where the initial data are not constant; say "
                      "what enters with the setting '%s'",
                      cutdg_end_name(end),
                      cutdg_ibvp_setting(ibvp, cutdg_end_name(end), 0, setting));
}
