#include "commands/cli/result.h"
#include "commands/cli/verify.h"
#include "commands/judge/call.h"
#include "commands/judge/cases.h"
#include "commands/judge/columns.h"
#include "commands/judge/diagnosis.h"
#include "commands/judge/gates.h"
#include "commands/judge/placeholders.h"
#include "core/input/bounds.h"
#include "core/input/law.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define DEFAULT_TIMEOUT 600

typedef struct {
    const cutdg_arguments *arguments;
    cutdg_candidate entry;
    json_t *words, *files, *cases;
    const char **operands;
    size_t operand_count;
    cutdg_anamnesis known;
} hearing;

/* `value` is left alone if the option is absent. */
static cutdg_status read_number(const cutdg_arguments *arguments, const char *name, bool whole,
                                double *value, cutdg_error *error) {
    const char *text = cutdg_option_value(arguments, name);
    if (!text)
        return CUTDG_OK;
    char *end;
    *value = strtod(text, &end);
    if (end > text && !*end && *value <= 1e9 &&
        (whole ? *value >= 0 && *value == floor(*value) : *value > 0))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--%s: '%.80s' is not a %s number up to 1e9", name,
                      text, whole ? "whole" : "positive");
}

static cutdg_status read_claims(const cutdg_arguments *arguments, cutdg_candidate *entry,
                                cutdg_error *error) {
    const char *values = cutdg_option_value(arguments, "values");
    double ghosts = 0;
    CUTDG_TRY(read_number(arguments, "order", false, &entry->order, error));
    CUTDG_TRY(read_number(arguments, "timeout", false, &entry->timeout, error));
    CUTDG_TRY(read_number(arguments, "ghosts", true, &ghosts, error));
    entry->reading = (cutdg_reading){.columns = cutdg_option_value(arguments, "columns"),
                                     .means = values && !strcasecmp(values, "means"),
                                     .points = values && !strcasecmp(values, "points"),
                                     .ghosts = (size_t)ghosts};
    if (values && !entry->reading.means && !entry->reading.points)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--values is means or points, not '%.80s'",
                          values);
    const char *name = cutdg_option_value(arguments, "name");
    if (name && (!*name || strchr(name, '/')))
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "--name becomes part of a file's name, so it cannot be empty or hold a /");
    return CUTDG_OK;
}

/* A case file may follow the files of --data. */
static cutdg_status read_files(hearing *all, const json_t *given, cutdg_error *error) {
    all->entry.files = all->files = json_array();
    CUTDG_EACH_TEXT (path, given) {
        struct stat entry;
        if (cutdg_ends_with(path, ".ini"))
            all->operands[all->operand_count++] = path;
        else if (stat(path, &entry) != 0 || (S_ISDIR(entry.st_mode) && (errno = EISDIR)))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--data: cannot read %s: %s", path,
                              strerror(errno));
        else
            json_array_append_new(all->files, json_string_nocheck(path));
    }
    const size_t count = json_array_size(all->files);
    if (count < 1 || count > CUTDG_MAX_LEVELS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--data takes 1 to %d files of output, one for each mesh, but has %zu",
                          CUTDG_MAX_LEVELS, count);
    return CUTDG_OK;
}

static cutdg_status read_source(hearing *all, cutdg_error *error) {
    const cutdg_arguments *arguments = all->arguments;
    const char *command = cutdg_option_value(arguments, "command");
    const json_t *data = json_object_get(arguments->options, "data");
    all->operands =
        cutdg_must(calloc(arguments->operand_count + json_array_size(data) + 1, sizeof(char *)));
    for (; all->operand_count < arguments->operand_count; all->operand_count++)
        all->operands[all->operand_count] = arguments->operands[all->operand_count];
    if (!command == !data)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "give either --command, to run a solver, or --data, with files that it "
                          "wrote");
    if (data)
        return read_files(all, data, error);
    CUTDG_AUTOFREE const char **names = cutdg_placeholders_names(all->arguments->settings);
    const cutdg_status status = cutdg_call_split(command, names, &all->words, error);
    all->entry.words = all->words;
    return status;
}

static void write_word(FILE *out, const char *before, const char *word) {
    CUTDG_AUTOFREE char *quoted = cutdg_shell_quote(word);
    fprintf(out, "%s%s", before, quoted);
}

/* The malloc'd command that judges one case again, or with `id` one of its runs. */
static char *command_for(const hearing *all, const char *name_or_path, const char *id) {
    static const char *const options[] = {"command", "values", "columns",   "ghosts", "order",
                                          "timeout", "name",   "baselines", NULL};
    char *text;
    CUTDG_AUTOFREE char *flags = cutdg_settings_flags(all->arguments->settings);
    size_t size;
    FILE *out = cutdg_must(open_memstream(&text, &size));
    fputs("cutdg judge", out);
    if (*name_or_path)
        write_word(out, *name_or_path == '-' ? " ./" : " ", name_or_path);
    if (id)
        write_word(out, " --run ", id);
    fprintf(out, "%s%s", *flags ? " " : "", flags);
    for (size_t i = 0; i < json_array_size(all->files); i++) {
        const char *path = json_string_value(json_array_get(all->files, i));
        fputs(i ? "" : " --data", out);
        write_word(out, *path == '-' ? " ./" : " ", path);
    }
    for (const char *const *name = options; *name; name++)
        if (cutdg_option_value(all->arguments, *name)) {
            fprintf(out, " --%s", *name);
            write_word(out, " ", cutdg_option_value(all->arguments, *name));
        }
    fclose(out);
    return cutdg_must(text);
}

