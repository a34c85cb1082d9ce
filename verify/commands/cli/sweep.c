/* cutdg sweep and cutdg merge. */
#include "commands/sweep/sweep.h"
#include "commands/cli/command.h"
#include "commands/sweep/grid.h"
#include "core/formulas/formula.h"
#include "core/input/case.h"
#include "core/support/text.h"
#include "gates/catalogue.h"
#include <string.h>

static cutdg_status read_output(const cutdg_arguments *arguments, cutdg_sweep_output *output,
                                cutdg_error *error) {
    *output = (cutdg_sweep_output){.folder = cutdg_option_value(arguments, "out"),
                                   .report = !cutdg_option_value(arguments, "no-report"),
                                   .plot = json_object_get(arguments->options, "plot")};
    if (!output->folder)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "give --out DIR, the folder for the table");
    return CUTDG_OK;
}

static void announce(json_t *summary, const cutdg_sweep_output *output, bool json) {
    if (summary && json)
        cutdg_print_json(summary);
    else if (summary)
        cutdg_sweep_print(summary, output->folder);
    json_decref(summary);
}

static cutdg_status read_axes(const cutdg_arguments *arguments, json_t *axes, cutdg_error *error) {
    const json_t *lists = json_object_get(arguments->options, "vary");
    if (json_array_size(lists) == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "give at least one --vary SETTING=LIST, such as --vary degree=0,1,2");
    for (size_t i = 0; i < json_array_size(lists); i++) {
        CUTDG_TRY(cutdg_grid_add(axes, json_string_value(json_array_get(lists, i)), error));
        const char *name = cutdg_grid_name(axes, i);
        if (cutdg_settings_given(arguments->settings, name))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%s is both varied and fixed by --%s; leave one out", name, name);
    }
    return CUTDG_OK;
}

