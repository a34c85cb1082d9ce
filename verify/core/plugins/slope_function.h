/* A limiter from a formula phi(r). It needs no compiler, and runs no code of the user's. */
#ifndef CUTDG_PLUGINS_SLOPE_FUNCTION_H
#define CUTDG_PLUGINS_SLOPE_FUNCTION_H

#include "cutdg/limiter.h"
#include "cutdg/status.h"

/* The limiter keeps `text`, and is never freed. It claims what slope functions are for: the basics,
 * bounded means and TVD. */
cutdg_status cutdg_slope_function(const char *text, const cutdg_limiter **limiter,
                                  cutdg_error *error);

#endif
