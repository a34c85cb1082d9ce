/* One wave of a system's Riemann problem: shown to be admissible, and tabulated if it is a fan. */
#ifndef CUTDG_EXACT_ELEMENTARY_WAVE_H
#define CUTDG_EXACT_ELEMENTARY_WAVE_H

#include "problem/exact/wave_curve.h"

typedef struct cutdg_fan_piece cutdg_fan_piece;

typedef struct {
    cutdg_wave_state ends[2]; /* the conserved states on its left and on its right */
    double speeds[2];         /* of its left and its right edge */
    cutdg_fan_piece *pieces;  /* of a fan, from the start of its curve; to be freed */
    size_t count;
} cutdg_elementary_wave;

/* Follows a curve that has been started on this side, and tests the wave. Free the pieces
 * even on failure. */
cutdg_status cutdg_elementary_wave_trace(cutdg_wave_curve curve, int side, double length,
                                         cutdg_elementary_wave *wave, cutdg_error *error);

/* The conserved state in a fan, at a speed between those of its edges. */
cutdg_wave_state cutdg_elementary_wave_sample(const cutdg_elementary_wave *wave, double speed);

/* Refuses a state of a curve's wave that is negative, or that fails the law's own check. */
cutdg_status cutdg_check_wave_state(const cutdg_wave_curve *curve, const double *u,
                                    cutdg_error *error);

/* Refuses the wave of a curve's family: "the wave of family 2 ", and then the reason. */
cutdg_status cutdg_refuse_wave(const cutdg_wave_curve *curve, const char *reason,
                               cutdg_error *error);

#endif
