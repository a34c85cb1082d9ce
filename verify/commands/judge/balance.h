/* How far an answer's totals are from what conservation demands, and how far they may be. */
#ifndef CUTDG_JUDGE_BALANCE_H
#define CUTDG_JUDGE_BALANCE_H

#include "commands/judge/sheet.h"
#include "measures/run/findings.h"

/* {quantity, defect, allowed} of the quantity that fares worst. NULL if sources or fluxes through
 * the ends leave none to be held. */
json_t *cutdg_balance_of(const cutdg_sheet *sheet, const cutdg_findings *findings);

#endif
