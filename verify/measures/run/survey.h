/* The errors and the extreme values of a solution. */
#ifndef CUTDG_RUN_SURVEY_H
#define CUTDG_RUN_SURVEY_H

#include "measures/run/solution.h"

/* Of one variable. Polynomials are seen at 10 Gauss points and both ends of every element,
 * an end against the exact solution from the element's own side; point values where they stand.
 * Means are held against the exact means: for a system, the variables of the mean state against
 * those of the exact mean state. A NaN shows in all. */
typedef struct {
    double l1, l2, linf; /* of the error; NaN without an exact solution */
    cutdg_range points, exact;
    double peak, peak_x;   /* the largest |u| and its element, or the first that is not finite */
    double linf_two_sided; /* as of release 0.1.0, where a jump on a face counts in full */
    /* For a system, the size that round-off goes by in the total with the same index. */
    double total_scale;
} cutdg_survey;

/* Fills in a survey for each variable. An exact solution that is not finite is bad input. */
cutdg_status cutdg_solution_survey(const cutdg_solution *solution, const cutdg_data *data,
                                   cutdg_survey *surveys, cutdg_error *error);

#endif
