#include "core/input/settings.h"
#include "core/input/bounds.h"
#include "core/input/encoding.h"
#include "core/input/setting_table.h"
#include "core/input/words.h"
#include "core/plugins/limiters.h"
#include "core/support/text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef char name_list[CUTDG_MAX_VARIABLES][CUTDG_MAX_NAME];

typedef struct {
    cutdg_law law;
    cutdg_system system;
    name_list conserved, variables, positive;
} named_law;

struct cutdg_settings {
    /* For each key, [text] or [text, origin]. Copies share these, so that a long value costs its
     * memory once however many runs have it. */
    json_t *values;
    const char **keys; /* NULL unless a member of a family is set */
    named_law *typed;  /* NULL unless a law was ever typed */
};

static const char *stored(const cutdg_settings *settings, const char *key, size_t part) {
    return json_string_value(json_array_get(json_object_get(settings->values, key), part));
}

static const char **list_keys(json_t *values) {
    size_t count = json_object_size(values) + 1;
    for (const cutdg_setting *row = cutdg_setting_table(); row->key; row++)
        count++;
    const char **keys = cutdg_must(calloc(count, sizeof *keys)), **next = keys;
    for (const cutdg_setting *row = cutdg_setting_table(); row->key; row++) {
        const bool family = cutdg_setting_is_family(row);
        if (!family)
            *next++ = row->key;
        for (void *at = family ? json_object_iter(values) : NULL; at;
             at = json_object_iter_next(values, at))
            if (cutdg_setting_named(json_object_iter_key(at)) == row)
                *next++ = json_object_iter_key(at);
    }
    return keys;
}

const char *const *cutdg_settings_keys(const cutdg_settings *settings) {
    static const char **of_table;
    if (!of_table)
        of_table = list_keys(NULL);
    return settings && settings->keys ? settings->keys : of_table;
}

/* Splits a list that has been read, and returns its length. */
static int take_names(const char *list, name_list storage, const char **names) {
    int count = 0;
    for (; *list; count++) {
        const int length = (int)strcspn(list, ",");
        snprintf(storage[count], CUTDG_MAX_NAME, "%.*s", length, list);
        names[count] = storage[count];
        list += length + (list[length] == ',');
    }
    return count;
}

static void name_typed_law(cutdg_settings *settings) {
    const char *conserved = cutdg_settings_text(settings, "conserved");
    const char *variables = cutdg_settings_text(settings, "variables");
    const char *flux = cutdg_settings_text(settings, "flux-function");
    if (!settings->typed && !conserved && !flux)
        return;
    named_law *typed = settings->typed ? settings->typed : cutdg_must(malloc(sizeof *typed));
    settings->typed = typed;
    *typed = (named_law){.law = {.name = "custom", .formulas = {{"u", flux}}}};
    if (!conserved)
        return;
    cutdg_system *system = &typed->system;
    typed->law.system = system;
    system->count = take_names(conserved, typed->conserved, system->conserved);
    /* A list of another length is refused when the law is checked. */
    take_names(conserved, typed->variables, system->variables);
    take_names(variables ? variables : "", typed->variables, system->variables);
    for (int c = 0; c < system->count; c++) {
        system->positive[c] = cutdg_settings_is(settings, "positive", system->variables[c]);
        system->mirrored[c] = cutdg_settings_is(settings, "mirrored", system->conserved[c]);
        typed->law.formulas[c].conserved = system->conserved[c];
        typed->law.formulas[c].flux =
            cutdg_settings_text(settings, cutdg_key_of("flux", system->conserved[c]).text);
    }
    const char *list = cutdg_settings_text(settings, "positive"),
               *positive[CUTDG_MAX_VARIABLES + 1] = {0};
    take_names(list ? list : "", typed->positive, positive);
    for (int i = 0, next = system->count; positive[i] && next < CUTDG_MAX_VARIABLES; i++)
        if (!cutdg_settings_is(settings, variables ? "variables" : "conserved", positive[i])) {
            system->variables[next] = positive[i];
            system->positive[next++] = true;
            system->derived++;
        }
}

const cutdg_law *cutdg_settings_law(const cutdg_settings *settings) {
    static const cutdg_law untyped = {.name = "custom"};
    size_t index;
    if (cutdg_settings_text(settings, "flux-function") ||
        cutdg_settings_text(settings, "conserved"))
        return &settings->typed->law;
    return cutdg_registry_find(CUTDG_LAWS, cutdg_settings_text(settings, "law"), &index, NULL) ==
                   CUTDG_OK
               ? cutdg_registry_law(index)
               : &untyped;
}

