/* The measures that compare treatments of small cells. */
#ifndef CUTDG_SMALL_CELLS_MEASURE_LIST_H
#define CUTDG_SMALL_CELLS_MEASURE_LIST_H

#include "measures/run/measure.h"

/* Ends with NULL. */
extern const cutdg_measure *const cutdg_treatment_measures[];

#endif
