/* The finished points of a sweep, and sweep.csv. */
#ifndef CUTDG_SWEEP_TABLE_H
#define CUTDG_SWEEP_TABLE_H

#include "cutdg/status.h"
#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    CUTDG_POINT_PENDING,
    CUTDG_POINT_CRASHED, /* or timed out; the machine may be to blame, so it is tried again */
    CUTDG_POINT_INVALID, /* its settings do not go together */
    CUTDG_POINT_DIVERGED,
    CUTDG_POINT_OK,
    CUTDG_POINT_OUTCOMES,
} cutdg_outcome;

const char *cutdg_outcome_name(cutdg_outcome outcome);

/* A row is {"point", "status", "values": {COLUMN: SCALAR}, "message"}. Rows are kept as text, which
 * takes a tenth of the memory. */
typedef struct {
    const json_t *axes;
    size_t points;
    char **rows;
    cutdg_outcome *outcomes;
    uint64_t *digests;  /* of each row's values, timings apart */
    json_t *first_rows; /* for each column, the first point that has it */
    size_t tally[CUTDG_POINT_OUTCOMES];
} cutdg_sweep_table;

cutdg_sweep_table cutdg_sweep_table_new(const json_t *axes);
void cutdg_sweep_table_free(cutdg_sweep_table *table);

/* The row of a measure's result, and of a point that has none. */
json_t *cutdg_row_of_result(size_t point, json_t *result);
json_t *cutdg_row_of_fault(size_t point, cutdg_outcome outcome, const char *message);

/* Keeps a row, given as text, unless the point is already settled. False if it is no valid row. */
bool cutdg_sweep_table_put(cutdg_sweep_table *table, const char *text);

bool cutdg_sweep_table_settled(const cutdg_sweep_table *table, size_t point);

/* The malloc'd message of the first point with this outcome, or NULL. */
char *cutdg_sweep_table_message(const cutdg_sweep_table *table, cutdg_outcome outcome);

/* Bad input if every point of the sweep is invalid. */
cutdg_status cutdg_sweep_table_allow(const cutdg_sweep_table *table, cutdg_error *error);

/* A new reference to the value in a column at the first point that has one, or NULL. */
json_t *cutdg_sweep_table_first(const cutdg_sweep_table *table, const char *column);

/* The names of the axes along which nothing but timings changes, in a table that is complete. */
json_t *cutdg_sweep_table_unused_axes(const cutdg_sweep_table *table);

/* The names of the measured columns, as the keys of an object. */
json_t *cutdg_sweep_table_columns(const cutdg_sweep_table *table);

/* Writes a line for each finished point: the varied settings, status, `columns` and message. */
cutdg_status cutdg_sweep_table_write(const cutdg_sweep_table *table, json_t *columns,
                                     const char *path, cutdg_error *error);

#endif
