/* What is measured of a run, by our solver or by another: errors, totals, variation and bounds. */
#ifndef CUTDG_RUN_FINDINGS_H
#define CUTDG_RUN_FINDINGS_H

#include "measures/run/survey.h"

/* Of one state. Point values count as means. */
typedef struct {
    double totals[CUTDG_MAX_VARIABLES];     /* the integrals of the conserved quantities */
    cutdg_range means[CUTDG_MAX_VARIABLES]; /* of each variable */
    double tv;                              /* of the first variable's means */
} cutdg_tallies;

cutdg_tallies cutdg_solution_tallies(const cutdg_solution *solution, const cutdg_data *data);

typedef struct {
    cutdg_survey surveys[CUTDG_MAX_VARIABLES]; /* at the end */
    cutdg_tallies initial, final;
    cutdg_range means[CUTDG_MAX_VARIABLES]; /* over all the states that were seen */
    double tv_max_rise;                     /* from one of them to the next; 0 if none */
    bool diverged;                          /* so that no error is given */
} cutdg_findings;

/* From the first state of a run and its last. */
cutdg_status cutdg_findings_take(const cutdg_solution *initial, const cutdg_solution *final,
                                 const cutdg_data *data, cutdg_findings *findings,
                                 cutdg_error *error);

/* Adds error, mass, tv, means, data, scale and overshoot to a result, and for a system fields and
 * totals. */
void cutdg_findings_describe(const cutdg_findings *findings, const cutdg_data *data,
                             json_t *result);

#endif
