/* Scores limiters on the pool. docs/limiter-lab.md describes the scorecard and its JSON. */
#ifndef CUTDG_LIMITERS_SCORECARD_H
#define CUTDG_LIMITERS_SCORECARD_H

#include "measures/limiters/entrant.h"

typedef struct {
    bool search_only; /* leave out the fixed problems */
    bool brief; /* or what judges no property: the cost, the Courant number, the errors in a gas */
    int jobs;   /* as for the pool */
    const char *label; /* of the progress bar, or NULL */
} cutdg_scoring;

/* Appends a scorecard for each entrant to the array `cards`. A plug-in that crashes, hangs or
 * returns NaN loses the part in which it did so, and its card lists the fault. */
cutdg_status cutdg_score(const cutdg_entrant *entrants, size_t count, cutdg_scoring scoring,
                         json_t *cards, cutdg_error *error);

#endif
