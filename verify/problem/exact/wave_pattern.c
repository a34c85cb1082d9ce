/* The slower half of the waves is followed from the left state and the faster half from the right,
 * so that strong shocks start from the state ahead of them. A damped Gauss-Newton iteration finds
 * the lengths along the wave curves at which both halves arrive at one state. */
#include "problem/exact/wave_pattern.h"

#include "core/support/text.h"
#include "problem/exact/elementary_wave.h"
#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <stdlib.h>
#include <string.h>

enum {
    N = CUTDG_MAX_VARIABLES,
    MOST_ITERATIONS = 25,
    MOST_STAGES = 24,
    MOST_HALVINGS = 6
};

/* Lengths in the space of states: the largest error of a solution; the Newton steps that end the
 * search, and a stage on the way to it; the longest one; and the step of a difference quotient. */
static const double ACCURACY = 1e-9, NEAR = 1e-5, ROUGHLY = 0.02, LONGEST_STEP = 2, PROBE = 1e-6;
static const double SEARCH_ERROR = 1e-8, POLISH_ERROR = 1e-12; /* of a step along a curve */

/* It is taken for a vacuum if a quantity that cannot be 0 falls to the first share of its data, or
 * the spread of the wave speeds to the second. Round-off grows with the inverse square of that. */
static const double THINNEST = 1e-9, NARROWEST = 1e-3;

/* The ways to search, in turn. The gap between the halves is measured in the conserved quantities,
 * with this weight, and in the wave speeds. Either may mislead far from the solution. */
static const struct {
    double weight;
    bool continues;
} searches[] = {{1e-3, false}, {1e3, false}, {1, true}};

struct cutdg_wave_pattern {
    cutdg_state_space space;
    cutdg_wave_state data[2]; /* the variables */
    cutdg_elementary_wave waves[N];
    int count;
};

/* A family has as many curves as its eigenspace has dimensions. */
typedef struct {
    cutdg_wave_curve curves[N]; /* from left to right, each as it starts */
    double lengths[N];
    cutdg_wave_state from[2], reached[2]; /* on the left and on the right */
    double gap[2 * N];
    bool vacuum;
} attempt;

typedef struct {
    cutdg_state_space *space;
    cutdg_curve_point data[2];
    int count, middle; /* of the curves; the first one that is followed from the right */
    int traced;        /* the latest curve whose wave was tested */
    double weight;
    cutdg_wave_curve stuck;            /* the last curve that met an obstacle */
    double jacobian[2 * N][N], tau[N]; /* as its QR decomposition */
} problem;

/* Whether the law breaks down where a component of the data is 0 or has the other sign. */
static bool keeps_sign(const problem *p, int c) {
    bool keeps = p->data[0].u.at[c] * p->data[1].u.at[c] > 0;
    for (int side = 0; side < 2 && keeps; side++) {
        cutdg_wave_state zero = p->data[side].u, opposite = zero;
        cutdg_curve_point point;
        zero.at[c] = 0;
        opposite.at[c] *= -1;
        keeps = !cutdg_curve_point_at(p->space, zero.at, &point) ||
                !cutdg_curve_point_at(p->space, opposite.at, &point);
    }
    return keeps;
}

/* A component is as large as its data, or as what its flux makes of it at the speed of the waves,
 * also when the other components change by their own sizes. */
static void choose_scales(const problem *p) {
    cutdg_state_space *space = p->space;
    const int n = space->count;
    const double max_speed = fmax(p->data[0].max_speed, p->data[1].max_speed), share = 1e-3;
    double *sizes = space->floor;
    for (int pass = 0; pass <= n; pass++) {
        double known[N];
        memcpy(known, sizes, sizeof known);
        for (const cutdg_curve_point *at = p->data; at < p->data + 2; at++)
            for (int k = 0; k < n; k++) {
                cutdg_wave_state u = at->u;
                u.at[k] += share * (pass == 1 && u.at[k] != 0 ? u.at[k] : known[k]);
                const cutdg_wave_state flux = cutdg_state_map(space, space->law->flux_rows, u.at);
                for (int c = 0; c < n; c++) {
                    const double flow = pass ? (flux.at[c] - at->flux.at[c]) / share : flux.at[c];
                    const double made =
                        fabs(flow) / (at->max_speed > 1e-3 * max_speed ? at->max_speed : max_speed);
                    if (pass < 2 || known[c] == 0)
                        sizes[c] =
                            fmax(fmax(sizes[c], fabs(at->u.at[c])), isfinite(made) ? made : 0);
                }
            }
    }
    for (int c = 0; c < n; c++) {
        space->absent[c] = sizes[c] == 0;
        sizes[c] = space->absent[c] ? 1 : keeps_sign(p, c) ? 0 : sizes[c];
    }
}

