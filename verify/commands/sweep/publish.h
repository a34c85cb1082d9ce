/* What a finished sweep, or shard, leaves beside its journal. */
#ifndef CUTDG_SWEEP_PUBLISH_H
#define CUTDG_SWEEP_PUBLISH_H

#include "commands/sweep/table.h"

typedef struct {
    const char *folder;
    bool report;  /* whether to write index.html */
    json_t *plot; /* the columns to draw; NULL for those usual for the measure */
} cutdg_sweep_output;

/* Writes the table and, unless this is one shard of several, sweep.json and the report. */
cutdg_status cutdg_sweep_publish(const json_t *header, const cutdg_sweep_table *table,
                                 size_t computed, const cutdg_sweep_output *output,
                                 json_t **summary, cutdg_error *error);

void cutdg_sweep_print(const json_t *summary, const char *folder);

#endif
