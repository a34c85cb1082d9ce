/* The registry of commands, in the order of the help. */
#include "commands/cli/command.h"

/* clang-format off */
#define COMMANDS(X) \
    X(list) \
    X(run) \
    X(converge) \
    X(spectrum) \
    X(measure) \
    X(verify) \
    X(judge) \
    X(compare) \
    X(report) \
    X(manufacture) \
    X(sweep) \
    X(merge) \
    X(limiter) \
    X(bench) \
    /* one line a command */
/* clang-format on */

#define DECLARE(name) extern const cutdg_command cutdg_command_##name;
#define ADDRESS(name) &cutdg_command_##name,

COMMANDS(DECLARE)

const cutdg_command *const *cutdg_commands(void) {
    static const cutdg_command *const commands[] = {COMMANDS(ADDRESS) NULL};
    return commands;
}
