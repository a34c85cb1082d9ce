#include "gates/document.h"
#include "core/input/encoding.h"
#include "core/support/file.h"
#include "core/support/text.h"

#define LARGEST_DOCUMENT ((size_t)256 << 20)

cutdg_status cutdg_document_allow(const char *path, const json_t *document, const char *format,
                                  int version, cutdg_error *error) {
    const json_int_t found = json_integer_value(json_object_get(document, "version"));
    if (!cutdg_text_is(document, "format", format) || found < 1)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is not a %s file", path, format);
    if (found > version)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s is in version %lld of the format %s, and this cutdg reads up to "
                          "version %d; use a newer cutdg",
                          path, found, format, version);
    return CUTDG_OK;
}

cutdg_status cutdg_json_read(const char *path, json_t **document, cutdg_error *error) {
    CUTDG_AUTOFREE char *bytes = NULL;
    size_t size;
    *document = NULL;
    CUTDG_TRY(cutdg_file_read(path, LARGEST_DOCUMENT, &bytes, &size, error));
    json_error_t problem;
    *document = json_loadb(bytes, size, JSON_REJECT_DUPLICATES, &problem);
    /* Editors and shells add a byte-order mark, or save in another encoding. */
    CUTDG_AUTOFREE char *text = NULL;
    if (!*document && cutdg_decode(bytes, size, &text, NULL) == CUTDG_OK)
        *document = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    if (!*document)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: not valid JSON: %s", path, problem.line,
                          problem.text);
    return CUTDG_OK;
}

cutdg_status cutdg_document_read(const char *path, const char *format, int version,
                                 cutdg_validator *validate, json_t **document, cutdg_error *error) {
    json_auto_t *found = NULL;
    *document = NULL;
    CUTDG_TRY(cutdg_json_read(path, &found, error));
    CUTDG_TRY(cutdg_document_allow(path, found, format, version, error));
    CUTDG_TRY(validate(path, found, error));
    *document = json_incref(found);
    return CUTDG_OK;
}
