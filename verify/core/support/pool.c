/* The parent sends a task's number down a socket, and the worker answers with a length and that
 * many bytes of JSON. A worker lives until the socket closes. */
#include "core/support/pool.h"
#include "core/support/progress.h"
#include "core/support/spawn.h"
#include "core/support/text.h"
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* How often the parent wakes to look at time-outs and to redraw the progress bar. */
enum {
    TICK_MILLISECONDS = 50
};

typedef struct {
    pid_t pid; /* 0 while no process fills this place */
    int socket;
    bool busy;
    size_t task;
    double started;
} worker;

typedef struct {
    const cutdg_pool *pool;
    worker *workers;
    struct pollfd *watched;
    size_t size, next, finished;
    cutdg_progress progress;
} crew;

static bool in_worker;

/* Defined only when LeakSanitizer is linked in. */
// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern int __lsan_do_recoverable_leak_check(void) __attribute__((weak));

bool cutdg_pool_in_worker(void) {
    return in_worker;
}

static bool send_all(int socket, const void *bytes, size_t size) {
    for (size_t sent = 0; sent < size;) {
        const ssize_t count = send(socket, (const char *)bytes + sent, size - sent, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            return false;
        sent += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static bool receive_all(int socket, void *bytes, size_t size) {
    for (size_t received = 0; received < size;) {
        const ssize_t count = recv(socket, (char *)bytes + received, size - received, 0);
        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        received += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static bool send_result(int socket, json_t *result) {
    CUTDG_AUTOFREE char *text = result ? json_dumps(result, JSON_COMPACT | JSON_ENCODE_ANY) : NULL;
    const size_t size = text ? strlen(text) : 0;
    const bool sent = send_all(socket, &size, sizeof size) && send_all(socket, text, size);
    json_decref(result);
    return sent;
}

/* False if the worker is gone. An answer that is not JSON gives NULL. */
static bool receive_result(int socket, json_t **result) {
    size_t size;
    if (!receive_all(socket, &size, sizeof size))
        return false;
    CUTDG_AUTOFREE char *text = malloc(size + 1);
    const bool received = text && receive_all(socket, text, size);
    if (received)
        *result = json_loadb(text, size, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL);
    return received;
}

static _Noreturn void serve(const cutdg_pool *pool, int socket, pid_t parent) {
    in_worker = true;
    cutdg_progress_silence();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) /* it died before the line above */
        _exit(0);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* a plug-in that prints must not spoil --json */
    size_t task;
    while (receive_all(socket, &task, sizeof task))
        if (!send_result(socket, pool->work(task, pool->user)))
            break;
    fflush(stdout);
    /* _exit skips the parent's exit handlers, and with them the leak check, so ask for that. */
    _exit(__lsan_do_recoverable_leak_check ? __lsan_do_recoverable_leak_check() : 0);
}

static cutdg_status spawn(const crew *team, worker *fresh, cutdg_error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot connect a worker: %s; use fewer jobs",
                          strerror(errno));
    fflush(NULL); /* or the worker would inherit unwritten output */
    const pid_t parent = getpid(), pid = fork();
    if (pid == 0) {
        close(ends[0]);
        for (size_t i = 0; i < team->size; i++)
            if (team->workers[i].pid)
                close(team->workers[i].socket);
        serve(team->pool, ends[1], parent);
    }
    const int cause = errno;
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot start a worker: %s; use fewer jobs",
                          strerror(cause));
    }
    *fresh = (worker){.pid = pid, .socket = ends[0]};
    return CUTDG_OK;
}

/* Ends a worker, by force if it is in the middle of a task, and returns its wait status. */
static int dismiss(worker *member) {
    if (member->busy)
        kill(member->pid, SIGKILL);
    close(member->socket);
    const int status = cutdg_wait(member->pid);
    *member = (worker){0};
    return status;
}

static cutdg_status hand_out(crew *team, worker *member, cutdg_error *error) {
    if (member->busy || team->next == team->pool->tasks)
        return CUTDG_OK;
    if (!member->pid)
        CUTDG_TRY(spawn(team, member, error));
    member->busy = true;
    member->task = team->next++;
    member->started = cutdg_seconds();
    /* If the worker is gone, the next poll says so. */
    (void)send_all(member->socket, &member->task, sizeof member->task);
    return CUTDG_OK;
}

static char *describe_crash(int status) {
    return WIFSIGNALED(status) ? cutdg_format("crashed (%s)", strsignal(WTERMSIG(status)))
                               : cutdg_format("crashed (exit status %d)", WEXITSTATUS(status));
}

/* Reports a task that has answered, crashed or run out of time. */
static cutdg_status collect(crew *team, worker *member, bool readable, cutdg_error *error) {
    const cutdg_pool *pool = team->pool;
    const size_t task = member->task;
    json_t *result = NULL;
    CUTDG_AUTOFREE char *fault = NULL;
    if (!readable) {
        dismiss(member);
        fault = cutdg_format("timed out after %g s", pool->timeout);
    } else if (!receive_result(member->socket, &result)) {
        fault = describe_crash(dismiss(member));
    } else if (!result) {
        fault = cutdg_format("gave no result");
    }
    member->busy = false;
    team->finished++;
    return pool->done(task, result, fault, pool->user, error);
}

static cutdg_status await_answers(crew *team, cutdg_error *error) {
    for (size_t i = 0; i < team->size; i++) {
        const worker *member = &team->workers[i];
        team->watched[i] =
            (struct pollfd){.fd = member->busy ? member->socket : -1, .events = POLLIN};
    }
    if (poll(team->watched, team->size, TICK_MILLISECONDS) < 0 && errno != EINTR)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot wait for workers: %s", strerror(errno));
    const double now = cutdg_seconds(), timeout = team->pool->timeout;
    for (size_t i = 0; i < team->size; i++) {
        worker *member = &team->workers[i];
        const bool readable = team->watched[i].revents != 0;
        if (member->busy && (readable || (timeout > 0 && now - member->started > timeout)))
            CUTDG_TRY(collect(team, member, readable, error));
    }
    return CUTDG_OK;
}

static cutdg_status run_tasks(crew *team, cutdg_error *error) {
    while (team->finished < team->pool->tasks) {
        for (size_t i = 0; i < team->size; i++)
            CUTDG_TRY(hand_out(team, &team->workers[i], error));
        cutdg_progress_update(&team->progress, team->finished);
        CUTDG_TRY(await_answers(team, error));
    }
    return CUTDG_OK;
}

cutdg_status cutdg_pool_run(const cutdg_pool *pool, cutdg_error *error) {
    if (pool->tasks == 0)
        return CUTDG_OK;
    const size_t jobs = (size_t)(pool->jobs > 0 ? pool->jobs : in_worker ? 1 : cutdg_cores());
    crew team = {.pool = pool,
                 .size = jobs < pool->tasks ? jobs : pool->tasks,
                 .progress = cutdg_progress_start(pool->label, pool->tasks)};
    team.workers = cutdg_must(calloc(team.size, sizeof *team.workers));
    team.watched = cutdg_must(calloc(team.size, sizeof *team.watched));
    cutdg_status status = run_tasks(&team, error);
    cutdg_progress_clear(&team.progress);
    for (size_t i = 0; i < team.size; i++) {
        const int ending = team.workers[i].pid ? dismiss(&team.workers[i]) : 0;
        if (status == CUTDG_OK && WIFEXITED(ending) && WEXITSTATUS(ending) != 0)
            status = CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "a worker leaked memory");
    }
    free(team.workers);
    free(team.watched);
    return status;
}
