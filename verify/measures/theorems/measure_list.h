/* The measures of the theorems. */
#ifndef CUTDG_THEOREMS_MEASURE_LIST_H
#define CUTDG_THEOREMS_MEASURE_LIST_H

#include "measures/run/measure.h"

/* Ends with NULL. */
extern const cutdg_measure *const cutdg_theorem_measures[];

#endif
