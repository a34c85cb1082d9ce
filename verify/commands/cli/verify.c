#include "commands/cli/verify.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include "gates/describe.h"
#include "gates/results.h"
#include "gates/selection.h"

#define DEFAULT_TIMEOUT 600

static cutdg_status read_options(const cutdg_arguments *arguments, cutdg_verification *options,
                                 cutdg_error *error) {
    *options = (cutdg_verification){
        .flags = arguments->settings,
        .baselines = cutdg_option_value(arguments, "baselines"),
        .record = cutdg_option_value(arguments, "record") != NULL,
        .skip_baselines = cutdg_option_value(arguments, "no-baselines") != NULL,
        .log = arguments->json ? stderr : stdout,
        .verbose = cutdg_option_value(arguments, "verbose") != NULL,
    };
    CUTDG_TRY(cutdg_option_count(arguments, "jobs", &options->jobs, error));
    if (options->skip_baselines && (options->record || options->baselines))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--no-baselines contradicts --%s",
                          options->record ? "record" : "baselines");
    return CUTDG_OK;
}

static const json_t *record_of(const json_t *earlier, const char *name_or_path) {
    CUTDG_EACH_ITEM (record, earlier) {
        const char *file = cutdg_get_text(record, "file");
        if (*file ? cutdg_same_file(file, name_or_path)
                  : cutdg_text_is(record, "name", name_or_path))
            return record;
    }
    return NULL;
}

static cutdg_status keep_failed(const json_t *earlier, json_t *cases, cutdg_error *error) {
    bool any_ran = false;
    for (size_t i = json_array_size(cases); i--;) {
        const json_t *record = record_of(earlier, json_string_value(json_array_get(cases, i)));
        any_ran |= record != NULL;
        if (!cutdg_text_is(record, "status", "fail"))
            json_array_remove(cases, i);
    }
    if (!any_ran)
        return CUTDG_FAIL(error, CUTDG_FAILED,
                          "the results hold none of these cases; verify them without --failed");
    return CUTDG_OK;
}

static cutdg_status read_earlier(const char *folder, json_t **earlier, cutdg_error *error) {
    if (!folder)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--failed takes its cases from DIR/results.json: give --out DIR");
    cutdg_folder_hold(folder);
    CUTDG_AUTOFREE char *path = cutdg_format("%s/results.json", folder);
    json_auto_t *results = NULL;
    CUTDG_TRY(cutdg_results_read(path, &results, error));
    *earlier = json_incref(json_object_get(results, "cases"));
    return CUTDG_OK;
}

/* Sets `earlier` to the case records in the folder, and `cases` to those that failed, of all or of
 * those that the operands select. */
static cutdg_status select_failed(const cutdg_arguments *arguments, json_t **earlier,
                                  json_t **cases, cutdg_error *error) {
    CUTDG_TRY(read_earlier(cutdg_option_value(arguments, "out"), earlier, error));
    if (arguments->operand_count > 0) {
        CUTDG_TRY(cutdg_select_cases(arguments->operands, arguments->operand_count, cases, error));
        return keep_failed(*earlier, *cases, error);
    }
    *cases = cutdg_must(json_array());
    CUTDG_EACH_ITEM (record, *earlier) {
        const char *key = *cutdg_get_text(record, "file") ? "file" : "name";
        if (cutdg_text_is(record, "status", "fail"))
            json_array_append(*cases, json_object_get(record, key));
    }
    return CUTDG_OK;
}

/* Puts the new records in the places of the earlier ones. Flags are not remembered, since a file
 * must never name a plug-in, so a pass under other flags must not go unremarked. */
static json_t *merge(json_t *earlier, const json_t *records) {
    for (size_t i = 0; i < json_array_size(earlier); i++)
        CUTDG_EACH_ITEM (now, records) {
            const json_t *before = json_array_get(earlier, i);
            if (!cutdg_text_is(now, "name", cutdg_get_text(before, "name")))
                continue;
            if (!cutdg_text_is(now, "flags", cutdg_get_text(before, "flags")))
                fprintf(stderr, "note: %s had failed with other flags: %s\n",
                        cutdg_get_text(now, "name"), cutdg_get_text(before, "command"));
            json_array_set(earlier, i, now);
        }
    return json_incref(earlier);
}

