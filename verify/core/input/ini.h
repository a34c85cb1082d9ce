/* INI files as people save them: case files and references. */
#ifndef CUTDG_INPUT_INI_H
#define CUTDG_INPUT_INI_H

#include "cutdg/status.h"
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *key;   /* in lower case, with - for _ */
    char *value; /* UTF-8, without quotes or a trailing comment */
    int line;
    bool inner_mark; /* a ; or # is left in the value, before its last line */
} cutdg_ini_entry;

/* [kind] or [kind name] */
typedef struct {
    char *kind, *name; /* in lower case; the name is "" if absent */
    int line;
    cutdg_ini_entry *entries;
    size_t count;
} cutdg_ini_section;

typedef struct {
    char *path;
    cutdg_ini_section *sections;
    size_t count;
} cutdg_ini;

/* A repeated key or section is bad input. Messages start with "path:line: ". */
cutdg_status cutdg_ini_read(const char *path, cutdg_ini *ini, cutdg_error *error);
cutdg_status cutdg_ini_parse(const char *path, const char *bytes, size_t size, cutdg_ini *ini,
                             cutdg_error *error);
void cutdg_ini_free(cutdg_ini *ini);

/* NULL if absent. */
const cutdg_ini_entry *cutdg_ini_find(const cutdg_ini_section *section, const char *key);

/* Bad input, naming the file, the line, and the nearest of `known` or else all of them. */
cutdg_status cutdg_ini_unknown_key(const cutdg_ini *ini, const cutdg_ini_entry *entry,
                                   const char *const *known, cutdg_error *error);

#endif