static bool shares_speed(const cutdg_curve_point *point, int k) {
    return point->speeds.at[k + 1] - point->speeds.at[k] <= CUTDG_SAME_SPEED * point->max_speed;
}

static cutdg_status choose_curves(problem *p, attempt *a, cutdg_error *error) {
    const int n = p->space->count;
    for (int first = 0, last = 0; first < n; first = ++last) {
        for (; last + 1 < n && shares_speed(&p->data[0], last) && shares_speed(&p->data[1], last);)
            last++;
        const int side = first + last >= n;
        cutdg_wave_curve curve = {.space = p->space, .first = first, .last = last};
        cutdg_wave_state headings[N];
        cutdg_wave_curve_headings(&curve, p->data[!side].u.at, headings);
        const int opposite = curve.dimension;
        cutdg_wave_curve_headings(&curve, p->data[side].u.at, headings);
        if (curve.dimension != opposite)
            return cutdg_refuse_wave(&curve, "would pass a state where two wave speeds cross",
                                     error);
        for (int i = 0; i < curve.dimension; i++) {
            curve.heading = headings[i];
            a->curves[p->count++] = curve;
        }
        p->middle = side ? p->middle : p->count;
        if (curve.dimension > 0 && last + 1 < n &&
            shares_speed(&p->data[0], last) != shares_speed(&p->data[1], last))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "the speeds of families %d and %d coincide in the %s state alone, as "
                              "they do in a vacuum or at an umbilic point",
                              last + 1, last + 2,
                              shares_speed(&p->data[0], last) ? "left" : "right");
    }
    return p->count ? CUTDG_OK : CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the law has no eigenvectors");
}

/* Follows the curves of one side, from this one on, which starts at u. */
static bool follow(problem *p, attempt *a, int i, cutdg_wave_state u) {
    const int side = i >= p->middle;
    for (; i >= 0 && i < p->count && (i >= p->middle) == side; i += side ? -1 : 1) {
        bool goes_on = cutdg_wave_curve_start(&a->curves[i], u.at, side, a->lengths[i]);
        cutdg_wave_curve curve = a->curves[i];
        goes_on = goes_on && cutdg_wave_curve_follow(&curve, a->lengths[i], u.at);
        if (!goes_on) {
            p->stuck = curve;
            return false;
        }
    }
    a->reached[side] = u;
    return true;
}

static double spread(const problem *p, const cutdg_wave_state *speeds) {
    return speeds->at[p->space->count - 1] - speeds->at[0];
}

/* The wave speeds count by their middle and by the logarithms of their
 * differences. Those are to any law what the velocity and the speed of sound are to a gas, and tell
 * thin or cold states apart, which are close in the conserved quantities. */
static void measure_gap(const problem *p, attempt *a) {
    const cutdg_state_space *space = p->space;
    const cutdg_curve_point *data = p->data;
    const int n = space->count;
    const double max_speed = fmax(data[0].max_speed, data[1].max_speed);
    memset(a->gap, 0, sizeof a->gap);
    a->vacuum = false;
    for (int side = 0; side < 2; side++) {
        const double *u = a->reached[side].at, sign = 2 * side - 1;
        const cutdg_wave_state speeds = cutdg_state_map(space, space->law->speed_rows, u);
        a->gap[0] += max_speed > 0 ? sign * (speeds.at[0] + speeds.at[n - 1]) / (2 * max_speed) : 0;
        for (int k = 1; k < n; k++)
            if (!shares_speed(&data[0], k - 1) && !shares_speed(&data[1], k - 1))
                a->gap[k] += sign * log((speeds.at[k] - speeds.at[k - 1]) / max_speed);
        a->vacuum |= spread(p, &speeds) <
                     NARROWEST * fmin(spread(p, &data[0].speeds), spread(p, &data[1].speeds));
        for (int c = 0; c < n; c++) {
            const double floor = space->floor[c];
            const double share = u[c] / fmin(fabs(data[0].u.at[c]), fabs(data[1].u.at[c]));
            a->gap[n + c] +=
                sign * p->weight * (floor > 0 ? asinh(u[c] / floor) : log(fabs(share)));
            a->vacuum |= floor == 0 && fabs(share) < THINNEST;
        }
    }
}

