/* Case files, and the registry of built-in ones. */
#ifndef CUTDG_INPUT_CASE_H
#define CUTDG_INPUT_CASE_H

#include "core/input/ini.h"
#include "core/input/settings.h"

/* The newest `format` of case file that this version reads. */
#define CUTDG_CASE_FORMAT 1

typedef struct {
    char *name; /* the file's name without its ending */
    bool built_in;
    const char *title, *about, *labels; /* from [case]; "" if absent */
    const char *section; /* where it goes in the report, such as "5.1 Smooth advection", or "" */
    cutdg_settings *settings; /* the rest of [case] */
    cutdg_ini ini;            /* the whole file, for its run, check, figure and table sections */
} cutdg_case;

/* Loads a built-in case by name, or a file by path. */
cutdg_status cutdg_case_load(const char *name_or_path, cutdg_case *loaded, cutdg_error *error);
/* The same from a file's bytes. */
cutdg_status cutdg_case_parse(const char *path, const char *bytes, size_t size, cutdg_case *loaded,
                              cutdg_error *error);
void cutdg_case_free(cutdg_case *loaded);

/* Sets the setting that an entry names to `value`: the entry's own, or an item of its list. */
cutdg_status cutdg_case_set(cutdg_settings *settings, const cutdg_ini *ini,
                            const cutdg_ini_entry *entry, const char *value, cutdg_error *error);

/* The malloc'd path of a built-in case, or NULL. */
char *cutdg_built_in_case_path(const char *name);
/* The names of the built-in cases, sorted, as an array of strings. */
cutdg_status cutdg_case_names(json_t **names, cutdg_error *error);

#endif
