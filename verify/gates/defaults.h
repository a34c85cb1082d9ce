/* The gates of a case that has no check sections: what holds for any sound scheme. */
#ifndef CUTDG_GATES_DEFAULTS_H
#define CUTDG_GATES_DEFAULTS_H

#include "gates/plan.h"

typedef struct {
    const char *name;
    const char *value; /* with {variable} or {conserved}, it is held for each that a system has */
    const char *reference; /* in reference/defaults.ini */
    const char *measure;
    bool (*applies)(const cutdg_run *run); /* NULL: wherever the result has `value` as a number */
} cutdg_default_gate;

/* Ends with one that has no name. */
extern const cutdg_default_gate cutdg_default_gates[];

/* Whether the exact solution stays in the range of its data. */
bool cutdg_has_maximum_principle(const cutdg_run *run);

/* What a gate holds of this run, which has been taken: an array of texts, empty if it does not
 * apply. */
json_t *cutdg_default_gate_values(const cutdg_default_gate *gate, const cutdg_run *run);

/* Which gates have no meaning for this run's law, and why; or NULL. */
const char *cutdg_default_gates_left_out(const cutdg_run *run);

#endif
