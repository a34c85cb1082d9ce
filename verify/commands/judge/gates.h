/* The gates that another solver is held against. */
#ifndef CUTDG_JUDGE_GATES_H
#define CUTDG_JUDGE_GATES_H

#include "gates/defaults.h"

/* Ends with one that has no name. */
extern const cutdg_default_gate cutdg_judge_gates[];

#endif
