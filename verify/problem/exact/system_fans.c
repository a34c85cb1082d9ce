/* A system from piecewise constant data: a Riemann problem at each jump, at each end with an outer
 * state, and at each wall against the mirror image of the state next to it. */
#include "problem/exact/method.h"

#include "core/support/text.h"
#include "problem/exact/wave_pattern.h"
#include "problem/exact/waves.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double at[CUTDG_MAX_VARIABLES];
} fluid;

typedef struct {
    fluid left, right;
    cutdg_wave_speeds edges;
    cutdg_wave_pattern *pattern; /* NULL if the law has a solution of its own */
} fan;

typedef struct {
    const cutdg_ibvp *ibvp;
    const cutdg_system *system;
    cutdg_waves waves;
    fan *fans;   /* one for each wedge */
    fluid first; /* the state everywhere, if there is none */
} solution;

static cutdg_status solve(const solution *s, double x, fan *f, cutdg_error *error) {
    const cutdg_ibvp *ibvp = s->ibvp;
    if (s->system->solution)
        s->system->solution(&ibvp->law_data, f->left.at, f->right.at, 0, (fluid){{0}}.at,
                            &f->edges);
    else if (cutdg_wave_pattern_new(ibvp->law, &ibvp->law_data, f->left.at, f->right.at,
                                    &f->pattern, &f->edges, error) != CUTDG_OK)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "in the Riemann problem at x = %.6g, %s; %s", x,
                          error ? error->message : "", CUTDG_ENTROPY_INSTEAD);
    return CUTDG_OK;
}

/* One that `holds` an end counts even without waves, since any that arrive are reflected. */
static cutdg_status add_fan(solution *s, double x, fluid left, fluid right, bool holds,
                            cutdg_error *error) {
    fan f = {.left = left, .right = right};
    CUTDG_TRY(solve(s, x, &f, error));
    if (f.edges.count == 0 && !holds) {
        cutdg_wave_pattern_free(f.pattern);
        return CUTDG_OK;
    }
    s->fans[s->waves.count] = f;
    s->waves.wedges[s->waves.count++] =
        f.edges.count ? (cutdg_wedge){x, f.edges.at[0], f.edges.at[f.edges.count - 1]}
                      : (cutdg_wedge){.x = x};
    return CUTDG_OK;
}

static cutdg_status refuse_varying(const solution *s, const char *stem, int variable,
                                   const char *along, double near, cutdg_error *error) {
    char setting[48];
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "for this law it solves Riemann problems, whose data are constant between "
                      "jumps, but '%s' varies near %s = %.6g; %s",
                      cutdg_ibvp_setting(s->ibvp, stem, variable, setting), along, near,
                      CUTDG_ENTROPY_INSTEAD);
}

static cutdg_status check_state(const solution *s, fluid state, const char *stem, double x,
                                cutdg_error *error) {
    char setting[48];
    for (int v = 0; v < s->system->count; v++)
        if (s->system->positive[v] && state.at[v] < 0)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "'%s' is negative at x = %.6g",
                              cutdg_ibvp_setting(s->ibvp, stem, v, setting), x);
    return CUTDG_OK;
}

static cutdg_status find_jumps(const solution *s, int variable, cutdg_features *jumps,
                               cutdg_error *error) {
    CUTDG_AUTO(cutdg_piecewise) fit = {0};
    CUTDG_TRY(cutdg_fit_initial(s->ibvp, variable, &fit, error));
    const cutdg_piece *varying = cutdg_piecewise_varying(&fit);
    if (varying)
        return refuse_varying(s, "initial", variable, "x", varying->to, error);
    for (size_t i = 1; i < fit.count; i++)
        cutdg_features_add(jumps, fit.pieces[i].from);
    return CUTDG_OK;
}

static cutdg_status read_outer(const solution *s, int end, int variable, double *value,
                               cutdg_error *error) {
    CUTDG_AUTO(cutdg_piecewise) fit = {0};
    CUTDG_TRY(cutdg_fit_outer(s->ibvp, end, variable, &fit, error));
    const cutdg_piece *varying = cutdg_piecewise_varying(&fit);
    if (fit.count > 1 || varying)
        return refuse_varying(s, cutdg_end_name(end), variable, "t",
                              varying ? varying->to : fit.pieces->to, error);
    *value = fit.pieces->series[0];
    return CUTDG_OK;
}

