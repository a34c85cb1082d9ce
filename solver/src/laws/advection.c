#include "cutdg/law.h"
#include "laws/vectorised.h"

static double flux(double u, const cutdg_law_data *data) {
    return data->speed * u;
}

static double wave_speed(double u, const cutdg_law_data *data) {
    (void)u;
    return data->speed;
}

CUTDG_DEFINE_ROWS(flux_rows, flux)
CUTDG_DEFINE_ROWS(speed_rows, wave_speed)

const cutdg_law cutdg_law_advection = {
    .name = "advection",
    .summary = "linear advection, f = speed * u, with a speed of either sign",
    .flux = flux,
    .wave_speed = wave_speed,
    .flux_rows = flux_rows,
    .speed_rows = speed_rows,
    .depends.reentrant = true,
    .linear = true,
    .flux_turns = &(const cutdg_turns){.count = 0},
    .speed_turns = &(const cutdg_turns){.count = 0},
    .parameters = {{"speed", "a", "the speed a of advection, u_t + (a u)_x = s, of either sign",
                    offsetof(cutdg_law_data, speed), 1, -INFINITY, CUTDG_PARAMETER_IN_X_AND_T}},
    .formulas = {{"u", "a*u"}},
};
