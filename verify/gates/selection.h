/* The cases that the operands of `cutdg verify` select. */
#ifndef CUTDG_GATES_SELECTION_H
#define CUTDG_GATES_SELECTION_H

#include "core/input/case.h"

/* An array of what cutdg_case_load takes, for operands that are files, folders, or globs over the
 * names and labels of the built-in cases. No operand selects all built-in cases. An operand that
 * selects nothing is CUTDG_FAILED. Release the array in any event. */
cutdg_status cutdg_select_cases(const char *const *operands, size_t count, json_t **selected,
                                cutdg_error *error);

/* A case's labels, as an array of strings. */
json_t *cutdg_case_labels(const cutdg_case *source);

/* The sorted paths of the .ini files in a folder; none if it cannot be read. */
json_t *cutdg_ini_files(const char *folder);

bool cutdg_same_file(const char *one, const char *other);

#endif