/* Replaces the outer state by that which its given variables determine at the end. */
static cutdg_status complete(const solution *s, int end, fluid inner, fluid *outer,
                             cutdg_error *error) {
    const cutdg_ibvp *ibvp = s->ibvp;
    const double outward = end ? 1 : -1, x = ibvp->domain[end];
    if (!s->system->at_end)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the %s end is given only some of the variables, and they differ from "
                          "the initial data there; give it all of them, or use 'exact = finer'",
                          cutdg_end_name(end));
    fluid given = *outer, conserved = {{0}}, speeds = {{0}};
    for (int v = 0; v < s->system->count; v++)
        given.at[v] = ibvp->outer[end][v].call ? given.at[v] : NAN;
    s->system->at_end(&ibvp->law_data, outward, inner.at, given.at, outer->at);
    cutdg_law_to_conserved(ibvp->law, &ibvp->law_data, x, outer->at, conserved.at);
    cutdg_law_speeds(ibvp->law, &ibvp->law_data, x, 0, conserved.at, speeds.at);
    /* Inflow at the speed of sound counts as supersonic, since it was held to that. */
    const double slowest = speeds.at[0], fastest = speeds.at[s->system->count - 1];
    const double slight = 1e-9 * (fastest - slowest);
    const bool inflow = outward * (slowest + fastest) / 2 < -slight;
    int entering = 0;
    for (int v = 0; v < s->system->count; v++)
        entering += outward * speeds.at[v] < (inflow ? slight : -slight);
    if (entering <= cutdg_ibvp_given(ibvp, end))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "%d waves enter at the %s end, which is given only %d of the variables; give "
                      "it more",
                      entering, cutdg_end_name(end), cutdg_ibvp_given(ibvp, end));
}

/* A variable that the mirror keeps or negates is spared the round-off of the conversions. */
static fluid mirror_image(const solution *s, double x, fluid state) {
    const cutdg_ibvp *ibvp = s->ibvp;
    fluid conserved, same, image = {{0}};
    cutdg_law_to_conserved(ibvp->law, &ibvp->law_data, x, state.at, conserved.at);
    cutdg_law_to_variables(ibvp->law, &ibvp->law_data, x, conserved.at, same.at);
    for (int c = 0; c < s->system->count; c++)
        conserved.at[c] *= s->system->mirrored[c] ? -1 : 1;
    cutdg_law_to_variables(ibvp->law, &ibvp->law_data, x, conserved.at, image.at);
    for (int v = 0; v < s->system->count; v++)
        if (fabs(image.at[v]) == fabs(same.at[v]))
            image.at[v] = image.at[v] == same.at[v] ? state.at[v] : -state.at[v];
    return image;
}

static bool makes_waves(const solution *s, fluid inner, fluid outer) {
    fan f = {.left = inner, .right = outer};
    const bool solved = solve(s, 0, &f, NULL) == CUTDG_OK;
    cutdg_wave_pattern_free(f.pattern);
    return !solved || f.edges.count > 0;
}

/* A whole outer state that equals the inner one lets the waves of one jump leave as they would on
 * the unbounded line. Part of one reflects them. */
static cutdg_status add_end(solution *s, int end, fluid inner, cutdg_error *error) {
    const cutdg_ibvp *ibvp = s->ibvp;
    const int given = ibvp->wall[end] ? 0 : cutdg_ibvp_given(ibvp, end);
    fluid outer = ibvp->wall[end] ? mirror_image(s, ibvp->domain[end], inner) : inner;
    for (int v = 0; v < s->system->count && given; v++)
        if (ibvp->outer[end][v].call)
            CUTDG_TRY(read_outer(s, end, v, &outer.at[v], error));
    CUTDG_TRY(check_state(s, outer, cutdg_end_name(end), ibvp->domain[end], error));
    const bool partial = given > 0 && given < s->system->count;
    if (partial && makes_waves(s, inner, outer))
        CUTDG_TRY(complete(s, end, inner, &outer, error));
    return add_fan(s, ibvp->domain[end], end ? inner : outer, end ? outer : inner,
                   partial || ibvp->wall[end], error);
}

