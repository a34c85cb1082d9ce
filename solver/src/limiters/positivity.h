#ifndef CUTDG_LIMITERS_POSITIVITY_H
#define CUTDG_LIMITERS_POSITIVITY_H

#include "limiters/built_in.h"

/* The weight, out of 1, of either end in the Gauss-Lobatto rule that is exact for the degree. */
static inline double cutdg_end_weight(int degree) {
    const int points = degree / 2 + 2;
    return 1.0 / (points * (points - 1));
}

#endif
