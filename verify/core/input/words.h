/* Names as people type them. */
#ifndef CUTDG_INPUT_WORDS_H
#define CUTDG_INPUT_WORDS_H

#include "cutdg/status.h"
#include <stdbool.h>
#include <stddef.h>

/* Drops the white space at both ends, in place, and returns the start of what is left. */
char *cutdg_trim(char *text);

/* Lowers the ASCII letters, in place. */
char *cutdg_lower(char *text);

/* A malloc'd copy, trimmed and in lower case, with - for _, inner spaces and typographic dashes. */
char *cutdg_plain_name(const char *text);

/* Lists of names end with NULL. The index of a name in one, or -1. */
int cutdg_name_index(const char *name, const char *const *known);
bool cutdg_among(const char *word, const char *const *words);

/* The known name that means the same, or else that the fewest slips of the finger turn into `name`;
 * NULL if none is near. */
const char *cutdg_nearest_name(const char *name, const char *const *known);

/* The names with a separator between them, malloc'd. */
char *cutdg_join_names(const char *const *known, const char *separator);

/* Bad input: "unknown NOUN 'name'", with the known names. */
cutdg_status cutdg_unknown_name(const char *noun, const char *name, const char *const *known,
                                cutdg_error *error);

#endif
