#include "core/input/case.h"
#include "core/input/encoding.h"
#include "core/input/setting_table.h"
#include "core/input/words.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *const section_kinds[] = {"case", "run", "check", "figure", "table", NULL};
static const char *const own_keys[] = {"format", "title", "about", "labels", "section", NULL};

static cutdg_status unknown_key(const cutdg_ini *ini, const cutdg_ini_entry *entry,
                                cutdg_error *error) {
    static const char *const of_runs[] = {"measure", "each", NULL};
    static const char *const of_checks[] = {"value",    "equals",    "at-most",
                                            "at-least", "tolerance", NULL};
    const bool of_run = cutdg_among(entry->key, of_runs);
    if (of_run || cutdg_among(entry->key, of_checks))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: '%s' belongs in a section [%s NAME]",
                          ini->path, entry->line, entry->key, of_run ? "run" : "check");
    const char *const setting = cutdg_nearest_name(entry->key, cutdg_settings_keys(NULL));
    const char *const own = cutdg_nearest_name(entry->key, own_keys);
    if (!setting && !own)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%d: unknown key '%.80s'; see 'cutdg list settings'", ini->path,
                          entry->line, entry->key);
    return cutdg_ini_unknown_key(ini, entry,
                                 (const char *const[]){setting ? setting : own, own, NULL}, error);
}

cutdg_status cutdg_case_set(cutdg_settings *settings, const cutdg_ini *ini,
                            const cutdg_ini_entry *entry, const char *value, cutdg_error *error) {
    if (entry->inner_mark)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%d: %s: a comment would hide the lines that follow; put a space "
                          "on either side of its ; or #",
                          ini->path, entry->line, entry->key);
    CUTDG_AUTOFREE char *origin = cutdg_format("%s:%d", ini->path, entry->line);
    return cutdg_settings_set(settings, entry->key, value, origin, error);
}

static cutdg_status read_settings(const cutdg_ini_section *section, cutdg_case *loaded,
                                  cutdg_error *error) {
    for (size_t i = 0; i < section->count; i++) {
        const cutdg_ini_entry *entry = &section->entries[i];
        if (cutdg_name_index(entry->key, own_keys) >= 0)
            continue;
        if (!cutdg_setting_named(entry->key))
            return unknown_key(&loaded->ini, entry, error);
        CUTDG_TRY(cutdg_case_set(loaded->settings, &loaded->ini, entry, entry->value, error));
    }
    return CUTDG_OK;
}

static cutdg_status check_format(const cutdg_ini *ini, const cutdg_ini_section *section,
                                 cutdg_error *error) {
    const cutdg_ini_entry *entry = cutdg_ini_find(section, "format");
    if (!entry)
        return CUTDG_OK;
    char *end = NULL;
    const double format = strtod(entry->value, &end);
    if (format > CUTDG_CASE_FORMAT)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%d: format %g is newer than this cutdg, which reads format %d; "
                          "install a newer cutdg",
                          ini->path, entry->line, format, CUTDG_CASE_FORMAT);
    if (format != CUTDG_CASE_FORMAT || (*end && !strchr(";#", *end)))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: format: '%.80s' is unknown; write %d",
                          ini->path, entry->line, entry->value, CUTDG_CASE_FORMAT);
    return CUTDG_OK;
}

static cutdg_status unknown_section(const cutdg_ini *ini, const cutdg_ini_section *section,
                                    cutdg_error *error) {
    const char *nearest = cutdg_nearest_name(section->kind, section_kinds);
    CUTDG_AUTOFREE char *all = cutdg_join_names(section_kinds, "], [");
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: unknown section [%.80s]; the %s [%s]",
                      ini->path, section->line, section->kind,
                      nearest ? "nearest known one is" : "known ones are", nearest ? nearest : all);
}

static cutdg_status check_sections(const cutdg_ini *ini, cutdg_error *error) {
    for (size_t i = 0; i < ini->count; i++) {
        const cutdg_ini_section *section = &ini->sections[i];
        if (!cutdg_among(section->kind, section_kinds))
            return unknown_section(ini, section, error);
        if (!strcmp(section->kind, "case") && *section->name)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%s:%d: [case] takes no name; a file holds one case, named after it",
                              ini->path, section->line);
    }
    return CUTDG_OK;
}

static const char *text_of(const cutdg_ini_section *section, const char *key) {
    const cutdg_ini_entry *entry = cutdg_ini_find(section, key);
    return entry ? entry->value : "";
}

static char *stem(const char *path) {
    const char *slash = strrchr(path, '/');
    char *name = cutdg_to_utf8(slash ? slash + 1 : path), *dot = strrchr(name, '.');
    if (dot && dot > name)
        *dot = '\0';
    return name;
}

