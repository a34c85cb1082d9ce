/* The gates of a case that has no check sections: what holds for any sound scheme. */
#ifndef CUTDG_GATES_DEFAULTS_H
#define CUTDG_GATES_DEFAULTS_H

#include "gates/plan.h"

typedef struct {
    const char *name, *value;
    const char *reference; /* in reference/defaults.ini */
    const char *measure;
    bool (*applies)(const cutdg_run *run);
} cutdg_default_gate;

/* Ends with one that has no name. */
extern const cutdg_default_gate cutdg_default_gates[];

/* Whether a gate is for this run, which has been taken. */
bool cutdg_default_gate_applies(const cutdg_default_gate *gate, const cutdg_run *run);

#endif
