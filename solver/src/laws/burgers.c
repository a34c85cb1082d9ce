#include "cutdg/law.h"
#include "laws/vectorised.h"

static double flux(double u, const cutdg_law_data *data) {
    (void)data;
    return u * u / 2;
}

static double wave_speed(double u, const cutdg_law_data *data) {
    (void)data;
    return u;
}

CUTDG_DEFINE_ROWS(flux_rows, flux)
CUTDG_DEFINE_ROWS(speed_rows, wave_speed)

const cutdg_law cutdg_law_burgers = {
    .name = "burgers",
    .summary = "Burgers' equation, f = u^2 / 2",
    .flux = flux,
    .wave_speed = wave_speed,
    .flux_rows = flux_rows,
    .speed_rows = speed_rows,
    .depends.reentrant = true,
    .flux_turns = &(const cutdg_turns){.count = 1, .at = {0}},
    .speed_turns = &(const cutdg_turns){.count = 0},
    .formulas = {{"u", "u^2/2"}},
};
