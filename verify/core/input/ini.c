#include "core/input/ini.h"
#include "core/input/bounds.h"
#include "core/input/encoding.h"
#include "core/input/words.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    cutdg_ini *ini;
    char *next;              /* the text not yet read */
    int lines_read, line;    /* `line` is where the current entry or section starts */
    json_t *sections, *keys; /* the line of each seen so far; the keys are this section's */
    bool failed;
    cutdg_error cause;
} reader;

#define REFUSE(in, ...) (cutdg_error_set(&(in)->cause, __VA_ARGS__), (in)->failed = true)

/* Makes room for one more, doubling at each power of two. */
static void *grow(void *items, size_t count, size_t size) {
    return count & (count - 1) ? items : cutdg_must(realloc(items, (count ? 2 * count : 1) * size));
}

/* Notes a name, and returns the line on which it stood before, or 0. */
static int earlier_line(json_t *seen, const char *name, int line) {
    const int earlier = (int)json_integer_value(json_object_get(seen, name));
    json_object_set_new_nocheck(seen, name, json_integer(line));
    return earlier;
}

static size_t indentation(const char *line) {
    return strspn(line, " \t\f\v");
}

static bool is_comment(const char *text) {
    return *text == ';' || *text == '#';
}

static bool ends_line(const char *text) {
    text += indentation(text);
    return !*text || *text == '\n' || is_comment(text);
}

/* A trailing comment follows white space. "#3" in a title is a number. */
static char *without_comment(char *text) {
    for (char *c = text; *c; c++)
        if (is_comment(c) && c > text && isspace((unsigned char)c[-1]) &&
            !(*c == '#' && isdigit((unsigned char)c[1]))) {
            *c = '\0';
            break;
        }
    return cutdg_trim(text);
}

/* What a pair of quotes encloses, if nothing but a comment follows them; else NULL. */
static char *unquoted(char *text) {
    static const char *const quotes[][2] = {
        {"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}, {"\u201E", "\u201C"}};
    for (size_t i = 0; i < sizeof quotes / sizeof *quotes; i++) {
        if (strncmp(text, quotes[i][0], strlen(quotes[i][0])) != 0)
            continue;
        char *inside = text + strlen(quotes[i][0]), *end = strstr(inside, quotes[i][1]);
        if (end && ends_line(end + strlen(quotes[i][1]))) {
            *end = '\0';
            return inside;
        }
    }
    return NULL;
}

/* A value's lines arrive joined by \n. They lose their comments and are joined by a space. */
static char *clean_value(const char *raw, bool *inner_mark) {
    CUTDG_AUTOFREE char *lines = cutdg_format("%s", raw);
    char *value = cutdg_must(malloc(strlen(raw) + 1));
    char *rest = lines, *out = value;
    for (char *line; (line = strsep(&rest, "\n"));) {
        line = cutdg_trim(line);
        const char *inside = unquoted(line);
        if (!inside && is_comment(line) && (!line[1] || isspace((unsigned char)line[1])))
            continue;
        const char *piece = inside ? inside : without_comment(line);
        *inner_mark |= rest && strpbrk(piece, ";#");
        size_t length = strlen(piece);
        if (rest && !inside && length && piece[length - 1] == '\\')
            for (length--; length && piece[length - 1] == ' ';)
                length--;
        if (out > value && length)
            *out++ = ' ';
        out = mempcpy(out, piece, length);
    }
    *out = '\0';
    return value;
}

/* `text` is an entry's lines, joined by \n. */
static void add_entry(reader *in, char *text) {
    char *raw_value = text, *raw_key = cutdg_trim(strsep(&raw_value, "=:"));
    if (!raw_value) {
        REFUSE(in, "expected 'key = value' or '[section]'; a comment starts with ; or #");
        return;
    }
    const char *inside = unquoted(raw_key);
    char *key = cutdg_plain_name(inside ? inside : raw_key);
    const int earlier = earlier_line(in->keys, key, in->line);
    if (!*key || strchr(key, '\n'))
        REFUSE(in, "expected 'key = value' or '[section]'");
    else if (!in->ini->count)
        REFUSE(in, "'%.80s' stands before any section; a case file starts with [case]", key);
    else if (earlier)
        REFUSE(in, "repeated key '%.80s': line %d gives it already; keep one", key, earlier);
    if (in->failed) {
        free(key);
        return;
    }
    cutdg_ini_section *section = &in->ini->sections[in->ini->count - 1];
    section->entries = grow(section->entries, section->count, sizeof *section->entries);
    cutdg_ini_entry *entry = &section->entries[section->count++];
    *entry = (cutdg_ini_entry){.key = key, .line = in->line};
    entry->value = clean_value(cutdg_trim(raw_value), &entry->inner_mark);
}

/* `head` follows the opening bracket. */
static void add_section(reader *in, char *head) {
    char *close = strchr(head, ']');
    if (!close || !ends_line(close + 1)) {
        REFUSE(in, "a section's head is '[kind]' or '[kind name]', on a line of its own");
        return;
    }
    *close = '\0';
    char *rest = cutdg_lower(cutdg_trim(head));
    const char *kind = strsep(&rest, " \t"), *name = "";
    if (rest) {
        rest = cutdg_trim(rest);
        const char *inside = unquoted(rest);
        name = inside ? inside : rest;
    }
    CUTDG_AUTOFREE char *whole = cutdg_format("%s%s%s", kind, *name ? " " : "", name);
    const int earlier = earlier_line(in->sections, whole, in->line);
    if (earlier)
        REFUSE(in, "repeated section [%.80s]: line %d opens it already; merge or rename them",
               whole, earlier);

    cutdg_ini *ini = in->ini;
    ini->sections = grow(ini->sections, ini->count, sizeof *ini->sections);
    ini->sections[ini->count++] = (cutdg_ini_section){
        .kind = cutdg_format("%s", kind), .name = cutdg_format("%s", name), .line = in->line};
    json_decref(in->keys);
    in->keys = json_object();
}

/* Whether a line opens with one word and then = or :. A comparison such as x==1 does not. */
static bool starts_entry(const char *text) {
    if (!isalpha((unsigned char)*text))
        return false;
    while (isalnum((unsigned char)*text) || *text == '-' || *text == '_' || *text == '.')
        text++;
    text += indentation(text);
    return (*text == '=' && text[1] != '=') || *text == ':';
}

/* A value runs on over lines that are indented deeper than its key, or that follow a backslash,
 * unless they are entries or sections themselves. */
static bool continues(const char *next, size_t key_indentation, const char *previous) {
    if (!next || ends_line(next))
        return false;
    const char *text = next + indentation(next);
    if (*text == '[' || starts_entry(text))
        return false;
    return indentation(next) > key_indentation || previous[strlen(previous) - 1] == '\\';
}

static char *take_line(reader *in) {
    in->lines_read++;
    return strsep(&in->next, "\n");
}

/* The buffer is as long as the whole file. */
static void read_lines(reader *in, char *buffer) {
    while (in->next && !in->failed) {
        char *line = take_line(in);
        in->line = in->lines_read;
        if (ends_line(line))
            continue;
        const size_t depth = indentation(line);
        line = cutdg_trim(line);
        if (*line == '[') {
            add_section(in, line + 1);
            continue;
        }
        char *end = stpcpy(buffer, line);
        while (continues(in->next, depth, line)) {
            line = cutdg_trim(take_line(in));
            *end++ = '\n';
            end = stpcpy(end, line);
        }
        add_entry(in, buffer);
    }
}

static cutdg_status parse_text(char *text, cutdg_ini *ini, cutdg_error *error) {
    CUTDG_AUTOFREE char *buffer = cutdg_must(malloc(strlen(text) + 1));
    reader in = {.ini = ini, .next = text, .sections = json_object(), .keys = json_object()};
    read_lines(&in, buffer);
    json_decref(in.sections);
    json_decref(in.keys);
    if (in.failed)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: %s", ini->path, in.line,
                          in.cause.message);
    return CUTDG_OK;
}

cutdg_status cutdg_ini_parse(const char *path, const char *bytes, size_t size, cutdg_ini *ini,
                             cutdg_error *error) {
    *ini = (cutdg_ini){0};
    if (size > CUTDG_MAX_FILE_BYTES)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s: over the limit of %d bytes; split the file",
                          path, CUTDG_MAX_FILE_BYTES);
    CUTDG_AUTOFREE char *text = NULL;
    cutdg_error cause;
    if (cutdg_decode(bytes, size, &text, &cause) != CUTDG_OK)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s: %s", path, cause.message);
    ini->path = cutdg_format("%s", path);
    const cutdg_status status = parse_text(text, ini, error);
    if (status != CUTDG_OK)
        cutdg_ini_free(ini);
    return status;
}

