/* Compiles a plug-in with $CC, or cc. */
#ifndef CUTDG_PLUGINS_COMPILE_H
#define CUTDG_PLUGINS_COMPILE_H

#include "cutdg/status.h"

/* Writes the shared object `library`. The compiler's own words go to standard error, and a source
 * that it refuses is bad input. */
cutdg_status cutdg_compile_plugin(const char *source, const char *library, cutdg_error *error);

#endif
