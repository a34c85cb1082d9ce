/* Shorthand for the JSON objects in which gates pass records around. */
#ifndef CUTDG_GATES_RECORD_H
#define CUTDG_GATES_RECORD_H

#include "cutdg/status.h"
#include <jansson.h>
#include <stdbool.h>

/* The text under a key; "" if there is none. */
const char *cutdg_get_text(const json_t *object, const char *key);
bool cutdg_text_is(const json_t *object, const char *key, const char *text);

/* Stores text. cutdg_put_owned also frees it. */
void cutdg_put_text(json_t *object, const char *key, const char *text);
void cutdg_put_owned(json_t *object, const char *key, char *text);

/* A malloc'd rendering for people: numbers to `digits` significant digits, null as NaN. */
char *cutdg_show(const json_t *value, int digits);

/* The fewest digits, from 6 on, that tell two values apart. */
int cutdg_digits_apart(const json_t *a, const json_t *b);

/* Whether a word is in a list that ends with NULL. */
bool cutdg_among(const char *word, const char *const *words);
bool cutdg_ends_with(const char *text, const char *ending);

cutdg_status cutdg_json_read(const char *path, json_t **document, cutdg_error *error);

/* Bad input for a stored document with any other "format", or a "version" above `version`. */
cutdg_status cutdg_document_allow(const char *path, const json_t *document, const char *format,
                                  int version, cutdg_error *error);

/* Both of the above. */
cutdg_status cutdg_document_read(const char *path, const char *format, int version,
                                 json_t **document, cutdg_error *error);

#endif
