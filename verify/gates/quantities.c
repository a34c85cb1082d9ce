#include "gates/quantities.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "gates/plan.h"
#include <math.h>
#include <string.h>

#define LONGEST_TEXT 32 /* anything longer is prose, with figures rounded into it */
#define DEEPEST 8

/* `held` counts the properties that the lab tests, and so rises when the lab learns another. */
bool cutdg_quantity_left_out(const char *path) {
    static const char *const keys[] = {
        "seconds",           "timing",      "kernel",      "threads", "profile",
        "history",           "troubled",    "eigenvalues", "mesh",    "ranking",
        "properties",        "search",      "samples",     "message", "conclusion",
        "warnings",          "held",        "signs",       "file",    "linf_two_sided",
        "overshoot_sampled", "digits_lost", "audit",       NULL};
    const char *key = strrchr(path, '.') ? strrchr(path, '.') + 1 : path;
    return cutdg_among(key, keys) || cutdg_ends_with(key, "_seconds");
}

static void flatten(json_t *value, const char *path, int depth, json_t *quantities) {
    if (json_is_number(value) || json_is_boolean(value) ||
        (json_is_string(value) && json_string_length(value) <= LONGEST_TEXT))
        json_object_set(quantities, path, value);
    if (depth == DEEPEST)
        return;
    CUTDG_EACH_MEMBER (key, child, value) {
        CUTDG_AUTOFREE char *longer = cutdg_format("%s%s%s", path, depth ? "." : "", key);
        if (!cutdg_quantity_left_out(key))
            flatten(child, longer, depth + 1, quantities);
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        CUTDG_AUTOFREE char *longer = cutdg_format("%s.%zu", path, i);
        flatten(json_array_get(value, i), longer, depth + 1, quantities);
    }
}

json_t *cutdg_quantities(const json_t *result) {
    json_t *quantities = cutdg_must(json_object());
    const char *status = cutdg_result_outcome(result);
    cutdg_put_text(quantities, "status", status);
    /* What grows without bound grows from round-off. */
    if (strcmp(status, "ok") == 0)
        flatten((json_t *)result, "", 0, quantities);
    return quantities;
}

bool cutdg_path_names(const char *path, const char *word) {
    CUTDG_AUTOFREE char *copy = cutdg_format("%s", path);
    char *rest = copy;
    bool found = false;
    while (rest && !found)
        found = strcmp(strsep(&rest, "."), word) == 0;
    return found;
}

double cutdg_quantity_unit(const json_t *result, const char *path) {
    static const char *const sized[] = {"error",     "floor", "mass",  "tv",     "means",
                                        "overshoot", "data",  "scale", "points", "initial",
                                        "final",     "drift", "min",   "max",    NULL};
    CUTDG_AUTOFREE char *copy = cutdg_format("%s", path);
    char *rest = copy;
    double size = 0, length = 1;
    for (const json_t *group = result; rest && group && size == 0;) {
        const char *word = strsep(&rest, ".");
        if (json_object_get(group, "h"))
            length = cutdg_number_at(group, "h") * cutdg_number_at(group, "cells");
        if (cutdg_among(word, sized))
            size = cutdg_number_at(group, "scale");
        group = cutdg_json_path(group, word);
    }
    if (cutdg_path_names(path, "mass") || cutdg_path_names(path, "l1"))
        size *= length;
    else if (cutdg_path_names(path, "l2"))
        size *= sqrt(length);
    return isnormal(size) ? pow(1000, round(log10(fabs(size)) / 3)) : 1;
}

double cutdg_quantity_distance(const json_t *a, const json_t *b) {
    if (json_is_number(a) && json_is_number(b))
        return fabs(json_number_value(a) - json_number_value(b));
    return json_equal(a, b) ? 0 : INFINITY;
}

static json_t *older_form(const json_t *result, const char *path, const char *word,
                          const char *ending) {
    const char *found = strstr(path, word);
    if (!found)
        return NULL;
    const int length = (int)(found + strlen(word) - path);
    CUTDG_AUTOFREE char *other = cutdg_format("%.*s%s%s", length, path, ending, path + length);
    return cutdg_json_path(result, other);
}

json_t *cutdg_quantity_like(const json_t *result, const char *path, json_t *present,
                            const json_t *recorded) {
    json_t *older = older_form(result, path, "linf", "_two_sided");
    older = older ? older : older_form(result, path, "overshoot", "_sampled");
    return older && cutdg_quantity_distance(recorded, older) <
                        cutdg_quantity_distance(recorded, present)
               ? older
               : present;
}
