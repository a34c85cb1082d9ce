/* A law together with what the numerical fluxes need to know of its shape. */
#ifndef CUTDG_WAVE_H
#define CUTDG_WAVE_H

#include "cutdg/law.h"

typedef struct {
    const cutdg_law *law;
    cutdg_law_data data;
    double max_speed;   /* over the data */
    double surveyed[2]; /* the range of u in which these turns are complete */
    cutdg_turns flux_turns, speed_turns;
} cutdg_wave;

void cutdg_wave_init(cutdg_wave *wave, const cutdg_law *law, cutdg_law_data data, double lower,
                     double upper);

static inline double cutdg_wave_flux(const cutdg_wave *wave, double u) {
    return wave->law->flux(u, &wave->data);
}

double cutdg_wave_speed(const cutdg_wave *wave, double u);

/* The largest |f'| between two states, in either order. */
double cutdg_wave_max_speed(const cutdg_wave *wave, double a, double b);

/* The values of f at the smaller state, at each turn between the two, and at the larger state, so
 * that f is monotone from one to the next. Returns their number. */
#define CUTDG_MAX_OUTLINE (sizeof((cutdg_turns *)0)->at / sizeof(double) + 2)
int cutdg_wave_outline(const cutdg_wave *wave, double a, double b, double *values);

#endif
