#include "commands/cli/atomic_output.h"
#include <errno.h>
#include <string.h>

bool cutdg_is_stdout(const char *path) {
    return path && (!strcmp(path, "-") || !strcmp(path, "/dev/stdout"));
}

static cutdg_status cannot_write(const cutdg_atomic_output *pending, cutdg_error *error) {
    return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot write %s: %s", pending->path,
                      strerror(errno ? errno : EIO));
}

cutdg_status cutdg_atomic_output_open(cutdg_atomic_output *pending, const char *path,
                                      cutdg_error *error) {
    *pending = (cutdg_atomic_output){.path = path};
    if (!path)
        return CUTDG_OK;
    cutdg_output *trial = &pending->device;
    if (!cutdg_is_stdout(path))
        CUTDG_TRY(cutdg_output_open(trial, path, error));
    /* Beside the file, where there must be room for it in any case. */
    pending->stream = trial->temporary ? fopen(trial->temporary, "w+") : tmpfile();
    const cutdg_status status = pending->stream ? CUTDG_OK : cannot_write(pending, error);
    if (trial->temporary)
        cutdg_output_discard(trial);
    return status;
}

cutdg_status cutdg_atomic_output_check(const cutdg_atomic_output *pending, cutdg_error *error) {
    if (pending->path && (fflush(pending->stream) || ferror(pending->stream)))
        return cannot_write(pending, error);
    return CUTDG_OK;
}

static cutdg_status copy(const cutdg_atomic_output *pending, FILE *to, cutdg_error *error) {
    if (fseek(pending->stream, 0, SEEK_SET))
        return cannot_write(pending, error);
    char block[1 << 16];
    while (!feof(pending->stream) && !ferror(to)) {
        const size_t count = fread(block, 1, sizeof block, pending->stream);
        if (ferror(pending->stream))
            return cannot_write(pending, error);
        fwrite(block, 1, count, to);
    }
    return CUTDG_OK;
}

cutdg_status cutdg_atomic_output_publish(cutdg_atomic_output *pending, cutdg_error *error) {
    if (!pending->path)
        return CUTDG_OK;
    CUTDG_TRY(cutdg_atomic_output_check(pending, error));
    if (cutdg_is_stdout(pending->path))
        return copy(pending, stdout, error);
    cutdg_output *output = &pending->device;
    if (!output->stream)
        CUTDG_TRY(cutdg_output_open(output, pending->path, error));
    CUTDG_TRY(copy(pending, output->stream, error));
    return cutdg_output_commit(output, error);
}

void cutdg_atomic_output_close(cutdg_atomic_output *pending) {
    if (pending->stream)
        fclose(pending->stream);
    cutdg_output_discard(&pending->device);
    *pending = (cutdg_atomic_output){0};
}
