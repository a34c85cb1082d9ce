/* A wave is followed once more in short pieces, with the state and its speed as polynomials through
 * Gauss's points. A fan must conserve, and its speed must rise. A jump must satisfy the conditions
 * of Rankine and Hugoniot, of Lax, and of Liu (1976): no state on the locus before its end makes a
 * jump that would run ahead of it, towards the start. */
#include "problem/exact/elementary_wave.h"

#include "core/numerics/root.h"
#include "core/support/text.h"
#include <gsl/gsl_integration.h>
#include <gsl/gsl_poly.h>
#include <stdlib.h>

enum {
    N = CUTDG_MAX_VARIABLES,
    NODES = 10,
    PROBES = 128,
    MOST_TRIES = 2000
};

/* Shares of the local scales and of the largest speed. */
static const double PIECE_ERROR = 1e-10, JUMP_ERROR = 1e-9;

static const char COMPOUND[] =
    "is neither one shock nor one fan, since its speed turns on the way: it is a compound wave";

/* Polynomials in Newton's form, in the share of the piece's length. */
struct cutdg_fan_piece {
    double nodes[NODES], u[N][NODES], speed[NODES];
    double edges[2]; /* the speeds at its start and its end */
};

typedef struct {
    cutdg_wave_curve curve;
    double sense; /* 1 if it runs from left to right, else -1 */
    cutdg_curve_point here;
    double max_speed;
    /* Times `sense`: the greatest speed so far, the most that it fell below, and the least speed of
     * a jump from the start. */
    double peak, fall, least_jump;
} walk;

cutdg_status cutdg_refuse_wave(const cutdg_wave_curve *curve, const char *reason,
                               cutdg_error *error) {
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the wave of family %d %s", curve->first + 1, reason);
}

static double value_of(const cutdg_fan_piece *piece, const double *polynomial, double share) {
    return gsl_poly_dd_eval(polynomial, piece->nodes, NODES, share);
}

static cutdg_wave_state state_of(const cutdg_fan_piece *piece, double share) {
    cutdg_wave_state u;
    for (int c = 0; c < N; c++)
        u.at[c] = value_of(piece, piece->u[c], share);
    return u;
}

/* The variables, and after them what else must be positive. */
static cutdg_wave_state quantities(const cutdg_state_space *space, const double *u) {
    const cutdg_system *system = space->law->system;
    cutdg_wave_state result = cutdg_state_map(space, system->to_variables, u);
    if (system->derived)
        cutdg_row_at(system->to_derived, &space->law->depends, space->data, 0, 0, space->count, u,
                     system->derived, result.at + space->count);
    return result;
}

cutdg_status cutdg_check_wave_state(const cutdg_wave_curve *curve, const double *u,
                                    cutdg_error *error) {
    const cutdg_state_space *space = curve->space;
    const cutdg_system *system = space->law->system;
    /* Where a substance runs out, round-off may leave less than none. */
    const cutdg_wave_state plain = quantities(space, u);
    cutdg_wave_state most = plain;
    for (int c = 0; c < space->count; c++) {
        double near[N];
        for (int k = 0; k < N; k++)
            near[k] = u[k] + (k == c && !space->absent[c] ? PIECE_ERROR * space->floor[c] : 0);
        const cutdg_wave_state moved = quantities(space, near);
        for (int v = 0; v < N; v++)
            most.at[v] += fabs(moved.at[v] - plain.at[v]);
    }
    for (int v = 0; v < N; v++)
        if (system->positive[v] && most.at[v] < 0)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the wave of family %d makes %s negative",
                              curve->first + 1, system->variables[v]);
    return cutdg_law_holds(space->law, space->data, 0, 0, u, error) ? CUTDG_OK : CUTDG_BAD_INPUT;
}

static bool move(walk *w, double length, double *tangent) {
    cutdg_wave_state u = w->here.u;
    if (!cutdg_wave_curve_follow(&w->curve, length, u.at) ||
        !cutdg_wave_curve_tangent(&w->curve, u.at, &w->here, tangent))
        return false;
    w->max_speed = fmax(w->max_speed, w->here.max_speed);
    w->least_jump =
        fmin(w->least_jump, w->sense * cutdg_wave_curve_jump_speed(&w->curve, &w->here));
    return true;
}

