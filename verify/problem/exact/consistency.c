#include "problem/exact/consistency.h"

#include "problem/exact/conditions.h"
#include <float.h>

/* The i-th of a few points inside the parts between features, and that part's width. */
static bool point_among(const cutdg_features *features, size_t i, double *x, double *width) {
    i *= 1 + features->count / 64;
    if (i + 1 >= features->count)
        return false;
    *width = features->at[i + 1] - features->at[i];
    *x = features->at[i] + 0.382 * *width;
    return true;
}

static bool starts_right_at(const cutdg_audit *a, int v, double x, double size) {
    const cutdg_function exact = a->exact[v];
    const double blur = 16 * cutdg_ibvp_grain(a->ibvp),
                 initial = cutdg_call(a->ibvp->initial[v], x, 0);
    const double u = cutdg_call(exact, x, 0);
    const double doubt = fabs(cutdg_call(exact, x + blur, 0) - cutdg_call(exact, x - blur, 0));
    char name[48], initial_name[48];
    /* A fan such as x/t is NaN at t = 0, and passes. */
    if (isfinite(u) && fabs(u - initial) > CUTDG_NEGLIGIBLE * fmax(size, fabs(u)) + doubt)
        return CUTDG_FAULT(a, "'%s' does not start from '%s': at x = %.6g it is %.9g, not %.9g",
                           cutdg_ibvp_setting(a->ibvp, "exact", v, name),
                           cutdg_ibvp_setting(a->ibvp, "initial", v, initial_name), x, u, initial);
    return true;
}

static bool starts_from_initial_data(const cutdg_audit *a, int v) {
    const cutdg_function initial = a->ibvp->initial[v], exact = a->exact[v];
    if (!initial.call || !exact.call || (initial.call == exact.call && initial.user == exact.user))
        return true;
    const cutdg_box start = cutdg_ibvp_across(a->ibvp, 0);
    cutdg_range range = CUTDG_EMPTY_RANGE;
    cutdg_range_sample(&range, initial, start, 64, NULL);
    const double size = fmax(a->variable_size.at[v], fmax(-range.lower, range.upper));
    bool right = true;
    for (int i = 0; i < 128 && right; i++)
        right = starts_right_at(a, v, cutdg_audit_x(a, i), size);
    CUTDG_AUTO(cutdg_features) features = {0};
    cutdg_features_find(initial, start, &features);
    cutdg_features_find(exact, start, &features);
    double x, width;
    for (size_t i = 0; right && point_among(&features, i, &x, &width); i++)
        right = width < 1e-9 * a->length || starts_right_at(a, v, x, size);
    return right;
}

typedef struct {
    cutdg_vector value; /* u_t + f_x */
    cutdg_vector noise; /* a bound on its round-off */
} left_side;

/* By differences of fourth order. */
static left_side differentiate(const cutdg_audit *a, double x, double t, double dx) {
    static const double weights[] = {1.0 / 12, -8.0 / 12, 0, 8.0 / 12, -1.0 / 12};
    const double dt = dx / a->speed, reach = cutdg_ibvp_grain(a->ibvp) / DBL_EPSILON;
    cutdg_vector u_t = {{0}}, f_x = {{0}}, u_x = {{0}};
    for (int k = -2; k <= 2; k += 1 + (k == -1)) {
        const cutdg_vector later = cutdg_audit_state(a, x, t + k * dt);
        const cutdg_vector beside = cutdg_audit_state(a, x + k * dx, t);
        const cutdg_vector flux = cutdg_audit_flux(a, x + k * dx, t, beside);
        for (int c = 0; c < a->count; c++) {
            u_t.at[c] += weights[k + 2] * later.at[c] / dt;
            u_x.at[c] += weights[k + 2] * beside.at[c] / dx;
            f_x.at[c] += weights[k + 2] * flux.at[c] / dx;
        }
    }
    left_side side = {{{0}}, {{0}}};
    for (int c = 0; c < a->count; c++) {
        const double in_t = (a->size.at[c] + t * fabs(u_t.at[c]) + reach * fabs(u_x.at[c])) / dt;
        const double in_x = (a->flux_size.at[c] + reach * fabs(f_x.at[c])) / dx;
        side.value.at[c] = u_t.at[c] + f_x.at[c];
        side.noise.at[c] = 30 * DBL_EPSILON * (in_t + in_x) +
                           CUTDG_NEGLIGIBLE * (fabs(u_t.at[c]) + fabs(f_x.at[c]));
    }
    return side;
}

static cutdg_vector source_at(const cutdg_audit *a, double x, double t) {
    const cutdg_source *source = &a->ibvp->source;
    cutdg_vector value = {{0}};
    if (source->rows)
        cutdg_row_at(source->rows, &source->depends, &source->data, x, t, a->count,
                     cutdg_audit_variables(a, x, t).at, a->count, value.at);
    return value;
}

typedef struct {
    double x, t, side, source;
    double share; /* the residual over the size of the flux */
    int component;
} mismatch;

/* Next to a jump or a kink, or where the solution is too fine for them, differences of unlike steps
 * disagree, and finer ones are tried. Where all the coarse ones agree in missing such detail, the
 * finer ones overrule them. */