static cutdg_status load(const char *name_or_path, const cutdg_settings *flags, cutdg_plan *plan,
                         void *user, cutdg_error *error) {
    const hearing *all = user;
    const char *only = cutdg_option_value(all->arguments, "run");
    CUTDG_TRY(cutdg_judge_load(&all->entry, name_or_path, only, flags, plan, error));
    free(plan->command);
    plan->command = command_for(all, name_or_path, only);
    for (cutdg_run *run = plan->runs; run < plan->runs + plan->run_count; run++) {
        CUTDG_AUTOFREE char *command =
            command_for(all, name_or_path, plan->run_count > 1 ? run->id : only);
        free(run->command);
        run->command = cutdg_format("%s --json", command);
        if (all->entry.reading.columns)
            CUTDG_TRY(cutdg_columns_check(all->entry.reading.columns,
                                          cutdg_settings_law(run->settings), error));
        const bool several = all->words
                                 ? strchr(cutdg_settings_text(run->settings, "cells"), ',') != 0
                                 : json_array_size(all->files) > 1;
        if (!isnan(all->entry.order) && !several && plan->run_count == 1)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--order needs at least two meshes: %s",
                              all->words ? "list them, as in --cells 100,200,400"
                                         : "give --data a file for each");
    }
    return CUTDG_OK;
}

static cutdg_status take(const cutdg_plan *plan, const cutdg_run *run, int probe, json_t **result,
                         void *user, cutdg_error *error) {
    (void)plan;
    const hearing *all = user;
    return cutdg_study_take(&all->entry, run->settings, probe != CUTDG_NO_PROBE, result, error);
}

static void explain(const cutdg_plan *plan, json_t *record, void *user) {
    hearing *all = user;
    const char *name = cutdg_option_value(all->arguments, "name");
    cutdg_put_text(record, "solver", name ? name : "solver");
    cutdg_diagnose(plan, record, &all->known);
    const bool in_full =
        json_array_size(all->cases) == 1 || cutdg_option_value(all->arguments, "verbose");
    for (size_t i = 0; in_full && !all->arguments->json && i < plan->run_count; i++) {
        const json_t *result = plan->runs[i].result, *finest = cutdg_json_path(result, "levels.-1");
        if (!json_object_get(result, "profile"))
            continue;
        const char *variable = cutdg_first_variable(finest);
        printf("%s%s%s: errors%s%s%s%s\n", plan->source.name, plan->run_count > 1 ? ", run " : "",
               plan->run_count > 1 ? plan->runs[i].id : "", *variable ? " in " : "", variable,
               json_object_get(finest, "values") ? ", read as " : "",
               cutdg_get_text(finest, "values"));
        cutdg_print_levels(result);
        putchar('\n');
    }
}

/* The results of one run also have its keys, as those of `converge`. */
static void print_json(json_t *results) {
    if (json_array_size(json_object_get(results, "cases")) == 1 &&
        json_array_size(cutdg_json_path(results, "cases.0.runs")) == 1)
        json_object_update_missing(results, cutdg_json_path(results, "cases.0.runs.0.result"));
    cutdg_print_json(results);
}

static cutdg_status hear(hearing *all, cutdg_error *error) {
    const cutdg_arguments *arguments = all->arguments;
    CUTDG_TRY(read_source(all, error));
    CUTDG_TRY(read_claims(arguments, &all->entry, error));
    CUTDG_TRY(cutdg_judge_select(&all->entry, all->operands, all->operand_count,
                                 arguments->settings, arguments->json ? stderr : stdout,
                                 &all->cases, error));
    const char *name = cutdg_option_value(arguments, "name");
    const cutdg_subject subject = {.name = name ? name : "solver",
                                   .user = all,
                                   .load = load,
                                   .take = take,
                                   .probes = 1,
                                   .gates = cutdg_judge_gates,
                                   .explain = explain};
    json_auto_t *results = NULL;
    const cutdg_status status =
        cutdg_verify_command(arguments, &subject, all->cases, &results, error);
    if (results && arguments->json)
        print_json(results);
    return status;
}

static cutdg_status judge(const cutdg_arguments *arguments, cutdg_error *error) {
    hearing all = {.arguments = arguments, .entry = {.order = NAN, .timeout = DEFAULT_TIMEOUT}};
    const cutdg_status status = hear(&all, error);
    json_decref(all.words);
    json_decref(all.files);
    json_decref(all.cases);
    free(all.operands);
    return status;
}

const cutdg_command cutdg_command_judge = {
    .name = "judge",
    .summary = "Hold another solver's output against exact solutions",
    .operands = "[CASE|FILE...]",
    .help =
        "--command runs once for each mesh, without a shell. In it, {initial} is a CSV file of\n"
        "left,right,mean; {out} is the file to write, without which standard output is read;\n"
        "and {cells}, {end} or any other setting is its value. With no case and no initial\n"
        "data, the solver gets the standard battery for --law.",
    .options =
        (const cutdg_option[]){
            {"command", "TEXT", "the solver to run, with its arguments", 0},
            {"data", "FILE...", "output that exists already, a file for each mesh", 0},
            {"values", "KIND", "whether the output holds cell means or points: means, points", 0},
            {"order", "P", "the order that smooth solutions must show", 0},
            {"columns", "LIST", "what the columns hold, as x,-,u or density=3,...", 0},
            {"ghosts", "N", "rows of ghost cells to drop at each end", 0},
            {"name", "NAME", "the solver's name in results and baselines (default solver)", 0},
            {"timeout", "SECONDS", "fail a call that takes longer (default 600)", 0},
            CUTDG_OPTION_RUN,
            CUTDG_VERIFY_OPTIONS,
            {0},
        },
    .takes_settings = true,
    .run = judge,
};