/* Whether the flux changes by this much from one point to another. */
static bool balances(const walk *w, const cutdg_curve_point *a, const cutdg_curve_point *b,
                     const double *change, double tolerance) {
    const cutdg_state_space *space = w->curve.space;
    for (int c = 0; c < space->count; c++) {
        const double scale =
            fmax(cutdg_state_scale(space, a->u.at, c), cutdg_state_scale(space, b->u.at, c));
        if (!(fabs(b->flux.at[c] - a->flux.at[c] - change[c]) <=
              tolerance * w->max_speed * scale + 1e-14 * fabs(a->flux.at[c])))
            return false;
    }
    return true;
}

/* False if the piece is too long for its polynomials, or the curve cannot be followed. */
static bool fit_piece(walk *w, const gsl_integration_glfixed_table *rule, double length,
                      cutdg_fan_piece *piece) {
    const cutdg_curve_point from = w->here;
    const int family = w->curve.first;
    double u[N][NODES] = {{0}}, speed[NODES], tangent[N] = {0}, carried[N] = {0}, done = 0;
    for (int i = 0; i < NODES; i++) {
        double weight;
        gsl_integration_glfixed_point(0, 1, i, &piece->nodes[i], &weight, rule);
        if (!move(w, (piece->nodes[i] - done) * length, tangent))
            return false;
        done = piece->nodes[i];
        speed[i] = w->here.speeds.at[family];
        for (int c = 0; c < N; c++) {
            u[c][i] = w->here.u.at[c];
            carried[c] += weight * length * speed[i] * tangent[c];
        }
    }
    if (!move(w, (1 - done) * length, tangent))
        return false;
    for (int c = 0; c < N; c++)
        gsl_poly_dd_init(piece->u[c], piece->nodes, u[c], NODES);
    gsl_poly_dd_init(piece->speed, piece->nodes, speed, NODES);
    bool fits = w->curve.shock || balances(w, &from, &w->here, carried, PIECE_ERROR);
    for (int end = 0; end < 2; end++) {
        const cutdg_curve_point *point = end ? &w->here : &from;
        piece->edges[end] = point->speeds.at[family];
        fits &= cutdg_state_distance(w->curve.space, point->u.at, state_of(piece, end).at) <=
                    PIECE_ERROR &&
                fabs(value_of(piece, piece->speed, end) - piece->edges[end]) <=
                    PIECE_ERROR * w->max_speed;
    }
    for (int i = 0; i <= PROBES && fits; i++) {
        const double share = (1 - cos(M_PI * i / PROBES)) / 2;
        const double value = w->sense * value_of(piece, piece->speed, share);
        w->peak = fmax(w->peak, value);
        w->fall = fmax(w->fall, w->peak - value);
    }
    return fits;
}

static bool fit_pieces(walk *w, double length, cutdg_elementary_wave *wave) {
    gsl_integration_glfixed_table *rule = cutdg_must(gsl_integration_glfixed_table_alloc(NODES));
    double step = 0.25;
    for (int i = 0; i < MOST_TRIES && length != 0 && step > 1e-13; i++) {
        const double part = copysign(fmin(step, fabs(length)), length);
        wave->pieces = cutdg_must(realloc(wave->pieces, (wave->count + 1) * sizeof *wave->pieces));
        walk trial = *w;
        const bool fits = fit_piece(&trial, rule, part, &wave->pieces[wave->count]);
        step = fmin(fabs(part) * (fits ? 1.25 : 0.5), 0.5);
        if (fits) {
            *w = trial;
            wave->count++;
            length -= part;
        }
    }
    gsl_integration_glfixed_table_free(rule);
    return length == 0;
}

/* NULL if the jump from the start to here is admissible. */
static const char *fault_of_jump(const walk *w, double speed) {
    const cutdg_wave_curve *curve = &w->curve;
    const cutdg_curve_point *start = &curve->start, *end = &w->here;
    const double slack = CUTDG_SAME_SPEED * w->max_speed;
    double carried[N];
    for (int c = 0; c < N; c++)
        carried[c] = speed * (end->u.at[c] - start->u.at[c]);
    if (!balances(w, start, end, carried, JUMP_ERROR))
        return "does not satisfy the Rankine-Hugoniot condition";
    if (w->sense * speed > w->least_jump + slack ||
        w->sense * (speed - start->speeds.at[curve->first]) > slack ||
        w->sense * (end->speeds.at[curve->first] - speed) > slack)
        return COMPOUND;
    for (int k = 0; k < curve->space->count; k++)
        if ((k < curve->first && speed <= fmax(start->speeds.at[k], end->speeds.at[k])) ||
            (k > curve->last && speed >= fmin(start->speeds.at[k], end->speeds.at[k])))
            return "is a shock that crosses the characteristics of another family, against Lax's "
                   "condition";
    return NULL;
}

