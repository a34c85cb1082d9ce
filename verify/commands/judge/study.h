/* Another solver on one problem: an answer for each mesh, and the orders between them. */
#ifndef CUTDG_JUDGE_STUDY_H
#define CUTDG_JUDGE_STUDY_H

#include "commands/judge/answer.h"

/* Where the answers come from, and what is claimed of them. */
typedef struct {
    const json_t *words; /* of the command, from cutdg_call_split; or NULL, and then */
    const json_t *files; /* an array of paths */
    cutdg_reading reading;
    double order;   /* NaN if none is claimed */
    double timeout; /* of one call */
} cutdg_candidate;

/* The result of `converge`, with `judged` and `profile`. A command is run on just the meshes that
 * `cells` lists. A solver that fails is a result whose status is the cause, and not an error. */
cutdg_status cutdg_study_take(const cutdg_candidate *entry, const cutdg_settings *settings,
                              bool stirred, json_t **result, cutdg_error *error);

#endif
