/* A much finer run in place of an exact solution: the same scheme, with no cuts but interfaces. */
#ifndef CUTDG_PROBLEM_FINER_H
#define CUTDG_PROBLEM_FINER_H

#include "problem/data.h"

typedef struct cutdg_finer cutdg_finer;

/* Takes no step yet. Free the result whatever the status. */
cutdg_status cutdg_finer_new(const cutdg_data *data, double end, cutdg_finer **finer,
                             cutdg_error *error);
void cutdg_finer_free(cutdg_finer *finer);

/* Steps on to each time that it is asked for, and starts again for an earlier one. */
cutdg_function cutdg_finer_variable(cutdg_finer *finer, int variable);

/* Why such a function gives NaN; NULL if it does not, or is another function. */
const char *cutdg_finer_failure(cutdg_function function);

/* The cells of its mesh; 0 for another function. */
size_t cutdg_finer_cells(cutdg_function function);

#endif
