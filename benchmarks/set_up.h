#ifndef CUTDG_BENCHMARKS_SET_UP_H
#define CUTDG_BENCHMARKS_SET_UP_H

#include "contender.h"

/* The peak resident memory of a forked process that sets a workload up and steps it. That counts
 * all that the caller holds, so call this first. */
cutdg_status cutdg_peak_memory(cutdg_workload workload, double *bytes, cutdg_error *error);

#endif
