/* Three independent ways to find what the cuts of a mesh do to a wave that crosses them.
 *
 * Each gives the logarithm of the factor that the cuts put on the wave, beyond what the same cells
 * do uncut. Its real part is minus the loss; its imaginary part is the phase by which the wave is
 * late. A wave is named by how many of it fit in the domain. */
#ifndef CUTDG_SMALL_CELLS_CROSSING_H
#define CUTDG_SMALL_CELLS_CROSSING_H

#include "measures/small_cells/track.h"

#define CUTDG_MOST_WAVES 12

typedef struct {
    int count, numbers[CUTDG_MOST_WAVES];
} cutdg_waves;

typedef struct {
    double complex by_cuts;
    double complex by_cell; /* the same for one uncut cell, beyond the exact solution */
    /* The amplitude of the cuts' effect on the cell at the inflow, and the largest on any whole
     * cell before the first cut. */
    double reflected, upstream;
} cutdg_crossing;

/* From one run between open ends, with all the waves flowing in until they are steady. */
cutdg_status cutdg_cross_once(const cutdg_problem *problem, const cutdg_waves *waves,
                              cutdg_crossing *crossings, cutdg_error *error);

/* From the eigenvalues of one step. They are those of Bloch waves on an endless mesh in which the
 * cuts recur with the period of the domain. */
cutdg_status cutdg_cross_by_fourier(const cutdg_tracks *rings, double cfl, const cutdg_waves *waves,
                                    double complex *by_cuts, cutdg_error *error);

/* From a run of one wave over many laps, whose number is chosen and returned. */
cutdg_status cutdg_cross_often(const cutdg_tracks *rings, double cfl, int wave, int *laps,
                               double complex *by_cuts, cutdg_error *error);

/* The loss in one cell of uncut upwind DG, exact in time, for a wavelength in cells. */
double cutdg_loss_in_cell(int degree, double wavelength);

#endif
