/* From a trial that fails to a counterexample that can be read. */
#ifndef CUTDG_LIMITERS_SHRINK_H
#define CUTDG_LIMITERS_SHRINK_H

#include "measures/limiters/trial.h"

/* Makes a failing trial as small and plain as it can be while it clearly fails, and updates the
 * property's value. */
void cutdg_trial_shrink(const cutdg_limiter_setup *setup, cutdg_trial *trial,
                        cutdg_property property, double *value);

#endif
