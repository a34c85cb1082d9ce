/* The measures of the linear scheme. */
#ifndef CUTDG_SPECTRUM_SPECTRUM_LIST_H
#define CUTDG_SPECTRUM_SPECTRUM_LIST_H

#include "measures/run/measure.h"

/* Ends with NULL. */
extern const cutdg_measure *const cutdg_spectrum_measures[];

#endif
