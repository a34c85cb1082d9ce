/* Turns the text of the limiter settings into a chain of limiters, loading plug-ins on the way. */
#ifndef CUTDG_PLUGINS_LIMITERS_H
#define CUTDG_PLUGINS_LIMITERS_H

#include "cutdg/solver.h"

/* Whether a chain such as "mine.c+zhang-shu" names a file, so that resolving it would run code. */
bool cutdg_limiters_name_plugin(const char *chain);

/* Loads the plug-ins that a chain or an indicator names, so that forked workers need not. A plug-in
 * is compiled and loaded once a process. `is_indicator` may be NULL. */
cutdg_status cutdg_limiters_load(const char *chain, bool *is_indicator, cutdg_error *error);

/* Any text may be NULL. */
typedef struct {
    const char *chain;          /* "none", or built-in names, FILE.c and FILE.so joined by + */
    const char *slope_function; /* a formula in r, which goes before the chain */
    const char *indicator;
    const char *parameters; /* "name=value,...", for the indicator too */
    double tvb_m;           /* sets each parameter named m, unless it is NaN */
} cutdg_limiting_text;

/* Fills in the scheme's `limiters` and `indicator`. What they point to lasts as the process does.
 */
cutdg_status cutdg_limiting_resolve(const cutdg_limiting_text *text, cutdg_solver_options *scheme,
                                    cutdg_error *error);

#endif
