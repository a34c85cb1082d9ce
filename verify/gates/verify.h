/* Takes the runs of a set of cases in the pool, and holds them against their gates. */
#ifndef CUTDG_GATES_VERIFY_H
#define CUTDG_GATES_VERIFY_H

#include "input/settings.h"
#include <stdio.h>

typedef struct {
    const json_t *cases; /* names and paths, as from cutdg_select_cases */
    const cutdg_settings *flags;
    int jobs;
    double timeout;        /* seconds a run */
    const char *baselines; /* their folder; NULL for the usual places */
    bool record, skip_baselines;
    FILE *log; /* gets a line for each case as it ends */
    bool verbose;
} cutdg_verification;

/* Sets `records` to an array with the record of each case, or to NULL if the work did not get to
 * its end. Failed checks are no error. A run or a check that was refused is both a failed check in
 * the records and, for the first such, the error. */
cutdg_status cutdg_verify(const cutdg_verification *options, json_t **records, cutdg_error *error);

#endif
