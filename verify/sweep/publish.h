/* What a finished sweep, or shard, leaves beside its journal. */
#ifndef CUTDG_SWEEP_PUBLISH_H
#define CUTDG_SWEEP_PUBLISH_H

#include "sweep/sweep.h"
#include "sweep/table.h"

/* Writes the table and, unless this is one shard of several, sweep.json and the report. */
cutdg_status cutdg_sweep_publish(const json_t *header, const cutdg_sweep_table *table,
                                 size_t computed, const cutdg_sweep_output *output,
                                 json_t **summary, cutdg_error *error);

#endif
