/* Strings, and JSON values. */
#ifndef CUTDG_SUPPORT_TEXT_H
#define CUTDG_SUPPORT_TEXT_H

#include "core/support/memory.h"
#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* printf into malloc'd memory. */
char *cutdg_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

bool cutdg_ends_with(const char *text, const char *ending);

/* One list of names after another, as a malloc'd list of the same pointers. All end with NULL. */
const char **cutdg_list_concatenate(const char *const *first, const char *const *second);

/* Writes the fewest digits that read back as the same number into `text`, and returns that. */
const char *cutdg_shortest(double value, char text[32]);

/* A malloc'd copy that a POSIX shell reads as one literal word. */
char *cutdg_shell_quote(const char *text);

/* Writes text as one CSV field that no spreadsheet takes for a formula. */
void cutdg_csv_text(FILE *stream, const char *text);

/* Loops that declare their variables: over the items of a JSON array, over those of an array of
 * strings, and over the members of an object. Any other value, or NULL, has none. `array` is
 * evaluated at each turn. */
// NOLINTBEGIN(bugprone-macro-parentheses)
#define CUTDG_EACH_ITEM(item, array) CUTDG_EACH_AS(json_t, item, array, )
#define CUTDG_EACH_TEXT(text, array) CUTDG_EACH_AS(const char, text, array, json_string_value)
#define CUTDG_EACH_AS(type, item, array, convert)                                                  \
    for (size_t item##_at = 0, item##_once = 1; item##_once; item##_once = 0)                      \
        for (type * item; (item = convert(json_array_get(array, item##_at))); item##_at++)
#define CUTDG_EACH_MEMBER(key, value, object)                                                      \
    for (json_t * value, *key##_in = (json_t *)(object); key##_in; key##_in = NULL)                \
        for (const char *key = json_object_iter_key(json_object_iter(key##_in));                   \
             (value = json_object_iter_value(json_object_key_to_iter(key)));                       \
             key = json_object_iter_key(                                                           \
                 json_object_iter_next(key##_in, json_object_key_to_iter(key))))
// NOLINTEND(bugprone-macro-parentheses)

/* A JSON string, also of text that is not UTF-8, whose bytes beyond ASCII then become "?". */
json_t *cutdg_json_text(const char *text);

/* JSON has no NaN or infinity: these map them to null, and anything but a number to NaN. */
json_t *cutdg_json_number(double value);
double cutdg_json_to_number(const json_t *value);

/* The value at a dotted path such as "error.l2" or "levels.0.h" (-1 is the last), or NULL. */
json_t *cutdg_json_path(const json_t *root, const char *path);

/* The number at such a path, or NaN. */
double cutdg_number_at(const json_t *root, const char *path);

/* The whole number at such a path, or 0. */
size_t cutdg_count_at(const json_t *root, const char *path);

/* The text at such a path; "" if there is none. */
const char *cutdg_get_text(const json_t *root, const char *path);
bool cutdg_text_is(const json_t *root, const char *path, const char *text);

/* Store text: as it is, printf style, or malloc'd and then freed. */
void cutdg_put_text(json_t *object, const char *key, const char *text);
void cutdg_put(json_t *object, const char *key, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void cutdg_put_owned(json_t *object, const char *key, char *text);

/* Continues a 64-bit FNV-1a hash, which notices a change but withstands no attack. */
#define CUTDG_HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t cutdg_hash(uint64_t hash, const void *bytes, size_t size);

/* Seconds on a monotonic clock. */
double cutdg_seconds(void);

#endif
