/* One problem of each kind that the general kernel serves. All have the period 1 in x. */
#ifndef CUTDG_TESTS_PHYSICS_H
#define CUTDG_TESTS_PHYSICS_H

#include "fixture.h"

enum {
    POINT_LAW,
    BUCKLEY_LEVERETT,
    LAW_IN_X_AND_T,
    SOURCE_IN_U,
    GAS,
    GAS_WITH_SOURCE,
    WATER,
    SOUND,
    KINDS_OF_PHYSICS
};

static inline double cubic(double u, const cutdg_law_data *data) {
    (void)data;
    return u * u * u / 3;
}

static inline void store_width(const cutdg_points *p, const cutdg_law_data *data,
                               double *const *out) {
    (void)data;
    for (size_t i = 0; i < p->count; i++)
        out[0][i] = 1 + 0.3 * sin(2 * PI * (p->x[i] - floor(p->x[i])));
}

static inline void road_flux(const cutdg_points *p, const cutdg_law_data *data,
                             double *const *out) {
    (void)data;
    for (size_t i = 0; i < p->count; i++)
        out[0][i] = (p->stored[0][i] + p->t) * p->u[0][i] * (1 - p->u[0][i]) / 3;
}

static inline void road_speed(const cutdg_points *p, const cutdg_law_data *data,
                              double *const *out) {
    (void)data;
    for (size_t i = 0; i < p->count; i++)
        out[0][i] = (p->stored[0][i] + p->t) * (1 - 2 * p->u[0][i]) / 3;
}

static const cutdg_law road = {
    .flux_rows = road_flux,
    .speed_rows = road_speed,
    .depends = {.on_x = true, .on_t = true, .stored = 1, .store = store_width, .reentrant = true}};

/* data->speed is the number of rows. */
static inline void decay(const cutdg_points *p, const cutdg_law_data *data, double *const *out) {
    for (int c = 0; c < (int)data->speed; c++)
        for (size_t i = 0; i < p->count; i++)
            out[c][i] = p->t - p->stored[0][i] * p->u[c][i] / 2;
}

static inline cutdg_source decaying(int components) {
    return (cutdg_source){
        .rows = decay, .data.speed = components, .on_u = true, .depends = road.depends};
}

static inline double medium(double x, double t, void *user) {
    (void)t;
    (void)user;
    return 1 + 0.2 * cos(2 * PI * (x - floor(x)));
}

static inline cutdg_solver_options physics_of_kind(int kind, int degree) {
    static const cutdg_law by_points = {.flux = cubic};
    static const cutdg_law *const laws[KINDS_OF_PHYSICS] = {&by_points,
                                                            &cutdg_law_buckley_leverett,
                                                            &road,
                                                            &cutdg_law_burgers,
                                                            &cutdg_law_euler,
                                                            &cutdg_law_euler,
                                                            &cutdg_law_shallow_water,
                                                            &cutdg_law_acoustics};
    cutdg_solver_options options = cutdg_solver_defaults(NULL, degree);
    options.law = laws[kind];
    options.law_data.gravity = 1;
    options.law_data.medium_density.call = options.law_data.medium_speed.call = medium;
    if (kind == SOURCE_IN_U || kind == GAS_WITH_SOURCE)
        options.row_source = decaying(cutdg_law_components(options.law));
    if (options.law->system) {
        options.lower = 0.5;
        options.upper = 1.5;
    }
    return options;
}

#endif
