#include "core/support/file.h"
#include "core/support/text.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_LINKS = 40
};

/* A wrong name is the caller's mistake; anything else is the machine's. */
static cutdg_status cannot_read(const char *path, int cause, cutdg_error *error) {
    const bool misnamed =
        cause == ENOENT || cause == ENOTDIR || cause == EISDIR || cause == ENAMETOOLONG;
    return CUTDG_FAIL(error, misnamed ? CUTDG_BAD_INPUT : CUTDG_ENVIRONMENT, "cannot read %s: %s",
                      path, strerror(cause));
}

static cutdg_status cannot_write(const char *path, int cause, cutdg_error *error) {
    return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot write %s: %s", path, strerror(cause));
}

static cutdg_status too_large(const char *path, size_t limit, cutdg_error *error) {
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "%s is larger than the limit of %zu bytes; check that it is the right file, "
                      "or split it",
                      path, limit);
}

/* Grows the buffer as it reads, because a pipe does not tell its size. */
static cutdg_status read_stream(FILE *stream, const char *path, size_t limit, char **bytes,
                                size_t *size, cutdg_error *error) {
    struct stat info;
    const bool sized = fstat(fileno(stream), &info) == 0 && S_ISREG(info.st_mode);
    if (sized && (size_t)info.st_size > limit)
        return too_large(path, limit, error);
    for (size_t capacity = (sized ? (size_t)info.st_size : 0) + 4096;; capacity *= 2) {
        *bytes = cutdg_must(realloc(*bytes, capacity + 1));
        *size += fread(*bytes + *size, 1, capacity - *size, stream);
        (*bytes)[*size] = '\0';
        if (ferror(stream))
            return cannot_read(path, errno, error);
        if (*size > limit)
            return too_large(path, limit, error);
        if (*size < capacity)
            return CUTDG_OK;
    }
}

cutdg_status cutdg_file_read(const char *path, size_t limit, char **bytes, size_t *size,
                             cutdg_error *error) {
    *bytes = NULL;
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return cannot_read(path, errno, error);
    size_t length = 0;
    const cutdg_status status = read_stream(stream, path, limit, bytes, &length, error);
    fclose(stream);
    if (status != CUTDG_OK) {
        free(*bytes);
        *bytes = NULL;
    } else if (size) {
        *size = length;
    }
    return status;
}

/* Creates an empty file named STEM.PID-N.tmp. Machines that share a folder can share a PID. */
static int create_temporary(const char *stem, char **path) {
    for (unsigned attempt = 0;; attempt++) {
        *path = cutdg_format("%s.%ld-%u.tmp", stem, (long)getpid(), attempt);
        const int descriptor = open(*path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0)
            return descriptor;
        const int cause = errno;
        free(*path);
        *path = NULL;
        errno = cause;
        if (cause != EEXIST)
            return -1;
    }
}

/* Returns 0 or an errno. */
static int make_with_parents(const char *path) {
    CUTDG_AUTOFREE char *partial = cutdg_format("%s/", path);
    int cause = 0;
    for (char *slash = partial; !cause && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST)
            cause = errno;
        *slash = '/';
    }
    return cause;
}

/* Permissions do not tell the whole truth, as on /proc or for root, so this makes a file. */
static int try_writing_in(const char *folder) {
    CUTDG_AUTOFREE char *stem = cutdg_format("%s/.probe", folder), *probe = NULL;
    const int descriptor = create_temporary(stem, &probe);
    const int cause = descriptor < 0 ? errno : 0;
    if (descriptor >= 0) {
        close(descriptor);
        unlink(probe);
    }
    return cause;
}

cutdg_status cutdg_folder_make(const char *path, cutdg_error *error) {
    if (!path[0])
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the name of the output folder is empty");
    int cause = make_with_parents(path);
    if (!cause)
        cause = try_writing_in(path);
    if (cause)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot write to the folder %s: %s", path,
                          strerror(cause));
    return CUTDG_OK;
}

