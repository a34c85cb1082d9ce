#include "measures/run/measure.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "cutdg/registry.h"
#include <string.h>

char *cutdg_measure_command(const char *name) {
    static const char *const commands[] = {"run", "converge", "spectrum", NULL};
    return cutdg_format("cutdg %s%s", cutdg_among(name, commands) ? "" : "measure ", name);
}

cutdg_status cutdg_result_status(const json_t *result, cutdg_error *error) {
    const char *status = json_string_value(json_object_get(result, "status"));
    const char *message = json_string_value(json_object_get(result, "message"));
    if (!status || !strcmp(status, "ok"))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_FAILED, "%s", message ? message : status);
}

int cutdg_stepper_order(const char *stepper) {
    size_t index;
    return cutdg_registry_find(CUTDG_STEPPERS, stepper, &index, NULL) == CUTDG_OK
               ? cutdg_registry_stepper_order(index)
               : 0;
}

static json_t *member(json_t *object, const char *key, json_t *(*make)(void)) {
    if (!json_object_get(object, key))
        json_object_set_new(object, key, make());
    return json_object_get(object, key);
}

json_t *cutdg_result_group(json_t *object, const char *key) {
    return member(object, key, json_object);
}

json_t *cutdg_result_list(json_t *object, const char *key) {
    return member(object, key, json_array);
}

void cutdg_result_number(json_t *object, const char *key, double value) {
    json_object_set_new(object, key, cutdg_json_number(value));
}

void cutdg_result_count(json_t *object, const char *key, size_t value) {
    json_object_set_new(object, key, json_integer((json_int_t)value));
}

void cutdg_result_append(json_t *object, const char *key, double value) {
    json_array_append_new(member(object, key, json_array), cutdg_json_number(value));
}

void cutdg_result_warn(json_t *result, const char *text) {
    json_t *warnings = member(result, "warnings", json_array);
    CUTDG_EACH_TEXT (warning, warnings)
        if (!strcmp(warning, text))
            return;
    json_array_append_new(warnings, cutdg_json_text(text));
}

void cutdg_result_add_warnings(json_t *result, const json_t *texts) {
    CUTDG_EACH_TEXT (text, texts)
        cutdg_result_warn(result, text);
}
