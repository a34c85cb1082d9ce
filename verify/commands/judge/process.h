/* One run of another solver, with a folder for its files that is removed however the run ends. */
#ifndef CUTDG_JUDGE_PROCESS_H
#define CUTDG_JUDGE_PROCESS_H

#include "commands/judge/failure.h"
#include <signal.h>

typedef struct {
    char *folder;
    char *out; /* the path for the solver's output */
    sigset_t held, before;
    int death_signal;
} cutdg_scratch;

/* A signal that would end this process waits until the folder is closed. */
cutdg_status cutdg_scratch_open(cutdg_scratch *scratch, cutdg_error *error);
void cutdg_scratch_close(cutdg_scratch *scratch);

/* Runs the words in the present folder, and then ends whatever they started. Sets `path` to the
 * malloc'd name of what they wrote: to `out`, or unless `writes_out` to standard output. */
bool cutdg_process_run(const cutdg_scratch *scratch, char *const *words, bool writes_out,
                       double timeout, char **path, cutdg_failure *fault);

#endif
