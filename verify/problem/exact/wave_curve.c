/* Both kinds of curve are integrated by their arc length, with Prince and Dormand's method of order
 * 8. Eigenvectors enter only through the projections r l, which have neither sign nor scale. */
#include "problem/exact/wave_curve.h"

#include <gsl/gsl_errno.h>
#include <string.h>

enum {
    N = CUTDG_MAX_VARIABLES,
    MOST_STEPS = 300
};

static const double LONGEST_STEP = 1, SHORTEST_STEP = 1e-12;

static double dot(const cutdg_wave_state *a, const cutdg_wave_state *b) {
    double sum = 0;
    for (int c = 0; c < N; c++)
        sum += a->at[c] * b->at[c];
    return sum;
}

static void add(cutdg_wave_state *a, double factor, const cutdg_wave_state *b) {
    for (int c = 0; c < N; c++)
        a->at[c] += factor * b->at[c];
}

static cutdg_wave_state unit(const cutdg_wave_state *a) {
    cutdg_wave_state result = {{0}};
    add(&result, 1 / sqrt(dot(a, a)), a);
    return result;
}

/* b - a, in the scales at u. */
static cutdg_wave_state change(const cutdg_state_space *space, const double *u, const double *a,
                               const double *b) {
    cutdg_wave_state result = {{0}};
    for (int c = 0; c < space->count; c++)
        result.at[c] = (b[c] - a[c]) / cutdg_state_scale(space, u, c);
    return result;
}

double cutdg_state_distance(const cutdg_state_space *space, const double *a, const double *b) {
    const cutdg_wave_state step = change(space, a, a, b);
    return sqrt(dot(&step, &step));
}

bool cutdg_curve_point_at(const cutdg_state_space *space, const double *u,
                          cutdg_curve_point *point) {
    *point = (cutdg_curve_point){.flux = cutdg_state_map(space, space->law->flux_rows, u),
                                 .speeds = cutdg_state_map(space, space->law->speed_rows, u)};
    bool finite = true;
    for (int c = 0; c < space->count; c++) {
        point->u.at[c] = u[c];
        point->max_speed = fmax(point->max_speed, fabs(point->speeds.at[c]));
        finite &= isfinite(point->flux.at[c]) && isfinite(point->speeds.at[c]);
    }
    return finite;
}

/* The eigenvectors in the scales at a state, without the absent components. */
typedef struct {
    cutdg_wave_state left[N], right[N];
} eigenvectors;

static void find_eigenvectors(const cutdg_state_space *space, const double *u, eigenvectors *e) {
    const int n = space->count;
    double both[2 * N * N];
    cutdg_row_at(space->law->system->fields, &space->law->depends, space->data, 0, 0, n, u,
                 2 * n * n, both);
    memset(e, 0, sizeof *e);
    for (int c = 0; c < n; c++) {
        const double scale = cutdg_state_scale(space, u, c);
        for (int k = 0; k < n && !space->absent[c]; k++) {
            e->left[k].at[c] = both[k * n + c] * scale;
            e->right[k].at[c] = both[(n + c) * n + k] / scale;
        }
    }
}

/* An orthonormal basis of the curve's eigenspace, from the longest columns of its projection. */
static void find_basis(const cutdg_wave_curve *curve, const eigenvectors *e,
                       cutdg_wave_state *basis) {
    const int n = curve->space->count;
    cutdg_wave_state columns[N] = {{{0}}};
    for (int c = 0; c < n; c++)
        for (int k = curve->first; k <= curve->last; k++)
            add(&columns[c], e->left[k].at[c], &e->right[k]);
    for (int i = 0; i < curve->dimension; i++) {
        const cutdg_wave_state *longest = columns;
        for (int c = 0; c < n; c++) {
            if (i > 0)
                add(&columns[c], -dot(&columns[c], &basis[i - 1]), &basis[i - 1]);
            if (dot(&columns[c], &columns[c]) > dot(longest, longest))
                longest = &columns[c];
        }
        basis[i] = unit(longest);
    }
}

void cutdg_wave_curve_headings(cutdg_wave_curve *curve, const double *u,
                               cutdg_wave_state *headings) {
    eigenvectors e;
    find_eigenvectors(curve->space, u, &e);
    double trace = 0;
    for (int k = curve->first; k <= curve->last; k++)
        trace += dot(&e.left[k], &e.right[k]);
    curve->dimension = (int)fmin(fmax(round(trace), 0), curve->last - curve->first + 1);
    find_basis(curve, &e, headings);
}

double cutdg_wave_curve_jump_speed(const cutdg_wave_curve *curve, const cutdg_curve_point *point) {
    const cutdg_curve_point *start = &curve->start;
    const cutdg_wave_state jump = change(curve->space, point->u.at, start->u.at, point->u.at);
    const cutdg_wave_state flux = change(curve->space, point->u.at, start->flux.at, point->flux.at);
    const double a = start->speeds.at[curve->first], b = point->speeds.at[curve->first];
    /* The quotient of a slight jump is noise, and the mean is right to second order. */
    const double square = dot(&jump, &jump);
    return square < 1e-18 || (square < 1e-10 && fabs(b - a) < 1e-5 * point->max_speed)
               ? (a + b) / 2
               : dot(&flux, &jump) / square;
}

