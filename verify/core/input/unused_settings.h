/* A setting that does nothing is most likely half of what was meant. */
#ifndef CUTDG_INPUT_UNUSED_SETTINGS_H
#define CUTDG_INPUT_UNUSED_SETTINGS_H

#include "core/input/settings.h"

/* Says on standard error which settings are given, and yet act in none of these runs. `path` names
 * their file, or is NULL. */
void cutdg_note_unused_settings(const char *path, const cutdg_settings *const *runs, size_t count,
                                const cutdg_settings *flags);

#endif