static cutdg_status read_schedule(const cutdg_arguments *arguments, cutdg_sweep *sweep,
                                  cutdg_error *error) {
    const char *shard = cutdg_option_value(arguments, "shard");
    const char *timeout = cutdg_option_value(arguments, "timeout");
    CUTDG_TRY(cutdg_shard_parse(shard ? shard : "1/1", &sweep->shard, error));
    if (timeout &&
        (cutdg_formula_constant(timeout, &sweep->timeout, NULL) != CUTDG_OK || sweep->timeout <= 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--timeout takes a positive number of seconds, not '%s'", timeout);
    sweep->jobs = cutdg_shard_jobs();
    return cutdg_option_count(arguments, "jobs", &sweep->jobs, error);
}

static char *fixed_flags(const cutdg_sweep *sweep) {
    CUTDG_AUTOPTR(cutdg_settings) fixed = cutdg_settings_new();
    for (const char *const *key = cutdg_settings_keys(sweep->settings); *key; key++) {
        if (!cutdg_settings_given(sweep->settings, *key) || cutdg_grid_find(sweep->axes, *key))
            continue;
        CUTDG_AUTOFREE char *path =
            strcmp(*key, "initial-file") ? NULL : cutdg_settings_path(sweep->settings, *key);
        const char *value = path ? path : cutdg_settings_text(sweep->settings, *key);
        if (value)
            (void)cutdg_settings_set(fixed, *key, value, NULL, NULL);
    }
    return cutdg_settings_flags(fixed);
}

/* It spells out the settings, so it holds even after the case file has changed. */
static char *rerun_command(const cutdg_sweep *sweep) {
    CUTDG_AUTOFREE char *start = cutdg_measure_command(sweep->measure->name),
                        *flags = fixed_flags(sweep);
    return cutdg_format("%s%s%s", start, *flags ? " " : "", flags);
}

static char *case_title(const char *name) {
    CUTDG_AUTO(cutdg_case) source = {0};
    if (!name || cutdg_case_load(name, &source, NULL) != CUTDG_OK)
        return cutdg_format("%s", name ? name : "");
    return cutdg_format("%s", *source.title ? source.title : source.name);
}

static cutdg_status sweep_case(const cutdg_arguments *arguments, cutdg_sweep *sweep,
                               cutdg_error *error) {
    const char *name = arguments->operand_count ? arguments->operands[0] : NULL;
    const char *measure = cutdg_option_value(arguments, "measure");
    CUTDG_TRY(cutdg_measure_find(measure ? measure : "run", &sweep->measure, error));
    CUTDG_AUTOPTR(cutdg_settings) settings = NULL;
    CUTDG_TRY(cutdg_case_settings(arguments, name, &settings, error));
    sweep->settings = settings;
    CUTDG_AUTOFREE char *title = case_title(name), *command = rerun_command(sweep);
    sweep->title = title;
    sweep->command = command;
    json_t *summary;
    const cutdg_status status = cutdg_sweep_run(sweep, &summary, error);
    announce(summary, &sweep->output, arguments->json);
    return status;
}

static cutdg_status run_sweep(const cutdg_arguments *arguments, cutdg_error *error) {
    cutdg_sweep sweep = {0};
    CUTDG_TRY(cutdg_operands_at_most(arguments, 1, error));
    CUTDG_TRY(read_output(arguments, &sweep.output, error));
    CUTDG_TRY(read_schedule(arguments, &sweep, error));
    json_auto_t *axes = sweep.axes = json_array();
    CUTDG_TRY(read_axes(arguments, axes, error));
    return sweep_case(arguments, &sweep, error);
}

static cutdg_status run_merge(const cutdg_arguments *arguments, cutdg_error *error) {
    cutdg_sweep_output output;
    CUTDG_TRY(read_output(arguments, &output, error));
    json_t *summary;
    const cutdg_status status =
        cutdg_sweep_merge(arguments->operands, arguments->operand_count, &output, &summary, error);
    announce(summary, &output, arguments->json);
    return status;
}

/* clang-format off */
#define OUTPUT_OPTIONS \
    {"out", "DIR", "the folder for sweep.csv, the report and the journal", 0}, \
    {"plot", "COLUMN", "draw this column of the table, not the usual ones; may be repeated", 0}, \
    {"no-report", NULL, "write no report, and so need neither Python nor gnuplot", 0}
/* clang-format on */

static const cutdg_option SWEEP_OPTIONS[] = {
    {"vary", "SETTING=LIST", "a setting and its values; may be repeated", 0},
    {"measure", "NAME", "run (default), converge, spectrum, or another of 'cutdg list measures'",
     0},
    CUTDG_OPTION_RUN,
    OUTPUT_OPTIONS,
    {"jobs", "N", "worker processes (default: one a core)", 'j'},
    {"timeout", "SECONDS", "give up on a point after so long", 0},
    {"shard", "I/N", "compute share I of N, from 1; auto takes both from Slurm or MPI", 0},
    {0},
};

const cutdg_command cutdg_command_sweep = {
    .name = "sweep",
    .summary = "Measure every combination of lists of settings, on all cores",
    .operands = "[CASE|FILE]",
    .help = "A list holds values and ranges, separated by commas, or by | if values hold commas:\n"
            "  --vary degree=0,1,2,3              --vary seed=1..20\n"
            "  --vary cut-size=log:1e-12:0.4:25   --vary cfl=lin:0.1:0.5:9\n"
            "  --vary 'cut-range=0,1|0.5,1.5'\n"
            "A point that diverges, is invalid or crashes is a row of the table like any other.\n"
            "Started again with the same --out, a sweep keeps the points that it had finished.",
    .options = SWEEP_OPTIONS,
    .takes_settings = true,
    .run = run_sweep,
};

static const cutdg_option MERGE_OPTIONS[] = {OUTPUT_OPTIONS, {0}};

const cutdg_command cutdg_command_merge = {
    .name = "merge",
    .summary = "Join the shards of a sweep into one table and report",
    .operands = "DIR...",
    .help = "Each DIR is the --out of one or more shards, and may be the --out here too. Missing,\n"
            "unfinished and mismatched shards are named, and then nothing is written.",
    .options = MERGE_OPTIONS,
    .run = run_merge,
};
