/* The exact solvers on arrays of variables, and the edges of their waves. */
#include "cutdg/riemann.h"
#include "riemann/hooks.h"
#include <math.h>

/* By more than round-off. The velocity of nothing does not count. */
static bool differ(cutdg_gas_state a, cutdg_gas_state b, double max_speed) {
    return fabs(a.density - b.density) > 1e-13 * (a.density + b.density) ||
           (a.density > 0 && (fabs(a.velocity - b.velocity) > 1e-13 * max_speed ||
                              fabs(a.pressure - b.pressure) > 1e-13 * (a.pressure + b.pressure)));
}

/* Of two sound waves and a contact, between four states. */
static cutdg_wave_speeds edges(const cutdg_gas_state *states, cutdg_wave_edges slow,
                               cutdg_wave_edges fast) {
    const double max_speed = fabs(slow.head) + fabs(fast.head), contact = states[1].velocity;
    const double from[] = {slow.head, contact, fast.tail}, to[] = {slow.tail, contact, fast.head};
    cutdg_wave_speeds waves = {0};
    for (int k = 0; k < 3; k++) {
        if (!differ(states[k], states[k + 1], max_speed))
            continue;
        waves.at[waves.count++] = from[k];
        if (to[k] != from[k])
            waves.at[waves.count++] = to[k];
    }
    return waves;
}

void cutdg_gas_solution(const cutdg_law_data *data, const double *left, const double *right,
                        double speed, double *variables, cutdg_wave_speeds *waves) {
    const cutdg_gas_state l = {left[0], left[1], left[2]}, r = {right[0], right[1], right[2]};
    const cutdg_gas_riemann s = cutdg_gas_riemann_solve(data->gas_gamma, l, r);
    const cutdg_gas_state here = cutdg_gas_riemann_sample(&s, speed);
    variables[0] = here.density;
    variables[1] = here.velocity;
    variables[2] = here.pressure;
    if (waves)
        *waves =
            edges((cutdg_gas_state[]){l, s.star_left, s.star_right, r}, s.left_wave, s.right_wave);
}

void cutdg_water_solution(const cutdg_law_data *data, const double *left, const double *right,
                          double speed, double *variables, cutdg_wave_speeds *waves) {
    const cutdg_water_state l = {left[0], left[1]}, r = {right[0], right[1]};
    const cutdg_water_riemann s = cutdg_water_riemann_solve(data->gravity, l, r);
    const cutdg_water_state here = cutdg_water_riemann_sample(&s, speed);
    variables[0] = here.depth;
    variables[1] = here.velocity;
    const cutdg_gas_state star = {s.star.depth, s.star.velocity, 0};
    if (waves)
        *waves = edges(
            (cutdg_gas_state[]){{l.depth, l.velocity, 0}, star, star, {r.depth, r.velocity, 0}},
            s.left_wave, s.right_wave);
}
