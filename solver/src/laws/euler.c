/* Euler's equations for an ideal gas. They conserve the density rho, the momentum m = rho u and the
 * energy E = p / (gamma - 1) + rho u^2 / 2. */
#include "cutdg/law.h"
#include "cutdg/riemann.h"
#include "laws/vectorised.h"
#include "riemann/hooks.h"
#include <float.h>
#include <stdint.h>

typedef struct {
    double density, momentum, energy, velocity, pressure;
    double volume; /* 1 / density, or 0 in a vacuum */
} gas;

/* The internal energy of a cold gas in motion is a difference of equals. Nothing damps its
 * round-off, which in a million steps may reach this share of the energy. A thin gas also takes
 * on the round-off of a dense one beside it, for which `empty` stands. */
static const double cold_share = 1e-10;

/* A pressure that is negative by round-off or underflow alone is 0. So is that of a vacuum, which
 * then has no flux: one that pushed but did no work would leave negative pressures behind. */
static inline gas gas_at(const cutdg_points *points, size_t i, double gamma, double empty) {
    gas g = {.density = points->u[0][i], .momentum = points->u[1][i], .energy = points->u[2][i]};
    const bool vacuum = fabs(g.density) <= empty;
    g.volume = vacuum ? 0 : 1 / g.density;
    g.velocity = g.momentum * g.volume;
    const double internal = g.energy - 0.5 * g.momentum * g.velocity;
    const double noise = cold_share * g.energy + 16 * empty * g.velocity * g.velocity + DBL_MIN;
    const bool cold = (internal < 0) & (internal >= -noise);
    g.pressure = (vacuum | cold) ? cutdg_taint(internal) : (gamma - 1) * internal;
    return g;
}

/* Looking out for a vacuum or a cold gas takes half the time of a flux, and most rows have neither.
 * This is gas_at for those. Where it may differ, it sets the sign bit of `doubt`. */
static inline gas ordinary_gas_at(const cutdg_points *points, size_t i, double gamma, double empty,
                                  int64_t *doubt) {
    gas g = {.density = points->u[0][i], .momentum = points->u[1][i], .energy = points->u[2][i]};
    g.volume = 1 / g.density;
    g.velocity = g.momentum * g.volume;
    const union {
        double value;
        int64_t bits;
    } internal = {g.energy - 0.5 * g.momentum * g.velocity}, lack = {empty - g.density};
    g.pressure = (gamma - 1) * internal.value;
    *doubt |= internal.bits | ~lack.bits;
    return g;
}

/* NaN for a negative density or pressure. */
static inline double sound_speed(gas g, double gamma) {
    return sqrt(g.volume < 0 ? -1 : gamma * g.pressure * g.volume);
}

static inline void gas_flux(gas g, double *f) {
    f[0] = g.volume == 0 ? 0 : g.momentum;
    f[1] = g.momentum * g.velocity + g.pressure;
    f[2] = g.velocity * (g.energy + g.pressure);
}

CUTDG_VECTORISED static void flux(const cutdg_points *points, const cutdg_law_data *data,
                                  double *const *out) {
    const double gamma = data->gas_gamma, empty = data->empty;
    int64_t doubt = 0;
    CUTDG_EACH (i, points->count) {
        const gas g = ordinary_gas_at(points, i, gamma, empty, &doubt);
        double f[3];
        gas_flux(g, f);
        for (int c = 0; c < 3; c++)
            out[c][i] = c ? f[c] : g.momentum;
    }
    CUTDG_EACH (i, doubt < 0 ? points->count : 0) {
        double f[3];
        gas_flux(gas_at(points, i, gamma, empty), f);
        for (int c = 0; c < 3; c++)
            out[c][i] = f[c];
    }
}

static inline void put_speeds(double velocity, double sound, size_t i, double *const *out) {
    out[0][i] = velocity - sound;
    out[1][i] = velocity + cutdg_taint(sound);
    out[2][i] = velocity + sound;
}

CUTDG_VECTORISED static void speeds(const cutdg_points *points, const cutdg_law_data *data,
                                    double *const *out) {
    const double gamma = data->gas_gamma, empty = data->empty;
    int64_t doubt = 0;
    CUTDG_EACH (i, points->count) {
        const gas g = ordinary_gas_at(points, i, gamma, empty, &doubt);
        put_speeds(g.velocity, sqrt(gamma * g.pressure * g.volume), i, out);
    }
    CUTDG_EACH (i, doubt < 0 ? points->count : 0) {
        const gas g = gas_at(points, i, gamma, empty);
        put_speeds(g.velocity, sound_speed(g, gamma), i, out);
    }
}

