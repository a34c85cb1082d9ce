/* A gas or shallow water from piecewise constant data: a Riemann problem at each jump, at each end
 * with an outer state, and at each wall against the mirror image of the state next to it. */
#include "problem/exact/method.h"

#include "core/support/text.h"
#include "cutdg/riemann.h"
#include "problem/exact/waves.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In both laws the first variable says how much there is, and the second how fast it moves. */
enum {
    AMOUNT,
    VELOCITY,
    PRESSURE,
    MOST_EDGES = 5
};

typedef struct {
    double at[CUTDG_MAX_VARIABLES];
} fluid;

typedef struct {
    union {
        cutdg_gas_riemann gas;
        cutdg_water_riemann water;
    };
    double edges[MOST_EDGES]; /* the speeds of the edges of those waves that change anything */
    int edge_count;
} fan;

typedef struct {
    const cutdg_ibvp *ibvp;
    int variables;
    cutdg_waves waves;
    fan *fans;   /* one for each wedge */
    fluid first; /* the state everywhere, if there is none */
} solution;

static bool is_gas(const solution *s) {
    return s->variables == 3;
}

static fluid of_gas(cutdg_gas_state gas) {
    return (fluid){{gas.density, gas.velocity, gas.pressure}};
}

static fluid of_water(cutdg_water_state water) {
    return (fluid){{water.depth, water.velocity}};
}

/* By more than round-off. The velocity of nothing does not count. */
static bool differ(fluid a, fluid b, double pace) {
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++)
        if (fabs(a.at[v] - b.at[v]) > 1e-13 * (v == VELOCITY ? pace : a.at[v] + b.at[v]) &&
            (v == AMOUNT || a.at[AMOUNT] > 0))
            return true;
    return false;
}

static void add_edges(fan *f, fluid a, fluid b, double from, double to, double pace) {
    if (!differ(a, b, pace))
        return;
    f->edges[f->edge_count++] = from;
    if (to != from)
        f->edges[f->edge_count++] = to;
}

static fan solve(const solution *s, fluid left, fluid right) {
    const cutdg_law_data *data = &s->ibvp->law_data;
    const double *l = left.at, *r = right.at;
    fan f = {.edge_count = 0};
    fluid star[2];
    cutdg_wave_edges slow, fast;
    if (is_gas(s)) {
        f.gas = cutdg_gas_riemann_solve(data->gas_gamma, (cutdg_gas_state){l[0], l[1], l[2]},
                                        (cutdg_gas_state){r[0], r[1], r[2]});
        star[0] = of_gas(f.gas.star_left), star[1] = of_gas(f.gas.star_right);
        slow = f.gas.left_wave, fast = f.gas.right_wave;
    } else {
        f.water = cutdg_water_riemann_solve(data->gravity, (cutdg_water_state){l[0], l[1]},
                                            (cutdg_water_state){r[0], r[1]});
        star[0] = star[1] = of_water(f.water.star);
        slow = f.water.left_wave, fast = f.water.right_wave;
    }
    const double pace = fabs(slow.head) + fabs(fast.head), contact = star[0].at[VELOCITY];
    add_edges(&f, left, star[0], slow.head, slow.tail, pace);
    add_edges(&f, star[0], star[1], contact, contact, pace);
    add_edges(&f, star[1], right, fast.tail, fast.head, pace);
    return f;
}

/* One that `holds` an end counts even without waves, since any that arrive are reflected. */
static void add_fan(solution *s, double x, fluid left, fluid right, bool holds) {
    const fan f = solve(s, left, right);
    if (f.edge_count == 0 && !holds)
        return;
    s->fans[s->waves.count] = f;
    s->waves.wedges[s->waves.count++] =
        f.edge_count ? (cutdg_wedge){x, f.edges[0], f.edges[f.edge_count - 1]}
                     : (cutdg_wedge){.x = x};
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
    for (int v = 0; v < s->variables; v++)
        if (v != VELOCITY && state.at[v] < 0)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "'%s' is negative at x = %.6g",
                              cutdg_ibvp_setting(s->ibvp, stem, v, setting), x);
    return CUTDG_OK;
}

static cutdg_status find_jumps(const solution *s, int variable, cutdg_features *jumps,
                               cutdg_error *error) {
    cutdg_piecewise fit;
    cutdg_status status = cutdg_fit_initial(s->ibvp, variable, &fit, error);
    const cutdg_piece *varying = status == CUTDG_OK ? cutdg_piecewise_varying(&fit) : NULL;
    if (varying)
        status = refuse_varying(s, "initial", variable, "x", varying->to, error);
    for (size_t i = 1; i < fit.count; i++)
        cutdg_features_add(jumps, fit.pieces[i].from);
    cutdg_piecewise_free(&fit);
    return status;
}

