#include "commands/sweep/shard.h"
#include "core/support/cores.h"
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A place among several, from 0. The count is 0 if no scheduler gives one. */
typedef struct {
    long rank, count;
} place;

typedef struct {
    const char *rank, *count;
} launcher;

/* MPI comes first: under mpirun in a Slurm job, Slurm's variables describe MPI's daemons. */
static const launcher LAUNCHERS[] = {
    {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
    {"PMI_RANK", "PMI_SIZE"},
    {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"},
};

/* Slurm sets these for a batch script too, which runs once whatever they say. So in an array job
 * they do not count. */
static const launcher SLURM_JOB = {"SLURM_PROCID", "SLURM_NTASKS"};

/* The whole number that ends at `stop`, or -1. */
static long whole_number(const char *text, char stop) {
    char *end;
    const long value = strtol(text, &end, 10);
    return end > text && *end == stop && value >= 0 && value <= INT32_MAX ? value : -1;
}

static long variable(const char *name, long otherwise) {
    const char *text = getenv(name);
    return text ? whole_number(text, '\0') : otherwise;
}

static cutdg_status read_rank(const launcher *names, place *task, cutdg_error *error) {
    if (task->count || !getenv(names->rank) || !getenv(names->count))
        return CUTDG_OK;
    *task = (place){variable(names->rank, -1), variable(names->count, -1)};
    if (task->rank < 0 || task->rank >= task->count)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--shard auto: %s=%s and %s=%s name no shard",
                          names->rank, getenv(names->rank), names->count, getenv(names->count));
    return CUTDG_OK;
}

static cutdg_status read_array(place *job, cutdg_error *error) {
    if (!getenv("SLURM_ARRAY_TASK_ID"))
        return CUTDG_OK;
    const long id = variable("SLURM_ARRAY_TASK_ID", -1);
    const long count = variable("SLURM_ARRAY_TASK_COUNT", -1);
    const long first = variable("SLURM_ARRAY_TASK_MIN", -1);
    const long last = variable("SLURM_ARRAY_TASK_MAX",
                               first + (count - 1) * variable("SLURM_ARRAY_TASK_STEP", 1));
    /* Slurm's manual promises a step for --array=1-5:2, but none for --array=1,3,5. */
    const long step = count > 1 ? (last - first) / (count - 1) : 1;
    if (first < 0 || step < 1 || id < first || id > last || (id - first) % step != 0 ||
        last != first + (count - 1) * step)
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "--shard auto: SLURM_ARRAY_TASK_ID, _MIN, _MAX and _COUNT do not describe "
            "an evenly spaced array such as --array=1-8; give --shard I/N");
    *job = (place){(id - first) / step, count};
    return CUTDG_OK;
}

/* Each rank of each job of an array is a shard. */
static cutdg_status read_environment(place *found, cutdg_error *error) {
    place job = {0}, task = {0};
    CUTDG_TRY(read_array(&job, error));
    for (size_t i = 0; i < sizeof LAUNCHERS / sizeof *LAUNCHERS; i++)
        CUTDG_TRY(read_rank(&LAUNCHERS[i], &task, error));
    if (!job.count)
        CUTDG_TRY(read_rank(&SLURM_JOB, &task, error));
    if (!job.count && !task.count)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--shard auto found no Slurm array job, srun or mpirun in the "
                          "environment; give --shard I/N");
    const long jobs = job.count ? job.count : 1, tasks = task.count ? task.count : 1;
    *found = (place){job.rank * tasks + task.rank, jobs * tasks};
    return CUTDG_OK;
}

cutdg_status cutdg_shard_parse(const char *text, cutdg_shard *shard, cutdg_error *error) {
    place found = {0};
    const char *slash = strchr(text, '/');
    if (strcmp(text, "auto") == 0)
        CUTDG_TRY(read_environment(&found, error));
    else if (slash)
        found = (place){whole_number(text, '/') - 1, whole_number(slash + 1, '\0')};
    if (found.rank < 0 || found.rank >= found.count || found.count > CUTDG_MAX_SHARDS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--shard takes auto, or I/N with 1 <= I <= N <= %d, not '%s'",
                          CUTDG_MAX_SHARDS, text);
    *shard = (cutdg_shard){(int)found.rank + 1, (int)found.count};
    return CUTDG_OK;
}

/* Points are dealt like cards, but each round starts at a scrambled shard. Plain dealing would
 * give one shard all the costly points whenever N divides the length of the last axis. Stored
 * shards depend on this rule. */
int cutdg_shard_of(size_t point, int count) {
    const uint64_t round = point / (size_t)count;
    const uint64_t start = (round * UINT64_C(0x9e3779b97f4a7c15)) >> 40;
    return (int)((point + start) % (size_t)count) + 1;
}

/* A binding need not be the rank's own: above two ranks Open MPI binds each to a whole socket. So
 * the ranks are taken to be spread evenly over the launcher's cores. */
int cutdg_shard_share(int cores, int launcher_cores, long ranks) {
    const long all = launcher_cores > cores ? launcher_cores : cores;
    const long sharing = ranks > 1 ? (ranks * cores + all - 1) / all : 1;
    return sharing < cores ? (int)(cores / sharing) : 1;
}

int cutdg_shard_jobs(void) {
    const long ranks = variable("OMPI_COMM_WORLD_LOCAL_SIZE", variable("MPI_LOCALNRANKS", 1));
    return cutdg_shard_share(cutdg_cores(), cutdg_cores_of(getppid()), ranks);
}
