#include "gates/expression.h"
#include "core/formulas/formula.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "gates/lists.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MAX_VARIABLES 64

static const cutdg_settings *settings_of(const cutdg_scope *scope) {
    return scope->run ? scope->run->settings : scope->plan->source.settings;
}

static const char *placeholder(const cutdg_scope *scope, const char *name) {
    if (strcmp(name, "value") == 0)
        return scope->value;
    if (cutdg_setting_named(name))
        return cutdg_settings_text(settings_of(scope), name);
    if (!scope->run)
        return NULL;
    if (cutdg_axis_of(name) >= 0)
        return json_string_value(json_array_get(scope->run->labels, (size_t)cutdg_axis_of(name)));
    return strcmp(name, "run") == 0 ? scope->run->id : NULL;
}

char *cutdg_expression_fill(const cutdg_scope *scope, const char *text) {
    char *filled;
    size_t size;
    FILE *stream = cutdg_must(open_memstream(&filled, &size));
    while (*text) {
        char name[32], closing;
        const bool braced = *text == '{' &&
                            sscanf(text, "{%31[a-zA-Z0-9_-]%c", name, &closing) == 2 &&
                            closing == '}';
        CUTDG_AUTOFREE char *plain = braced ? cutdg_plain_name(name) : NULL;
        const char *meaning = plain ? placeholder(scope, plain) : NULL;
        if (meaning) {
            fputs(meaning, stream);
            text += strlen(name) + 2;
        } else {
            fputc(*text++, stream);
        }
    }
    fclose(stream);
    return cutdg_must(filled);
}

static bool is_path(const char *text) {
    for (const char *c = text; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("._-", *c))
            return false;
    return isalpha((unsigned char)*text);
}

bool cutdg_expression_needs_run(const char *value) {
    if (!strchr(value, '[') || strchr(value, '{'))
        return true;
    for (const char *open = strchr(value, '['); open; open = strchr(open + 1, '['))
        if (open[strcspn(open, ":]")] != ':')
            return true;
    return false;
}

/* The item that one step of a path names, in any letter case and with - for _. If an object has no
 * such key, `nearest` is set to the most similar one. */
static json_t *child_of(json_t *parent, const char *step, const char **nearest) {
    json_t *child = cutdg_json_path(parent, step);
    if (child)
        return child;
    CUTDG_AUTOFREE char *wanted = cutdg_plain_name(step);
    child = json_is_array(parent) ? cutdg_json_path(parent, wanted) : NULL;
    CUTDG_AUTOFREE const char **keys =
        cutdg_must(calloc(json_object_size(parent) + 1, sizeof *keys));
    size_t count = 0;
    CUTDG_EACH_MEMBER (key, value, parent) {
        CUTDG_AUTOFREE char *plain = cutdg_plain_name(keys[count++] = key);
        if (strcmp(plain, wanted) == 0)
            child = value;
    }
    if (!child && count)
        *nearest = cutdg_nearest_name(wanted, keys);
    return child;
}

/* Appends what a path leads to, where * stands for every item. Returns false if any is missing. */
static bool gather(json_t *root, const char *path, json_t *found, const char **nearest) {
    if (!root || !*path)
        return root && json_array_append(found, root) == 0;
    const size_t length = strcspn(path, ".");
    const char *rest = path + length + (path[length] == '.');
    if (length != 1 || *path != '*') {
        CUTDG_AUTOFREE char *step = cutdg_must(strndup(path, length));
        return gather(child_of(root, step, nearest), rest, found, nearest);
    }
    bool complete = json_array_size(root) + json_object_size(root) > 0;
    CUTDG_EACH_MEMBER (key, child, root)
        complete &= gather(child, rest, found, nearest);
    CUTDG_EACH_ITEM (child, root)
        complete &= gather(child, rest, found, nearest);
    return complete;
}

