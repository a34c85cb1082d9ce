#include "commands/judge/cases.h"
#include "commands/judge/call.h"
#include "core/input/law.h"
#include "core/input/words.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include "gates/selection.h"
#include "measures/run/levels.h"
#include "measures/run/run.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* The malloc'd path of a case of the battery, or NULL if it has none of that name. */
static char *battery_file(const char *name) {
    CUTDG_AUTOFREE char *relative = cutdg_format("verify/commands/judge/battery/%s.ini", name);
    char *path = strchr(name, '/') ? NULL : cutdg_resource(relative);
    if (path && access(path, R_OK) == 0)
        return path;
    free(path);
    return NULL;
}

static bool starts_with(const char *text, const char *start) {
    return !strncmp(text, start, strlen(start));
}

static bool pose_a_problem(const cutdg_settings *flags) {
    for (const char *const *key = cutdg_settings_keys(flags); *key; key++)
        if (cutdg_settings_given(flags, *key) &&
            (starts_with(*key, "initial") || starts_with(*key, "exact") ||
             starts_with(*key, "source")))
            return true;
    return false;
}

/* A setting that the case changes from its default, and that the solver has no way to learn. */
static const char *untold_setting(const json_t *words, const cutdg_settings *settings,
                                  const cutdg_settings *flags) {
    static const char *const keys[] = {"speed", "boundary", NULL};
    for (const char *const *key = keys; *key && !cutdg_call_uses(words, "case"); key++)
        if (cutdg_settings_given(settings, *key) && !cutdg_settings_given(flags, *key) &&
            !cutdg_call_uses(words, *key))
            return *key;
    return NULL;
}

static cutdg_status offer(const json_t *words, const char *path, const cutdg_settings *flags,
                          FILE *log, json_t *cases, cutdg_error *error) {
    CUTDG_AUTO(cutdg_case) source = {0};
    CUTDG_TRY(cutdg_case_load(path, &source, error));
    const char *untold = untold_setting(words, source.settings, flags);
    if (untold)
        fprintf(log, "%-8s %s, as the command has no {%s}\n", "skipped", source.name, untold);
    else
        json_array_append_new(cases, json_string(source.name));
    return CUTDG_OK;
}

static cutdg_status select_battery(const json_t *words, const cutdg_settings *flags, FILE *log,
                                   json_t *cases, cutdg_error *error) {
    if (!cutdg_call_uses(words, "case") &&
        !(cutdg_call_uses(words, "end") &&
          (cutdg_call_uses(words, "initial") || cutdg_call_uses(words, "initial-points"))))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the battery poses its own problems, so --command needs {initial} and "
                          "{end}; or say which problem the solver solves, by a case or --initial");
    const cutdg_law *law = cutdg_settings_law(flags);
    CUTDG_AUTOFREE char *folder = cutdg_resource("verify/commands/judge/battery");
    CUTDG_AUTOFREE char *start = cutdg_format(
        "%s/%s%s-", folder, law->name, law->system && cutdg_law_is_typed(law) ? " system" : "");
    json_auto_t *files = cutdg_ini_files(folder);
    CUTDG_EACH_TEXT (path, files)
        if (starts_with(path, start))
            CUTDG_TRY(offer(words, path, flags, log, cases, error));
    if (!json_array_size(files))
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "there is no file %s*.ini", start);
    if (!json_array_size(cases))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "there is no battery for this system; say which problem the solver "
                          "solves, by a case or by --%s and so on",
                          cutdg_variable_key(law, "initial", 0).text);
    return CUTDG_OK;
}

cutdg_status cutdg_judge_select(const cutdg_candidate *entry, const char *const *operands,
                                size_t count, const cutdg_settings *flags, FILE *log,
                                json_t **cases, cutdg_error *error) {
    *cases = json_array();
    if (!count && entry->words && !pose_a_problem(flags))
        return select_battery(entry->words, flags, log, *cases, error);
    if (!count)
        json_array_append_new(*cases, json_string(CUTDG_CASE_OF_FLAGS));
    for (size_t i = 0; i < count; i++) {
        CUTDG_AUTOFREE char *file = battery_file(operands[i]);
        json_auto_t *selected = file ? json_pack("[s]", operands[i]) : NULL;
        if (!file)
            CUTDG_TRY(cutdg_select_cases(operands + i, 1, &selected, error));
        json_array_extend(*cases, selected);
    }
    if (!entry->words && json_array_size(*cases) > 1)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--data holds the answers to one case, but %zu are selected",
                          json_array_size(*cases));
    return CUTDG_OK;
}

static cutdg_status load_source(const char *name_or_path, cutdg_case *source, cutdg_error *error) {
    static const char empty[] = "[case]\n";
    const bool of_flags = !strcmp(name_or_path, CUTDG_CASE_OF_FLAGS);
    CUTDG_AUTOFREE char *file = of_flags ? NULL : battery_file(name_or_path);
    CUTDG_TRY(of_flags ? cutdg_case_parse("problem", empty, strlen(empty), source, error)
                       : cutdg_case_load(file ? file : name_or_path, source, error));
    if (of_flags || file)
        source->built_in = true;
    return CUTDG_OK;
}

