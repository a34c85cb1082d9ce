/* Starts other programs, without a shell, and waits for them. */
#ifndef CUTDG_SUPPORT_SPAWN_H
#define CUTDG_SUPPORT_SPAWN_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

/* With all zero, the child shares this process's streams, signals and group. */
typedef struct {
    bool no_input;
    int output;                           /* a descriptor to take its standard output */
    const char *output_file, *error_file; /* to which it appends */
    const sigset_t *own_group;            /* it leads a process group, with this signal mask */
} cutdg_spawning;

/* `words` ends with NULL, and the first is looked for on the PATH. Returns 0 or an errno. */
int cutdg_spawn(const char *const *words, cutdg_spawning how, pid_t *child);

/* The wait status of a child, once it has ended. */
int cutdg_wait(pid_t child);

#endif
