#include "fluxes/flux.h"

static double value(const cutdg_wave *wave, double left, double right) {
    return cutdg_viscous_flux(wave, left, right, wave->max_speed);
}

const cutdg_flux cutdg_flux_lax_friedrichs = {
    "lax-friedrichs", "central, with the largest |f'| over the data as viscosity", value};
