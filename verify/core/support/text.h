/* Strings, and JSON values. */
#ifndef CUTDG_SUPPORT_TEXT_H
#define CUTDG_SUPPORT_TEXT_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* The harness ends with status 3 and a message when memory runs out: returns `pointer` unless it
 * is NULL. */
void *cutdg_must(void *pointer) __attribute__((returns_nonnull));

/* Adds an item to a malloc'd array of `count` items, which has room for `room`. */
#define CUTDG_APPEND(items, count, room, item)                                                     \
    do {                                                                                           \
        if ((count) == (room))                                                                     \
            (items) =                                                                              \
                cutdg_must(reallocarray((items), (room) = 2 * (room) + 32, sizeof *(items)));      \
        (items)[(count)++] = (item);                                                               \
    } while (0)

/* printf into malloc'd memory. */
char *cutdg_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

bool cutdg_ends_with(const char *text, const char *ending);

/* Writes the fewest digits that read back as the same number into `text`, and returns that. */
const char *cutdg_shortest(double value, char text[32]);

/* A malloc'd copy that a POSIX shell reads as one literal word. */
char *cutdg_shell_quote(const char *text);

/* Writes text as one CSV field that no spreadsheet takes for a formula. */
void cutdg_csv_text(FILE *stream, const char *text);

/* A JSON string, also of text that is not UTF-8, whose bytes beyond ASCII then become "?". */
json_t *cutdg_json_text(const char *text);

/* JSON has no NaN or infinity: these map them to null, and anything but a number to NaN. */
json_t *cutdg_json_number(double value);
double cutdg_json_to_number(const json_t *value);

/* The value at a dotted path such as "error.l2" or "levels.0.h" (-1 is the last), or NULL. */
json_t *cutdg_json_path(const json_t *root, const char *path);

/* The number at such a path, or NaN. */
double cutdg_number_at(const json_t *root, const char *path);

/* The text at such a path; "" if there is none. */
const char *cutdg_get_text(const json_t *root, const char *path);
bool cutdg_text_is(const json_t *root, const char *path, const char *text);

/* Stores text. cutdg_put_owned also frees it. */
void cutdg_put_text(json_t *object, const char *key, const char *text);
void cutdg_put_owned(json_t *object, const char *key, char *text);

/* Continues a 64-bit FNV-1a hash, which notices a change but withstands no attack. */
#define CUTDG_HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t cutdg_hash(uint64_t hash, const void *bytes, size_t size);

/* Seconds on a monotonic clock. */
double cutdg_seconds(void);

#endif
