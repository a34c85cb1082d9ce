/* Loads a limiter or an indicator from FILE.c or FILE.so. This runs the file's code. */
#ifndef CUTDG_PLUGINS_PLUGIN_H
#define CUTDG_PLUGINS_PLUGIN_H

#include "cutdg/limiter.h"
#include "cutdg/status.h"

/* The limiter is guarded (see guard.h), and is never freed. A file that crashes or
 * hangs while loading is CUTDG_FAILED, and does this process no harm. */
cutdg_status cutdg_plugin_load(const char *path, const cutdg_limiter **limiter, cutdg_error *error);

#endif
