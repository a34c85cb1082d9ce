#include "gates/verify.h"
#include "core/input/unused_settings.h"
#include "core/plugins/limiters.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/pool.h"
#include "core/support/progress.h"
#include "core/support/text.h"
#include "gates/baseline.h"
#include "gates/check.h"
#include "gates/describe.h"
#include "gates/reference.h"
#include "gates/results.h"
#include "gates/selection.h"
#include <errno.h>
#include <libgen.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    cutdg_plan plan;
    char *baseline_path;
    json_t *baseline; /* NULL if none is held */
    size_t pending;   /* tasks */
    double seconds;
} gated_case;

typedef struct {
    gated_case *owner;
    cutdg_run *run;
    int probe;
} task;

typedef struct {
    const cutdg_verification *options;
    gated_case *cases;
    task *tasks;
    size_t case_count, task_count, tasks_done;
    int name_width;
    json_t *references, *records;
    cutdg_progress progress;
    cutdg_status refusal; /* the first one */
    cutdg_error why;
} verifier;

static void note_unused_settings(const cutdg_plan *plan, const cutdg_settings *flags) {
    CUTDG_AUTOFREE const cutdg_settings **runs =
        cutdg_must(calloc(plan->run_count, sizeof(cutdg_settings *)));
    for (size_t i = 0; i < plan->run_count; i++)
        runs[i] = plan->runs[i].settings;
    cutdg_note_unused_settings(plan->source.ini.path, runs, plan->run_count, flags);
}

/* A case that two operands select is verified once. */
static cutdg_status add_case(verifier *all, const char *name_or_path, cutdg_error *error) {
    cutdg_plan *plan = &all->cases[all->case_count++].plan;
    const cutdg_subject *subject = all->options->subject;
    CUTDG_TRY(subject ? subject->load(name_or_path, all->options->flags, plan, subject->user, error)
                      : cutdg_plan_load(name_or_path, all->options->flags, plan, error));
    CUTDG_TRY(cutdg_checks_allow(plan, error));
    for (size_t i = 0; i + 1 < all->case_count; i++) {
        const cutdg_case *earlier = &all->cases[i].plan.source;
        if (strcmp(earlier->name, plan->source.name) != 0)
            continue;
        if (strcmp(earlier->ini.path, plan->source.ini.path) != 0 &&
            !cutdg_same_file(earlier->ini.path, plan->source.ini.path))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%s and %s would both be the case %s in the results; rename one",
                              earlier->ini.path, plan->source.ini.path, earlier->name);
        cutdg_plan_free(plan);
        all->case_count--;
        return CUTDG_OK;
    }
    if (!plan->source.built_in && !subject)
        note_unused_settings(plan, all->options->flags);
    if ((int)strlen(plan->source.name) > all->name_width)
        all->name_width = (int)strlen(plan->source.name);
    return CUTDG_OK;
}

static bool flags_change_problem(const cutdg_settings *flags) {
    json_auto_t *given = cutdg_baseline_settings(flags);
    return json_object_size(given) > 0;
}

static bool is_installed(void) {
    CUTDG_AUTOFREE char *only_in_source = cutdg_resource("CMakeLists.txt");
    return access(only_in_source, F_OK) != 0;
}

static cutdg_status prepare_recording(const cutdg_verification *options, const gated_case *one,
                                      bool shipped, cutdg_error *error) {
    if (shipped && (is_installed() || flags_change_problem(options->flags)))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the baseline of the built-in case %s %s; record yours with --baselines "
                          "DIR",
                          one->plan.source.name,
                          is_installed() ? "is part of the installation"
                                         : "is for its own settings");
    CUTDG_AUTOFREE char *folder = cutdg_format("%s", one->baseline_path);
    return cutdg_folder_make(dirname(folder), error);
}

static cutdg_status prepare_baseline(const cutdg_verification *options, gated_case *one,
                                     cutdg_error *error) {
    const cutdg_subject *subject = options->subject;
    const bool shipped = one->plan.source.built_in && !options->baselines;
    if (subject && !options->baselines && (shipped || access(one->plan.source.ini.path, F_OK) != 0))
        return options->record ? CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                                            "the case %s has no file of yours for a baseline to "
                                            "lie beside; give --baselines DIR",
                                            one->plan.source.name)
                               : CUTDG_OK;
    one->baseline_path =
        cutdg_baseline_path(&one->plan, subject ? subject->name : NULL, options->baselines);
    if (options->record)
        return prepare_recording(options, one, shipped, error);
    /* Shipped baselines say nothing of a scheme that flags have changed on purpose. */
    if (options->skip_baselines || (shipped && flags_change_problem(options->flags)))
        return CUTDG_OK;
    /* One that is there and cannot be read, as through a broken link, is an error. */
    struct stat entry;
    if (lstat(one->baseline_path, &entry) != 0 && errno != EACCES)
        return CUTDG_OK;
    return cutdg_baseline_read(one->baseline_path, &one->baseline, error);
}

