#include "problem/exact/audit.h"

#include <float.h>

double cutdg_audit_x(const cutdg_audit *a, int i) {
    return a->ibvp->domain[0] + a->length * (0.001 + 0.998 * fmod(0.3 + i * 0.7548776662, 1));
}

double cutdg_audit_t(const cutdg_audit *a, int i) {
    return a->ibvp->end * (0.001 + 0.998 * fmod(0.9 + i * 0.5698402910, 1));
}

double cutdg_audit_blur(const cutdg_audit *a, double t) {
    return 16 * (cutdg_ibvp_grain(a->ibvp) + (t > 0 ? DBL_EPSILON * a->speed * t : 0));
}

cutdg_features cutdg_audit_features(const cutdg_audit *a, double t) {
    cutdg_features features = {0};
    cutdg_features_add(&features, a->ibvp->domain[0]);
    cutdg_features_add(&features, a->ibvp->domain[1]);
    for (int v = 0; v < a->count; v++)
        cutdg_features_find(a->exact[v], cutdg_ibvp_across(a->ibvp, t), &features);
    return features;
}

cutdg_vector cutdg_audit_variables(const cutdg_audit *a, double x, double t) {
    cutdg_vector variables = {{0}};
    for (int v = 0; v < a->count; v++)
        variables.at[v] = a->exact[v].call(x, t, a->exact[v].user);
    return variables;
}

cutdg_vector cutdg_audit_conserved(const cutdg_audit *a, double x, cutdg_vector variables) {
    cutdg_law_to_conserved(a->ibvp->law, &a->ibvp->law_data, x, variables.at, variables.at);
    return variables;
}

cutdg_vector cutdg_audit_state(const cutdg_audit *a, double x, double t) {
    return cutdg_audit_conserved(a, x, cutdg_audit_variables(a, x, t));
}

cutdg_vector cutdg_audit_flux(const cutdg_audit *a, double x, double t, cutdg_vector state) {
    cutdg_vector flux = {{0}};
    cutdg_law_flux(a->ibvp->law, &a->ibvp->law_data, x, t, state.at, flux.at);
    return flux;
}

cutdg_vector cutdg_audit_speeds(const cutdg_audit *a, double x, double t, cutdg_vector state) {
    cutdg_vector speeds = {{0}};
    cutdg_law_speeds(a->ibvp->law, &a->ibvp->law_data, x, t, state.at, speeds.at);
    return speeds;
}

static bool measure_at(cutdg_audit *a, double x, double t, cutdg_range *ranges) {
    const cutdg_vector variables = cutdg_audit_variables(a, x, t);
    const cutdg_vector state = cutdg_audit_conserved(a, x, variables);
    const cutdg_vector flux = cutdg_audit_flux(a, x, t, state);
    const cutdg_vector speeds = cutdg_audit_speeds(a, x, t, state);
    for (int c = 0; c < a->count; c++) {
        char setting[48];
        if (!isfinite(variables.at[c]))
            return CUTDG_FAULT(a, "'%s' is not finite at x = %.6g, t = %.6g",
                               cutdg_ibvp_setting(a->ibvp, "exact", c, setting), x, t);
        cutdg_range_include(&ranges[c], variables.at[c]);
        a->size.at[c] = fmax(a->size.at[c], fabs(state.at[c]));
        a->flux_size.at[c] = fmax(a->flux_size.at[c], fabs(flux.at[c]));
        if (isfinite(speeds.at[c]))
            a->speed = fmax(a->speed, fabs(speeds.at[c]));
    }
    return true;
}

/* What the points of the sequence passed by. */
static bool measure_features(cutdg_audit *a, double t, cutdg_range *ranges) {
    CUTDG_AUTO(cutdg_features) features = cutdg_audit_features(a, t);
    bool finite = true;
    for (size_t i = 1; i < features.count && finite; i += 1 + features.count / 256)
        finite = measure_at(a, features.at[i - 1] + 0.382 * (features.at[i] - features.at[i - 1]),
                            t, ranges);
    return finite;
}

/* A scalar law's shocks may run faster than the waves of any state that is taken. */
static void measure_chords(cutdg_audit *a, cutdg_range range) {
    const double step = (range.upper - range.lower) / 16;
    const double x = cutdg_audit_x(a, 0), t = cutdg_audit_t(a, 0);
    for (int i = 0; i < 16 && step > 1e-10 * a->size.at[0]; i++) {
        const cutdg_vector low = {{range.lower + i * step}}, high = {{low.at[0] + step}};
        const double rise =
            cutdg_audit_flux(a, x, t, high).at[0] - cutdg_audit_flux(a, x, t, low).at[0];
        a->speed = fmax(a->speed, fabs(rise) / step);
    }
}

bool cutdg_audit_measure(cutdg_audit *a) {
    a->count = cutdg_law_components(a->ibvp->law);
    a->length = cutdg_ibvp_length(a->ibvp);
    a->speed = a->length / a->ibvp->end;
    cutdg_range ranges[CUTDG_MAX_VARIABLES];
    for (int c = 0; c < a->count; c++)
        ranges[c] = CUTDG_EMPTY_RANGE;
    for (int i = 0; i < 128; i++)
        if (!measure_at(a, cutdg_audit_x(a, i), cutdg_audit_t(a, i), ranges))
            return false;
    if (!measure_features(a, cutdg_audit_t(a, 0), ranges))
        return false;
    for (int c = 0; c < a->count; c++) {
        a->variable_size.at[c] = fmax(-ranges[c].lower, ranges[c].upper);
        a->variable_range.at[c] = ranges[c].upper - ranges[c].lower;
    }
    if (a->count == 1)
        measure_chords(a, ranges[0]);
    return true;
}
