/* The ranges of the data. */
#ifndef CUTDG_PROBLEM_EXTENT_H
#define CUTDG_PROBLEM_EXTENT_H

#include "problem/data.h"

/* Sets the ranges and bounds of the data, for a run up to the time `end`. */
cutdg_status cutdg_data_find_range(cutdg_data *data, double end, cutdg_error *error);

#endif