/* Here and not in each worker, so that a plug-in is compiled once and its errors come once. */
static cutdg_status load_plugins(const cutdg_settings *flags, cutdg_error *error) {
    const char *const names[] = {cutdg_settings_text(flags, "limiter"),
                                 cutdg_settings_text(flags, "indicator")};
    for (int i = 0; i < 2; i++)
        if (names[i] && cutdg_limiters_name_plugin(names[i]))
            CUTDG_TRY(cutdg_limiters_load(names[i], NULL, error));
    return CUTDG_OK;
}

static void list_tasks(verifier *all) {
    const cutdg_subject *subject = all->options->subject;
    const int wanted = subject ? subject->probes : CUTDG_BASELINE_PROBES;
    const int probes = all->options->record ? wanted : 0;
    for (gated_case *one = all->cases; one < all->cases + all->case_count; one++) {
        one->pending = one->plan.run_count * (size_t)(1 + probes);
        all->tasks =
            cutdg_must(realloc(all->tasks, (all->task_count + one->pending) * sizeof *all->tasks));
        for (size_t i = 0; i < one->plan.run_count; i++)
            for (int probe = CUTDG_NO_PROBE; probe < probes; probe++)
                all->tasks[all->task_count++] = (task){one, &one->plan.runs[i], probe};
    }
}

static cutdg_status measure(const cutdg_subject *subject, const task *job, json_t **result,
                            cutdg_error *error) {
    if (subject)
        return subject->take(&job->owner->plan, job->run, job->probe, result, subject->user, error);
    return job->probe == CUTDG_NO_PROBE ? job->run->measure->take(job->run->settings, result, error)
                                        : cutdg_baseline_probe(job->run, job->probe, result, error);
}

static json_t *take(size_t index, void *user) {
    const verifier *all = user;
    const double started = cutdg_seconds();
    json_t *result = NULL;
    cutdg_error error = {""};
    const cutdg_status status = measure(all->options->subject, &all->tasks[index], &result, &error);
    json_t *answer = json_pack("{sisf}", "status", status, "seconds", cutdg_seconds() - started);
    if (status == CUTDG_OK)
        json_object_set_new(answer, "result", result);
    else
        cutdg_put_text(answer, "message", error.message);
    return answer;
}

static void refuse(verifier *all, cutdg_status status, const char *message) {
    if (status != CUTDG_OK && status != CUTDG_FAILED && all->refusal == CUTDG_OK)
        all->refusal = CUTDG_FAIL(&all->why, status, "%s", message);
}

static void store(verifier *all, const task *job, const json_t *answer, const char *fault) {
    json_t *result = json_object_get(answer, "result");
    job->owner->seconds += json_number_value(json_object_get(answer, "seconds"));
    if (job->probe != CUTDG_NO_PROBE) {
        if (result)
            json_array_append(job->run->probes, result);
    } else if (result) {
        job->run->result = json_incref(result);
    } else {
        const char *cause = answer ? cutdg_get_text(answer, "message") : fault;
        job->run->result =
            json_pack("{ssso}", "status", "error", "message", cutdg_json_text(cause));
        CUTDG_AUTOFREE char *message =
            cutdg_format("%s, run %s: %s", job->owner->plan.source.name, job->run->id, cause);
        refuse(all, (cutdg_status)json_integer_value(json_object_get(answer, "status")), message);
    }
}

static void hold_baseline(const cutdg_verification *options, const gated_case *one,
                          json_t *record) {
    if (one->baseline) {
        cutdg_baseline_hold(one->baseline, &one->plan, record);
    } else if (options->baselines && !options->record && !options->skip_baselines) {
        json_t *check = cutdg_baseline_check(record, &one->plan, NULL, "*");
        cutdg_put(check, "message", "there is no %s; --record writes it", one->baseline_path);
    }
}

static cutdg_status record_baseline(const verifier *all, const gated_case *one,
                                    const json_t *record, cutdg_error *error) {
    const bool failed = cutdg_text_is(record, "status", "fail");
    if (!failed)
        CUTDG_TRY(cutdg_baseline_write(one->baseline_path, &one->plan, error));
    fprintf(all->options->log, "%9s%s %s\n", "",
            failed ? "not recorded, as the case fails:" : "recorded", one->baseline_path);
    return CUTDG_OK;
}

