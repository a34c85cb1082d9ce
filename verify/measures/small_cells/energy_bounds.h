/* How fast a scheme's energy can rise, over all states. */
#ifndef CUTDG_SMALL_CELLS_ENERGY_BOUNDS_H
#define CUTDG_SMALL_CELLS_ENERGY_BOUNDS_H

#include "measures/small_cells/track.h"

typedef struct {
    double rate; /* the largest dE/dt over E, in units of the largest in size; 0 if E cannot rise */
    double growth;  /* the largest factor of E in one step at the given Courant number */
    double max_cfl; /* up to which that factor is 1, to three digits */
} cutdg_energy_bounds;

/* `stable_cfl` is the limit that the eigenvalues set, which max_cfl cannot pass. */
cutdg_energy_bounds cutdg_energy_bounds_find(const cutdg_track *track, double cfl,
                                             double stable_cfl);

#endif