static bool shoot(problem *p, attempt *a) {
    memcpy(a->reached, a->from, sizeof a->from);
    if ((p->middle > 0 && !follow(p, a, 0, a->from[0])) ||
        (p->middle < p->count && !follow(p, a, p->count - 1, a->from[1])))
        return false;
    measure_gap(p, a);
    return true;
}

static gsl_matrix_view jacobian_of(problem *p) {
    return gsl_matrix_view_array_with_tda(&p->jacobian[0][0], 2 * (size_t)p->space->count, p->count,
                                          N);
}

static bool linearise(problem *p, const attempt *a) {
    for (int i = 0; i < p->count; i++) {
        attempt near = *a;
        near.lengths[i] += PROBE;
        if (!follow(p, &near, i, a->curves[i].start.u))
            return false;
        measure_gap(p, &near);
        for (int k = 0; k < 2 * p->space->count; k++)
            p->jacobian[k][i] = (a->gap[k] - near.gap[k]) / PROBE;
    }
    gsl_matrix_view matrix = jacobian_of(p);
    gsl_vector_view tau = gsl_vector_view_array(p->tau, p->count);
    return gsl_linalg_QR_decomp(&matrix.matrix, &tau.vector) == GSL_SUCCESS;
}

/* Writes the step that the last linearisation suggests, and returns its length. */
static double newton_step(problem *p, const attempt *a, double *step) {
    const gsl_matrix_view matrix = jacobian_of(p);
    const gsl_vector_view tau = gsl_vector_view_array(p->tau, p->count);
    gsl_vector_const_view gap = gsl_vector_const_view_array(a->gap, matrix.matrix.size1);
    double unused[2 * N];
    gsl_vector_view x = gsl_vector_view_array(step, p->count);
    gsl_vector_view rest = gsl_vector_view_array(unused, matrix.matrix.size1);
    gsl_linalg_QR_lssolve(&matrix.matrix, &tau.vector, &gap.vector, &x.vector, &rest.vector);
    return gsl_blas_dnrm2(&x.vector);
}

/* Takes as much of the step as makes the next one shorter (Deuflhard's test of monotonicity). */
static bool improve(problem *p, attempt *a, int halvings, double *remaining) {
    double step[N], onward[N];
    const double length = *remaining = newton_step(p, a, step);
    for (int halving = 0; halving <= halvings && isfinite(length); halving++) {
        attempt next = *a;
        for (int i = 0; i < p->count; i++)
            next.lengths[i] += ldexp(fmin(1, LONGEST_STEP / length), -halving) * step[i];
        const double left = shoot(p, &next) ? newton_step(p, &next, onward) : NAN;
        if (left < length) {
            *a = next;
            *remaining = left;
            return true;
        }
    }
    return false;
}

/* Between states that lie this share of the way from the data to their mean. */
static bool search(problem *p, attempt *a, double share, int iterations, int halvings) {
    for (int side = 0; side < 2; side++)
        for (int c = 0; c < N; c++)
            a->from[side].at[c] =
                (1 - share / 2) * p->data[side].u.at[c] + share / 2 * p->data[!side].u.at[c];
    const double near = share > 0 ? ROUGHLY : NEAR;
    double remaining = INFINITY;
    bool moves = shoot(p, a);
    for (int i = 0; i < iterations && moves && !a->vacuum && !(remaining <= near); i++) {
        p->stuck.obstacle = NULL;
        moves = linearise(p, a) && improve(p, a, halvings, &remaining);
    }
    return remaining <= near && !a->vacuum;
}

