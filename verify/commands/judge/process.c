#include "commands/judge/process.h"
#include "core/input/table.h"
#include "core/input/words.h"
#include "core/support/spawn.h"
#include "core/support/text.h"
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PART = 1000, /* bytes that are searched at each end of what the solver said */
    OPEN_FOLDERS = 16
};

static const struct timespec TICK = {.tv_nsec = 50000000};

cutdg_status cutdg_scratch_open(cutdg_scratch *scratch, cutdg_error *error) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    *scratch = (cutdg_scratch){0};
    sigemptyset(&scratch->held);
    sigaddset(&scratch->held, SIGCHLD);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        struct sigaction action;
        if (sigaction(endings[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&scratch->held, endings[i]);
    }
    sigprocmask(SIG_BLOCK, &scratch->held, &scratch->before);
    /* A worker is killed with its parent, which would leave the solver running. */
    prctl(PR_GET_PDEATHSIG, &scratch->death_signal);
    if (scratch->death_signal)
        prctl(PR_SET_PDEATHSIG, SIGTERM);

    const char *base = getenv("TMPDIR");
    base = base && *base ? base : "/tmp";
    CUTDG_AUTOFREE char *pattern = cutdg_format("%s/cutdg-judge-XXXXXX", base);
    scratch->folder = mkdtemp(pattern) ? realpath(pattern, NULL) : NULL;
    const int cause = errno;
    if (!scratch->folder) {
        cutdg_scratch_close(scratch);
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot make a folder in %s: %s; set TMPDIR",
                          base, strerror(cause));
    }
    scratch->out = cutdg_format("%s/out.csv", scratch->folder);
    return CUTDG_OK;
}

static int remove_entry(const char *path, const struct stat *entry, int kind, struct FTW *walk) {
    (void)entry, (void)kind, (void)walk;
    remove(path);
    return 0;
}

void cutdg_scratch_close(cutdg_scratch *scratch) {
    if (scratch->folder)
        nftw(scratch->folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    free(scratch->folder);
    free(scratch->out);
    scratch->folder = scratch->out = NULL;
    prctl(PR_SET_PDEATHSIG, scratch->death_signal);
    sigprocmask(SIG_SETMASK, &scratch->before, NULL);
}

typedef struct {
    const cutdg_scratch *scratch;
    char *printed, *complaints; /* the files of standard output and standard error */
    pid_t pid;
} process;

static bool start(process *solver, char *const *words, cutdg_failure *fault) {
    const cutdg_spawning how = {.no_input = true,
                                .output_file = solver->printed,
                                .error_file = solver->complaints,
                                .own_group = &solver->scratch->before};
    const int cause = cutdg_spawn((const char *const *)words, how, &solver->pid);
    if (!cause)
        return true;
    const char *advice = "";
    if (cause == ENOENT && strchr(words[0], '='))
        advice = "; put env before a variable";
    else if (cause == ENOENT && !strchr(words[0], '/') && access(words[0], F_OK) == 0)
        advice = "; put ./ before a program in this folder";
    else if (cause == EACCES || cause == ENOEXEC)
        advice = "; put its interpreter before a script";
    return CUTDG_FAILURE(fault, "not-started", "the solver '%.200s' could not be started: %s%s",
                         words[0], strerror(cause), advice);
}

static off_t size_of(const char *path) {
    struct stat entry;
    return stat(path, &entry) == 0 && S_ISREG(entry.st_mode) ? entry.st_size : 0;
}

static bool has_ended(pid_t pid) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid;
}

static bool await(const process *solver, double timeout, cutdg_failure *fault) {
    const double started = cutdg_seconds();
    while (!has_ended(solver->pid)) {
        const int caught = sigtimedwait(&solver->scratch->held, NULL, &TICK);
        if (caught > 0 && caught != SIGCHLD) {
            raise(caught); /* it takes effect once the folder is gone */
            return CUTDG_FAILURE(fault, "crashed", "the solver was interrupted");
        }
        if (cutdg_seconds() - started > timeout)
            return CUTDG_FAILURE(fault, "hung",
                                 "the solver hung, or needs a longer --timeout: it timed out after "
                                 "%g s",
                                 timeout);
        if (size_of(solver->printed) + size_of(solver->complaints) + size_of(solver->scratch->out) >
            CUTDG_MAX_TABLE_BYTES)
            return CUTDG_FAILURE(
                fault, "too-many-rows",
                "the solver was stopped, as it wrote more than the limit of %d bytes",
                CUTDG_MAX_TABLE_BYTES);
    }
    return true;
}