static bool is_of_problem(const char *key) {
    const char *group = "";
    for (const cutdg_setting *row = cutdg_setting_table(); row->key; row++) {
        group = row->group ? row->group : group;
        if (row == cutdg_setting_named(key))
            break;
    }
    return cutdg_among(group, (const char *const[]){"Equation", "Data", "Systems", "Typed systems",
                                                    NULL}) ||
           cutdg_among(key, (const char *const[]){"domain", "end", NULL});
}

/* The settings that say what is solved, and not how. */
static cutdg_settings *problem_of(const cutdg_settings *settings) {
    cutdg_settings *problem = cutdg_settings_new();
    for (const char *const *key = cutdg_settings_keys(settings); *key; key++)
        if (cutdg_settings_given(settings, *key) && cutdg_settings_text(settings, *key) &&
            (is_of_problem(*key) || !strcmp(*key, "cells")))
            cutdg_settings_set(problem, *key, cutdg_settings_text(settings, *key), NULL, NULL);
    return problem;
}

/* The checks and figures of a built-in case are about our own scheme. */
static void drop_sections(cutdg_ini *ini) {
    for (cutdg_ini_section *section = ini->sections; section < ini->sections + ini->count;
         section++)
        if (strcmp(section->kind, "case") != 0)
            *section->kind = '\0';
}

/* Strips a built-in run to its problem, and returns whether that is a new one. */
static bool is_new_problem(cutdg_run *run, const cutdg_settings *flags, json_t *seen) {
    cutdg_settings *problem = problem_of(run->settings);
    cutdg_settings_free(run->settings);
    run->settings = problem;
    json_t *ibvp = cutdg_settings_json(problem);
    cutdg_settings_overlay(problem, flags);
    json_object_del(ibvp, "cells");
    bool fresh = true;
    CUTDG_EACH_ITEM (other, seen)
        fresh &= !json_equal(ibvp, other);
    json_array_append_new(seen, ibvp);
    return fresh;
}

static cutdg_status keep_runs(cutdg_plan *plan, bool ours, const char *only,
                              const cutdg_settings *flags, cutdg_error *error) {
    json_auto_t *seen = json_array();
    size_t kept = 0;
    for (cutdg_run *run = plan->runs; run < plan->runs + plan->run_count; run++) {
        const bool solves =
            run->measure == &cutdg_measure_run || run->measure == &cutdg_measure_converge;
        if (solves && (!only || !strcasecmp(only, run->id)) &&
            (!ours || is_new_problem(run, flags, seen)))
            plan->runs[kept++] = *run;
        else
            cutdg_run_free(run);
    }
    plan->run_count = kept;
    if (kept)
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "%s has no run %s%swith the measure run or converge; see 'cutdg list runs'",
                      plan->source.name, only ? only : "", only ? " " : "");
}

/* As for `converge`, one number of cells stands for its doublings too. */
static cutdg_status list_meshes(cutdg_run *run, cutdg_error *error) {
    cutdg_ladder meshes;
    CUTDG_TRY(cutdg_ladder_read(run->settings, &meshes, error));
    char list[CUTDG_MAX_LEVELS * 24] = "";
    for (size_t i = 0; i < meshes.count; i++)
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%.0f", i ? "," : "",
                 meshes.cells[i]);
    return cutdg_settings_set(run->settings, "cells", list, NULL, error);
}

static bool has_section(const cutdg_ini *ini, const char *kind) {
    for (size_t i = 0; i < ini->count; i++)
        if (!strcmp(ini->sections[i].kind, kind))
            return true;
    return false;
}

cutdg_status cutdg_judge_load(const cutdg_candidate *entry, const char *name_or_path,
                              const char *only, const cutdg_settings *flags, cutdg_plan *plan,
                              cutdg_error *error) {
    *plan = (cutdg_plan){0};
    cutdg_case source;
    CUTDG_TRY(load_source(name_or_path, &source, error));
    CUTDG_TRY(cutdg_plan_from(source, name_or_path, flags, plan, error));
    cutdg_ini *ini = &plan->source.ini;
    const bool ours = source.built_in && has_section(ini, "run");
    CUTDG_TRY(keep_runs(plan, ours, only, flags, error));
    if (ours)
        drop_sections(ini);
    if (!entry->words && plan->run_count > 1)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--data holds the answers to one run, but %s has %zu; pick one, as with "
                          "--run %s",
                          source.name, plan->run_count, plan->runs[0].id);
    const bool prescribed = has_section(ini, "run") || has_section(ini, "check");
    for (cutdg_run *run = plan->runs; run < plan->runs + plan->run_count; run++) {
        if (entry->words && !cutdg_settings_given(flags, "cells") &&
            (!prescribed || run->measure == &cutdg_measure_converge))
            CUTDG_TRY(list_meshes(run, error));
        run->measure = &cutdg_measure_converge;
    }
    return CUTDG_OK;
}
