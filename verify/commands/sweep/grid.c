#include "commands/sweep/grid.h"
#include "core/formulas/formula.h"
#include "core/input/settings.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An axis while it is read. */
typedef struct {
    char *name;
    json_t *values, *seen;
    size_t room; /* how many values the limit on points leaves it */
    cutdg_settings *trial;
} draft;

static cutdg_status check_room(const draft *axis, double more, cutdg_error *error) {
    if ((double)json_array_size(axis->values) + more > (double)axis->room)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a sweep has at most %d points; use shorter lists, or several sweeps",
                          CUTDG_MAX_SWEEP_POINTS);
    return CUTDG_OK;
}

static cutdg_status add_value(draft *axis, const char *value, cutdg_error *error) {
    CUTDG_TRY(check_room(axis, 1, error));
    CUTDG_TRY(cutdg_settings_set(axis->trial, axis->name, value, NULL, error));
    /* The table holds the settings' own spelling, so that 1D-2 is a number to its readers. */
    const char *spelt = cutdg_settings_text(axis->trial, axis->name);
    value = spelt ? spelt : "none";
    if (json_object_get(axis->seen, value))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s comes twice", value);
    if (json_object_set_new(axis->seen, value, json_true()) != 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "a value is not UTF-8 text");
    json_array_append_new(axis->values, json_string(value));
    return CUTDG_OK;
}

/* Twelve digits hide the last bits of pow, so that machines agree on the grid, and 40 is 40. */
static cutdg_status add_spaced(draft *axis, double value, cutdg_error *error) {
    const bool whole = strcmp(axis->name, "cells") == 0 || strcmp(axis->name, "steps") == 0;
    char text[32];
    snprintf(text, sizeof text, "%.12g", whole ? round(value) : value);
    const bool rounded_alike = whole && json_object_get(axis->seen, text);
    return rounded_alike ? CUTDG_OK : add_value(axis, text, error);
}

/* Reads "FROM:TO:COUNT". */
static cutdg_status read_spacing(const char *item, double numbers[3], cutdg_error *error) {
    const char *rest = item + strlen("log:");
    for (int i = 0; i < 3; i++) {
        const size_t length = strcspn(rest, ":");
        if ((rest[length] == ':') != (i < 2))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "'%s' is not of the form %.4sFROM:TO:COUNT",
                              item, item);
        CUTDG_AUTOFREE char *part = cutdg_must(strndup(rest, length));
        CUTDG_TRY(cutdg_formula_constant(part, &numbers[i], error));
        rest += length + 1;
    }
    if (numbers[2] < 1 || numbers[2] != floor(numbers[2]))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the count in '%s' must be a whole number of at least 1", item);
    return CUTDG_OK;
}

static cutdg_status add_spacing(draft *axis, const char *item, bool logarithmic,
                                cutdg_error *error) {
    double numbers[3];
    CUTDG_TRY(read_spacing(item, numbers, error));
    const double from = numbers[0], to = numbers[1];
    if (logarithmic && !(from > 0 && to > 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "both ends of '%s' must be positive", item);
    CUTDG_TRY(check_room(axis, numbers[2], error));
    const int count = (int)numbers[2];
    for (int i = 0; i < count; i++) {
        const double s = i ? (double)i / (count - 1) : 0;
        const double value = logarithmic ? pow(from, 1 - s) * pow(to, s) : (1 - s) * from + s * to;
        const bool cancelled = from * to < 0 && fabs(value) < 1e-14 * fabs(to - from);
        CUTDG_TRY(add_spaced(axis, cancelled ? 0 : value, error));
    }
    return CUTDG_OK;
}

static cutdg_status add_range(draft *axis, const char *item, cutdg_error *error) {
    char *dots, *end = NULL;
    const long long first = strtoll(item, &dots, 10);
    const long long last = strncmp(dots, "..", 2) == 0 ? strtoll(dots + 2, &end, 10) : 0;
    if (dots == item || !end || end == dots + 2 || *end)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "'%s' is not a range of whole numbers such as 1..20; for other numbers "
                          "use lin:FROM:TO:COUNT",
                          item);
    if (last < first)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the range %s is empty", item);
    CUTDG_TRY(check_room(axis, (double)last - (double)first + 1, error));
    for (long long step = 0; step <= last - first; step++) {
        char text[32];
        snprintf(text, sizeof text, "%lld", first + step);
        CUTDG_TRY(add_value(axis, text, error));
    }
    return CUTDG_OK;
}