CUTDG_VECTORISED static void to_variables(const cutdg_points *points, const cutdg_law_data *data,
                                          double *const *out) {
    const double gamma = data->gas_gamma, empty = data->empty;
    CUTDG_EACH (i, points->count) {
        const gas g = gas_at(points, i, gamma, empty);
        out[0][i] = g.density;
        out[1][i] = g.velocity;
        out[2][i] = g.pressure;
    }
}

static inline gas gas_of(cutdg_gas_state s, double gamma) {
    const double momentum = s.density * s.velocity;
    return (gas){.density = s.density,
                 .momentum = momentum,
                 .energy = s.pressure / (gamma - 1) + 0.5 * momentum * s.velocity,
                 .velocity = s.velocity,
                 .pressure = s.pressure,
                 .volume = 1 / s.density};
}

static void to_conserved(const cutdg_points *points, const cutdg_law_data *data,
                         double *const *out) {
    CUTDG_EACH (i, points->count) {
        const cutdg_gas_state s = {points->u[0][i], points->u[1][i], points->u[2][i]};
        const gas g = gas_of(s, data->gas_gamma);
        out[0][i] = g.density;
        out[1][i] = g.momentum;
        out[2][i] = g.energy;
    }
}

/* Without sound there is no basis of eigenvectors, and the fields are the components. So they are
 * with next to none: the basis magnifies round-off by (u / c)^2, and 1 / c^2 overflows ahead of a
 * shock in a cold gas, where the pressure dies away to underflow. */
CUTDG_VECTORISED static void fields(const cutdg_points *points, const cutdg_law_data *data,
                                    double *const *out) {
    const double gamma = data->gas_gamma, empty = data->empty;
    CUTDG_EACH (i, points->count) {
        const gas g = gas_at(points, i, gamma, empty);
        const double sound = sound_speed(g, gamma), u = g.velocity;
        const double c = sound > 1e-6 * fabs(u) + 1e-75 ? sound : 0, slowness = 1 / c;
        const double b = (gamma - 1) * slowness * slowness, kinetic = 0.5 * u * u;
        const double enthalpy = (g.energy + g.pressure) * g.volume;
        /* clang-format off */
        const double both[18] = {
            0.5 * (b * kinetic + u * slowness), -0.5 * (b * u + slowness), 0.5 * b,
            1 - b * kinetic,                    b * u,                     -b,
            0.5 * (b * kinetic - u * slowness), -0.5 * (b * u - slowness), 0.5 * b,

            1,                1,       1,
            u - c,            u,       u + c,
            enthalpy - u * c, kinetic, enthalpy + u * c};
        /* clang-format on */
        _Pragma("GCC unroll 18") for (int e = 0; e < 18; e++) {
            out[e][i] = c > 0 ? both[e] : e % 9 % 4 == 0;
        }
    }
}

static void riemann(const cutdg_points *left, const cutdg_points *right, const cutdg_law_data *data,
                    double *const *out) {
    const double gamma = data->gas_gamma;
    for (size_t i = 0; i < left->count; i++) {
        cutdg_gas_state sides[2] = {{0}};
        for (int side = 0; side < 2; side++) {
            const gas g = gas_at(side ? right : left, i, gamma, data->empty);
            if (g.volume != 0)
                sides[side] = (cutdg_gas_state){g.density, g.velocity, g.pressure};
        }
        const cutdg_gas_riemann solution = cutdg_gas_riemann_solve(gamma, sides[0], sides[1]);
        double f[3];
        gas_flux(gas_of(cutdg_gas_riemann_sample(&solution, 0), gamma), f);
        for (int c = 0; c < 3; c++)
            out[c][i] = f[c];
    }
}

/* Toro, Spruce and Speares (1994), with Davis' bounds on the outer waves. In this form a contact at
 * rest passes no mass and no energy, exactly. */