static cutdg_status read_state(const solution *s, double from, double to, fluid *state,
                               cutdg_error *error) {
    const double x = from + 0.382 * (to - from);
    *state = (fluid){{0}};
    for (int v = 0; v < s->system->count; v++)
        state->at[v] = cutdg_ibvp_initial(s->ibvp, v, x);
    return check_state(s, *state, "initial", x, error);
}

/* `jumps` starts and ends with the domain. */
static cutdg_status add_fans(solution *s, const cutdg_features *jumps, cutdg_error *error) {
    const double *at = jumps->at;
    const size_t last = jumps->count - 1;
    s->fans = cutdg_must(calloc(jumps->count, sizeof *s->fans));
    s->waves.wedges = cutdg_must(calloc(jumps->count, sizeof *s->waves.wedges));
    fluid left, right;
    CUTDG_TRY(read_state(s, at[last - 1], at[last], &left, error));
    for (size_t i = 0; i < last; i++, left = right) {
        CUTDG_TRY(read_state(s, at[i], at[i + 1], &right, error));
        if (i == 0)
            s->first = right;
        if (i == 0 && s->ibvp->open)
            CUTDG_TRY(add_end(s, 0, right, error));
        else
            CUTDG_TRY(add_fan(s, at[i], left, right, false, error));
    }
    return s->ibvp->open ? add_end(s, 1, left, error) : CUTDG_OK;
}

/* Variables that jump together may be found to do so a few roundings apart. */
static void merge_jumps(const cutdg_ibvp *ibvp, cutdg_features *jumps) {
    const double apart = 16 * cutdg_ibvp_grain(ibvp);
    cutdg_features_add(jumps, ibvp->domain[0]);
    cutdg_features_sort(jumps);
    size_t kept = 1;
    for (size_t i = 1; i < jumps->count; i++)
        if (jumps->at[i] - jumps->at[kept - 1] > apart && ibvp->domain[1] - jumps->at[i] > apart)
            jumps->at[kept++] = jumps->at[i];
    jumps->count = kept;
    cutdg_features_add(jumps, ibvp->domain[1]);
}

static cutdg_status check_apart(const solution *s, cutdg_error *error) {
    const cutdg_ibvp *ibvp = s->ibvp;
    double x = 0;
    const double meeting = cutdg_waves_meeting(&s->waves, &x);
    if (!(meeting < ibvp->end))
        return CUTDG_OK;
    const char *event = "two waves meet";
    for (int end = 0; end < 2 && ibvp->open; end++)
        if (fabs(x - ibvp->domain[end]) <= 1e-9 * cutdg_ibvp_length(ibvp))
            event = ibvp->wall[end] ? "a wave reaches the wall" : "a wave meets the outer state";
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "%s at x = %.6g, t = %.6g, before the end at %g; end sooner, %sor use "
                      "'exact = finer'",
                      event, x, meeting, ibvp->end,
                      ibvp->open ? "" : "set 'boundary = open' if the ends are not to be joined, ");
}

static cutdg_status create(const cutdg_entropy_data *data, void **state, cutdg_error *error) {
    solution *s = *state = cutdg_must(calloc(1, sizeof *s));
    s->ibvp = s->waves.ibvp = &data->problem;
    s->system = s->ibvp->law->system;
    CUTDG_AUTO(cutdg_features) jumps = {0};
    for (int v = 0; v < s->system->count; v++)
        CUTDG_TRY(find_jumps(s, v, &jumps, error));
    merge_jumps(s->ibvp, &jumps);
    CUTDG_TRY(add_fans(s, &jumps, error));
    return check_apart(s, error);
}

static void values(void *state, double x, double t, double *variables) {
    const solution *s = state;
    fluid here = s->first;
    if (s->waves.count > 0) {
        double speed;
        const fan *f = &s->fans[cutdg_waves_owner(&s->waves, x, t, &speed)];
        if (f->pattern)
            cutdg_wave_pattern_sample(f->pattern, speed, here.at);
        else
            s->system->solution(&s->ibvp->law_data, f->left.at, f->right.at, speed, here.at, NULL);
    }
    memcpy(variables, here.at, sizeof here.at);
}

static void destroy(void *state) {
    solution *s = state;
    for (size_t i = 0; i < s->waves.count; i++)
        cutdg_wave_pattern_free(s->fans[i].pattern);
    free(s->waves.wedges);
    free(s->fans);
    free(s);
}

const cutdg_entropy_method cutdg_system_fans = {create, values, destroy};
