/* The marks that classic faults leave in the first variable of an answer. */
#ifndef CUTDG_JUDGE_SIGNS_H
#define CUTDG_JUDGE_SIGNS_H

#include "commands/judge/sheet.h"

#define CUTDG_ZONES 10

/* Adds those of shock, fan, shift, diffusion, zones and peak that can be had. They are described in
 * docs/judge-reference.md. */
void cutdg_signs_add(const cutdg_sheet *sheet, json_t *signs);

#endif
