/* results.json, whose fields results.schema.json describes, and the JUnit XML made from it. */
#ifndef CUTDG_GATES_RESULTS_H
#define CUTDG_GATES_RESULTS_H

#include "gates/plan.h"
#include <stdio.h>

#define CUTDG_RESULTS_FORMAT "cutdg-results"
#define CUTDG_RESULTS_VERSION 1

/* The record of a case whose runs are taken, with no checks yet. */
json_t *cutdg_case_record(const cutdg_plan *plan);

/* Sets a case record's status from its checks. */
void cutdg_case_conclude(json_t *record);

/* How many of an array's records have a status. */
size_t cutdg_count_status(const json_t *records, const char *status);

/* The results that hold these case records; takes over the array. */
json_t *cutdg_results_new(json_t *cases, double seconds);

/* Bad input unless a document has the structure that readers of results rely on. */
cutdg_status cutdg_results_validate(const char *path, const json_t *results, cutdg_error *error);
cutdg_status cutdg_results_read(const char *path, json_t **results, cutdg_error *error);

/* Writes results.json and junit.xml into a folder. Neither is replaced unless both fit. */
cutdg_status cutdg_results_write(const char *folder, const json_t *results, cutdg_error *error);

void cutdg_junit_write(FILE *stream, const json_t *results);

#endif
