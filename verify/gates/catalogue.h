/* The registry of measures. */
#ifndef CUTDG_GATES_CATALOGUE_H
#define CUTDG_GATES_CATALOGUE_H

#include "measures/run/measure.h"

/* The error for an unknown name lists the known ones. */
cutdg_status cutdg_measure_find(const char *name, const cutdg_measure **measure,
                                cutdg_error *error);

/* All measures, ending with NULL. */
const cutdg_measure *const *cutdg_measures(void);

#endif
