#include "kernels/linearised_ends.h"
#include <string.h>

int cutdg_take_incoming(int components, const cutdg_fields *fields, int side, const double *other,
                        double *state) {
    double difference[CUTDG_MAX_VARIABLES] = {0}, strengths[CUTDG_MAX_VARIABLES] = {0};
    int incoming = 0;
    for (int c = 0; c < components; c++)
        difference[c] = other[c] - state[c];
    cutdg_fields_multiply(components, fields->to, difference, strengths);
    for (int f = 0; f < components; f++) {
        strengths[f] = cutdg_comes_in(side, fields->speeds[f]) ? strengths[f] : 0;
        incoming += cutdg_comes_in(side, fields->speeds[f]);
    }
    cutdg_fields_multiply(components, fields->from, strengths, difference);
    for (int c = 0; c < components; c++)
        state[c] = incoming == components ? other[c] : state[c] + difference[c];
    return incoming;
}

static double fastest_of(const cutdg_physics *physics, const cutdg_place *place,
                         const double *state) {
    double speeds[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->speeds, place, state, speeds);
    return cutdg_greater(speeds[physics->components - 1], -speeds[0]);
}

/* A linearisation may lead to a state that the law does not admit, or to one near a vacuum whose
 * waves would stall the run. `speed` is that of the states that it started from. */
static bool is_admitted(const cutdg_physics *physics, const cutdg_place *place, const double *state,
                        double speed) {
    return fastest_of(physics, place, state) <= 2 * speed &&
           cutdg_physics_negative(physics, place, state) < 0;
}

/* How the variables `v` of a state change with the strength of each wave, as a matrix. */
static void find_slopes(const cutdg_physics *physics, const cutdg_place *place,
                        const cutdg_fields *fields, const double *state, const double *v,
                        double *slopes) {
    const int n = physics->components;
    const double fastest = fmax(-fields->speeds[0], fields->speeds[n - 1]);
    double flux[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->flux, place, state, flux);
    for (int k = 0; k < n; k++) {
        double step = 0, moved[CUTDG_MAX_VARIABLES] = {0}, there[CUTDG_MAX_VARIABLES] = {0};
        for (int c = 0; c < n; c++)
            step += 1e-7 * fabs(fields->to[k * n + c]) * (fabs(state[c]) + fabs(flux[c]) / fastest);
        step = step > 1e-150 ? step : 1e-7 * physics->scale;
        for (int c = 0; c < n; c++)
            moved[c] = state[c] + step * fields->from[c * n + k];
        cutdg_physics_term_at(physics, &physics->variables, place, moved, there);
        for (int c = 0; c < n; c++)
            slopes[c * n + k] = (there[c] - v[c]) / step;
    }
}

/* The waves that enter get the strengths
 * that bring the given variables nearest to their values, by Gauss and Newton's method. Each
 * variable counts in units of the most that any wave does to it. */
void cutdg_linearised_part(const cutdg_open_end *end, const cutdg_place *place, double *state) {
    const cutdg_physics *physics = &end->scheme->physics;
    const int n = physics->components;
    const cutdg_fields fields = cutdg_physics_fields(physics, place, state);
    for (int iteration = 0; iteration < 3; iteration++) {
        double v[CUTDG_MAX_VARIABLES] = {0}, strengths[CUTDG_MAX_VARIABLES] = {0},
               next[CUTDG_MAX_VARIABLES] = {0}, change[CUTDG_MAX_VARIABLES] = {0};
        double slopes[CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES] = {0},
                                            normal[CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES] = {0};
        cutdg_physics_term_at(physics, &physics->variables, place, state, v);
        find_slopes(physics, place, &fields, state, v, slopes);
        for (int c = 0; c < n; c++) {
            double *row = slopes + (ptrdiff_t)c * n, unit = 0;
            for (int k = 0; k < n; k++) {
                unit += row[k] * row[k];
                row[k] *= cutdg_comes_in(end->side, fields.speeds[k]);
            }
            normal[c * n + c] += 1e-5; /* so that a wave that changes no given variable stays out */
            for (int e = 0; e < n * n && end->scheme->options.outer[end->side][c].call && unit > 0;
                 e++) {
                normal[e] += row[e / n] * row[e % n] / unit;
                strengths[e / n] += e % n ? 0 : row[e / n] * (end->given[c] - v[c]) / unit;
            }
        }
        cutdg_fields_solve(n, normal, strengths);
        cutdg_fields_multiply(n, fields.from, strengths, change);
        for (int halving = 0; halving < 8; halving++) {
            for (int c = 0; c < n; c++)
                next[c] = state[c] + ldexp(change[c], -halving);
            if (is_admitted(physics, place, next, fmax(-fields.speeds[0], fields.speeds[n - 1]))) {
                memcpy(state, next, sizeof(double) * n);
                break;
            }
        }
    }
    for (int c = 0; c < n; c++)
        state[0] += cutdg_taint(end->given[c]);
}

void cutdg_linearised_whole(const cutdg_open_end *end, const cutdg_place *place, double *state) {
    const cutdg_physics *physics = &end->scheme->physics;
    /* The waves are those of the law linearised halfway. */
    double halfway[CUTDG_MAX_VARIABLES] = {0};
    for (int c = 0; c < physics->components; c++)
        halfway[c] = (state[c] + end->given[c]) / 2;
    const cutdg_fields fields = cutdg_physics_fields(physics, place, halfway);
    cutdg_take_incoming(physics->components, &fields, end->side, end->given, state);
    if (!physics->law->linear &&
        !is_admitted(physics, place, state, fastest_of(physics, place, halfway)))
        memcpy(state, end->given, sizeof(double) * physics->components);
}