static void test_equation_at(const cutdg_audit *a, double x, double t, double width,
                             mismatch *worst) {
    const cutdg_vector source = source_at(a, x, t);
    for (int c = 0; c < a->count; c++) {
        double found = NAN, dx = 1e-4 * width;
        for (int level = 0; level < 3; level++, dx /= 100) {
            const left_side side = differentiate(a, x, t, dx);
            const double value = side.value.at[c], residual = fabs(value - source.at[c]);
            if (fabs(value - found) > side.noise.at[c] + fabs(found - source.at[c]) / 2)
                found = NAN;
            if (!(residual > side.noise.at[c]))
                break;
            const double doubt = fabs(differentiate(a, x, t, 0.61 * dx).value.at[c] - value) +
                                 fabs(differentiate(a, x, t, 0.29 * dx).value.at[c] - value);
            if (isnan(found) && residual > 100 * doubt)
                found = value;
        }
        const double share =
            fabs(found - source.at[c]) / (a->flux_size.at[c] + a->speed * a->size.at[c]);
        if (share > worst->share)
            *worst = (mismatch){x, t, found, source.at[c], share, c};
    }
}

static bool satisfies_equation(const cutdg_audit *a, const cutdg_features *features, double then) {
    mismatch worst = {.share = 0};
    for (int i = 0; i < 48; i++)
        test_equation_at(a, cutdg_audit_x(a, i), cutdg_audit_t(a, i), a->length, &worst);
    double x, width;
    for (size_t i = 0; point_among(features, i, &x, &width); i++)
        if (width > 1e4 * cutdg_audit_blur(a, then))
            test_equation_at(a, x, then, fmin(a->length, 30 * width), &worst);
    if (worst.share == 0)
        return true;
    const cutdg_system *system = a->ibvp->law->system;
    return CUTDG_FAULT(
        a,
        "'exact'%s not satisfy the equation%s%s: at x = %.6g, t = %.6g, u_t + f(u)_x "
        "is %.9g but the source is %.9g; 'cutdg manufacture' derives the source",
        a->ibvp->source.rows ? " and 'source' do" : " does", system ? " for " : "",
        system ? system->conserved[worst.component] : "", worst.x, worst.t, worst.side,
        worst.source);
}

static bool holds_inside(const cutdg_audit *a) {
    bool right = true;
    for (int i = 0; i <= 4 && right; i += 4) {
        const double t = cutdg_audit_t(a, i);
        CUTDG_AUTO(cutdg_features) features = cutdg_audit_features(a, t);
        right =
            (i > 0 || satisfies_equation(a, &features, t)) && cutdg_audit_shocks(a, t, &features);
    }
    return right;
}

/* At evenly spread times, and whenever the solution or an outer state has a feature at an end. */
static bool holds_at_borders(const cutdg_audit *a) {
    bool right = true;
    for (int i = 0; i < 24 && right; i++)
        right = cutdg_audit_borders(a, cutdg_audit_t(a, i));
    CUTDG_AUTO(cutdg_features) times = {0};
    for (int end = 0; end < 2; end++)
        for (int v = 0; v < a->count; v++) {
            cutdg_features_find(a->exact[v], cutdg_ibvp_edge(a->ibvp, end), &times);
            cutdg_features_find(a->ibvp->outer[end][v], cutdg_ibvp_edge(a->ibvp, end), &times);
        }
    double t, width;
    for (size_t i = 0; right && point_among(&times, i, &t, &width); i++)
        right = width * a->speed < 1e-6 * a->length + 1e4 * cutdg_audit_blur(a, t) ||
                cutdg_audit_borders(a, t);
    return right;
}

static bool is_whole(const cutdg_ibvp *ibvp, const cutdg_function *exact) {
    for (int v = 0; v < cutdg_law_components(ibvp->law); v++)
        if (!exact[v].call)
            return false;
    return true;
}

bool cutdg_exact_solves(const cutdg_ibvp *ibvp, const cutdg_function *exact, cutdg_error *fault) {
    cutdg_audit a = {
        .ibvp = ibvp, .exact = exact, .fault = fault, .length = cutdg_ibvp_length(ibvp)};
    const bool whole = is_whole(ibvp, exact);
    if (whole && !cutdg_audit_measure(&a))
        return false;
    for (int v = 0; v < cutdg_law_components(ibvp->law); v++)
        if (!starts_from_initial_data(&a, v))
            return false;
    return !whole || ibvp->end == 0 || (holds_inside(&a) && holds_at_borders(&a));
}

static bool repeats_at(const cutdg_audit *a, int v, double t) {
    for (int i = 0; i < 8; i++) {
        const double x = a->ibvp->domain[0] + a->length * i / 97,
                     here = cutdg_call(a->exact[v], x, t);
        const double doubt = fabs(cutdg_call(a->exact[v], x + cutdg_audit_blur(a, t), t) - here);
        if (!(fabs(cutdg_call(a->exact[v], x + a->length, t) - here) <=
              1e-12 * a->variable_size.at[v] + doubt))
            return false;
    }
    return true;
}

bool cutdg_exact_repeats(const cutdg_ibvp *ibvp, const cutdg_function *exact) {
    cutdg_audit a = {.ibvp = ibvp, .exact = exact};
    bool same = is_whole(ibvp, exact) && cutdg_audit_measure(&a);
    for (int v = 0; v < a.count && same; v++) {
        for (int i = 0; i < 32 && same; i++)
            same = repeats_at(&a, v, cutdg_audit_t(&a, i));
        /* A narrow pulse passes an end between those times. */
        CUTDG_AUTO(cutdg_features) times = {0};
        for (int end = 0; end < 2; end++)
            cutdg_features_find(exact[v], cutdg_ibvp_edge(ibvp, end), &times);
        double t, width;
        for (size_t i = 0; same && point_among(&times, i, &t, &width); i++)
            same = width * a.speed < 1e4 * cutdg_audit_blur(&a, t) || repeats_at(&a, v, t);
    }
    return same;
}