static cutdg_status read_run(const cutdg_scope *scope, const cutdg_run *run, const char *path,
                             json_t *found, cutdg_error *error) {
    if (!run)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "[%s] needs a run: add the key run", path);
    cutdg_run_use *use = &scope->shared->uses[run - scope->plan->runs];
    use->read = true;
    const char *status = cutdg_result_outcome(run->result);
    if (strcmp(status, "error") == 0)
        return CUTDG_FAIL(error, CUTDG_FAILED, "[%s] gave no result", run->id);
    if (strcmp(status, "ok") != 0 && !use->status_checked)
        return CUTDG_FAIL(error, CUTDG_FAILED, "[%s] has the status %s", run->id, status);
    const char *nearest = NULL;
    if (gather(run->result, path, found, &nearest))
        return CUTDG_OK;
    cutdg_error_set(error, "the result of [%s] has no %s", run->id, path);
    if (nearest)
        cutdg_error_set(error, "%s; the nearest key there is '%s'", error->message, nearest);
    return CUTDG_FAILED;
}

/* `operand` is PATH or GLOB:PATH, and is cut up in place. */
static cutdg_status read_operand(const cutdg_scope *scope, char *operand, json_t *found,
                                 cutdg_error *error) {
    char *colon = strchr(operand, ':');
    if (!colon)
        return read_run(scope, scope->run, cutdg_trim(operand), found, error);
    *colon = '\0';
    const char *glob = cutdg_trim(operand), *path = cutdg_trim(colon + 1);
    json_auto_t *runs = cutdg_runs_matching(&scope->shared->finder, glob);
    if (json_array_size(runs) == 0)
        return CUTDG_FAIL(error, CUTDG_FAILED, "no run matches '%s'", glob);
    CUTDG_EACH_ITEM (run, runs)
        CUTDG_TRY(read_run(scope, &scope->plan->runs[json_integer_value(run)], path, found, error));
    return CUTDG_OK;
}

typedef double (*reduction)(double, double);

static cutdg_status reduce(const json_t *found, reduction pick, const char *operand, double *number,
                           cutdg_error *error) {
    if (!pick && json_array_size(found) > 1)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "[%s] is %zu values: write max[...] or min[...]",
                          operand, json_array_size(found));
    for (size_t i = 0; i < json_array_size(found); i++) {
        /* fmax and fmin would drop a NaN. */
        const double item = cutdg_json_to_number(json_array_get(found, i));
        if (isnan(item))
            return CUTDG_FAIL(error, CUTDG_FAILED, "%s is not a number", operand);
        *number = i && pick ? pick(*number, item) : item;
    }
    return CUTDG_OK;
}

/* The number that an operand comes to, or [status, message]. */
static json_t *work_out(const cutdg_scope *scope, const char *operand, reduction pick) {
    CUTDG_AUTOFREE char *parts = cutdg_format("%s", operand);
    json_auto_t *found = cutdg_must(json_array());
    cutdg_error why;
    double number = 0;
    cutdg_status status = read_operand(scope, parts, found, &why);
    if (status == CUTDG_OK)
        status = reduce(found, pick, operand, &number, &why);
    return status == CUTDG_OK ? json_real(number)
                              : json_pack("[io]", status, cutdg_json_text(why.message));
}

static cutdg_status operand_value(const cutdg_scope *scope, const char *operand, reduction pick,
                                  double *number, cutdg_error *error) {
    const char *prefix = pick == fmax ? "max" : pick ? "min" : "";
    CUTDG_AUTOFREE char *key = cutdg_format("%s[%s", prefix, operand);
    json_t *known = json_incref(json_object_get(scope->shared->operands, key));
    json_auto_t *outcome = known ? known : work_out(scope, operand, pick);
    if (strchr(operand, ':'))
        json_object_set(scope->shared->operands, key, outcome);
    const cutdg_status status = (cutdg_status)json_integer_value(json_array_get(outcome, 0));
    *number = json_number_value(outcome);
    if (status != CUTDG_OK)
        cutdg_error_set(error, "%s", cutdg_get_text(outcome, "1"));
    return status;
}

typedef struct {
    char names[MAX_VARIABLES][32];
    const char *list[MAX_VARIABLES + 1];
    double values[MAX_VARIABLES];
    size_t count;
} variables;

static cutdg_status bind_operand(const cutdg_scope *scope, const char *start, size_t length,
                                 reduction pick, variables *bound, cutdg_error *error) {
    const size_t slot = bound->count;
    if (slot == MAX_VARIABLES)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the formula has too many operands");
    snprintf(bound->names[slot], sizeof bound->names[slot], "result%zu", bound->count++);
    bound->list[slot] = bound->names[slot];

    CUTDG_AUTOFREE char *operand = cutdg_must(strndup(start, length));
    return operand_value(scope, operand, pick, &bound->values[slot], error);
}

