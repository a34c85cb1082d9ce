/* --help, written from the commands' descriptors and the table of settings. */
#ifndef CUTDG_CLI_HELP_H
#define CUTDG_CLI_HELP_H

#include "commands/cli/command.h"
#include "core/input/setting_table.h"

void cutdg_help_program(FILE *out);
void cutdg_help_command(FILE *out, const cutdg_command *command);

/* A setting's help with the names it takes and its default, malloc'd. */
char *cutdg_help_setting(const cutdg_setting *setting);

#endif