/* Differentiating f(u) - f(u0) = s (u - u0) gives (f' - s) du = ds (u - u0). */
static cutdg_wave_state hugoniot_tangent(const cutdg_wave_curve *curve, const eigenvectors *e,
                                         const cutdg_curve_point *point) {
    const cutdg_wave_state jump = change(curve->space, point->u.at, curve->start.u.at, point->u.at);
    const double speed = cutdg_wave_curve_jump_speed(curve, point), *speeds = point->speeds.at;
    cutdg_wave_state tangent = {{0}};
    for (int k = 0; k < curve->space->count; k++) {
        const bool own = k >= curve->first && k <= curve->last;
        const double weight = own ? 1 : (speeds[curve->first] - speed) / (speeds[k] - speed);
        add(&tangent, weight * dot(&e->left[k], &jump), &e->right[k]);
    }
    return tangent;
}

static bool stop(cutdg_wave_curve *curve, const char *obstacle) {
    curve->obstacle = obstacle;
    return false;
}

bool cutdg_wave_curve_tangent(cutdg_wave_curve *curve, const double *u, cutdg_curve_point *point,
                              double *tangent) {
    const cutdg_state_space *space = curve->space;
    if (!cutdg_curve_point_at(space, u, point))
        return stop(curve, "leaves the states where the law is hyperbolic, as at a vacuum");
    const double *speeds = point->speeds.at, same = CUTDG_SAME_SPEED * point->max_speed;
    for (int k = curve->first - 1; k <= curve->last; k++)
        if (k >= 0 && k + 1 < space->count &&
            (speeds[k + 1] - speeds[k] <= same) != (k >= curve->first && k < curve->last))
            return stop(curve, "comes to a state where two wave speeds meet or part");
    eigenvectors e;
    find_eigenvectors(space, u, &e);
    cutdg_wave_state basis[N], way = {{0}};
    if (curve->shock && cutdg_state_distance(space, u, curve->start.u.at) > 1e-9) {
        const cutdg_wave_state along = hugoniot_tangent(curve, &e, point);
        basis[0] = unit(&along);
    } else {
        find_basis(curve, &e, basis);
    }
    for (int i = 0; i < curve->dimension; i++)
        add(&way, dot(&basis[i], &curve->heading), &basis[i]);
    if (!(dot(&way, &way) > 1e-12))
        return stop(curve, "comes to a state where its eigenvector is not defined");
    way = unit(&way);
    for (int c = 0; c < space->count; c++)
        tangent[c] = way.at[c] * cutdg_state_scale(space, u, c);
    return true;
}

static int slope(double length, const double *u, double *tangent, void *curve) {
    (void)length;
    cutdg_curve_point point;
    return cutdg_wave_curve_tangent(curve, u, &point, tangent) ? GSL_SUCCESS : GSL_FAILURE;
}

static cutdg_wave_state heading_of(const cutdg_state_space *space, const double *u,
                                   const double *tangent) {
    return change(space, u, (cutdg_wave_state){{0}}.at, tangent);
}

bool cutdg_wave_curve_follow(cutdg_wave_curve *curve, double length, double *u) {
    const cutdg_state_space *space = curve->space;
    const gsl_odeiv2_system system = {slope, NULL, space->count, curve};
    double tangent[N], step = LONGEST_STEP / 2;
    if (slope(0, u, tangent, curve) != GSL_SUCCESS)
        return false;
    for (int i = 0; i < MOST_STEPS && length != 0 && step > SHORTEST_STEP; i++) {
        const double h = copysign(fmin(step, fabs(length)), length);
        double next[N], error[N], onward[N];
        memcpy(next, u, sizeof(double) * space->count);
        step = fabs(h) / 4;
        if (gsl_odeiv2_step_apply(space->stepper, 0, h, next, error, tangent, onward, &system))
            continue;
        const cutdg_wave_state before = heading_of(space, u, tangent),
                               miss = heading_of(space, u, error);
        const cutdg_wave_state after = heading_of(space, next, onward);
        if (!(dot(&before, &after) > 0.8)) {
            stop(curve, "comes to a state where its eigenvector jumps");
            continue;
        }
        const double room = space->step_error / sqrt(dot(&miss, &miss));
        step = fmin(fabs(h) * fmin(fmax(0.85 * pow(room, 0.125), 0.1), 4), LONGEST_STEP);
        if (!(room >= 1))
            continue;
        memcpy(u, next, sizeof(double) * space->count);
        memcpy(tangent, onward, sizeof tangent);
        length -= h;
        /* In an eigenspace of several dimensions, the path would then depend on the steps. */
        if (curve->dimension == 1)
            curve->heading = after;
    }
    return length == 0 ||
           stop(curve, curve->obstacle ? curve->obstacle : "is too rough to be followed");
}

bool cutdg_wave_curve_start(cutdg_wave_curve *curve, const double *u, int side, double length) {
    cutdg_wave_state tangent;
    curve->shock = false;
    curve->obstacle = NULL;
    if (!cutdg_wave_curve_tangent(curve, u, &curve->start, tangent.at))
        return false;
    curve->heading = heading_of(curve->space, u, tangent.at);
    if (curve->dimension > 1) /* such a family is linearly degenerate (Boillat, 1972) */
        return true;
    cutdg_wave_curve trial = *curve;
    cutdg_wave_state near = curve->start.u;
    cutdg_wave_curve_follow(&trial, copysign(fmin(fabs(length), 1e-4), length), near.at);
    const double rise =
        cutdg_state_map(curve->space, curve->space->law->speed_rows, near.at).at[curve->first] -
        curve->start.speeds.at[curve->first];
    curve->shock = curve->always_shock || (side ? rise : -rise) > 1e-11 * curve->start.max_speed;
    return true;
}