/* Whether the jump has no part along its own eigenvector, as when it reverses a magnetic field. */
static bool is_half_turn(const walk *w) {
    const cutdg_state_space *space = w->curve.space;
    const int n = space->count;
    const double *from = w->curve.start.u.at, *to = w->here.u.at;
    double both[2 * N * N], part = 0;
    cutdg_row_at(space->law->system->fields, &space->law->depends, space->data, 0, 0, n, from,
                 2 * n * n, both);
    cutdg_wave_state along = {{0}};
    for (int k = w->curve.first; k <= w->curve.last; k++, part = 0) {
        for (int c = 0; c < n; c++)
            part += both[k * n + c] * (to[c] - from[c]);
        for (int c = 0; c < n; c++)
            along.at[c] += both[(n + c) * n + k] * part;
    }
    for (int c = 0; c < n; c++)
        along.at[c] += from[c];
    return cutdg_state_distance(space, from, along.at) <
           1e-6 * fmin(1, cutdg_state_distance(space, from, to));
}

cutdg_status cutdg_elementary_wave_trace(cutdg_wave_curve curve, int side, double length,
                                         cutdg_elementary_wave *wave, cutdg_error *error) {
    walk w = {.curve = curve,
              .sense = side ? -1 : 1,
              .here = curve.start,
              .max_speed = curve.start.max_speed,
              .peak = -INFINITY,
              .least_jump = INFINITY};
    if (!fit_pieces(&w, length, wave))
        return cutdg_refuse_wave(&curve, "cannot be resolved to the accuracy needed", error);
    wave->ends[side] = curve.start.u;
    wave->ends[!side] = w.here.u;
    wave->speeds[side] = curve.start.speeds.at[curve.first];
    wave->speeds[!side] = w.here.speeds.at[curve.first];
    if (!curve.shock && w.fall > CUTDG_SAME_SPEED * w.max_speed)
        return cutdg_refuse_wave(&curve, COMPOUND, error);
    if (!curve.shock && wave->speeds[1] - wave->speeds[0] > PIECE_ERROR * w.max_speed) {
        for (const cutdg_fan_piece *piece = wave->pieces; piece < wave->pieces + wave->count;
             piece++)
            for (int i = 0; i < NODES; i++)
                CUTDG_TRY(
                    cutdg_check_wave_state(&curve, state_of(piece, piece->nodes[i]).at, error));
        return CUTDG_OK;
    }
    const double speed = curve.shock ? cutdg_wave_curve_jump_speed(&curve, &w.here)
                                     : (wave->speeds[0] + wave->speeds[1]) / 2;
    wave->speeds[0] = wave->speeds[1] = speed;
    if (!curve.shock) /* all of a contact has one speed */
        w.least_jump = INFINITY;
    if (!curve.shock && curve.dimension == 1 && is_half_turn(&w))
        return cutdg_refuse_wave(&curve,
                                 "is a contact that turns by half a circle, which a compound wave "
                                 "may replace: the solution is not unique",
                                 error);
    const char *fault = fault_of_jump(&w, speed);
    return fault ? cutdg_refuse_wave(&curve, fault, error) : CUTDG_OK;
}

typedef struct {
    const cutdg_fan_piece *piece;
    double speed, sense;
} target;

static double excess_speed(double share, const void *user) {
    const target *t = user;
    return t->sense * (value_of(t->piece, t->piece->speed, share) - t->speed);
}

cutdg_wave_state cutdg_elementary_wave_sample(const cutdg_elementary_wave *wave, double speed) {
    const cutdg_fan_piece *last = &wave->pieces[wave->count - 1];
    target t = {wave->pieces, speed, last->edges[1] > wave->pieces->edges[0] ? 1 : -1};
    while (t.piece < last && t.sense * (speed - t.piece->edges[1]) > 0)
        t.piece++;
    const double at_end = excess_speed(1, &t);
    return state_of(
        t.piece,
        at_end <= 0 ? 1 : cutdg_rising_root(excess_speed, &t, excess_speed(0, &t), at_end, 0));
}
