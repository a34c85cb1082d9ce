#include "commands/cli/output.h"
#include "core/input/encoding.h"
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct {
    FILE *stream; /* the real standard output, once it is reserved */
    pid_t owner;
    bool printed;
    int failure; /* errno of a failed write */
} json;

/* A reader that has seen enough, such as head, is no failure. */
static bool reader_left(FILE *stream) {
    struct pollfd end = {.fd = fileno(stream)};
    return poll(&end, 1, 0) > 0 && end.revents & (POLLERR | POLLHUP);
}

static void flush(FILE *stream) {
    errno = 0;
    if (!fflush(stream) && !ferror(stream))
        return;
    const int cause = errno ? errno : EIO;
    if (!json.failure && !reader_left(stream))
        json.failure = cause;
}

void cutdg_print_json(const json_t *value) {
    FILE *stream = json.stream ? json.stream : stdout;
    json_dumpf(value, stream, JSON_INDENT(2));
    fputc('\n', stream);
    flush(stream);
    json.printed = true;
}

/* The harness exits at once when memory runs out, and still owes its object then. */
static void print_on_early_exit(void) {
    if (!json.printed && getpid() == json.owner)
        fputs("{\"status\": \"error\", \"exit\": 3, \"message\": \"ended early; see standard "
              "error\"}\n",
              json.stream);
}

cutdg_status cutdg_stdout_reserve_for_json(cutdg_error *error) {
    const int real = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (real < 0 || !(json.stream = fdopen(real, "w")))
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot write to standard output: %s",
                          strerror(errno));
    dup2(STDERR_FILENO, STDOUT_FILENO);
    json.owner = getpid();
    atexit(print_on_early_exit);
    return CUTDG_OK;
}

static void print_outcome(cutdg_status status, const char *message) {
    const char *name = status == CUTDG_OK ? "ok" : status == CUTDG_FAILED ? "failed" : "error";
    CUTDG_AUTOFREE char *text = cutdg_to_utf8(message);
    json_auto_t *outcome =
        json_pack("{ss si ss}", "status", name, "exit", (int)status, "message", text);
    cutdg_print_json(outcome);
}

cutdg_status cutdg_stdout_finish(cutdg_status status, const cutdg_error *error) {
    const char *message = status == CUTDG_OK ? "" : error->message;
    if (json.stream && !json.printed)
        print_outcome(status, message);
    if (!json.stream)
        flush(stdout);
    if (*message)
        fprintf(stderr, "cutdg: %s\n", message);
    if (!json.failure)
        return status;
    fprintf(stderr, "cutdg: cannot write to standard output: %s\n", strerror(json.failure));
    return CUTDG_ENVIRONMENT;
}
