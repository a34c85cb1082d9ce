#include "gates/reference.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "gates/lists.h"
#include "gates/selection.h"
#include <stdlib.h>
#include <string.h>

json_t *cutdg_references_find(const json_t *references, const char *id) {
    char *key = cutdg_lower(cutdg_format("%s", id));
    json_t *entry = json_object_get(references, key);
    free(key);
    return entry;
}

static cutdg_status add_entry(const cutdg_ini *ini, int line, const json_t *variant,
                              json_t *references, cutdg_error *error) {
    const char *id = cutdg_get_text(variant, "id");
    json_t *keys = json_object_get(variant, "values");
    if (cutdg_references_find(references, id))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: there is already a value '%s'", ini->path,
                          line, id);
    if (!*cutdg_get_text(keys, "source") && !*cutdg_get_text(keys, "reason"))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%d: the value '%s' needs a source or a reason", ini->path, line, id);
    char *key = cutdg_lower(cutdg_format("%s", id));
    json_object_set(references, key, keys);
    free(key);
    return CUTDG_OK;
}

static cutdg_status add_values(const cutdg_ini *ini, const cutdg_ini_section *section,
                               json_t *references, cutdg_error *error) {
    static const char *const known[] = {CUTDG_EXPECTATION_KEYS, CUTDG_AXIS_KEYS, NULL};
    json_t *variants;
    CUTDG_TRY(cutdg_section_allow(ini, section, known, error));
    CUTDG_TRY(cutdg_section_expand(ini, section, &variants, error));
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; status == CUTDG_OK && i < json_array_size(variants); i++)
        status = add_entry(ini, section->line, json_array_get(variants, i), references, error);
    json_decref(variants);
    return status;
}

static cutdg_status add_section(const cutdg_ini *ini, const cutdg_ini_section *section,
                                json_t *references, cutdg_error *error) {
    if (strcmp(section->kind, "value") == 0)
        return add_values(ini, section, references, error);
    if (strcmp(section->kind, "reference") != 0)
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "%s:%d: unknown section [%s]; the sections are [reference] and [value ID]", ini->path,
            section->line, section->kind);
    const cutdg_ini_entry *format = cutdg_ini_find(section, "format");
    if (format && strcmp(format->value, "1") != 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%d: this cutdg reads references of format 1, not %s", ini->path,
                          format->line, format->value);
    return cutdg_section_allow(ini, section, (const char *const[]){"format", "about", NULL}, error);
}

static cutdg_status add_file(const char *path, json_t *references, cutdg_error *error) {
    cutdg_ini ini;
    CUTDG_TRY(cutdg_ini_read(path, &ini, error));
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; status == CUTDG_OK && i < ini.count; i++)
        status = add_section(&ini, &ini.sections[i], references, error);
    cutdg_ini_free(&ini);
    return status;
}

cutdg_status cutdg_references_load(const char *folder, json_t **references, cutdg_error *error) {
    *references = cutdg_must(json_object());
    json_t *paths = cutdg_ini_files(folder);
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; status == CUTDG_OK && i < json_array_size(paths); i++)
        status = add_file(json_string_value(json_array_get(paths, i)), *references, error);
    json_decref(paths);
    return status;
}
