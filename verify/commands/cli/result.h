/* What the commands that take one measurement share. */
#ifndef CUTDG_CLI_RESULT_H
#define CUTDG_CLI_RESULT_H

#include "commands/cli/command.h"
#include "measures/run/measure.h"

typedef void cutdg_printer(const cutdg_settings *settings, const json_t *result);

/* The settings of the case at operand `index`, which may be absent and must be the last. */
cutdg_status cutdg_operand_settings(const cutdg_arguments *arguments, size_t index,
                                    cutdg_settings **settings, cutdg_error *error);

/* Bad input if --cells lists several meshes. A list in a case file stands for its first. */
cutdg_status cutdg_expect_one_mesh(const cutdg_arguments *arguments, cutdg_error *error);

/* Prints a result as JSON or with `print`, and returns the exit status that it stands for. */
cutdg_status cutdg_show_result(const cutdg_arguments *arguments, const cutdg_settings *settings,
                               const json_t *result, cutdg_printer *print, cutdg_error *error);

/* Takes a measure of the case at operand `index`, shows the result, and draws it if --plot asks. */
cutdg_status cutdg_take_and_show(const cutdg_arguments *arguments, size_t index,
                                 const cutdg_measure *measure, cutdg_printer *print,
                                 cutdg_error *error);

/* Prints "label  text" in the two columns of a summary. */
void cutdg_print_line(const char *label, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Prints the lines that say what problem and scheme the settings describe. `result` is that of one
 * mesh, and names what the settings leave open. */
void cutdg_print_setup(const cutdg_settings *settings, const char *cells, const json_t *result);

/* Prints the table of a convergence study's errors and orders. */
void cutdg_print_levels(const json_t *result);

/* Whether a finer run stands in for the exact solution. */
bool cutdg_against_finer(const cutdg_settings *settings);

/* The variable whose errors a system's result gives first; "" for a scalar law. */
const char *cutdg_first_variable(const json_t *result);

/* Closes a summary with what there is to say of the time step's stability, if anything. */
void cutdg_print_stability(const cutdg_settings *settings, const json_t *result, bool diverged);

#endif
