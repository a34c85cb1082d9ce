/* Runs independent tasks in forked workers, so that a crash or a hang costs one task only.
 * OpenMP does not survive a fork: workers run the solver on one thread. */
#ifndef CUTDG_SUPPORT_POOL_H
#define CUTDG_SUPPORT_POOL_H

#include "core/support/cores.h"
#include "cutdg/status.h"
#include <jansson.h>
#include <stdbool.h>

typedef struct {
    size_t tasks;
    int jobs;          /* workers; 0 means one a core, or just one inside a worker */
    double timeout;    /* seconds a task; 0 means none */
    const char *label; /* of the progress bar on standard error; NULL for none */
    void *user;
    /* Runs in a worker, and returns a new object. What it prints goes to standard error. */
    json_t *(*work)(size_t task, void *user);
    /* Runs in the parent, in order of completion, and owns `result`. If the task crashed or timed
     * out, that is NULL and `fault` says what happened. Any status but CUTDG_OK stops the pool. */
    cutdg_status (*done)(size_t task, json_t *result, const char *fault, void *user,
                         cutdg_error *error);
} cutdg_pool;

cutdg_status cutdg_pool_run(const cutdg_pool *pool, cutdg_error *error);

/* Whether this process is a worker. */
bool cutdg_pool_in_worker(void);

#endif