cutdg_status cutdg_ini_read(const char *path, cutdg_ini *ini, cutdg_error *error) {
    *ini = (cutdg_ini){0};
    CUTDG_AUTOFREE char *bytes = NULL;
    size_t size = 0;
    CUTDG_TRY(cutdg_file_read(path, CUTDG_MAX_FILE_BYTES, &bytes, &size, error));
    const cutdg_status status = cutdg_ini_parse(path, bytes, size, ini, error);
    const int foreign = status == CUTDG_OK ? cutdg_foreign_line(bytes, size) : 0;
    if (foreign)
        fprintf(stderr,
                "cutdg: note: %s:%d: this is not UTF-8 and is read as Latin-1, so its letters may "
                "come out wrong; save the file as UTF-8\n",
                path, foreign);
    return status;
}

void cutdg_ini_free(cutdg_ini *ini) {
    for (size_t s = 0; s < ini->count; s++) {
        cutdg_ini_section *section = &ini->sections[s];
        for (size_t e = 0; e < section->count; e++) {
            free(section->entries[e].key);
            free(section->entries[e].value);
        }
        free(section->entries);
        free(section->kind);
        free(section->name);
    }
    free(ini->sections);
    free(ini->path);
    *ini = (cutdg_ini){0};
}

const cutdg_ini_entry *cutdg_ini_find(const cutdg_ini_section *section, const char *key) {
    for (size_t e = 0; e < section->count; e++)
        if (!strcmp(section->entries[e].key, key))
            return &section->entries[e];
    return NULL;
}

cutdg_status cutdg_ini_unknown_key(const cutdg_ini *ini, const cutdg_ini_entry *entry,
                                   const char *const *known, cutdg_error *error) {
    const char *nearest = cutdg_nearest_name(entry->key, known);
    cutdg_error cause;
    if (nearest)
        cutdg_error_set(&cause, "unknown key '%.80s'; the nearest known key is '%s'", entry->key,
                        nearest);
    else
        (void)cutdg_unknown_name("key", entry->key, known, &cause);
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: %s", ini->path, entry->line, cause.message);
}
