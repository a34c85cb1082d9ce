#include "fluxes/flux.h"
#include <math.h>

/* (f(left) + f(right) - the integral of |f'| from left to right) / 2. */
static double value(const cutdg_wave *wave, double left, double right) {
    const cutdg_outline f = cutdg_wave_outline(wave, left, right);
    return (f.first + f.last - copysign(f.variation, right - left)) / 2;
}

const cutdg_flux cutdg_flux_engquist_osher = {
    "engquist-osher", "upwinds the rising and the falling part of f separately", value};
