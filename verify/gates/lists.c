#include "gates/lists.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <string.h>

static const char *const axis_keys[CUTDG_MAX_AXES] = {CUTDG_AXIS_KEYS};

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\n';
}

static void append_trimmed(json_t *items, const char *start, const char *end) {
    while (start < end && is_blank(*start))
        start++;
    while (end > start && is_blank(end[-1]))
        end--;
    json_array_append_new(items, cutdg_must(json_stringn_nocheck(start, (size_t)(end - start))));
}

json_t *cutdg_list_split(const char *text) {
    json_t *items = cutdg_must(json_array());
    const char *start = text, *c = text;
    for (; *c; c++)
        if (*c == '|' && c > text && is_blank(c[-1]) && is_blank(c[1])) {
            append_trimmed(items, start, c);
            start = c + 1;
        }
    append_trimmed(items, start, c);
    return items;
}

json_t *cutdg_section_lists(const cutdg_ini_section *section) {
    json_t *lists = cutdg_must(json_array());
    for (size_t i = 0; i < section->count; i++)
        json_array_append_new(lists, cutdg_list_split(section->entries[i].value));
    return lists;
}

bool cutdg_list_pick(const json_t *items, size_t index, size_t count, const char **item) {
    const size_t length = json_array_size(items);
    if (length != 1 && length != count)
        return false;
    *item = json_string_value(json_array_get(items, length == 1 ? 0 : index));
    if (strcmp(*item, "-") == 0)
        *item = NULL;
    return true;
}

int cutdg_axis_of(const char *key) {
    for (int axis = 0; axis < CUTDG_MAX_AXES; axis++)
        if (strcmp(key, axis_keys[axis]) == 0)
            return axis;
    return -1;
}

/* Ids appear in globs, operands and placeholders, so they cannot hold the signs of those. */
static cutdg_status allow_in_id(const cutdg_ini *ini, int line, const char *text,
                                cutdg_error *error) {
    if (*text && !strpbrk(text, " \t|:*?[]{}\\"))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "%s:%d: '%s' cannot be a name or label: use letters, digits, '.', '+', '-' "
                      "and '_', and separate labels by ' | ' with its spaces",
                      ini->path, line, text);
}

/* A section with its values split: lists[i] belongs to entry i, and labels[] point among them. */
typedef struct {
    const cutdg_ini *ini;
    const cutdg_ini_section *section;
    json_t *lists;
    const json_t *labels[CUTDG_MAX_AXES];
    size_t combinations;
} expansion;

static cutdg_status find_labels(expansion *split, cutdg_error *error) {
    split->combinations = 1;
    for (size_t i = 0; i < split->section->count; i++) {
        const cutdg_ini_entry *entry = &split->section->entries[i];
        const int axis = cutdg_axis_of(entry->key);
        if (axis < 0)
            continue;
        const json_t *labels = split->labels[axis] = json_array_get(split->lists, i);
        CUTDG_EACH_TEXT (label, labels)
            CUTDG_TRY(allow_in_id(split->ini, entry->line, label, error));
        split->combinations *= json_array_size(labels);
        if (split->combinations > CUTDG_MAX_VARIANTS)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%s:%d: the labels make more than %d combinations; use cutdg sweep "
                              "for a study of this size",
                              split->ini->path, entry->line, CUTDG_MAX_VARIANTS);
    }
    return CUTDG_OK;
}

static cutdg_status pick_values(const expansion *split, const size_t *position, json_t *values,
                                cutdg_error *error) {
    int axis = 0;
    for (size_t i = 0; i < split->section->count; i++) {
        const cutdg_ini_entry *entry = &split->section->entries[i];
        if (cutdg_axis_of(entry->key) >= 0) {
            axis = cutdg_axis_of(entry->key);
            continue;
        }
        const json_t *items = json_array_get(split->lists, i);
        const size_t labels = json_array_size(split->labels[axis]);
        const char *item;
        if (!cutdg_list_pick(items, position[axis], labels, &item))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%s:%d: %s has %zu items, but %s above it has %zu labels",
                              split->ini->path, entry->line, entry->key, json_array_size(items),
                              axis_keys[axis], labels);
        if (item)
            cutdg_put_text(values, entry->key, item);
    }
    return CUTDG_OK;
}

static cutdg_status append_variant(const expansion *split, size_t combination, json_t *variants,
                                   cutdg_error *error) {
    json_t *variant = cutdg_must(json_pack("{s[]s{}}", "labels", "values"));
    json_array_append_new(variants, variant);
    size_t position[CUTDG_MAX_AXES] = {0}, stride = split->combinations;
    cutdg_put_text(variant, "id", split->section->name);
    for (int axis = 0; axis < CUTDG_MAX_AXES; axis++) {
        const size_t count = json_array_size(split->labels[axis]);
        if (count == 0)
            continue;
        stride /= count;
        position[axis] = combination / stride % count;
        json_t *label = json_array_get(split->labels[axis], position[axis]);
        json_array_append(json_object_get(variant, "labels"), label);
        cutdg_put(variant, "id", "%s.%s", cutdg_get_text(variant, "id"), json_string_value(label));
    }
    return pick_values(split, position, json_object_get(variant, "values"), error);
}

cutdg_status cutdg_section_expand(const cutdg_ini *ini, const cutdg_ini_section *section,
                                  json_t **variants, cutdg_error *error) {
    *variants = NULL;
    CUTDG_TRY(allow_in_id(ini, section->line, section->name, error));
    json_auto_t *lists = cutdg_section_lists(section);
    expansion split = {.ini = ini, .section = section, .lists = lists};
    json_auto_t *all = cutdg_must(json_array());
    CUTDG_TRY(find_labels(&split, error));
    for (size_t i = 0; i < split.combinations; i++)
        CUTDG_TRY(append_variant(&split, i, all, error));
    *variants = json_incref(all);
    return CUTDG_OK;
}

cutdg_status cutdg_section_allow(const cutdg_ini *ini, const cutdg_ini_section *section,
                                 const char *const *known, cutdg_error *error) {
    for (size_t i = 0; i < section->count; i++)
        if (!cutdg_among(section->entries[i].key, known))
            return cutdg_ini_unknown_key(ini, &section->entries[i], known, error);
    return CUTDG_OK;
}
