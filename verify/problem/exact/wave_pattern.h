/* The Riemann problem of any system, as one shock, fan or contact of each family (Lax, 1957). */
#ifndef CUTDG_EXACT_WAVE_PATTERN_H
#define CUTDG_EXACT_WAVE_PATTERN_H

#include "cutdg/law.h"

typedef struct cutdg_wave_pattern cutdg_wave_pattern;

/* Between two sets of variables, under a law that depends on neither x nor t and outlives the
 * pattern, as does its data. Unless every wave is shown to be admissible, it is bad input. */
cutdg_status cutdg_wave_pattern_new(const cutdg_law *law, const cutdg_law_data *data,
                                    const double *left, const double *right,
                                    cutdg_wave_pattern **pattern, cutdg_wave_speeds *edges,
                                    cutdg_error *error);
void cutdg_wave_pattern_free(cutdg_wave_pattern *pattern);

/* The variables at x / t = `speed`; on a jump, those to its right. */
void cutdg_wave_pattern_sample(const cutdg_wave_pattern *pattern, double speed, double *variables);

#endif
