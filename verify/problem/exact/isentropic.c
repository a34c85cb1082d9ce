/* A flow with two Riemann invariants that obey Burgers' equation, as u - c and u + c do in a gas
 * with gamma = 3 and one entropy. Each is constant along straight lines until two of them meet. */
#include "problem/exact/method.h"

#include "core/numerics/root.h"
#include "core/support/text.h"
#include <stdlib.h>

enum {
    ENTROPY = 2, /* follows the two invariants */
    SAMPLES = 1024
};

typedef struct {
    const cutdg_ibvp *ibvp;
    int index;
    cutdg_range range;
} invariant;

typedef struct {
    invariant invariants[2];
    double entropy;
} solution;

/* NaN if the law has none. */
static double invariant_at(const cutdg_ibvp *ibvp, int index, double x) {
    const cutdg_system *system = ibvp->law->system;
    double variables[CUTDG_MAX_VARIABLES], invariants[ENTROPY + 1];
    for (int v = 0; v < system->count; v++)
        variables[v] = cutdg_ibvp_initial(ibvp, v, x);
    return system->to_invariants && system->to_invariants(&ibvp->law_data, variables, invariants)
               ? invariants[index]
               : NAN;
}

static double initial_invariant(double x, const void *user) {
    const invariant *w = user;
    return invariant_at(w->ibvp, w->index, x);
}

static cutdg_status fit_invariant(const invariant *w, cutdg_piecewise *fit, cutdg_error *error) {
    cutdg_piecewise_source source = {.name = "the speed of a sound wave",
                                     .call = initial_invariant,
                                     .user = w,
                                     .from = w->ibvp->domain[0],
                                     .to = w->ibvp->domain[1],
                                     .panels = 64};
    cutdg_initial_features(w->ibvp, &source.features);
    const cutdg_status status = cutdg_piecewise_fit(&source, fit, error);
    cutdg_features_free(&source.features);
    return status;
}

/* Across the seam too. */
static bool is_continuous(const cutdg_piecewise *fit) {
    for (size_t i = 0; i < fit->count; i++) {
        const cutdg_piece *a = &fit->pieces[i], *b = &fit->pieces[(i + 1) % fit->count];
        if (fabs(cutdg_piece_value(a, a->to) - cutdg_piece_value(b, b->from)) >
            1e-8 * (fit->upper - fit->lower) + 1e-12 * fmax(-fit->lower, fit->upper))
            return false;
    }
    return true;
}

static double entropy_at(double x, double t, void *ibvp) {
    (void)t;
    return invariant_at(ibvp, ENTROPY, x);
}

static bool has_one_entropy(const cutdg_ibvp *ibvp) {
    cutdg_ibvp copy = *ibvp;
    const cutdg_function entropy = {.call = entropy_at, .user = &copy};
    cutdg_range range = CUTDG_EMPTY_RANGE;
    CUTDG_AUTO(cutdg_features) features = {0};
    cutdg_initial_features(ibvp, &features);
    for (size_t i = 0; i + 1 < features.count; i++)
        cutdg_range_include(&range,
                            entropy.call((features.at[i] + features.at[i + 1]) / 2, 0, &copy));
    return cutdg_range_sample(&range, entropy, cutdg_ibvp_across(ibvp, 0), SAMPLES, NULL) ==
               CUTDG_OK &&
           range.upper - range.lower <= 1e-12 * fabs(range.lower);
}

bool cutdg_is_isentropic(const cutdg_ibvp *ibvp) {
    bool covered = !ibvp->open && has_one_entropy(ibvp);
    for (int i = 0; i < 2 && covered; i++) {
        CUTDG_AUTO(cutdg_piecewise) fit = {0};
        covered = fit_invariant(&(invariant){.ibvp = ibvp, .index = i}, &fit, NULL) == CUTDG_OK &&
                  is_continuous(&fit);
    }
    return covered;
}

static double piece_at(double x, double t, void *piece) {
    (void)t;
    return cutdg_piece_value(piece, x);
}

static cutdg_status survey(invariant *w, cutdg_range *slopes, cutdg_error *error) {
    CUTDG_AUTO(cutdg_piecewise) fit = {0};
    CUTDG_TRY(fit_invariant(w, &fit, error));
    const double margin = fit.upper - fit.lower; /* the fit has not seen the very extrema */
    w->range = (cutdg_range){fit.lower - margin, fit.upper + margin};
    cutdg_piecewise_differentiate(&fit);
    for (size_t i = 0; i < fit.count; i++) {
        cutdg_piece *piece = &fit.pieces[i];
        CUTDG_TRY(cutdg_range_sample(slopes, (cutdg_function){.call = piece_at, .user = piece},
                                     (cutdg_box){.x = {piece->from, piece->to}}, 64, error));
    }
    return CUTDG_OK;
}

static cutdg_status create(const cutdg_entropy_data *data, void **state, cutdg_error *error) {
    const cutdg_ibvp *ibvp = &data->problem;
    solution *s = *state = cutdg_must(calloc(1, sizeof *s));
    const double x = ibvp->domain[0] + cutdg_ibvp_length(ibvp) / 2;
    s->entropy = invariant_at(ibvp, ENTROPY, x);
    cutdg_range slopes = CUTDG_EMPTY_RANGE;
    for (int i = 0; i < 2; i++) {
        s->invariants[i] = (invariant){.ibvp = ibvp, .index = i};
        CUTDG_TRY(survey(&s->invariants[i], &slopes, error));
    }
    if (slopes.lower * ibvp->end < -1)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a shock forms at t = %.3g, before the end at %g; end sooner, or %s",
                          -1 / slopes.lower, ibvp->end, CUTDG_ENTROPY_INSTEAD);
    return CUTDG_OK;
}

typedef struct {
    const invariant *w;
    double x, t;
} point;

static double speed_at(const invariant *w, double share) {
    return w->range.lower + share * (w->range.upper - w->range.lower);
}

/* Of a line through the point, over the speed that its foot gives it. */
static double excess_speed(double share, const void *user) {
    const point *p = user;
    const double speed = speed_at(p->w, share), length = cutdg_ibvp_length(p->w->ibvp);
    const double foot = p->x - speed * p->t;
    const double periods = floor((foot - p->w->ibvp->domain[0]) / length);
    return speed - initial_invariant(foot - periods * length, p->w);
}

static void values(void *state, double x, double t, double *variables) {
    const solution *s = state;
    double w[] = {0, 0, s->entropy};
    for (int i = 0; i < 2; i++) {
        const point p = {&s->invariants[i], x, t};
        w[i] = speed_at(
            p.w, cutdg_rising_root(excess_speed, &p, excess_speed(0, &p), excess_speed(1, &p), 0));
    }
    const cutdg_ibvp *ibvp = s->invariants->ibvp;
    ibvp->law->system->from_invariants(&ibvp->law_data, w, variables);
}

const cutdg_entropy_method cutdg_isentropic = {create, values, free};
