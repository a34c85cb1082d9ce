/* The lab's measures. */
#ifndef CUTDG_LIMITERS_MEASURE_LIST_H
#define CUTDG_LIMITERS_MEASURE_LIST_H

#include "measures/run/measure.h"

/* Ends with NULL. */
extern const cutdg_measure *const cutdg_lab_measures[];

#endif