/* Follows the solution while the states part from their mean, where there are no waves. A stage
 * that takes more than a few whole steps is tried again at half its length. */
static bool search_by_continuation(problem *p, attempt *a) {
    double share = 1, stride = 0.25;
    for (int stage = 0; stage < MOST_STAGES && share > 0; stage++) {
        attempt next = *a;
        stride = fmin(stride, share);
        const bool found = search(p, &next, share - stride, 4, 0);
        *a = found ? next : *a;
        share -= found ? stride : 0;
        stride *= found ? 1.5 : 0.5;
    }
    return share == 0;
}

static bool polish(problem *p, attempt *a) {
    double remaining = INFINITY;
    p->space->step_error = POLISH_ERROR;
    bool moves = shoot(p, a);
    for (int i = 0; i < MOST_ITERATIONS && moves; i++)
        moves = improve(p, a, 0, &remaining) && remaining > 1e-14;
    return remaining <= ACCURACY &&
           cutdg_state_distance(p->space, a->reached[0].at, a->reached[1].at) <= ACCURACY;
}

static cutdg_status refuse_search(const problem *p, const attempt *a, cutdg_error *error) {
    if (a->vacuum)
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "a vacuum opens between the waves, or nearly, or mass gathers in a point");
    if (p->stuck.obstacle)
        return cutdg_refuse_wave(&p->stuck, p->stuck.obstacle, error);
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "no shocks, fans and contacts were found that join the two states, one of "
                      "each family; it may take a vacuum or a compound wave");
}

static cutdg_status trace_waves(problem *p, const attempt *a, cutdg_wave_pattern *pattern,
                                cutdg_wave_speeds *edges, cutdg_error *error) {
    double longest = 0, max_speed = fmax(p->data[0].max_speed, p->data[1].max_speed);
    for (int i = 0; i < p->count; i++)
        longest = fmax(longest, fabs(a->lengths[i]));
    cutdg_wave_state before = p->data[0].u;
    for (int i = 0, family = -1; i < p->count; i++) {
        if (fabs(a->lengths[i]) <= 1e-11 * fmin(longest, 10) + 1e-14)
            continue;
        cutdg_elementary_wave *wave = &pattern->waves[pattern->count++];
        p->traced = i;
        CUTDG_TRY(
            cutdg_elementary_wave_trace(a->curves[i], i >= p->middle, a->lengths[i], wave, error));
        if (!(cutdg_state_distance(p->space, before.at, wave->ends[0].at) <= ACCURACY))
            return cutdg_refuse_wave(&a->curves[i], "does not join the one before it", error);
        before = wave->ends[1];
        const double last = edges->count ? edges->at[edges->count - 1] : -INFINITY;
        if (wave->speeds[0] < last - CUTDG_SAME_SPEED * max_speed)
            return cutdg_refuse_wave(&a->curves[i], "is slower than the one before it", error);
        /* The states between the curves of one contact are no part of the solution. */
        if (a->curves[i].first == family)
            wave->speeds[0] = wave->speeds[1] = last;
        else
            CUTDG_TRY(cutdg_check_wave_state(&a->curves[i], wave->ends[0].at, error));
        family = a->curves[i].first;
        if (wave->speeds[0] > last)
            edges->at[edges->count++] = wave->speeds[0];
        if (wave->speeds[1] > fmax(last, wave->speeds[0]))
            edges->at[edges->count++] = wave->speeds[1];
    }
    if (!(cutdg_state_distance(p->space, before.at, p->data[1].u.at) <= ACCURACY))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the waves do not arrive at the right state");
    return CUTDG_OK;
}

static void clear_waves(cutdg_wave_pattern *pattern) {
    for (int i = 0; i < pattern->count; i++)
        free(pattern->waves[i].pieces);
    memset(pattern->waves, 0, sizeof pattern->waves);
    pattern->count = 0;
}