static cutdg_status add_item(draft *axis, const char *item, cutdg_error *error) {
    if (!item[0])
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "a value is empty");
    if (strncmp(item, "log:", 4) == 0 || strncmp(item, "lin:", 4) == 0)
        return add_spacing(axis, item, item[1] == 'o', error);
    const bool range = strstr(item, "..") && !strchr(item, '/'); /* ../mine.c is a plug-in */
    return range ? add_range(axis, item, error) : add_value(axis, item, error);
}

/* The length up to the first separator outside brackets. A formula's || separates nothing. */
static size_t item_length(const char *list, char separator) {
    size_t length = 0;
    for (int depth = 0; list[length]; length++) {
        depth += (list[length] == '(') - (list[length] == ')');
        if (strncmp(list + length, "||", 2) == 0)
            length++;
        else if (list[length] == separator && depth <= 0)
            break;
    }
    return length;
}

static cutdg_status add_list(draft *axis, const char *list, cutdg_error *error) {
    const char separator = list[item_length(list, '|')] ? '|' : ',';
    for (;; list++) {
        const size_t length = item_length(list, separator);
        CUTDG_AUTOFREE char *item = cutdg_must(strndup(list, length));
        const cutdg_status status = add_item(axis, cutdg_trim(item), error);
        list += length;
        if (status != CUTDG_OK || !*list)
            return status;
    }
}

cutdg_status cutdg_grid_add(json_t *axes, const char *description, cutdg_error *error) {
    const char *equals = strchr(description, '=');
    if (!equals)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--vary takes SETTING=LIST, such as degree=0,1,2, not '%s'", description);
    const size_t points = cutdg_grid_size(axes);
    CUTDG_AUTOFREE char *typed = cutdg_must(strndup(description, (size_t)(equals - description)));
    draft axis = {.name = cutdg_plain_name(typed),
                  .values = json_array(),
                  .seen = json_object(),
                  .room = points ? CUTDG_MAX_SWEEP_POINTS / points : 0,
                  .trial = cutdg_settings_new()};
    cutdg_error cause;
    const cutdg_status status =
        cutdg_grid_find(axes, axis.name)
            ? CUTDG_FAIL(&cause, CUTDG_BAD_INPUT, "it is varied twice; give one list")
            : add_list(&axis, equals + 1, &cause);
    if (status == CUTDG_OK)
        json_array_append_new(axes, json_pack("{ss sO}", "name", axis.name, "values", axis.values));
    else
        cutdg_error_set(error, "--vary %.100s: %s", description, cause.message);
    cutdg_settings_free(axis.trial);
    json_decref(axis.seen);
    json_decref(axis.values);
    free(axis.name);
    return status;
}

static const json_t *values_of(const json_t *axes, size_t axis) {
    return json_object_get(json_array_get(axes, axis), "values");
}

size_t cutdg_grid_size(const json_t *axes) {
    size_t points = json_is_array(axes) ? 1 : 0;
    for (size_t axis = 0; axis < json_array_size(axes); axis++) {
        const json_t *values = values_of(axes, axis);
        points *= json_array_size(values);
        if (!cutdg_grid_name(axes, axis) || points > CUTDG_MAX_SWEEP_POINTS)
            return 0;
        CUTDG_EACH_ITEM (value, values)
            if (!json_is_string(value))
                return 0;
    }
    return points;
}

const char *cutdg_grid_name(const json_t *axes, size_t axis) {
    return json_string_value(json_object_get(json_array_get(axes, axis), "name"));
}

static size_t stride_of(const json_t *axes, size_t axis) {
    size_t stride = 1;
    for (size_t faster = axis + 1; faster < json_array_size(axes); faster++)
        stride *= json_array_size(values_of(axes, faster));
    return stride;
}

static size_t index_on(const json_t *axes, size_t axis, size_t point) {
    return point / stride_of(axes, axis) % json_array_size(values_of(axes, axis));
}

const char *cutdg_grid_value(const json_t *axes, size_t axis, size_t point) {
    return json_string_value(json_array_get(values_of(axes, axis), index_on(axes, axis, point)));
}

size_t cutdg_grid_rewind(const json_t *axes, size_t axis, size_t point) {
    return point - index_on(axes, axis, point) * stride_of(axes, axis);
}

const json_t *cutdg_grid_find(const json_t *axes, const char *setting) {
    for (size_t axis = 0; axis < json_array_size(axes); axis++)
        if (strcmp(cutdg_grid_name(axes, axis), setting) == 0)
            return values_of(axes, axis);
    return NULL;
}
