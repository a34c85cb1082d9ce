/* From the command line to a command's arguments. */
#ifndef CUTDG_CLI_ARGUMENTS_H
#define CUTDG_CLI_ARGUMENTS_H

#include "commands/cli/command.h"

/* `words` follow the command's name and end with NULL. Free the arguments whatever the status. */
cutdg_status cutdg_arguments_parse(const cutdg_command *command, char *const *words,
                                   cutdg_arguments *arguments, cutdg_error *error);
void cutdg_arguments_free(cutdg_arguments *arguments);

#endif
