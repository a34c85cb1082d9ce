/* Linear acoustics in a medium of density rho(x) and sound speed c(x), with K = rho c^2:
 *
 *     (p / K)_t + u_x = 0,    (rho u)_t + p_x = 0.
 *
 * In this form the flux is continuous where the medium jumps (Fu, Frachon, Kreiss and Zahedi). */
#include "cutdg/law.h"
#include "cutdg/riemann.h"
#include "laws/vectorised.h"

enum {
    VOLUME, /* 1 / rho */
    SPEED,
    STIFFNESS, /* K */
    STORED
};

static double value_at(cutdg_function function, double x) {
    return function.call ? function.call(x, 0, function.user) : 1;
}

static void store(const cutdg_points *points, const cutdg_law_data *data, double *const *out) {
    for (size_t i = 0; i < points->count; i++) {
        const double density = value_at(data->medium_density, points->x[i]);
        const double speed = value_at(data->medium_speed, points->x[i]);
        const bool sound = density > 0 && speed > 0;
        out[VOLUME][i] = sound ? 1 / density : NAN;
        out[SPEED][i] = sound ? speed : NAN;
        out[STIFFNESS][i] = sound ? density * speed * speed : NAN;
    }
}

static inline cutdg_sound_state sound_at(const cutdg_points *points, size_t i) {
    return (cutdg_sound_state){points->stored[STIFFNESS][i] * points->u[0][i],
                               points->stored[VOLUME][i] * points->u[1][i]};
}

CUTDG_VECTORISED static void to_variables(const cutdg_points *points, const cutdg_law_data *data,
                                          double *const *out) {
    (void)data;
    CUTDG_EACH (i, points->count) {
        const cutdg_sound_state s = sound_at(points, i);
        out[0][i] = s.pressure;
        out[1][i] = s.velocity;
    }
}

static void flux(const cutdg_points *points, const cutdg_law_data *data, double *const *out) {
    to_variables(points, data, (double *const[]){out[1], out[0]});
}

CUTDG_VECTORISED static void speeds(const cutdg_points *points, const cutdg_law_data *data,
                                    double *const *out) {
    (void)data;
    CUTDG_EACH (i, points->count) {
        out[0][i] = -points->stored[SPEED][i];
        out[1][i] = points->stored[SPEED][i];
    }
}

static void to_conserved(const cutdg_points *points, const cutdg_law_data *data,
                         double *const *out) {
    (void)data;
    CUTDG_EACH (i, points->count) {
        out[0][i] = points->u[0][i] / points->stored[STIFFNESS][i];
        out[1][i] = points->u[1][i] / points->stored[VOLUME][i];
    }
}

CUTDG_VECTORISED static void fields(const cutdg_points *points, const cutdg_law_data *data,
                                    double *const *out) {
    (void)data;
    CUTDG_EACH (i, points->count) {
        /* A wave that runs right has p = rho c u, and so rho u = (K / c) (p / K). */
        const double ratio = points->stored[STIFFNESS][i] / points->stored[SPEED][i];
        const double both[8] = {0.5, -0.5 / ratio, 0.5, 0.5 / ratio, 1, 1, -ratio, ratio};
        _Pragma("GCC unroll 8") for (int e = 0; e < 8; e++) {
            out[e][i] = both[e];
        }
    }
}

static inline cutdg_medium medium_at(const cutdg_points *points, size_t i) {
    return (cutdg_medium){1 / points->stored[VOLUME][i], points->stored[SPEED][i]};
}

static void riemann(const cutdg_points *left, const cutdg_points *right, const cutdg_law_data *data,
                    double *const *out) {
    (void)data;
    for (size_t i = 0; i < left->count; i++) {
        const cutdg_sound_riemann solution = cutdg_sound_riemann_solve(
            medium_at(left, i), medium_at(right, i), sound_at(left, i), sound_at(right, i));
        out[0][i] = solution.star.velocity;
        out[1][i] = solution.star.pressure;
    }
}

const cutdg_law cutdg_law_acoustics = {
    .name = "acoustics",
    .summary = "linear acoustics in a medium that may vary: pressure and velocity",
    .flux_rows = flux,
    .speed_rows = speeds,
    .depends = {.on_x = true, .stored = STORED, .store = store, .reentrant = true},
    .linear = true,
    .system =
        &(const cutdg_system){
            .count = 2,
            .variables = {"pressure", "velocity"},
            .conserved = {"compression", "momentum"},
            .mirrored = {false, true},
            .to_variables = to_variables,
            .to_conserved = to_conserved,
            .fields = fields,
            .riemann = riemann,
            .sources = {"pressure", "velocity"},
            .synonyms = {"pressure p press pres", "velocity u vel1 vel vx v ux velx xvelocity",
                         "momentum rhou mom1 mom m mx rhov xmomentum"},
        },
    .parameters = {{"medium-density", "rho", "the density at rest",
                    offsetof(cutdg_law_data, medium_density), 1, 0, CUTDG_PARAMETER_IN_X},
                   {"medium-speed", "c", "the speed of sound",
                    offsetof(cutdg_law_data, medium_speed), 1, 0, CUTDG_PARAMETER_IN_X}},
    .formulas = {{"pressure/(rho*c^2)", "velocity"}, {"rho*velocity", "pressure"}},
};
