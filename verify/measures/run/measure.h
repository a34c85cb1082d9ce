/* A measure turns settings into a result: a JSON object of numbers. */
#ifndef CUTDG_RUN_MEASURE_H
#define CUTDG_RUN_MEASURE_H

#include "core/input/settings.h"

typedef struct {
    const char *name, *summary;
    /* A run that diverges is a result, with "status": "diverged", and not an error. */
    cutdg_status (*take)(const cutdg_settings *settings, json_t **result, cutdg_error *error);
} cutdg_measure;

/* The malloc'd start of the command line that takes a measure. */
char *cutdg_measure_command(const char *name);

/* CUTDG_OK unless the result has a "status" other than "ok". Then it is CUTDG_FAILED, with the
 * result's "message". */
cutdg_status cutdg_result_status(const json_t *result, cutdg_error *error);

/* The order of the stepper that a result names; 0 if there is none of that name. */
int cutdg_stepper_order(const char *stepper);

/* The object, or the array, under `key`, which is created if need be. */
json_t *cutdg_result_group(json_t *object, const char *key);
json_t *cutdg_result_list(json_t *object, const char *key);

/* Store a number, as null unless it is finite: under `key`, or at the end of the array there. */
void cutdg_result_number(json_t *object, const char *key, double value);
void cutdg_result_count(json_t *object, const char *key, size_t value);
void cutdg_result_append(json_t *object, const char *key, double value);

/* Add to the array "warnings", which is absent if there are none and holds no text twice. */
void cutdg_result_warn(json_t *result, const char *text);
void cutdg_result_add_warnings(json_t *result, const json_t *texts);

#endif
