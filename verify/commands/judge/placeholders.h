/* What another solver is told of a problem: the values of the placeholders, and their files. */
#ifndef CUTDG_JUDGE_PLACEHOLDERS_H
#define CUTDG_JUDGE_PLACEHOLDERS_H

#include "commands/judge/process.h"
#include "cutdg/mesh.h"
#include "problem/data.h"

/* The names of all placeholders, ending with NULL. Free the list, but not the names. */
const char **cutdg_placeholders_names(const cutdg_settings *flags);

/* Writes the files that the call's words ask for, and sets `values` to an object of strings, which
 * is to be released whatever the status. `settings` are those of this one mesh. */
cutdg_status cutdg_placeholders_make(const json_t *words, const cutdg_settings *settings,
                                     const cutdg_data *data, const cutdg_mesh *mesh,
                                     const cutdg_scratch *scratch, json_t **values,
                                     cutdg_error *error);

/* Whether a system's tables hold its variables, and not its conserved quantities, unless their
 * columns say otherwise. A linear law is written in its variables. */
static inline bool cutdg_placeholders_is_primitive(const cutdg_law *law) {
    return law->system && law->system->sources[0];
}

#endif
