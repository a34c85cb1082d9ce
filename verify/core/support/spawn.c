#include "core/support/spawn.h"
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int cutdg_spawn(const char *const *words, cutdg_spawning how, pid_t *child) {
    const int appending = O_WRONLY | O_CREAT | O_APPEND;
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    if (how.no_input)
        posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (how.output > 0)
        posix_spawn_file_actions_adddup2(&files, how.output, STDOUT_FILENO);
    if (how.output_file)
        posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, how.output_file, appending, 0600);
    if (how.error_file)
        posix_spawn_file_actions_addopen(&files, STDERR_FILENO, how.error_file, appending, 0600);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    if (how.own_group) {
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
        posix_spawnattr_setsigmask(&attributes, how.own_group);
    }
    fflush(stdout);
    const int cause =
        posix_spawnp(child, words[0], &files, &attributes, (char *const *)words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return cause;
}

int cutdg_wait(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        ;
    return status;
}
