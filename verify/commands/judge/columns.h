/* Which column of another solver's table holds what. */
#ifndef CUTDG_JUDGE_COLUMNS_H
#define CUTDG_JUDGE_COLUMNS_H

#include "commands/judge/failure.h"
#include "core/input/table.h"
#include "cutdg/law.h"
#include "cutdg/legendre.h"

/* Indices of columns; -1 for what is absent. */
typedef struct {
    int t, x, left, right;
    int state[CUTDG_MAX_VARIABLES][CUTDG_MAX_MODES];
    int degree;         /* of the modes; -1 if there is one number for each component */
    bool primitive;     /* a system's variables, and not its conserved quantities */
    bool guessed;       /* nothing said which of the two */
    bool means, points; /* as far as the names say */
} cutdg_columns;

/* Bad input unless the text of --columns names only what this law has. */
cutdg_status cutdg_columns_check(const char *given, const cutdg_law *law, cutdg_error *error);

/* From `given`, which has been checked or is NULL; else from the header; else from the numbers. A
 * system's one column is folded into a row for each cell. */
bool cutdg_columns_find(cutdg_table *table, const char *given, const cutdg_law *law,
                        cutdg_columns *columns, cutdg_failure *fault);

#endif
