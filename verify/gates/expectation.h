/* What a check expects of a measured value. */
#ifndef CUTDG_GATES_EXPECTATION_H
#define CUTDG_GATES_EXPECTATION_H

#include "gates/expression.h"

#define CUTDG_EXPECTATION_KEYS                                                                     \
    "equals", "at-most", "at-least", "tolerance", "relative-tolerance", "printed", "rounding",     \
        "differs", "kind", "source", "reason"

/* Holds `measured`, which is NULL if there is none, against `keys`, an object of the texts above.
 * Adds relation, expected, tolerance and expectation to `check`. Keys that contradict each other
 * are bad input. */
cutdg_status cutdg_expectation_hold(const cutdg_scope *scope, const json_t *keys,
                                    const json_t *measured, json_t *check, bool *held,
                                    cutdg_error *error);

#endif
