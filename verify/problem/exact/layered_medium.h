/* A linear law in layers of constant coefficients: the waves in each layer, and how those that
 * leave an interface or an end are made of those that arrive. */
#ifndef CUTDG_EXACT_LAYERED_MEDIUM_H
#define CUTDG_EXACT_LAYERED_MEDIUM_H

#include "problem/exact/ibvp.h"

/* A wave that leaves an edge of its layer, as a sum over the amplitudes of the waves on this side
 * of the edge and beyond it. Beyond an open end are the outer variables instead. */
typedef struct {
    double own[CUTDG_MAX_VARIABLES], beyond[CUTDG_MAX_VARIABLES];
} cutdg_scattering;

typedef struct {
    double speed;
    double amplitude[CUTDG_MAX_VARIABLES]; /* the weights of the variables in it */
    double variables[CUTDG_MAX_VARIABLES], flux[CUTDG_MAX_VARIABLES]; /* at an amplitude of 1 */
    cutdg_scattering origin; /* at the edge that it comes from, unless it stands */
} cutdg_linear_wave;

typedef struct {
    double edges[2];
    cutdg_linear_wave waves[CUTDG_MAX_VARIABLES]; /* by rising speed */
} cutdg_layer;

typedef struct {
    const cutdg_ibvp *ibvp;
    int waves;
    cutdg_layer *layers; /* to be freed, even on failure */
    size_t count;
} cutdg_medium_layers;

cutdg_status cutdg_layers_read(const cutdg_ibvp *ibvp, cutdg_medium_layers *medium,
                               cutdg_error *error);

/* The layer beyond one edge of another; NULL at an open end. */
cutdg_layer *cutdg_layer_beyond(const cutdg_medium_layers *medium, const cutdg_layer *layer,
                                int edge);

/* The place nearest to x at which the law and the data count as the layer's. */
double cutdg_layer_within(const cutdg_medium_layers *medium, const cutdg_layer *layer, double x);

#endif