static cutdg_status publish(const cutdg_arguments *arguments, const cutdg_verification *options,
                            const json_t *results, cutdg_error *error) {
    const char *folder = cutdg_option_value(arguments, "out");
    cutdg_print_summary(options->log, results, options->verbose);
    fflush(options->log);
    if (folder)
        CUTDG_TRY(cutdg_results_write(folder, results, error));
    return cutdg_count_at(results, "summary.fail") ? CUTDG_FAILED : CUTDG_OK;
}

static cutdg_status verify_cases(const cutdg_arguments *arguments,
                                 const cutdg_verification *options, json_t *earlier,
                                 json_t **results, cutdg_error *error) {
    const char *folder = cutdg_option_value(arguments, "out");
    if (folder)
        CUTDG_TRY(cutdg_folder_claim(folder, error));
    const double started = cutdg_seconds();
    json_auto_t *records = NULL;
    const cutdg_status refusal = cutdg_verify(options, &records, error);
    if (!records)
        return refusal;
    json_auto_t *made = cutdg_results_new(earlier ? merge(earlier, records) : json_incref(records),
                                          cutdg_seconds() - started);
    const cutdg_status status = publish(arguments, options, made, error);
    if (status != CUTDG_OK && status != CUTDG_FAILED)
        return status;
    *results = json_incref(made);
    return refusal == CUTDG_OK ? status : refusal;
}

cutdg_status cutdg_verify_command(const cutdg_arguments *arguments, const cutdg_subject *subject,
                                  const json_t *cases, json_t **results, cutdg_error *error) {
    *results = NULL;
    cutdg_verification options;
    CUTDG_TRY(read_options(arguments, &options, error));
    options.subject = subject;
    options.cases = cases;
    return verify_cases(arguments, &options, NULL, results, error);
}

static cutdg_status nothing_to_rerun(const cutdg_verification *options, json_t *earlier,
                                     json_t **results) {
    fputs("None of these cases had failed, so none was rerun.\n", options->log);
    *results = cutdg_results_new(json_incref(earlier), 0);
    const size_t others = cutdg_count_status(earlier, "fail");
    if (others)
        fprintf(options->log, "Other cases that still fail: %zu\n", others);
    return others ? CUTDG_FAILED : CUTDG_OK;
}

static cutdg_status verify(const cutdg_arguments *arguments, cutdg_error *error) {
    cutdg_verification options;
    int timeout = DEFAULT_TIMEOUT;
    CUTDG_TRY(read_options(arguments, &options, error));
    CUTDG_TRY(cutdg_option_count(arguments, "timeout", &timeout, error));
    options.timeout = timeout;
    json_auto_t *earlier = NULL, *cases = NULL, *results = NULL;
    cutdg_status status =
        cutdg_option_value(arguments, "failed")
            ? select_failed(arguments, &earlier, &cases, error)
            : cutdg_select_cases(arguments->operands, arguments->operand_count, &cases, error);
    options.cases = cases;
    if (status == CUTDG_OK)
        status = json_array_size(cases) > 0
                     ? verify_cases(arguments, &options, earlier, &results, error)
                     : nothing_to_rerun(&options, earlier, &results);
    if (results && arguments->json)
        cutdg_print_json(results);
    return status;
}

const cutdg_command cutdg_command_verify = {
    .name = "verify",
    .summary = "Run cases and hold them against their gates",
    .operands = "[PATTERN|FILE...]",
    .help = "A pattern is a glob over the names and labels of the built-in cases; with none, all\n"
            "are verified. A folder stands for its .ini files. Settings win over those of every\n"
            "run; if they change the problem, the shipped baselines are not held.",
    .options =
        (const cutdg_option[]){
            CUTDG_VERIFY_OPTIONS,
            {"failed", NULL, "rerun the cases that failed in DIR, and keep the rest", 0},
            {"timeout", "SECONDS", "fail a run that takes longer (default 600)", 0},
            {0},
        },
    .takes_settings = true,
    .run = verify,
};
