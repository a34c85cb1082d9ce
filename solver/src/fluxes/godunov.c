#include "fluxes/flux.h"
#include <math.h>

/* The least of f between rising states and the greatest between falling ones, convex or not. */
static double value(const cutdg_wave *wave, double left, double right) {
    double f[CUTDG_MAX_OUTLINE];
    const int count = cutdg_wave_outline(wave, left, right, f);
    double best = f[0];
    for (int i = 1; i < count; i++)
        if (isnan(f[i]) || (left < right ? f[i] < best : f[i] > best))
            best = f[i];
    return best;
}

const cutdg_flux cutdg_flux_godunov = {"godunov", "the flux of the exact Riemann solution", value};
const cutdg_flux cutdg_flux_upwind = {"upwind", "another name for godunov", value};
