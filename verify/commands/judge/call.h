/* The text of --command as the words of a program's call. No shell ever sees it. */
#ifndef CUTDG_JUDGE_CALL_H
#define CUTDG_JUDGE_CALL_H

#include "cutdg/status.h"
#include <jansson.h>
#include <stdbool.h>

/* Splits at white space, with quotes and backslashes as in a shell, into an array of strings.
 * Pipes, redirections and placeholders that are not `known` are bad input. */
cutdg_status cutdg_call_split(const char *text, const char *const *known, json_t **words,
                              cutdg_error *error);

bool cutdg_call_uses(const json_t *words, const char *placeholder);

/* Fills in the placeholders from an object of strings. A value never adds a word, and is bad input
 * where it could be taken for code. Free the list, which ends with NULL, whatever the status. */
cutdg_status cutdg_call_fill(const json_t *words, const json_t *values, char ***filled,
                             cutdg_error *error);
void cutdg_call_free(char **filled);

#endif
