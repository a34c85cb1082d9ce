/* What changed between two sets of results, or two benchmarks. */
#ifndef CUTDG_GATES_COMPARE_H
#define CUTDG_GATES_COMPARE_H

#include "cutdg/status.h"
#include <jansson.h>
#include <stdbool.h>

#define CUTDG_BENCH_FORMAT "cutdg-bench"
#define CUTDG_BENCH_VERSION 1

typedef struct {
    double relative; /* a smaller move of a result is none */
    bool strict;     /* every move of a result is a regression, also one for the better */

    /* Each is {"change": "moved" | "verdict" | "new" | "missing", "regression", "case", "what"},
     * with "old", "new" and "relative" where they apply. */
    json_t *changes;
    size_t compared; /* values, checks and ratios */
    size_t still_failing;
} cutdg_comparison;

/* Both take documents that have been validated. */
void cutdg_compare_results(cutdg_comparison *comparison, const json_t *old, const json_t *new);
void cutdg_compare_bench(cutdg_comparison *comparison, const json_t *old, const json_t *new);

cutdg_status cutdg_bench_validate(const char *path, const json_t *bench, cutdg_error *error);

/* Compares two files, or the results.json and bench.json of two folders. */
cutdg_status cutdg_compare_paths(cutdg_comparison *comparison, const char *old, const char *new,
                                 cutdg_error *error);

/* Notes a change. `old` is NULL for what is new, and `new` for what is missing. */
json_t *cutdg_comparison_add(cutdg_comparison *comparison, const char *name, const char *what,
                             json_t *old, json_t *new, bool regression);

/* The document of comparison.json, with the regressions first. */
json_t *cutdg_comparison_json(const cutdg_comparison *comparison, const char *old, const char *new);

#endif
