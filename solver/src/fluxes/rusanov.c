#include "fluxes/flux.h"

static double value(const cutdg_wave *wave, double left, double right) {
    return cutdg_viscous_flux(wave, left, right, cutdg_wave_max_speed(wave, left, right));
}

const cutdg_flux cutdg_flux_rusanov = {
    "rusanov", "central, with the largest |f'| between the two states as viscosity", value};