/* Takes over the reference. */
static void store(cutdg_settings *settings, const char *key, json_t *value) {
    const bool lengthens =
        !cutdg_settings_given(settings, key) && cutdg_setting_is_family(cutdg_setting_named(key));
    json_object_set_new(settings->values, key, cutdg_must(value));
    if (lengthens) {
        free(settings->keys);
        settings->keys = list_keys(settings->values);
    }
    name_typed_law(settings);
}

cutdg_settings *cutdg_settings_new(void) {
    cutdg_settings *settings = cutdg_must(calloc(1, sizeof *settings));
    settings->values = cutdg_must(json_object());
    return settings;
}

cutdg_settings *cutdg_settings_copy(const cutdg_settings *settings) {
    cutdg_settings *copy = cutdg_settings_new();
    cutdg_settings_overlay(copy, settings);
    return copy;
}

void cutdg_settings_free(cutdg_settings *settings) {
    if (!settings)
        return;
    json_decref(settings->values);
    free(settings->keys);
    free(settings->typed);
    free(settings);
}

void cutdg_settings_overlay(cutdg_settings *settings, const cutdg_settings *over) {
    if (!over)
        return;
    json_object_update(settings->values, over->values);
    if (over->keys) {
        free(settings->keys);
        settings->keys = list_keys(settings->values);
    }
    name_typed_law(settings);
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
    const char *nearest = cutdg_nearest_name(name, cutdg_settings_keys(NULL));
    free(name);
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s%sunknown key '%.80s'; %s%s'",
                      origin ? origin : "", origin ? ": " : "", key,
                      nearest ? "the nearest known key is '" : "see 'cutdg list settings",
                      nearest ? nearest : "");
}

cutdg_status cutdg_settings_set(cutdg_settings *settings, const char *key, const char *value,
                                const char *origin, cutdg_error *error) {
    char *name = cutdg_plain_name(key);
    const cutdg_setting *setting = cutdg_setting_named(name);
    const cutdg_key own = cutdg_key_of(name, NULL);
    free(name);
    if (!setting)
        return unknown_key(key, origin, error);
    if (json_object_size(settings->values) >= CUTDG_MAX_SETTINGS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is over the limit of %d settings", own.text,
                          CUTDG_MAX_SETTINGS);

    char *text = cutdg_must(strdup(value)), *canonical = NULL;
    size_t size = 0;
    FILE *out = cutdg_must(open_memstream(&canonical, &size));
    const cutdg_status status = read_value(setting, text, origin != NULL, out, error);
    fclose(out);
    if (status == CUTDG_OK)
        store(settings, own.text,
              json_pack("[o, o*]", json_string_nocheck(cutdg_must(canonical)),
                        json_string_nocheck(origin)));
    else
        locate(own.text, origin, error);
    free(canonical);
    free(text);
    return status;
}

const char *cutdg_settings_text(const cutdg_settings *settings, const char *key) {
    const char *text = stored(settings, key, 0);
    if (text && strcmp(text, "none") != 0)
        return text;
    const cutdg_setting *setting = cutdg_setting_named(key);
    return setting ? setting->fallback : NULL;
}

char *cutdg_settings_path(const cutdg_settings *settings, const char *key) {
    const char *text = cutdg_settings_text(settings, key);
    if (!text)
        return NULL;
    const char *origin = stored(settings, key, 1);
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
    return json_object_get(settings->values, key);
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
    if (status != CUTDG_OK)
        locate(key, stored(settings, key, 1), error);
    return status;
}

json_t *cutdg_settings_json(const cutdg_settings *settings) {
    json_t *object = json_object();
    for (const char *const *key = cutdg_settings_keys(settings); *key; key++)
        if (cutdg_settings_given(settings, *key)) {
            char *text = cutdg_to_utf8(stored(settings, *key, 0));
            json_object_set_new(object, *key, json_string(text));
            free(text);
        }
    return object;
}

char *cutdg_settings_flags(const cutdg_settings *settings) {
    char *flags = NULL;
    size_t size = 0;
    FILE *out = cutdg_must(open_memstream(&flags, &size));
    for (const char *const *key = cutdg_settings_keys(settings); *key; key++)
        if (cutdg_settings_given(settings, *key)) {
            char *path = cutdg_setting_named(*key)->read == cutdg_read_path
                             ? cutdg_settings_path(settings, *key)
                             : NULL;
            const char *text = path ? path : stored(settings, *key, 0);
            char *quoted = cutdg_shell_quote(text);
            /* A value that starts like a flag has to be joined to its own. */
            const char joint = strncmp(text, "--", 2) != 0 ? ' ' : '=';
            fprintf(out, "%s--%s%c%s", ftell(out) ? " " : "", *key, joint, quoted);
            free(path);
            free(quoted);
        }
    fclose(out);
    return cutdg_must(flags);
}
