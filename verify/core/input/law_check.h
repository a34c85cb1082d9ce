/* Whether the settings of an equation fit together, which none of them shows alone. */
#ifndef CUTDG_INPUT_LAW_CHECK_H
#define CUTDG_INPUT_LAW_CHECK_H

#include "core/input/settings.h"

/* Bad input if a key, a list or a formula has a name that the law lacks, or if a typed law is not
 * complete. */
cutdg_status cutdg_check_law_settings(const cutdg_settings *settings, cutdg_error *error);

#endif
