/* The parts of `cutdg bench`. Each adds its figures to one JSON document. */
#ifndef CUTDG_BENCHMARKS_BENCH_H
#define CUTDG_BENCHMARKS_BENCH_H

#include "race.h"
#include <jansson.h>

typedef struct {
    const char *kernel;
    bool quick;
    json_t *document;
} cutdg_bench;

/* The names that patterns select among, by index; NULL after the last. */
const char *cutdg_bench_name(size_t index);

/* Takes the measurement of that index. A ratio is appended to "ratios", and if it cannot be had
 * here, to "skipped"; "scaling" and "work-precision" fill keys of their own. */
cutdg_status cutdg_bench_take(const cutdg_bench *bench, size_t index, cutdg_error *error);

cutdg_status cutdg_bench_scaling(const cutdg_bench *bench, cutdg_error *error);
cutdg_status cutdg_bench_work_precision(const cutdg_bench *bench, cutdg_error *error);

#endif
