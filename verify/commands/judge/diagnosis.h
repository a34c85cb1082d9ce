/* What a failed gate suggests about the solver, and what else its answers show. */
#ifndef CUTDG_JUDGE_DIAGNOSIS_H
#define CUTDG_JUDGE_DIAGNOSIS_H

#include "gates/plan.h"

/* What earlier runs of the same solver have shown. Start with all false. */
typedef struct {
    /* Of problems whose waves all run to the left, and to the right. */
    bool passed[2], failed[2];
} cutdg_anamnesis;

/* Gives each failed check of a case's record a `diagnosis`, which is a word, and the text
 * `suggests`, where the signs allow. Adds notes. */
void cutdg_diagnose(const cutdg_plan *plan, json_t *record, cutdg_anamnesis *known);

#endif
