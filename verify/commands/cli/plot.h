/* --plot: one picture of what a command has computed, drawn by the report's own figures. */
#ifndef CUTDG_CLI_PLOT_H
#define CUTDG_CLI_PLOT_H

#include "commands/cli/atomic_output.h"
#include "commands/cli/command.h"

typedef struct {
    cutdg_atomic_output
        file;        /* its path is NULL without --plot, and then no function does anything */
    json_t *request; /* what reports/cutdg_report/picture.py reads */
} cutdg_plot;

/* Refuses an unknown ending, a file that cannot be written and a missing tool. Close the plot
 * whatever the status. */
cutdg_status cutdg_plot_open(cutdg_plot *plot, const cutdg_arguments *arguments,
                             cutdg_error *error);

/* Adds a measure's result. Several are drawn together, and told apart by their "time". */
void cutdg_plot_add(cutdg_plot *plot, const char *measure, const cutdg_settings *settings,
                    json_t *result);

cutdg_status cutdg_plot_publish(cutdg_plot *plot, cutdg_error *error);
void cutdg_plot_close(cutdg_plot *plot);

#endif
