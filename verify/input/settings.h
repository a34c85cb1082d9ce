/* The settings of one measurement. One table drives flags, case-file keys, validation and help. */
#ifndef CUTDG_INPUT_SETTINGS_H
#define CUTDG_INPUT_SETTINGS_H

#include "cutdg/status.h"
#include <jansson.h>
#include <stdbool.h>

typedef struct cutdg_settings cutdg_settings;

cutdg_settings *cutdg_settings_new(void);
cutdg_settings *cutdg_settings_copy(const cutdg_settings *settings);
void cutdg_settings_free(cutdg_settings *settings);

/* Checks and stores a value, replacing an earlier one. `origin` is "path:line" for a value from a
 * file, and NULL for one from the command line, which alone may name a plug-in. */
cutdg_status cutdg_settings_set(cutdg_settings *settings, const char *key, const char *value,
                                const char *origin, cutdg_error *error);

/* Copies the values that are set in `over` into `settings`. */
void cutdg_settings_overlay(cutdg_settings *settings, const cutdg_settings *over);

/* The value that was set, else the default, else NULL; and that value as a number, else NaN. */
const char *cutdg_settings_text(const cutdg_settings *settings, const char *key);
double cutdg_settings_number(const cutdg_settings *settings, const char *key);

/* All keys, ending with NULL. */
const char *const *cutdg_settings_keys(void);

/* The values that were set, as an object of strings, and as malloc'd shell-quoted flags. */
json_t *cutdg_settings_json(const cutdg_settings *settings);
char *cutdg_settings_flags(const cutdg_settings *settings);

#endif