static cutdg_status interpret(cutdg_case *loaded, cutdg_error *error) {
    const cutdg_ini *ini = &loaded->ini;
    const cutdg_ini_section *section = NULL;
    for (size_t i = 0; i < ini->count && !section; i++)
        if (!strcmp(ini->sections[i].kind, "case"))
            section = &ini->sections[i];
    /* The format comes first: a newer file may well have sections that are unknown here. */
    if (section)
        CUTDG_TRY(check_format(ini, section, error));
    CUTDG_TRY(check_sections(ini, error));
    if (!section)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s: there is no [case] section", ini->path);

    const cutdg_ini_entry *labels = cutdg_ini_find(section, "labels");
    loaded->labels = labels ? cutdg_lower(labels->value) : "";
    loaded->title = text_of(section, "title");
    loaded->about = text_of(section, "about");
    loaded->section = text_of(section, "section");
    loaded->name = stem(ini->path);
    loaded->settings = cutdg_settings_new();
    return read_settings(section, loaded, error);
}

static cutdg_status finish(cutdg_case *loaded, cutdg_error *error) {
    const cutdg_status status = interpret(loaded, error);
    if (status != CUTDG_OK)
        cutdg_case_free(loaded);
    return status;
}

cutdg_status cutdg_case_parse(const char *path, const char *bytes, size_t size, cutdg_case *loaded,
                              cutdg_error *error) {
    *loaded = (cutdg_case){0};
    CUTDG_TRY(cutdg_ini_parse(path, bytes, size, &loaded->ini, error));
    return finish(loaded, error);
}

static bool is_file(const char *path) {
    struct stat info;
    return !stat(path, &info) && !S_ISDIR(info.st_mode);
}

/* Adds the path of each case in a folder, or below it, under its name. */
static bool gather_cases(const char *folder, json_t *paths) {
    DIR *listing = opendir(folder);
    if (!listing)
        return false;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (entry->d_name[0] == '.')
            continue;
        CUTDG_AUTOFREE char *path = cutdg_format("%s/%s", folder, entry->d_name),
                            *name = stem(entry->d_name);
        if (cutdg_ends_with(path, ".ini"))
            json_object_set_new(paths, name, json_string_nocheck(path));
        else
            gather_cases(path, paths);
    }
    closedir(listing);
    return true;
}

char *cutdg_built_in_case_path(const char *name) {
    if (strchr(name, '/'))
        return NULL;
    CUTDG_AUTOFREE char *folder = cutdg_resource("verify/cases");
    json_auto_t *paths = cutdg_must(json_object());
    gather_cases(folder, paths);
    const char *found = json_string_value(json_object_get(paths, name));
    return found ? cutdg_format("%s", found) : NULL;
}

static cutdg_status unknown_case(const char *name, cutdg_error *error) {
    CUTDG_AUTOFREE char *file = cutdg_format("%s.ini", name);
    if (is_file(file))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "there is no built-in case '%.200s'; for the file, write %.200s.ini",
                          name, name);
    json_auto_t *names = NULL;
    CUTDG_TRY(cutdg_case_names(&names, error));
    CUTDG_AUTOFREE const char **known =
        cutdg_must(calloc(json_array_size(names) + 1, sizeof *known));
    for (size_t i = 0; i < json_array_size(names); i++)
        known[i] = json_string_value(json_array_get(names, i));
    const char *nearest = cutdg_nearest_name(name, known);
    if (nearest)
        cutdg_error_set(error,
                        "there is no case or file '%.200s'; the nearest case is '%s', and "
                        "'cutdg list cases' shows them all",
                        name, nearest);
    else
        cutdg_error_set(error, "there is no case or file '%.200s'; see 'cutdg list cases'", name);
    return CUTDG_BAD_INPUT;
}

cutdg_status cutdg_case_load(const char *name_or_path, cutdg_case *loaded, cutdg_error *error) {
    *loaded = (cutdg_case){0};
    CUTDG_AUTOFREE char *built_in = cutdg_built_in_case_path(name_or_path);
    if (!built_in && !strpbrk(name_or_path, "/.") && !is_file(name_or_path))
        return unknown_case(name_or_path, error);
    loaded->built_in = built_in != NULL;
    CUTDG_TRY(cutdg_ini_read(built_in ? built_in : name_or_path, &loaded->ini, error));
    return finish(loaded, error);
}

void cutdg_case_free(cutdg_case *loaded) {
    free(loaded->name);
    cutdg_settings_free(loaded->settings);
    cutdg_ini_free(&loaded->ini);
    *loaded = (cutdg_case){0};
}

static int by_name(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

cutdg_status cutdg_case_names(json_t **names, cutdg_error *error) {
    CUTDG_AUTOFREE char *folder = cutdg_resource("verify/cases");
    json_auto_t *paths = cutdg_must(json_object());
    if (!gather_cases(folder, paths))
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot read the built-in cases in %s: %s",
                          folder, strerror(errno));
    CUTDG_AUTOFREE const char **sorted =
        cutdg_must(calloc(json_object_size(paths) + 1, sizeof *sorted));
    size_t count = 0;
    CUTDG_EACH_MEMBER (name, path, paths)
        sorted[count++] = name;
    qsort(sorted, count, sizeof *sorted, by_name);
    *names = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(*names, json_string(sorted[i]));
    return CUTDG_OK;
}
