#include "fluxes/flux.h"

/* The least of f between rising states and the greatest between falling ones, convex or not. */
static double value(const cutdg_wave *wave, double left, double right) {
    const cutdg_outline f = cutdg_wave_outline(wave, left, right);
    return left < right ? f.least : f.greatest;
}

const cutdg_flux cutdg_flux_godunov = {"godunov", "the flux of the exact Riemann solution", value};
const cutdg_flux cutdg_flux_upwind = {"upwind", "another name for godunov", value};
