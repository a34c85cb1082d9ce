/* Hill climbing from trials that nearly fail to ones that do. */
#ifndef CUTDG_LIMITERS_CLIMB_H
#define CUTDG_LIMITERS_CLIMB_H

#include "measures/limiters/draw.h"

typedef struct {
    size_t trials; /* that were run */
    bool diverged;
    double value; /* of the property, at its worst */
    cutdg_trial trial;
} cutdg_summit;

/* Spends about `budget` trials on climbs from each of the starts in turn, towards a failure of one
 * of the bounds or of TVD. It stops once it has a clear one. */
cutdg_status cutdg_climb(const cutdg_limiter_setup *setup, cutdg_property property,
                         const cutdg_trial *starts, size_t start_count, size_t budget,
                         gsl_rng *random, cutdg_summit *summit, cutdg_error *error);

#endif
