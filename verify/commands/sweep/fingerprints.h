/* Fingerprints of the files that decide a sweep's results, by the names that its settings give. */
#ifndef CUTDG_SWEEP_FINGERPRINTS_H
#define CUTDG_SWEEP_FINGERPRINTS_H

#include "core/input/settings.h"

/* Also loads each plug-in, so that it is compiled once and not in every worker. One that fails to
 * load fails again in its points, which then say why. */
json_t *cutdg_sweep_plugins(const cutdg_settings *settings, const json_t *axes);

/* Of `initial-file`; NULL if there is none. */
json_t *cutdg_sweep_tables(const cutdg_settings *settings, const json_t *axes);

#endif
