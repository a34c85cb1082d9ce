/* A scheme for advection on the user's mesh, or on that mesh without its cuts.
 *
 * Waves on it move at the speed 1 or -1, and `distance` is measured in cells, along their way. */
#ifndef CUTDG_SMALL_CELLS_TRACK_H
#define CUTDG_SMALL_CELLS_TRACK_H

#include "measures/run/measure.h"
#include "problem/problem.h"
#include <complex.h>

typedef struct {
    cutdg_mesh *mesh;
    cutdg_solver *solver;
    int degree;
    size_t elements, modes, unknowns;
    double h, origin, direction;
    double length; /* in cells */
    double *u;     /* room for one state */
} cutdg_track;

typedef struct {
    /* The mesh is periodic unless there is an inflow, a function of the distance that a wave has
     * come, given as its t. */
    const cutdg_function *inflow;
    /* The mesh is repeated until it has so many cells, unless a boundary or an interface cuts it.
     */
    size_t least_cells;
} cutdg_track_options;

/* The mesh with its cuts, and without. */
typedef struct {
    cutdg_track cut, uncut;
} cutdg_tracks;

/* Free the tracks whatever the status. */
cutdg_status cutdg_tracks_new(const cutdg_problem *problem, cutdg_track_options wanted,
                              cutdg_tracks *tracks, cutdg_error *error);
void cutdg_tracks_free(cutdg_tracks *tracks);

/* Steps on to the time at which a wave has come `distance`, and reads the state into track->u. */
cutdg_status cutdg_track_advance(const cutdg_track *track, double distance, double cfl,
                                 cutdg_error *error);

/* Takes one step from `from`, which may be of any size and is left as it is, into `to`. */
void cutdg_track_step(const cutdg_track *track, const double *from, double cfl, double *to);

/* Starts from amplitude * cos(2 pi waves distance / length). */
cutdg_status cutdg_track_start(const cutdg_track *track, int waves, double amplitude,
                               cutdg_error *error);

/* The modes of exp(2 pi i waves distance / length) on an element. */
void cutdg_track_wave(const cutdg_track *track, int waves, size_t element, double complex *modes);

/* The weight of an unknown in the mean square over the domain. */
double cutdg_track_weight(const cutdg_track *track, size_t unknown);

/* Runs a study on the linear problem of these settings, which must be advection at one speed on at
 * most this many unknowns, and on its periodic tracks. If it fails because a run diverged, that is
 * its result. */
typedef cutdg_status cutdg_track_study(const cutdg_problem *problem, const cutdg_tracks *rings,
                                       json_t *result, cutdg_error *error);
cutdg_status cutdg_track_measure(const cutdg_settings *settings, size_t most_unknowns,
                                 cutdg_track_study *study, json_t **result, cutdg_error *error);

#endif
