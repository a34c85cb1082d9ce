/* Runs a measure over a grid of settings, and joins the shards of such a sweep.
 *
 * Both give a summary, also when they end in CUTDG_FAILED because a point crashed:
 * {"format", "version", "title", "command", "measure", "settings", "axes", "shard", "shards",
 *  "points", "computed", "outcomes": {"ok", "diverged", "invalid", "crashed"}, "messages",
 *  "idle", "exact_fault", "table", "report", "provenance"}. */
#ifndef CUTDG_SWEEP_SWEEP_H
#define CUTDG_SWEEP_SWEEP_H

#include "commands/sweep/publish.h"
#include "commands/sweep/shard.h"
#include "measures/run/measure.h"

typedef struct {
    const char *title;
    const char *command; /* reruns a point once the varied settings are added as flags */
    const cutdg_measure *measure;
    const cutdg_settings *settings;
    json_t *axes; /* see grid.h */
    cutdg_shard shard;
    int jobs;
    double timeout; /* seconds a point; 0 means none */
    cutdg_sweep_output output;
} cutdg_sweep;

/* Computes the points of the shard that its journal does not hold yet. */
cutdg_status cutdg_sweep_run(const cutdg_sweep *sweep, json_t **summary, cutdg_error *error);

/* Writes nothing unless the folders hold every point of one sweep. */
cutdg_status cutdg_sweep_merge(const char *const *folders, size_t count,
                               const cutdg_sweep_output *output, json_t **summary,
                               cutdg_error *error);

#endif
