/* The state at an open end. It takes from the data what the waves that enter there carry, and the
 * rest from the solution. So any numerical flux imposes as many conditions as waves enter. */
#ifndef CUTDG_KERNELS_ENDS_H
#define CUTDG_KERNELS_ENDS_H

#include "kernels/linearised_ends.h"

cutdg_place cutdg_end_place(const cutdg_open_end *end);

/* What a scalar law is given there, or else the mean that stands for it. */
double cutdg_scalar_outer_state(const cutdg_open_end *end);

/* Turns the inner trace, in `state`, into the state beyond the end. */
void cutdg_end_state(const cutdg_open_end *end, double *state);

#endif
