/* An isothermal gas, whose pressure is c^2 rho. It conserves the density rho and the momentum. */
#include "cutdg/law.h"
#include "laws/vectorised.h"

/* A vacuum has no velocity. */
static inline double velocity_at(const cutdg_points *points, size_t i, double empty) {
    const double density = points->u[0][i], velocity = points->u[1][i] / density;
    return fabs(density) <= empty ? 0 : velocity;
}

CUTDG_VECTORISED static void flux(const cutdg_points *points, const cutdg_law_data *data,
                                  double *const *out) {
    const double c = data->parameters[0], empty = data->empty;
    CUTDG_EACH (i, points->count) {
        const double density = points->u[0][i], u = velocity_at(points, i, empty);
        out[0][i] = density * u;
        out[1][i] = density * (u * u + c * c);
    }
}

CUTDG_VECTORISED static void speeds(const cutdg_points *points, const cutdg_law_data *data,
                                    double *const *out) {
    const double c = data->parameters[0], empty = data->empty;
    CUTDG_EACH (i, points->count) {
        const double u = velocity_at(points, i, empty) + (points->u[0][i] < -empty ? NAN : 0);
        out[0][i] = u - c;
        out[1][i] = u + c;
    }
}

CUTDG_VECTORISED static void to_variables(const cutdg_points *points, const cutdg_law_data *data,
                                          double *const *out) {
    const double empty = data->empty;
    CUTDG_EACH (i, points->count) {
        out[0][i] = points->u[0][i];
        out[1][i] = velocity_at(points, i, empty);
    }
}

static void to_conserved(const cutdg_points *points, const cutdg_law_data *data,
                         double *const *out) {
    (void)data;
    CUTDG_EACH (i, points->count) {
        out[0][i] = points->u[0][i];
        out[1][i] = points->u[0][i] * points->u[1][i];
    }
}

CUTDG_VECTORISED static void fields(const cutdg_points *points, const cutdg_law_data *data,
                                    double *const *out) {
    const double c = data->parameters[0], half = 0.5 / c, empty = data->empty;
    CUTDG_EACH (i, points->count) {
        const double u = velocity_at(points, i, empty);
        const double both[8] = {(u + c) * half, -half, (c - u) * half, half, 1, 1, u - c, u + c};
        _Pragma("GCC unroll 8") for (int e = 0; e < 8; e++) {
            out[e][i] = both[e];
        }
    }
}

const cutdg_law cutdg_law_isothermal = {
    .name = "isothermal",
    .summary = "an isothermal gas: density and velocity",
    .flux_rows = flux,
    .speed_rows = speeds,
    .depends.reentrant = true,
    .system =
        &(const cutdg_system){
            .count = 2,
            .variables = {"density", "velocity"},
            .conserved = {"density", "momentum"},
            .positive = {true, false},
            .mirrored = {false, true},
            .to_variables = to_variables,
            .to_conserved = to_conserved,
            .fields = fields,
            .has_worst_corner = true,
            .synonyms = {"density rho dens mass", "velocity u vel1 vel vx v ux velx xvelocity",
                         "momentum rhou mom1 mom m mx rhov xmomentum"},
        },
    .parameters = {{"sound-speed", "c", "the speed of sound", offsetof(cutdg_law_data, parameters),
                    1, 0, CUTDG_PARAMETER_NUMBER}},
    .formulas = {{"density", "density*velocity"}, {"density*velocity", "density*(velocity^2+c^2)"}},
};