/* The first warning of each kind: runs tend to share them, but for the figures. */
static void note_warnings(const cutdg_plan *plan, json_t *record) {
    json_auto_t *seen = cutdg_must(json_object());
    for (const cutdg_run *run = plan->runs; run < plan->runs + plan->run_count; run++)
        CUTDG_EACH_TEXT (warning, json_object_get(run->result, "warnings")) {
            const size_t opening = strcspn(warning, "0123456789");
            if (json_object_getn(seen, warning, opening))
                continue;
            json_object_setn_new(seen, warning, opening, json_true());
            cutdg_case_note(record, cutdg_format("in run %s, %s", run->id, warning));
        }
}

static cutdg_status conclude(verifier *all, const gated_case *one, cutdg_error *error) {
    json_t *record = cutdg_case_record(&one->plan);
    json_array_append_new(all->records, record);
    cutdg_put_owned(record, "flags", cutdg_settings_flags(all->options->flags));
    json_object_set_new(record, "seconds", json_real(one->seconds));
    const cutdg_subject *subject = all->options->subject;
    cutdg_error why = {""};
    refuse(all,
           cutdg_checks_hold(&one->plan, subject ? subject->gates : NULL, all->references, record,
                             &why),
           why.message);
    hold_baseline(all->options, one, record);
    if (!subject && (!one->plan.source.built_in || flags_change_problem(all->options->flags)))
        note_warnings(&one->plan, record);
    if (subject && subject->explain)
        subject->explain(&one->plan, record, subject->user);
    cutdg_case_conclude(record);
    cutdg_progress_clear(&all->progress);
    cutdg_print_case(all->options->log, record, all->name_width, all->options->verbose);
    return all->options->record ? record_baseline(all, one, record, error) : CUTDG_OK;
}

/* Cases conclude in their own order, so that the output does not depend on the workers. */
static cutdg_status done(size_t index, json_t *answer, const char *fault, void *user,
                         cutdg_error *error) {
    verifier *all = user;
    store(all, &all->tasks[index], answer, fault);
    json_decref(answer);
    all->tasks[index].owner->pending--;
    for (size_t next = json_array_size(all->records);
         next < all->case_count && all->cases[next].pending == 0; next++)
        CUTDG_TRY(conclude(all, &all->cases[next], error));
    cutdg_progress_update(&all->progress, ++all->tasks_done);
    return CUTDG_OK;
}

static cutdg_status run_all(verifier *all, cutdg_error *error) {
    const cutdg_verification *options = all->options;
    if (json_array_size(options->cases) == 0)
        return CUTDG_FAIL(error, CUTDG_FAILED, "there is no case to verify");
    CUTDG_EACH_TEXT (name_or_path, options->cases)
        CUTDG_TRY(add_case(all, name_or_path, error));
    for (size_t i = 0; i < all->case_count; i++)
        CUTDG_TRY(prepare_baseline(options, &all->cases[i], error));
    CUTDG_AUTOFREE char *folder = cutdg_resource("reference");
    CUTDG_TRY(cutdg_references_load(folder, &all->references, error));
    CUTDG_TRY(load_plugins(options->flags, error));

    list_tasks(all);
    all->progress = cutdg_progress_start("runs", all->task_count);
    const cutdg_pool pool = {.tasks = all->task_count,
                             .jobs = options->jobs,
                             .timeout = options->timeout,
                             .user = all,
                             .work = take,
                             .done = done};
    const cutdg_status status = cutdg_pool_run(&pool, error);
    cutdg_progress_clear(&all->progress);
    return status;
}

cutdg_status cutdg_verify(const cutdg_verification *options, json_t **records, cutdg_error *error) {
    verifier all = {.options = options,
                    .cases =
                        cutdg_must(calloc(json_array_size(options->cases) + 1, sizeof *all.cases)),
                    .records = cutdg_must(json_array())};
    cutdg_status status = run_all(&all, error);
    *records = status == CUTDG_OK ? json_incref(all.records) : NULL;
    if (status == CUTDG_OK && all.refusal != CUTDG_OK)
        status = CUTDG_FAIL(error, all.refusal, "%s", all.why.message);

    for (size_t i = 0; i < all.case_count; i++) {
        cutdg_plan_free(&all.cases[i].plan);
        free(all.cases[i].baseline_path);
        json_decref(all.cases[i].baseline);
    }
    free(all.cases);
    free(all.tasks);
    json_decref(all.references);
    json_decref(all.records);
    return status;
}
