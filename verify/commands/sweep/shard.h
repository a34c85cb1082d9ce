/* One of N shares of a sweep's points, so that a scheduler can spread the sweep over machines. */
#ifndef CUTDG_SWEEP_SHARD_H
#define CUTDG_SWEEP_SHARD_H

#include "cutdg/status.h"
#include <stdbool.h>
#include <stddef.h>

enum {
    CUTDG_MAX_SHARDS = 100000
};

typedef struct {
    int index, count; /* the index runs from 1; a whole sweep is 1 of 1 */
} cutdg_shard;

/* Reads "I/N", or for "auto" the environment of Slurm or MPI. */
cutdg_status cutdg_shard_parse(const char *text, cutdg_shard *shard, cutdg_error *error);

/* The index of the shard, of `count`, that computes a point. */
int cutdg_shard_of(size_t point, int count);

/* The number of workers that leaves the other MPI ranks on this machine their cores. */
int cutdg_shard_jobs(void);

/* The same for a rank that may use `cores` of its launcher's, as one of `ranks` on the machine. */
int cutdg_shard_share(int cores, int launcher_cores, long ranks);

#endif
