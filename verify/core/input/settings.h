/* The settings of one measurement. One table drives flags, case-file keys, validation and help. */
#ifndef CUTDG_INPUT_SETTINGS_H
#define CUTDG_INPUT_SETTINGS_H

#include "core/input/setting_table.h"
#include "core/support/memory.h"
#include <jansson.h>
#include <stdbool.h>
#include <string.h>

typedef struct cutdg_settings cutdg_settings;

cutdg_settings *cutdg_settings_new(void);
cutdg_settings *cutdg_settings_copy(const cutdg_settings *settings);
void cutdg_settings_free(cutdg_settings *settings);
CUTDG_DEFINE_AUTOPTR(cutdg_settings)

/* Checks and stores a value, replacing an earlier one. `origin` is "path:line" for a value from a
 * file, and NULL for one from the command line, which alone may name a plug-in. "none" takes
 * back a setting that has no default. Values are stored in one spelling: 1D-2 becomes 0.01. */
cutdg_status cutdg_settings_set(cutdg_settings *settings, const char *key, const char *value,
                                const char *origin, cutdg_error *error);

/* Copies the values that are set in `over` into `settings`. */
void cutdg_settings_overlay(cutdg_settings *settings, const cutdg_settings *over);

/* The keys of the table, and in place of each family those of its members that are set here. The
 * list ends with NULL, and holds until a new key is set. `settings` may be NULL. */
const char *const *cutdg_settings_keys(const cutdg_settings *settings);

/* The built-in law that is named. A typed law has no functions here, but only its names, what is
 * positive or mirrored, and its formulas; it lives as long as the settings. */
const cutdg_law *cutdg_settings_law(const cutdg_settings *settings);

static inline bool cutdg_law_is_typed(const cutdg_law *law) {
    return !strcmp(law->name, "custom");
}

/* The value that was set, else the default, else NULL; and that value as a number, else NaN. */
const char *cutdg_settings_text(const cutdg_settings *settings, const char *key);
double cutdg_settings_number(const cutdg_settings *settings, const char *key);

/* The file that a setting names, malloc'd, or NULL. A path from a case file starts at its folder.
 */
char *cutdg_settings_path(const cutdg_settings *settings, const char *key);

/* The numbers of a list such as `domain`, `cells` or `cuts`, malloc'd; NULL and 0 if absent. */
double *cutdg_settings_numbers(const cutdg_settings *settings, const char *key, size_t *count);

/* Whether a value was set, and whether the value is `word` or a list that holds it. */
bool cutdg_settings_given(const cutdg_settings *settings, const char *key);
bool cutdg_settings_is(const cutdg_settings *settings, const char *key, const char *word);

/* Puts the key, with its file and line if it has them, before the message. Returns `status`, and
 * does nothing if that is CUTDG_OK. */
cutdg_status cutdg_settings_blame(const cutdg_settings *settings, const char *key,
                                  cutdg_status status, cutdg_error *error);

/* The values that were set, as an object of strings, and as malloc'd shell-quoted flags. */
json_t *cutdg_settings_json(const cutdg_settings *settings);
char *cutdg_settings_flags(const cutdg_settings *settings);

#endif
