/* Numerical fluxes, over a row of faces. For a scalar law each is monotone. Each gives NaN where a
 * state is NaN, or is one that the law does not admit. */
#ifndef CUTDG_FLUX_H
#define CUTDG_FLUX_H

#include "laws/physics.h"
#include "laws/vectorised.h"

/* At most CUTDG_ROW faces, with the states left and right of them. */
typedef struct {
    const cutdg_physics *physics;
    cutdg_points sides[2];
    double max_speed; /* over the whole solution */
} cutdg_faces;

typedef struct {
    const char *name, *summary;
    void (*rows)(const cutdg_faces *faces, double *const *out); /* a row for each component */
    bool scalar_only;
    bool exact; /* it is the flux of the exact Riemann solution */
} cutdg_flux;

extern const cutdg_flux cutdg_flux_godunov, cutdg_flux_upwind, cutdg_flux_rusanov,
    cutdg_flux_lax_friedrichs, cutdg_flux_engquist_osher, cutdg_flux_hll, cutdg_flux_hllc;

/* A term of the law on both sides: [side][component][face]. */
typedef double cutdg_side_rows[2][CUTDG_MAX_VARIABLES][CUTDG_ROW];
#define CUTDG_ALIGNED _Alignas(64)
void cutdg_faces_term(const cutdg_faces *faces, const cutdg_term *term, cutdg_side_rows values);

/* The least and the greatest wave speed: of a system's two states, and for a scalar law of all
 * between them too. */
void cutdg_faces_speeds(const cutdg_faces *faces, double *slowest, double *fastest);

/* The larger magnitude of those two, or of a system's own bounds. */
void cutdg_faces_max_speeds(const cutdg_faces *faces, double *speeds);

/* The central flux with a viscosity. */
void cutdg_faces_viscous(const cutdg_faces *faces, const double *viscosity, double *const *out);

#endif