CUTDG_VECTORISED static void hllc(const cutdg_points *left, const cutdg_points *right,
                                  const cutdg_law_data *data, double *const *out) {
    const double gamma = data->gas_gamma, empty = data->empty;
    CUTDG_EACH (i, left->count) {
        const gas l = gas_at(left, i, gamma, empty), r = gas_at(right, i, gamma, empty);
        const double cl = sound_speed(l, gamma), cr = sound_speed(r, gamma);
        const double slowest = cutdg_lesser(l.velocity - cl, r.velocity - cr);
        const double fastest = cutdg_greater(l.velocity + cl, r.velocity + cr);
        const double swept_left = l.density * (slowest - l.velocity);
        const double swept_right = r.density * (fastest - r.velocity);
        const double pushed =
            (r.pressure - l.pressure) + (swept_left * l.velocity - swept_right * r.velocity);
        const double contact = swept_left < swept_right ? pushed / (swept_left - swept_right) : 0;

        /* The face lies on one side of the contact. */
        const bool on_left = contact >= 0;
        const double wave = on_left ? slowest : fastest, swept = on_left ? swept_left : swept_right;
        const double pressure = (on_left ? l.pressure : r.pressure) +
                                swept * (contact - (on_left ? l.velocity : r.velocity));
        const double own[3] = {on_left ? l.density : r.density, on_left ? l.momentum : r.momentum,
                               on_left ? l.energy : r.energy};
        const double work[3] = {0, pressure, pressure * contact};
        const double share = wave != contact ? contact / (wave - contact) : 0;
        double fl[3], fr[3];
        gas_flux(l, fl);
        gas_flux(r, fr);
        _Pragma("GCC unroll 3") for (int c = 0; c < 3; c++) {
            const double f = on_left ? fl[c] : fr[c];
            const double star = work[c] + share * (wave * own[c] - f + work[c]);
            out[c][i] = (slowest >= 0 ? fl[c] : fastest <= 0 ? fr[c] : star) + cutdg_taint(cl + cr);
        }
    }
}

/* At gamma = 3 the speeds u - c and u + c are the Riemann invariants, and rho / c measures the
 * entropy. */
static bool to_invariants(const cutdg_law_data *data, const double *variables, double *invariants) {
    const double sound = sqrt(3 * variables[2] / variables[0]);
    invariants[0] = variables[1] - sound;
    invariants[1] = variables[1] + sound;
    invariants[2] = variables[0] / sound;
    return data->gas_gamma == 3;
}

static void from_invariants(const cutdg_law_data *data, const double *invariants,
                            double *variables) {
    (void)data;
    const double sound = fmax((invariants[1] - invariants[0]) / 2, 0);
    variables[0] = invariants[2] * sound;
    variables[1] = (invariants[0] + invariants[1]) / 2;
    variables[2] = variables[0] * sound * sound / 3;
}

const cutdg_law cutdg_law_euler = {
    .name = "euler",
    .summary = "Euler's equations for an ideal gas: density, velocity and pressure",
    .flux_rows = flux,
    .speed_rows = speeds,
    .depends.reentrant = true,
    .system =
        &(const cutdg_system){
            .count = 3,
            .variables = {"density", "velocity", "pressure"},
            .conserved = {"density", "momentum", "energy"},
            .positive = {true, false, true},
            .mirrored = {false, true, false},
            .to_variables = to_variables,
            .to_conserved = to_conserved,
            .fields = fields,
            .riemann = riemann,
            .hllc = hllc,
            .at_end = cutdg_gas_at_end,
            .solution = cutdg_gas_solution,
            .to_invariants = to_invariants,
            .from_invariants = from_invariants,
            .has_worst_corner = true,
            .synonyms = {"density rho dens mass", "velocity u vel1 vel vx v ux velx xvelocity",
                         "pressure p press pres", "momentum rhou mom1 mom m mx rhov xmomentum",
                         "energy etot totalenergy rhoe ener e"},
        },
    .parameters = {{"gas-gamma", "gamma", "the ratio of specific heats",
                    offsetof(cutdg_law_data, gas_gamma), CUTDG_GAS_GAMMA, 1,
                    CUTDG_PARAMETER_NUMBER}},
    .formulas = {{"density", "density*velocity"},
                 {"density*velocity", "density*velocity^2+pressure"},
                 {"pressure/(gamma-1)+density*velocity^2/2",
                  "velocity*(gamma*pressure/(gamma-1)+density*velocity^2/2)"}},
};
