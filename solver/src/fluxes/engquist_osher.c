#include "fluxes/flux.h"
#include <math.h>

/* (f(left) + f(right) - the integral of |f'| from left to right) / 2. */
static double value(const cutdg_wave *wave, double left, double right) {
    double f[CUTDG_MAX_OUTLINE], variation = 0;
    const int count = cutdg_wave_outline(wave, left, right, f);
    for (int i = 1; i < count; i++)
        variation += fabs(f[i] - f[i - 1]);
    return (f[0] + f[count - 1] - copysign(variation, right - left)) / 2;
}

const cutdg_flux cutdg_flux_engquist_osher = {
    "engquist-osher", "upwinds the rising and the falling part of f separately", value};
