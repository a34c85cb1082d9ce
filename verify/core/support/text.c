#include "core/support/text.h"
#include "cutdg/status.h"
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

void *cutdg_must(void *pointer) {
    if (!pointer) {
        fputs("cutdg: out of memory\n", stderr);
        _exit(CUTDG_ENVIRONMENT);
    }
    return pointer;
}

char *cutdg_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return cutdg_must(length < 0 ? NULL : text);
}

bool cutdg_ends_with(const char *text, const char *ending) {
    const size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && strcmp(text + length - tail, ending) == 0;
}

const char **cutdg_list_concatenate(const char *const *first, const char *const *second) {
    const char **all = NULL;
    size_t count = 0, room = 0;
    while (*first || *second)
        CUTDG_APPEND(all, count, room, *first ? *first++ : *second++);
    CUTDG_APPEND(all, count, room, NULL);
    return all;
}

const char *cutdg_shortest(double value, char text[32]) {
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, 32, "%.*g", digits, value + 0.0);
        if (strtod(text, NULL) == value)
            break;
    }
    return text;
}

char *cutdg_shell_quote(const char *text) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+.,/:@%=";
    /* zsh expands a leading = to the path of a command. */
    if (text[0] && text[0] != '=' && !text[strspn(text, plain)])
        return cutdg_format("%s", text);
    char *quoted = cutdg_must(malloc(4 * strlen(text) + 3)), *end = quoted;
    *end++ = '\'';
    for (const char *c = text; *c; c++) {
        if (*c == '\'')
            end = stpcpy(end, "'\\''");
        else
            *end++ = *c;
    }
    stpcpy(end, "'");
    return quoted;
}

static bool is_plain_number(const char *text) {
    char *end;
    (void)strtod(text, &end);
    return end != text && !*end && !text[strspn(text, "0123456789+-.eE")];
}

void cutdg_csv_text(FILE *stream, const char *text) {
    const char first = text[strspn(text, " ")];
    const bool formula = first && strchr("=+-@\t\r", first) && !is_plain_number(text);
    if (!formula && !strpbrk(text, ",\"\r\n")) {
        fputs(text, stream);
        return;
    }
    fputs(formula ? "\"'" : "\"", stream);
    for (const char *c = text; *c; c++) {
        if (*c == '"')
            fputc('"', stream);
        fputc(*c, stream);
    }
    fputc('"', stream);
}

json_t *cutdg_json_text(const char *text) {
    json_t *string = json_string(text);
    if (string)
        return string;
    CUTDG_AUTOFREE char *ascii = cutdg_format("%s", text);
    for (char *c = ascii; *c; c++)
        if ((unsigned char)*c > 127)
            *c = '?';
    string = json_string(ascii);
    return cutdg_must(string);
}

json_t *cutdg_json_number(double value) {
    return isfinite(value) ? cutdg_must(json_real(value)) : json_null();
}

double cutdg_json_to_number(const json_t *value) {
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static json_t *child(const json_t *parent, const char *name, size_t length) {
    if (!json_is_array(parent))
        return json_object_getn(parent, name, length);
    char *end;
    const long index = strtol(name, &end, 10);
    if (length == 0 || end != name + length)
        return NULL;
    return json_array_get(parent, (size_t)index + (index < 0 ? json_array_size(parent) : 0));
}

json_t *cutdg_json_path(const json_t *root, const char *path) {
    for (;;) {
        const size_t length = strcspn(path, ".");
        json_t *value = child(root, path, length);
        if (!value || !path[length])
            return value;
        root = value;
        path += length + 1;
    }
}

double cutdg_number_at(const json_t *root, const char *path) {
    return cutdg_json_to_number(cutdg_json_path(root, path));
}

size_t cutdg_count_at(const json_t *root, const char *path) {
    return (size_t)json_integer_value(cutdg_json_path(root, path));
}

const char *cutdg_get_text(const json_t *root, const char *path) {
    const char *text = json_string_value(cutdg_json_path(root, path));
    return text ? text : "";
}

bool cutdg_text_is(const json_t *root, const char *path, const char *text) {
    return strcmp(cutdg_get_text(root, path), text) == 0;
}

void cutdg_put_text(json_t *object, const char *key, const char *text) {
    json_object_set_new(object, key, cutdg_json_text(text));
}

void cutdg_put(json_t *object, const char *key, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    CUTDG_AUTOFREE char *text = NULL;
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    json_object_set_new(object, key, cutdg_json_text(cutdg_must(length < 0 ? NULL : text)));
}

void cutdg_put_owned(json_t *object, const char *key, char *text) {
    cutdg_put_text(object, key, text);
    free(text);
}

uint64_t cutdg_hash(uint64_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    return hash;
}

double cutdg_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
