/* The waves that enter at an open end, by the linearised law, and by its shocks where a jump is too
 * strong for that. */
#ifndef CUTDG_KERNELS_LINEARISED_ENDS_H
#define CUTDG_KERNELS_LINEARISED_ENDS_H

#include "storage/scheme.h"

/* One end of a block's rows u, with what is given there in the form that scheme->outer names. */
typedef struct {
    const cutdg_scheme *scheme;
    const cutdg_block *block;
    const double *u, *given;
    int side;
    double t;
} cutdg_open_end;

static inline bool cutdg_comes_in(int side, double speed) {
    return side == CUTDG_LEFT ? speed > 0 : speed < 0;
}

/* Gives `state` those fields of `other` that run into the mesh at this side. Returns their number.
 */
int cutdg_take_incoming(int components, const cutdg_fields *fields, int side, const double *other,
                        double *state);

/* For a system with no Riemann problem at an end, these turn the inner trace, in `state`, into the
 * state there. The first is for a nonlinear law that is given some variables, the second for any
 * that is given all. */
void cutdg_linearised_part(const cutdg_open_end *end, const cutdg_place *place, double *state);
void cutdg_linearised_whole(const cutdg_open_end *end, const cutdg_place *place, double *state);

#endif
