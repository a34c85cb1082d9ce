#include "core/input/settings.h"
#include "core/input/encoding.h"
#include "core/input/setting_table.h"
#include "core/input/words.h"
#include "core/plugins/limiters.h"
#include "core/support/text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* There is one of these for each row of the table; a cutdg_settings pointer is to the first. Copies
 * share the strings, so that a long value costs its memory once however many runs have it. */
struct cutdg_settings {
    json_t *text, *origin;
};

static int row_of(const char *key) {
    return cutdg_name_index(key, cutdg_settings_keys());
}

/* Takes over both references. */
static void store(cutdg_settings *slot, json_t *text, json_t *origin) {
    json_decref(slot->text);
    json_decref(slot->origin);
    *slot = (cutdg_settings){text, origin};
}

cutdg_settings *cutdg_settings_new(void) {
    return cutdg_must(calloc(cutdg_setting_count, sizeof(cutdg_settings)));
}

cutdg_settings *cutdg_settings_copy(const cutdg_settings *settings) {
    cutdg_settings *copy = cutdg_settings_new();
    cutdg_settings_overlay(copy, settings);
    return copy;
}

void cutdg_settings_free(cutdg_settings *settings) {
    for (size_t i = 0; settings && i < cutdg_setting_count; i++)
        store(&settings[i], NULL, NULL);
    free(settings);
}

void cutdg_settings_overlay(cutdg_settings *settings, const cutdg_settings *over) {
    for (size_t i = 0; over && i < cutdg_setting_count; i++)
        if (over[i].text)
            store(&settings[i], json_incref(over[i].text), json_incref(over[i].origin));
}

static void locate(const char *key, const char *origin, cutdg_error *error) {
    if (error)
        cutdg_error_set(error, "%s%s%s: %s", origin ? origin : "", origin ? ": " : "", key,
                        error->message);
}

/* No setting but a path holds a ; or #, so here they start a comment even with no space before
 * them. */
static cutdg_status drop_comment(char *text, cutdg_error *error) {
    char *mark = text + strcspn(text, ";#");
    if (*mark == ';' && isdigit((unsigned char)mark[1 + strspn(mark + 1, " +-.")]))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "'%.80s': a semicolon starts a comment. Put commas between numbers, "
                          "points within them, and a space before a comment",
                          text);
    *mark = '\0';
    return CUTDG_OK;
}

static cutdg_status read_value(const cutdg_setting *setting, char *text, bool from_file, FILE *out,
                               cutdg_error *error) {
    if (from_file && setting->read != cutdg_read_path)
        CUTDG_TRY(drop_comment(text, error));
    text = cutdg_trim(text);
    if (!*text)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the value is missing; give %s%s", setting->value,
                          setting->fallback ? "" : ", or none");
    if (!setting->fallback && !strcasecmp(text, "none")) {
        fputs("none", out);
        return CUTDG_OK;
    }
    const bool loads = setting->read == cutdg_read_limiter || setting->read == cutdg_read_indicator;
    if (from_file && loads && cutdg_limiters_name_plugin(text))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a case file may not name a plug-in, because loading one runs its code; "
                          "give it on the command line with --%s",
                          setting->key);
    return setting->read(setting, text, out, error);
}

static cutdg_status unknown_key(const char *key, const char *origin, cutdg_error *error) {
    char *name = cutdg_plain_name(key);
    const char *nearest = cutdg_nearest_name(name, cutdg_settings_keys());
    free(name);
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s%sunknown key '%.80s'; %s%s'",
                      origin ? origin : "", origin ? ": " : "", key,
                      nearest ? "the nearest known key is '" : "see 'cutdg list settings",
                      nearest ? nearest : "");
}

cutdg_status cutdg_settings_set(cutdg_settings *settings, const char *key, const char *value,
                                const char *origin, cutdg_error *error) {
    char *name = cutdg_plain_name(key);
    const int row = row_of(name);
    free(name);
    if (row < 0)
        return unknown_key(key, origin, error);

    const cutdg_setting *setting = &cutdg_setting_table[row];
    char *text = cutdg_must(strdup(value)), *canonical = NULL;
    size_t size = 0;
    FILE *out = cutdg_must(open_memstream(&canonical, &size));
    const cutdg_status status = read_value(setting, text, origin != NULL, out, error);
    fclose(out);
    if (status == CUTDG_OK)
        store(&settings[row], json_string_nocheck(cutdg_must(canonical)),
              json_string_nocheck(origin));
    else
        locate(setting->key, origin, error);
    free(canonical);
    free(text);
    return status;
}

