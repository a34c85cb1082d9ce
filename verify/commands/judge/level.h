/* One answer, measured as a run of our own solver is. */
#ifndef CUTDG_JUDGE_LEVEL_H
#define CUTDG_JUDGE_LEVEL_H

#include "commands/judge/sheet.h"

/* Adds the keys of a level of `converge` but for `cells` and `h`, and `values` and `signs`. */
cutdg_status cutdg_level_measure(const cutdg_truth *truth, const cutdg_answer *answer,
                                 json_t *level, cutdg_error *error);

/* Moves the numbers as other round-off in the solver might, for a baseline's tolerances. */
void cutdg_answer_stir(cutdg_answer *answer);

#endif