/* The lock is on the folder itself, so that a killed process leaves no file behind. */
void cutdg_folder_hold(const char *path) {
    static int held = -1;
    if (held >= 0)
        return;
    held = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (held < 0 || flock(held, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
        return;
    fprintf(stderr, "cutdg: note: waiting for another command that writes to %s\n", path);
    while (flock(held, LOCK_EX) != 0 && errno == EINTR)
        continue;
}

cutdg_status cutdg_folder_claim(const char *path, cutdg_error *error) {
    CUTDG_TRY(cutdg_folder_make(path, error));
    cutdg_folder_hold(path);
    return CUTDG_OK;
}

/* The N of /dev/fd/N or /proc/self/fd/N, where /dev/stdout leads; else -1. */
static int descriptor_named(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash || (strncmp(path, "/dev/fd/", 8) != 0 && strncmp(path, "/proc/self/fd/", 14) != 0))
        return -1;
    char *end;
    const long number = strtol(slash + 1, &end, 10);
    return end > slash + 1 && !*end && number <= INT_MAX ? (int)number : -1;
}

/* Unlike realpath, this also finds the target of a link to a file that does not exist yet. */
static char *follow_links(const char *start) {
    char *path = cutdg_format("%s", start);
    for (int hop = 0; hop < MAX_LINKS && descriptor_named(path) < 0; hop++) {
        char target[PATH_MAX] = "";
        if (readlink(path, target, sizeof target - 1) < 0)
            break;
        const char *slash = strrchr(path, '/');
        const int folder = slash && target[0] != '/' ? (int)(slash + 1 - path) : 0;
        char *next = cutdg_format("%.*s%s", folder, path, target);
        free(path);
        path = next;
    }
    return path;
}

static int open_descriptor(cutdg_output *output) {
    const int shared = descriptor_named(output->path);
    if (shared >= 0) {
        fflush(stdout); /* what was printed before stays before */
        return fcntl(shared, F_DUPFD_CLOEXEC, 0);
    }
    struct stat info;
    if (stat(output->path, &info) != 0)
        return errno == ENOENT ? create_temporary(output->path, &output->temporary) : -1;
    if (!S_ISREG(info.st_mode))
        return open(output->path, O_WRONLY | O_CLOEXEC);
    if (access(output->path, W_OK) != 0)
        return -1;
    const int descriptor = create_temporary(output->path, &output->temporary);
    if (descriptor >= 0)
        (void)fchmod(descriptor, info.st_mode & 0777); /* not every file system has modes */
    return descriptor;
}

cutdg_status cutdg_output_open(cutdg_output *output, const char *path, cutdg_error *error) {
    *output = (cutdg_output){0};
    if (!path[0])
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the name of the output file is empty");
    output->path = follow_links(path);
    const int descriptor = open_descriptor(output);
    output->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (output->stream)
        return CUTDG_OK;
    const int cause = errno;
    if (descriptor >= 0)
        close(descriptor);
    cutdg_output_discard(output);
    return cannot_write(path, cause, error);
}

/* Returns 0 or an errno. The data reach the disk before the rename makes them visible. */
static int close_stream(cutdg_output *output) {
    FILE *stream = output->stream;
    output->stream = NULL;
    int cause = 0;
    if (fflush(stream) != 0 || ferror(stream))
        cause = errno ? errno : EIO;
    else if (output->temporary && fsync(fileno(stream)) != 0 && errno != EINVAL)
        cause = errno;
    return fclose(stream) != 0 && !cause ? errno : cause;
}

cutdg_status cutdg_output_commit(cutdg_output *output, cutdg_error *error) {
    int cause = close_stream(output);
    if (!cause && output->temporary && rename(output->temporary, output->path) != 0)
        cause = errno;
    if (!cause) {
        free(output->temporary);
        output->temporary = NULL;
    }
    const cutdg_status status = cause ? cannot_write(output->path, cause, error) : CUTDG_OK;
    cutdg_output_discard(output);
    return status;
}

void cutdg_output_discard(cutdg_output *output) {
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->path);
    *output = (cutdg_output){0};
}

cutdg_status cutdg_file_write_json(const char *path, const json_t *value, cutdg_error *error) {
    cutdg_output output;
    CUTDG_TRY(cutdg_output_open(&output, path, error));
    if (json_dumpf(value, output.stream, JSON_INDENT(1)) != 0 && !ferror(output.stream)) {
        cutdg_output_discard(&output);
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot encode %s as JSON", path);
    }
    fputc('\n', output.stream);
    return cutdg_output_commit(&output, error);
}