/* Where a fan turns back, a shock strong enough to leap over the inflection may be admissible. */
static bool admit(problem *p, attempt *a, cutdg_wave_pattern *pattern, cutdg_wave_speeds *edges,
                  cutdg_error *error) {
    for (;; error = NULL) {
        clear_waves(pattern);
        edges->count = 0;
        if (trace_waves(p, a, pattern, edges, error) == CUTDG_OK)
            return true;
        cutdg_wave_curve *curve = &a->curves[p->traced];
        const cutdg_elementary_wave *wave =
            &pattern->waves[pattern->count ? pattern->count - 1 : 0];
        if (curve->always_shock || curve->shock || wave->speeds[0] == wave->speeds[1])
            return false;
        curve->always_shock = true;
        p->space->step_error = SEARCH_ERROR;
        if (!search(p, a, 0, MOST_ITERATIONS / 2, MOST_HALVINGS) || !polish(p, a))
            return false;
    }
}

static cutdg_status solve(cutdg_wave_pattern *pattern, cutdg_wave_speeds *edges,
                          cutdg_error *error) {
    cutdg_state_space *space = &pattern->space;
    problem p = {.space = space};
    bool same = true;
    for (int v = 0; v < space->count; v++)
        same &= pattern->data[0].at[v] == pattern->data[1].at[v];
    if (same)
        return CUTDG_OK;
    for (int side = 0; side < 2; side++) {
        const cutdg_wave_state u =
            cutdg_state_map(space, space->law->system->to_conserved, pattern->data[side].at);
        if (!cutdg_curve_point_at(space, u.at, &p.data[side]))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "the %s state has no real wave speeds: it is a vacuum, or the law is "
                              "not hyperbolic there",
                              side ? "right" : "left");
    }
    choose_scales(&p);
    attempt first = {.vacuum = false};
    CUTDG_TRY(choose_curves(&p, &first, error));
    for (size_t i = 0; i < sizeof searches / sizeof *searches; i++) {
        attempt a = first;
        p.weight = searches[i].weight;
        space->step_error = SEARCH_ERROR;
        const bool found = searches[i].continues
                               ? search_by_continuation(&p, &a)
                               : search(&p, &a, 0, MOST_ITERATIONS, MOST_HALVINGS);
        /* The fault of a solution that was found says more than the failure of the first search. */
        if (found && polish(&p, &a)) {
            if (admit(&p, &a, pattern, edges, error))
                return CUTDG_OK;
        } else if (i == 0) {
            refuse_search(&p, &a, error);
        }
    }
    return CUTDG_BAD_INPUT;
}

cutdg_status cutdg_wave_pattern_new(const cutdg_law *law, const cutdg_law_data *data,
                                    const double *left, const double *right,
                                    cutdg_wave_pattern **pattern, cutdg_wave_speeds *edges,
                                    cutdg_error *error) {
    const int n = law->system->count;
    cutdg_wave_pattern *made = cutdg_must(calloc(1, sizeof *made));
    made->space = (cutdg_state_space){.law = law, .data = data, .count = n};
    made->space.stepper = cutdg_must(gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, n));
    memcpy(made->data[0].at, left, sizeof(double) * n);
    memcpy(made->data[1].at, right, sizeof(double) * n);
    edges->count = 0;
    const cutdg_status status = solve(made, edges, error);
    *pattern = status == CUTDG_OK ? made : NULL;
    if (!*pattern)
        cutdg_wave_pattern_free(made);
    return status;
}

void cutdg_wave_pattern_free(cutdg_wave_pattern *pattern) {
    if (!pattern)
        return;
    clear_waves(pattern);
    gsl_odeiv2_step_free(pattern->space.stepper);
    free(pattern);
}

void cutdg_wave_pattern_sample(const cutdg_wave_pattern *pattern, double speed, double *variables) {
    const cutdg_system *system = pattern->space.law->system;
    const cutdg_elementary_wave *wave = pattern->waves, *end = wave + pattern->count;
    while (wave < end && speed >= wave->speeds[1])
        wave++;
    cutdg_wave_state here = pattern->data[wave == end];
    if (wave < end && (wave > pattern->waves || speed > wave->speeds[0])) {
        const cutdg_wave_state u =
            speed > wave->speeds[0] ? cutdg_elementary_wave_sample(wave, speed) : wave->ends[0];
        here = cutdg_state_map(&pattern->space, system->to_variables, u.at);
    }
    for (int v = 0; v < system->count; v++)
        variables[v] = system->positive[v] && here.at[v] < 0 ? 0 : here.at[v];
}