static cutdg_status read_outer(const solution *s, int end, int variable, double *value,
                               cutdg_error *error) {
    cutdg_piecewise fit;
    cutdg_status status = cutdg_fit_outer(s->ibvp, end, variable, &fit, error);
    if (status == CUTDG_OK && (fit.count > 1 || cutdg_piecewise_varying(&fit))) {
        const cutdg_piece *varying = cutdg_piecewise_varying(&fit);
        status = refuse_varying(s, cutdg_end_name(end), variable, "t",
                                varying ? varying->to : fit.pieces->to, error);
    }
    if (status == CUTDG_OK)
        *value = fit.pieces->series[0];
    cutdg_piecewise_free(&fit);
    return status;
}

/* Replaces the outer state by that which its given variables determine at the end. */
static cutdg_status complete(const solution *s, int end, fluid inner, fluid *outer,
                             cutdg_error *error) {
    const cutdg_ibvp *ibvp = s->ibvp;
    const double outward = end ? 1 : -1, x = ibvp->domain[end];
    fluid given = *outer, conserved = {{0}}, speeds = {{0}};
    for (int v = 0; v < s->variables; v++)
        given.at[v] = ibvp->outer[end][v].call ? given.at[v] : NAN;
    ibvp->law->system->at_end(&ibvp->law_data, outward, inner.at, given.at, outer->at);
    cutdg_law_to_conserved(ibvp->law, &ibvp->law_data, x, outer->at, conserved.at);
    cutdg_law_speeds(ibvp->law, &ibvp->law_data, x, 0, conserved.at, speeds.at);
    /* Inflow at the speed of sound counts as supersonic, since it was held to that. */
    const double slight = 1e-9 * (speeds.at[s->variables - 1] - speeds.at[0]);
    int entering = 0;
    for (int v = 0; v < s->variables; v++)
        entering +=
            outward * speeds.at[v] < (outward * outer->at[VELOCITY] < -slight ? slight : -slight);
    if (entering <= cutdg_ibvp_given(ibvp, end))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "%d waves enter at the %s end, which is given only %d of the variables; give "
                      "it more",
                      entering, cutdg_end_name(end), cutdg_ibvp_given(ibvp, end));
}

/* A whole outer state that equals the inner one lets the waves of one jump leave as they would on
 * the unbounded line. Part of one reflects them. */
static cutdg_status add_end(solution *s, int end, fluid inner, cutdg_error *error) {
    const cutdg_ibvp *ibvp = s->ibvp;
    const int given = ibvp->wall[end] ? 0 : cutdg_ibvp_given(ibvp, end);
    fluid outer = inner;
    if (ibvp->wall[end])
        outer.at[VELOCITY] = -inner.at[VELOCITY];
    for (int v = 0; v < s->variables && given; v++)
        if (ibvp->outer[end][v].call)
            CUTDG_TRY(read_outer(s, end, v, &outer.at[v], error));
    CUTDG_TRY(check_state(s, outer, cutdg_end_name(end), ibvp->domain[end], error));
    const bool partial = given > 0 && given < s->variables;
    if (partial && solve(s, inner, outer).edge_count > 0)
        CUTDG_TRY(complete(s, end, inner, &outer, error));
    add_fan(s, ibvp->domain[end], end ? inner : outer, end ? outer : inner,
            partial || ibvp->wall[end]);
    return CUTDG_OK;
}

static cutdg_status read_state(const solution *s, double from, double to, fluid *state,
                               cutdg_error *error) {
    const double x = from + 0.382 * (to - from);
    *state = (fluid){{0}};
    for (int v = 0; v < s->variables; v++)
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
            add_fan(s, at[i], left, right, false);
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
    s->variables = cutdg_law_components(s->ibvp->law);
    cutdg_features jumps = {0};
    cutdg_status status = CUTDG_OK;
    for (int v = 0; v < s->variables && status == CUTDG_OK; v++)
        status = find_jumps(s, v, &jumps, error);
    if (status == CUTDG_OK) {
        merge_jumps(s->ibvp, &jumps);
        status = add_fans(s, &jumps, error);
    }
    cutdg_features_free(&jumps);
    return status == CUTDG_OK ? check_apart(s, error) : status;
}

static void values(void *state, double x, double t, double *variables) {
    const solution *s = state;
    fluid here = s->first;
    if (s->waves.count > 0) {
        double speed;
        const fan *f = &s->fans[cutdg_waves_owner(&s->waves, x, t, &speed)];
        here = is_gas(s) ? of_gas(cutdg_gas_riemann_sample(&f->gas, speed))
                         : of_water(cutdg_water_riemann_sample(&f->water, speed));
    }
    memcpy(variables, here.at, sizeof here.at);
}

static void breaks(void *state, double t, cutdg_features *places) {
    const solution *s = state;
    for (size_t i = 0; i < s->waves.count; i++)
        for (int k = 0; k < s->fans[i].edge_count; k++)
            cutdg_features_add(places, s->waves.wedges[i].x + t * s->fans[i].edges[k]);
}

static void destroy(void *state) {
    solution *s = state;
    free(s->waves.wedges);
    free(s->fans);
    free(s);
}

const cutdg_entropy_method cutdg_system_fans = {create, values, breaks, destroy};
