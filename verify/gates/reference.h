/* The expected values and tolerances in reference/. */
#ifndef CUTDG_GATES_REFERENCE_H
#define CUTDG_GATES_REFERENCE_H

#include "cutdg/status.h"
#include <jansson.h>

/* Reads the [value] sections of every .ini file in a folder. */
cutdg_status cutdg_references_load(const char *folder, json_t **references, cutdg_error *error);

/* The keys of one entry, as an object of texts, or NULL. Letter case does not matter. */
json_t *cutdg_references_find(const json_t *references, const char *id);

#endif
