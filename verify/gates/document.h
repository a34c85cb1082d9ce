/* Reads the stored JSON documents: results, baselines and benchmarks. */
#ifndef CUTDG_GATES_DOCUMENT_H
#define CUTDG_GATES_DOCUMENT_H

#include "cutdg/status.h"
#include <jansson.h>

cutdg_status cutdg_json_read(const char *path, json_t **document, cutdg_error *error);

/* Bad input for a stored document with any other "format", or a "version" above `version`. */
cutdg_status cutdg_document_allow(const char *path, const json_t *document, const char *format,
                                  int version, cutdg_error *error);

typedef cutdg_status cutdg_validator(const char *path, const json_t *document, cutdg_error *error);

/* Both of the above, and then `validate`. On failure `document` is NULL. */
cutdg_status cutdg_document_read(const char *path, const char *format, int version,
                                 cutdg_validator *validate, json_t **document, cutdg_error *error);

#endif
