#include "gates/record.h"
#include "input/words.h"
#include "support/file.h"
#include "support/text.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_DOCUMENT ((size_t)256 << 20)

const char *cutdg_get_text(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

bool cutdg_text_is(const json_t *object, const char *key, const char *text) {
    return strcmp(cutdg_get_text(object, key), text) == 0;
}

void cutdg_put_text(json_t *object, const char *key, const char *text) {
    json_object_set_new(object, key, cutdg_json_text(text));
}

void cutdg_put_owned(json_t *object, const char *key, char *text) {
    cutdg_put_text(object, key, text);
    free(text);
}

char *cutdg_show(const json_t *value, int digits) {
    if (json_is_string(value))
        return cutdg_format("%s", json_string_value(value));
    if (json_is_boolean(value))
        return cutdg_format("%s", json_is_true(value) ? "true" : "false");
    if (json_is_number(value))
        return cutdg_format("%.*g", digits, json_number_value(value));
    return cutdg_format("%s", json_is_null(value) ? "NaN" : "nothing");
}

int cutdg_digits_apart(const json_t *a, const json_t *b) {
    const double x = json_number_value(a), y = json_number_value(b);
    if (x == y)
        return 6;
    return (int)fmin(17, fmax(6, 3 + log10(fmax(fabs(x), fabs(y)) / fabs(x - y))));
}

bool cutdg_among(const char *word, const char *const *words) {
    return cutdg_name_index(word, words) >= 0;
}

bool cutdg_ends_with(const char *text, const char *ending) {
    const size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && strcmp(text + length - tail, ending) == 0;
}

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
    char *bytes;
    size_t size;
    *document = NULL;
    CUTDG_TRY(cutdg_file_read(path, LARGEST_DOCUMENT, &bytes, &size, error));
    json_error_t problem;
    *document = json_loadb(bytes, size, JSON_REJECT_DUPLICATES, &problem);
    free(bytes);
    if (!*document)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: not valid JSON: %s", path, problem.line,
                          problem.text);
    return CUTDG_OK;
}

cutdg_status cutdg_document_read(const char *path, const char *format, int version,
                                 json_t **document, cutdg_error *error) {
    CUTDG_TRY(cutdg_json_read(path, document, error));
    const cutdg_status status = cutdg_document_allow(path, *document, format, version, error);
    if (status != CUTDG_OK) {
        json_decref(*document);
        *document = NULL;
    }
    return status;
}
