/* Reading files, and writing them whole or not at all. */
#ifndef CUTDG_SUPPORT_FILE_H
#define CUTDG_SUPPORT_FILE_H

#include "cutdg/status.h"
#include <jansson.h>
#include <stdio.h>

/* Reads a file of at most `limit` bytes into malloc'd memory, with a NUL after its end. */
cutdg_status cutdg_file_read(const char *path, size_t limit, char **bytes, size_t *size,
                             cutdg_error *error);

/* Creates a folder with its parents, and checks that it can be written to. */
cutdg_status cutdg_folder_make(const char *path, cutdg_error *error);

/* Waits, with a note, until no other cutdg holds the folder, and then holds it until this process
 * ends, so that the files of two commands do not mix. A process holds one folder, the first. Does
 * nothing if the folder cannot be opened or its file system has no locks. */
void cutdg_folder_hold(const char *path);

/* Makes the folder of a command's output, and holds it. */
cutdg_status cutdg_folder_claim(const char *path, cutdg_error *error);

/* A file being written. It appears at its path, replacing what was there, only on commit. Symbolic
 * links are followed. A device, a FIFO or /dev/stdout cannot be replaced and is written directly.
 */
typedef struct {
    FILE *stream;
    char *path, *temporary;
} cutdg_output;

cutdg_status cutdg_output_open(cutdg_output *output, const char *path, cutdg_error *error);
/* Both release the output. Commit reports any earlier write error on the stream. */
cutdg_status cutdg_output_commit(cutdg_output *output, cutdg_error *error);
void cutdg_output_discard(cutdg_output *output);

cutdg_status cutdg_file_write_json(const char *path, const json_t *value, cutdg_error *error);

#endif