/* Copies a formula to `stream` with a variable in place of each operand. */
static cutdg_status bind_operands(const cutdg_scope *scope, const char *text, FILE *stream,
                                  variables *bound, cutdg_error *error) {
    while (*text) {
        const reduction pick = strncasecmp(text, "max[", 4) == 0   ? fmax
                               : strncasecmp(text, "min[", 4) == 0 ? fmin
                                                                   : NULL;
        if (!pick && *text != '[') {
            fputc(*text++, stream);
            continue;
        }
        const char *start = strchr(text, '[') + 1, *end = strchr(start, ']');
        if (!end)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "no ] closes '%s'", text);
        CUTDG_TRY(bind_operand(scope, start, (size_t)(end - start), pick, bound, error));
        fprintf(stream, "(%s)", bound->names[bound->count - 1]);
        text = end + 1;
    }
    return CUTDG_OK;
}

static void bind_settings(const cutdg_scope *scope, const char *text, variables *bound) {
    for (const char *const *key = cutdg_settings_keys(settings_of(scope));
         *key && bound->count < MAX_VARIABLES; key++) {
        char *name = bound->names[bound->count];
        snprintf(name, sizeof bound->names[0], "%s", *key);
        for (char *dash = strchr(name, '-'); dash; dash = strchr(dash, '-'))
            *dash = '_';
        const double value =
            strcasestr(text, name) ? cutdg_settings_number(settings_of(scope), *key) : NAN;
        if (!isnan(value)) {
            bound->list[bound->count] = name;
            bound->values[bound->count++] = value;
        }
    }
}

static cutdg_status evaluate(const cutdg_scope *scope, const char *text, double *number,
                             cutdg_error *error) {
    variables bound = {0};
    CUTDG_AUTOFREE char *plain = NULL;
    size_t size;
    FILE *stream = cutdg_must(open_memstream(&plain, &size));
    cutdg_status status = bind_operands(scope, text, stream, &bound, error);
    fclose(stream);
    bind_settings(scope, cutdg_must(plain), &bound);

    CUTDG_AUTOPTR(cutdg_formula) formula = NULL;
    if (status == CUTDG_OK)
        status = cutdg_formula_new(plain, bound.list, &formula, error);
    if (status == CUTDG_OK)
        *number = cutdg_formula_value(formula, bound.values);
    else if (cutdg_formula_fault_of(plain, bound.list) == CUTDG_FORMULA_UNKNOWN_NAME)
        cutdg_error_set(error, "%s, and results in square brackets, such as [error.l2]",
                        error->message);
    return status;
}

cutdg_status cutdg_expression_number(const cutdg_scope *scope, const char *formula, double *number,
                                     cutdg_error *error) {
    /* Most are plain numbers, and setting up a parser takes longer than many a run. */
    char *end;
    *number = strtod(formula, &end);
    if (end == formula || *end)
        CUTDG_TRY(evaluate(scope, formula, number, error));
    if (!isfinite(*number))
        return CUTDG_FAIL(error, CUTDG_FAILED, "%s is not a finite number", formula);
    return CUTDG_OK;
}

static cutdg_status measure_path(const cutdg_scope *scope, json_t **measured, cutdg_error *error) {
    json_auto_t *found = cutdg_must(json_array());
    CUTDG_TRY(read_run(scope, scope->run, scope->value, found, error));
    json_t *value = json_array_get(found, 0);
    if (!json_is_number(value) && !json_is_string(value) && !json_is_boolean(value))
        return CUTDG_FAIL(error, CUTDG_FAILED, "%s is not a number", scope->value);
    *measured = json_incref(value);
    return CUTDG_OK;
}

cutdg_status cutdg_expression_measure(const cutdg_scope *scope, json_t **measured,
                                      cutdg_error *error) {
    *measured = NULL;
    if (is_path(scope->value))
        return measure_path(scope, measured, error);
    double number;
    CUTDG_TRY(cutdg_expression_number(scope, scope->value, &number, error));
    *measured = cutdg_json_number(number);
    return CUTDG_OK;
}
