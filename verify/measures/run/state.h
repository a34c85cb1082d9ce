/* The present state of a problem's solver. The problem may have been filled in by hand. */
#ifndef CUTDG_RUN_STATE_H
#define CUTDG_RUN_STATE_H

#include "measures/run/survey.h"

/* The survey of the first variable. */
cutdg_status cutdg_state_survey(const cutdg_problem *problem, cutdg_survey *survey,
                                cutdg_error *error);

/* The range of its means: those of the elements, or under `macro` of the patches. */
cutdg_range cutdg_state_means(const cutdg_problem *problem);

#endif
