/* The state at an end is that of the Riemann problem between the inner state and an outer one
 * (Dubois and LeFloch, 1988). The waves that run outwards are lost, and with them the data that
 * they carry.
 *
 * Where only some variables are given, the outer state lies on the curve of the one sound wave that
 * can enter, at the point that has the given value. Faster inflow than sound would need more data,
 * so unless the velocity is given, it is no faster than sound, or than the inner state's Riemann
 * invariant allows if that is more.
 *
 * All is done at a right end, and a left one is mirrored. */
#include "cutdg/riemann.h"
#include "riemann/hooks.h"
#include <math.h>

enum {
    AMOUNT,
    VELOCITY,
    PRESSURE
};

/* Of the wave speeds. A wave that stands on the end to round-off stays outside. */
static const double just_inside = -1e-12;

static double or_else(double given, double otherwise) {
    return isnan(given) ? otherwise : given;
}

/* The gas behind a wave that runs left into `k`. */
static cutdg_gas_state behind_by_pressure(double gamma, cutdg_gas_state k, double pressure) {
    if (pressure > k.pressure) {
        const double stiffness = ((gamma + 1) * pressure + (gamma - 1) * k.pressure) / 2;
        const double rise = pressure - k.pressure;
        return (cutdg_gas_state){k.density * stiffness / (stiffness - rise),
                                 k.velocity - rise / sqrt(k.density * stiffness), pressure};
    }
    const double drop = pressure < k.pressure ? log(pressure / k.pressure) / gamma : 0;
    const double escape = 2 * sqrt(gamma * k.pressure / k.density) / (gamma - 1);
    return (cutdg_gas_state){k.density * exp(drop),
                             k.velocity - escape * expm1((gamma - 1) / 2 * drop), pressure};
}

/* Gas that enters brings its own density, so a wave can set that only while the gas leaves. */
static cutdg_gas_state behind_by_density(double gamma, cutdg_gas_state k, double density) {
    const double ratio = density / k.density, room = (gamma + 1) - (gamma - 1) * ratio;
    if (!(room > 0))
        return k;
    const double factor =
        ratio > 1 ? ((gamma + 1) * ratio - (gamma - 1)) / room : pow(ratio, gamma);
    const cutdg_gas_state behind = behind_by_pressure(gamma, k, factor * k.pressure);
    return behind.velocity >= 0 ? behind : k;
}

static cutdg_gas_state outer_gas(double gamma, cutdg_gas_state k, cutdg_gas_state given) {
    const bool has_velocity = !isnan(given.velocity), has_pressure = !isnan(given.pressure);
    cutdg_gas_state outer = k;
    if (k.density == 0)
        outer.velocity = -INFINITY;
    else if (has_velocity && !has_pressure)
        outer =
            cutdg_gas_riemann_solve(
                gamma, k, (cutdg_gas_state){k.density, 2 * given.velocity - k.velocity, k.pressure})
                .star_left;
    else if (has_pressure && (!has_velocity || isnan(given.density)))
        outer = behind_by_pressure(gamma, k, given.pressure);
    else if (!has_velocity)
        outer = behind_by_density(gamma, k, given.density);
    const double warming =
        k.density > 0 && outer.density > 0
            ? sqrt(gamma * outer.pressure / outer.density) - sqrt(gamma * k.pressure / k.density)
            : 0;
    outer.density = or_else(given.density, outer.density);
    outer.pressure = or_else(given.pressure, outer.pressure);
    if (outer.density == 0)
        return (cutdg_gas_state){0};
    const double fastest =
        fmin(-sqrt(gamma * outer.pressure / outer.density), k.velocity + 2 * warming / (gamma - 1));
    outer.velocity = or_else(given.velocity, fmax(outer.velocity, fastest));
    return outer;
}

void cutdg_gas_at_end(const cutdg_law_data *data, double outward, const double *inner,
                      const double *given, double *state) {
    const double gamma = data->gas_gamma;
    cutdg_gas_state k = {inner[AMOUNT], outward * inner[VELOCITY], inner[PRESSURE]};
    if (fabs(k.density) <= data->empty)
        k = (cutdg_gas_state){0};
    const cutdg_gas_state outer = outer_gas(
        gamma, k, (cutdg_gas_state){given[AMOUNT], outward * given[VELOCITY], given[PRESSURE]});
    const cutdg_gas_riemann waves = cutdg_gas_riemann_solve(gamma, k, outer);
    const cutdg_gas_state end = cutdg_gas_riemann_sample(
        &waves, just_inside * (fabs(waves.left_wave.head) + fabs(waves.right_wave.head)));
    state[AMOUNT] = end.density;
    state[VELOCITY] = outward * end.velocity;
    state[PRESSURE] = end.pressure;
}

static cutdg_water_state outer_water(double gravity, cutdg_water_state k, cutdg_water_state given) {
    if (isnan(given.depth))
        return cutdg_water_riemann_solve(
                   gravity, k, (cutdg_water_state){k.depth, 2 * given.velocity - k.velocity})
            .star;
    const double depth = given.depth, celerity = sqrt(gravity * depth);
    const double rise = 2 * (celerity - sqrt(gravity * k.depth));
    const double slowing =
        depth > k.depth ? (depth - k.depth) * sqrt(gravity / 2 * (1 / depth + 1 / k.depth)) : rise;
    const double fastest = fmin(-celerity, k.velocity + rise);
    return (cutdg_water_state){depth, or_else(given.velocity, fmax(k.velocity - slowing, fastest))};
}

void cutdg_water_at_end(const cutdg_law_data *data, double outward, const double *inner,
                        const double *given, double *state) {
    cutdg_water_state k = {inner[AMOUNT], outward * inner[VELOCITY]};
    if (fabs(k.depth) <= data->empty)
        k = (cutdg_water_state){0};
    const cutdg_water_state outer = outer_water(
        data->gravity, k, (cutdg_water_state){given[AMOUNT], outward * given[VELOCITY]});
    const cutdg_water_riemann waves = cutdg_water_riemann_solve(data->gravity, k, outer);
    const cutdg_water_state end = cutdg_water_riemann_sample(
        &waves, just_inside * (fabs(waves.left_wave.head) + fabs(waves.right_wave.head)));
    state[AMOUNT] = end.depth;
    state[VELOCITY] = outward * end.velocity;
}
