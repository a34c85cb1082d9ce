/* The files in which `run` hands over the solution: --csv, --samples, --modes and --plot. */
#ifndef CUTDG_CLI_SNAPSHOTS_H
#define CUTDG_CLI_SNAPSHOTS_H

#include "commands/cli/plot.h"
#include "problem/problem.h"

typedef enum {
    CUTDG_TABLE_CSV,
    CUTDG_TABLE_SAMPLES,
    CUTDG_TABLE_MODES,
    CUTDG_TABLE_KINDS
} cutdg_table_kind;

typedef struct {
    cutdg_atomic_output tables[CUTDG_TABLE_KINDS];
    cutdg_plot plot;
    double *times, *points; /* NULL unless given */
    size_t time_count, point_count, taken;
} cutdg_snapshots;

/* Reads the options and tries the files. Close the snapshots whatever the status. */
cutdg_status cutdg_snapshots_open(cutdg_snapshots *snapshots, const cutdg_arguments *arguments,
                                  cutdg_error *error);

/* Runs a fresh problem, and writes the files unless it diverges; the result then says so. */
cutdg_status cutdg_snapshots_run(cutdg_snapshots *snapshots, const cutdg_problem *problem,
                                 json_t **result, cutdg_error *error);

bool cutdg_snapshots_take_stdout(const cutdg_snapshots *snapshots);

/* Adds to the message of a run that diverged which files were not written. */
void cutdg_snapshots_regret(const cutdg_snapshots *snapshots, cutdg_error *error);

void cutdg_snapshots_close(cutdg_snapshots *snapshots);

#endif
