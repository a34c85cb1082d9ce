/* Random trials, and the random numbers that they are made of. */
#ifndef CUTDG_LIMITERS_DRAW_H
#define CUTDG_LIMITERS_DRAW_H

#include "measures/limiters/trial.h"
#include <gsl/gsl_rng.h>

CUTDG_DEFINE_AUTOPTR(gsl_rng)

enum {
    CUTDG_STREAM_OF_CLIMBS = CUTDG_TRIAL_KINDS, /* the streams below are the kinds of trial */
    CUTDG_STREAM_OF_INDICATORS,
};

/* Each seed, degree and stream gives other numbers, and every limiter meets the same ones. */
gsl_rng *cutdg_draw_stream(const cutdg_limiter_setup *setup, int stream);

double cutdg_draw_between(gsl_rng *random, double low, double high);
int cutdg_draw_whole(gsl_rng *random, int low, int high);
bool cutdg_draw_chance(gsl_rng *random, double probability);
double cutdg_draw_sign(gsl_rng *random, double value);

/* The `cut` of a trial's cell; never 0. */
double cutdg_draw_cut(gsl_rng *random);

cutdg_trial cutdg_draw_trial(const cutdg_limiter_setup *setup, cutdg_trial_kind kind,
                             gsl_rng *random);

#endif
