/* A subcommand is a constant descriptor; parsing and --help come from it. */
#ifndef CUTDG_CLI_COMMAND_H
#define CUTDG_CLI_COMMAND_H

#include "core/input/settings.h"

typedef struct {
    const char *name;  /* "out" for --out */
    const char *value; /* its name in the help, as "DIR" or "FILE..."; NULL for a switch */
    const char *help;
    char letter; /* 'j' for -j, or 0 */
} cutdg_option;

typedef struct {
    const char **operands;
    size_t operand_count;
    bool json;
    cutdg_settings *settings; /* those given as flags */
    json_t *options;          /* for each option given, the array of its values */
} cutdg_arguments;

/* The last value given for an option ("" for a switch), or NULL. */
const char *cutdg_option_value(const cutdg_arguments *arguments, const char *name);

/* An option's value as a whole number of at least 1; `value` is left alone if it is absent. */
cutdg_status cutdg_option_count(const cutdg_arguments *arguments, const char *name, int *value,
                                cutdg_error *error);

#define CUTDG_OPTION_RUN                                                                           \
    { "run", "ID", "take one of the case's runs, which 'cutdg list runs CASE' shows", 0 }

/* The settings of a case, given by name or path or NULL for none, with the flags laid over them.
 * They are those of its only run or of the one that CUTDG_OPTION_RUN picks, else of [case]. */
cutdg_status cutdg_case_settings(const cutdg_arguments *arguments, const char *name_or_path,
                                 cutdg_settings **settings, cutdg_error *error);

/* Bad input if there are more than `most` operands. */
cutdg_status cutdg_operands_at_most(const cutdg_arguments *arguments, size_t most,
                                    cutdg_error *error);

/* Prints the one object of --json. Whatever else is written to standard output under --json, by a
 * command, a script or a plug-in, goes to standard error. */
void cutdg_print_json(const json_t *value);

typedef struct {
    const char *name, *summary;
    const char *operands;        /* for the usage line, such as "[CASE|FILE]" */
    const char *help;            /* more text for --help, or NULL */
    const cutdg_option *options; /* ends with an empty one; may be NULL */
    bool takes_settings;
    /* The status is the exit status; a message that is not empty goes to standard error. */
    cutdg_status (*run)(const cutdg_arguments *arguments, cutdg_error *error);
} cutdg_command;

/* All commands, ending with NULL. */
const cutdg_command *const *cutdg_commands(void);

#endif
