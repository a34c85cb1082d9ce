/* A measure turns settings into a JSON object of numbers. */
#ifndef CUTDG_MEASURES_MEASURE_H
#define CUTDG_MEASURES_MEASURE_H

#include "input/settings.h"

typedef struct {
    const char *name, *summary;
    /* A run that diverges is a result, with "status": "diverged", and not an error. */
    cutdg_status (*take)(const cutdg_settings *settings, json_t **result, cutdg_error *error);
} cutdg_measure;

/* The error for an unknown name lists the known ones. */
cutdg_status cutdg_measure_find(const char *name, const cutdg_measure **measure,
                                cutdg_error *error);

/* The malloc'd start of the command line that takes a measure. */
char *cutdg_measure_command(const char *name);

/* All measures, ending with NULL. */
const cutdg_measure *const *cutdg_measures(void);

#endif
