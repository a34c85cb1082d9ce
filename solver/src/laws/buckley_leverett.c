/* Two-phase flow in a porous medium, with a viscosity ratio of 1/4. The flux is S-shaped. */
#include "cutdg/law.h"
#include "laws/vectorised.h"

static double mobility(double u) {
    return 4 * u * u + (1 - u) * (1 - u);
}

static double flux(double u, const cutdg_law_data *data) {
    (void)data;
    return 4 * u * u / mobility(u);
}

static double wave_speed(double u, const cutdg_law_data *data) {
    (void)data;
    return 8 * u * (1 - u) / (mobility(u) * mobility(u));
}

CUTDG_DEFINE_ROWS(flux_rows, flux)
CUTDG_DEFINE_ROWS(speed_rows, wave_speed)

const cutdg_law cutdg_law_buckley_leverett = {
    .name = "buckley-leverett",
    .summary = "two-phase flow, f = 4u^2 / (4u^2 + (1 - u)^2), not convex",
    .flux = flux,
    .wave_speed = wave_speed,
    .flux_rows = flux_rows,
    .speed_rows = speed_rows,
    .depends.reentrant = true,
    .flux_turns = &(const cutdg_turns){.count = 2, .at = {0, 1}},
    .formulas = {{"u", "4*u^2/(4*u^2+(1-u)^2)"}},
};
