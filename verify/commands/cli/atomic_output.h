/* A file that a command fills while it works, and that appears only once all has gone well. */
#ifndef CUTDG_CLI_ATOMIC_OUTPUT_H
#define CUTDG_CLI_ATOMIC_OUTPUT_H

#include "core/support/file.h"
#include <stdbool.h>

typedef struct {
    const char *path;    /* NULL if the file is not wanted, and then no function does anything */
    FILE *stream;        /* has no name, so that an interrupt leaves nothing behind */
    cutdg_output device; /* a pipe or the like, which is opened only once */
} cutdg_atomic_output;

/* Whether a path, which may be NULL, stands for standard output. */
bool cutdg_is_stdout(const char *path);

/* Fails if the file cannot be written, so that a long run is not lost to a mistyped path. Close the
 * output whatever the status. */
cutdg_status cutdg_atomic_output_open(cutdg_atomic_output *pending, const char *path,
                                      cutdg_error *error);

/* Fails if a write to the stream has. */
cutdg_status cutdg_atomic_output_check(const cutdg_atomic_output *pending, cutdg_error *error);

cutdg_status cutdg_atomic_output_publish(cutdg_atomic_output *pending, cutdg_error *error);
void cutdg_atomic_output_close(cutdg_atomic_output *pending);

#endif