const char *cutdg_settings_text(const cutdg_settings *settings, const char *key) {
    const int row = row_of(key);
    if (row < 0)
        return NULL;
    const char *text = json_string_value(settings[row].text);
    return text && strcmp(text, "none") != 0 ? text : cutdg_setting_table[row].fallback;
}

char *cutdg_settings_path(const cutdg_settings *settings, const char *key) {
    const char *text = cutdg_settings_text(settings, key);
    if (!text)
        return NULL;
    const char *origin = json_string_value(settings[row_of(key)].origin);
    const char *slash = origin && *text != '/' ? strrchr(origin, '/') : NULL;
    return cutdg_format("%.*s%s", slash ? (int)(slash + 1 - origin) : 0, slash ? origin : "", text);
}

double cutdg_settings_number(const cutdg_settings *settings, const char *key) {
    const char *text = cutdg_settings_text(settings, key);
    if (!text)
        return NAN;
    char *end = NULL;
    const double value = strtod(text, &end);
    return *end ? NAN : value;
}

double *cutdg_settings_numbers(const cutdg_settings *settings, const char *key, size_t *count) {
    const char *text = cutdg_settings_text(settings, key);
    *count = 0;
    if (!text)
        return NULL;
    double *numbers = cutdg_must(calloc(strlen(text) / 2 + 1, sizeof *numbers));
    for (char *end = NULL; *text; text = *end ? end + 1 : end) {
        const double value = strtod(text, &end);
        if (end == text)
            break;
        numbers[(*count)++] = value;
    }
    return numbers;
}

bool cutdg_settings_given(const cutdg_settings *settings, const char *key) {
    const int row = row_of(key);
    return row >= 0 && settings[row].text;
}

bool cutdg_settings_is(const cutdg_settings *settings, const char *key, const char *word) {
    for (const char *item = cutdg_settings_text(settings, key); item && *item;) {
        const size_t length = strcspn(item, ",");
        if (length == strlen(word) && !strncmp(item, word, length))
            return true;
        item += length + (item[length] == ',');
    }
    return false;
}

cutdg_status cutdg_settings_blame(const cutdg_settings *settings, const char *key,
                                  cutdg_status status, cutdg_error *error) {
    const int row = row_of(key);
    if (status != CUTDG_OK)
        locate(key, row < 0 ? NULL : json_string_value(settings[row].origin), error);
    return status;
}

json_t *cutdg_settings_json(const cutdg_settings *settings) {
    json_t *object = json_object();
    for (size_t i = 0; i < cutdg_setting_count; i++)
        if (settings[i].text) {
            char *text = cutdg_to_utf8(json_string_value(settings[i].text));
            json_object_set_new(object, cutdg_setting_table[i].key, json_string(text));
            free(text);
        }
    return object;
}

char *cutdg_settings_flags(const cutdg_settings *settings) {
    char *flags = NULL;
    size_t size = 0;
    FILE *out = cutdg_must(open_memstream(&flags, &size));
    for (size_t i = 0; i < cutdg_setting_count; i++)
        if (settings[i].text) {
            const cutdg_setting *setting = &cutdg_setting_table[i];
            char *path = setting->read == cutdg_read_path
                             ? cutdg_settings_path(settings, setting->key)
                             : NULL;
            const char *text = path ? path : json_string_value(settings[i].text);
            char *quoted = cutdg_shell_quote(text);
            /* A value that starts like a flag has to be joined to its own. */
            const char joint = strncmp(text, "--", 2) != 0 ? ' ' : '=';
            fprintf(out, "%s--%s%c%s", ftell(out) ? " " : "", setting->key, joint, quoted);
            free(path);
            free(quoted);
        }
    fclose(out);
    return cutdg_must(flags);
}
