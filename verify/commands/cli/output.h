/* Standard output, and the promise that under --json it holds one object and nothing else. */
#ifndef CUTDG_CLI_OUTPUT_H
#define CUTDG_CLI_OUTPUT_H

#include "commands/cli/command.h"

/* From here on only cutdg_print_json reaches standard output; the rest goes to standard error. */
cutdg_status cutdg_stdout_reserve_for_json(cutdg_error *error);

/* Reports the message, prints the JSON object if one is still owed, and returns the exit status,
 * which is CUTDG_ENVIRONMENT if standard output could not be written. */
cutdg_status cutdg_stdout_finish(cutdg_status status, const cutdg_error *error);

#endif