static char *read_part(const char *path, off_t from, char part[PART + 1]) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const ssize_t count = file < 0 ? 0 : pread(file, part, PART, from > 0 ? from : 0);
    if (file >= 0)
        close(file);
    for (ssize_t i = 0; i < count; i++)
        if ((unsigned char)part[i] < ' ' && part[i] != '\n')
            part[i] = ' ';
    return cutdg_trim(part);
}

/* Adds the last line that the solver wrote to a file, and returns whether there was one. Fortran
 * and PETSc name the cause in an early line, and go on with a trace. */
static bool quote(const char *path, cutdg_failure *fault) {
    char head[PART + 1] = "", tail[PART + 1] = "";
    const char *text = read_part(path, size_of(path) - PART, tail);
    const char *last = strrchr(text, '\n') ? strrchr(text, '\n') + 1 : text, *early = NULL;
    for (char *rest = read_part(path, 0, head); rest && !early;) {
        const char *line = strsep(&rest, "\n");
        early = strcasestr(line, "error") && !strstr(line, "---") && rest ? line : NULL;
    }
    if (early && !strcasestr(last, "error:"))
        cutdg_error_set(&fault->why, "%s; it said: %.200s", fault->why.message, early);
    else if (*last)
        cutdg_error_set(&fault->why, "%s; its last words: %.200s", fault->why.message, last);
    return *last;
}

static bool finish(const process *solver, double timeout, cutdg_failure *fault) {
    const bool ended = await(solver, timeout, fault);
    kill(-solver->pid, SIGKILL); /* its group, whose number is not free until it is reaped */
    const int status = cutdg_wait(solver->pid);
    if (ended && WIFSIGNALED(status))
        return CUTDG_FAILURE(fault, "crashed", "the solver crashed with signal %d (%s)",
                             WTERMSIG(status), strsignal(WTERMSIG(status)));
    if (ended && WEXITSTATUS(status))
        return CUTDG_FAILURE(fault, "exit-status", "the solver failed with exit status %d",
                             WEXITSTATUS(status));
    return ended;
}

/* NumPy adds an ending, Athena++ numbers its files, and Clawpack fills a folder: the last counts.
 */
static char *find_written(const char *out) {
    static const char *const patterns[] = {"", "/fort.q*", "/*.tab", "/*", "*.tab", "*"};
    CUTDG_AUTOFREE char *escaped = cutdg_must(calloc(2 * strlen(out) + 1, 1));
    char *found = NULL;
    for (char *c = escaped; *out; *c++ = *out++)
        if (strchr("\\*?[", *out))
            *c++ = '\\';
    for (size_t p = 0; !found && p < sizeof patterns / sizeof *patterns; p++) {
        CUTDG_AUTOFREE char *pattern = cutdg_format("%s%s", escaped, patterns[p]);
        glob_t matches = {0};
        glob(pattern, 0, NULL, &matches);
        for (size_t i = matches.gl_pathc; !found && i--;)
            if (size_of(matches.gl_pathv[i]))
                found = cutdg_format("%s", matches.gl_pathv[i]);
        globfree(&matches);
    }
    return found;
}

static bool collect(const process *solver, bool writes_out, char **path, cutdg_failure *fault) {
    const bool printed = size_of(solver->printed) > 0;
    *path = writes_out ? find_written(solver->scratch->out)
            : printed  ? cutdg_format("%s", solver->printed)
                       : NULL;
    return *path ||
           CUTDG_FAILURE(fault, "no-output", "the solver gave no output: it wrote nothing %s",
                         !writes_out ? "to standard output, and the command has no {out}"
                         : printed   ? "to {out}, but printed something"
                                     : "to {out}");
}

bool cutdg_process_run(const cutdg_scratch *scratch, char *const *words, bool writes_out,
                       double timeout, char **path, cutdg_failure *fault) {
    process solver = {scratch, cutdg_format("%s/printed", scratch->folder),
                      cutdg_format("%s/complaints", scratch->folder), 0};
    const bool sound = start(&solver, words, fault) && finish(&solver, timeout, fault) &&
                       collect(&solver, writes_out, path, fault);
    if (!sound && !quote(solver.complaints, fault))
        quote(solver.printed, fault);
    free(solver.printed);
    free(solver.complaints);
    return sound;
}
