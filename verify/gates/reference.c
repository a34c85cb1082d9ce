#include "gates/reference.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "gates/lists.h"
#include "gates/selection.h"
#include <string.h>

json_t *cutdg_references_find(const json_t *references, const char *id) {
    CUTDG_AUTOFREE char *key = cutdg_lower(cutdg_format("%s", id));
    return json_object_get(references, key);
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
    CUTDG_AUTOFREE char *key = cutdg_lower(cutdg_format("%s", id));
    json_object_set(references, key, keys);
    return CUTDG_OK;
}

static cutdg_status add_values(const cutdg_ini *ini, const cutdg_ini_section *section,
                               json_t *references, cutdg_error *error) {
    static const char *const known[] = {CUTDG_EXPECTATION_KEYS, CUTDG_AXIS_KEYS, NULL};
    json_auto_t *variants = NULL;
    CUTDG_TRY(cutdg_section_allow(ini, section, known, error));
    CUTDG_TRY(cutdg_section_expand(ini, section, &variants, error));
    CUTDG_EACH_ITEM (variant, variants)
        CUTDG_TRY(add_entry(ini, section->line, variant, references, error));
    return CUTDG_OK;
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
    CUTDG_AUTO(cutdg_ini) ini = {0};
    CUTDG_TRY(cutdg_ini_read(path, &ini, error));
    for (size_t i = 0; i < ini.count; i++)
        CUTDG_TRY(add_section(&ini, &ini.sections[i], references, error));
    return CUTDG_OK;
}

cutdg_status cutdg_references_load(const char *folder, json_t **references, cutdg_error *error) {
    *references = cutdg_must(json_object());
    json_auto_t *paths = cutdg_ini_files(folder);
    CUTDG_EACH_TEXT (path, paths)
        CUTDG_TRY(add_file(path, *references, error));
    return CUTDG_OK;
}
