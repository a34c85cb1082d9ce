/* A flux for a system that has no exact Riemann solver, between two states at two places. */
#ifndef CUTDG_FLUXES_F_WAVES_H
#define CUTDG_FLUXES_F_WAVES_H

#include "laws/physics.h"

/* The law may differ between the places. For a linear one this is the flux of the exact solution.
 */
void cutdg_f_wave_flux(const cutdg_physics *physics, const cutdg_place places[2],
                       const double *left, const double *right, double *flux);

#endif
