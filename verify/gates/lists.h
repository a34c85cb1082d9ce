/* Lists in case files and references: `a | b | c`, and sections that `each` multiplies. */
#ifndef CUTDG_GATES_LISTS_H
#define CUTDG_GATES_LISTS_H

#include "core/input/bounds.h"
#include "core/input/ini.h"
#include <jansson.h>
#include <stdbool.h>

#define CUTDG_MAX_AXES 4
#define CUTDG_AXIS_KEYS "each", "each-2", "each-3", "each-4"

/* The keys that say what a check, or a value of a reference, expects. */
#define CUTDG_EXPECTATION_KEYS                                                                     \
    "equals", "at-most", "at-least", "tolerance", "relative-tolerance", "printed", "rounding",     \
        "differs", "kind", "source", "reason"

/* The items between bars that have white space on either side; text with no such bar is one item.
 */
json_t *cutdg_list_split(const char *text);

/* An array with the items of each entry. */
json_t *cutdg_section_lists(const cutdg_ini_section *section);

/* The item for position `index` of `count`: the only one, or that of a list of `count`. It is NULL
 * for the item "-". Returns false if the list has another length. */
bool cutdg_list_pick(const json_t *items, size_t index, size_t count, const char **item);

/* The position of a key among CUTDG_AXIS_KEYS, or -1. */
int cutdg_axis_of(const char *key);

/* One {"id", "labels": [...], "values": {key: text}} for each combination of a section's labels. */
cutdg_status cutdg_section_expand(const cutdg_ini *ini, const cutdg_ini_section *section,
                                  json_t **variants, cutdg_error *error);

/* Bad input for the first key of a section that is not in `known`, which ends with NULL. */
cutdg_status cutdg_section_allow(const cutdg_ini *ini, const cutdg_ini_section *section,
                                 const char *const *known, cutdg_error *error);

#endif
