#include "gates/plan.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "gates/catalogue.h"
#include "gates/lists.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static cutdg_status allow_run_keys(const cutdg_ini *ini, const cutdg_ini_section *section,
                                   cutdg_error *error) {
    static const char *const own[] = {"measure", CUTDG_AXIS_KEYS};
    const size_t own_count = sizeof own / sizeof *own;
    const char *const *settings = cutdg_settings_keys(NULL);
    size_t count = 0;
    while (settings[count])
        count++;
    CUTDG_AUTOFREE const char **known =
        cutdg_must(calloc(own_count + count + section->count + 1, sizeof *known));
    memcpy(known, own, sizeof own);
    memcpy(known + own_count, settings, count * sizeof *known);
    for (size_t i = 0; i < section->count; i++)
        if (cutdg_setting_named(section->entries[i].key))
            known[own_count + count++] = section->entries[i].key;
    return cutdg_section_allow(ini, section, known, error);
}

/* What can be said of a check section before anything has run. */
static cutdg_status allow_check(const cutdg_ini *ini, const cutdg_ini_section *section,
                                cutdg_error *error) {
    static const char *const known[] = {"run", "value", "reference", CUTDG_EXPECTATION_KEYS, NULL};
    static const char *const expecting[] = {"reference", "equals",  "at-most",
                                            "at-least",  "printed", NULL};
    CUTDG_TRY(cutdg_section_allow(ini, section, known, error));
    if (!cutdg_ini_find(section, "value"))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%d: the check needs a value, such as value = error.l2", ini->path,
                          section->line);
    for (const char *const *key = expecting; *key; key++)
        if (cutdg_ini_find(section, *key))
            return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "%s:%d: the check expects nothing: give equals, at-most, at-least, printed "
                      "or reference",
                      ini->path, section->line);
}

static cutdg_run *append_run(cutdg_plan *plan, const char *id, json_t *labels) {
    const size_t count = plan->run_count;
    if ((count & (count - 1)) == 0) /* the room doubles at each power of two */
        plan->runs = cutdg_must(realloc(plan->runs, (2 * count + 1) * sizeof *plan->runs));
    cutdg_run *run = &plan->runs[plan->run_count++];
    *run = (cutdg_run){.id = cutdg_format("%s", id),
                       .labels = labels ? json_incref(labels) : cutdg_must(json_array()),
                       .probes = cutdg_must(json_array()),
                       .settings = cutdg_settings_copy(plan->source.settings)};
    return run;
}

static cutdg_status set_key(cutdg_run *run, const cutdg_ini *ini, const cutdg_ini_entry *entry,
                            const char *value, cutdg_error *error) {
    if (strcmp(entry->key, "measure") != 0)
        return cutdg_case_set(run->settings, ini, entry, value, error);
    const cutdg_status status = cutdg_measure_find(value, &run->measure, error);
    if (status != CUTDG_OK)
        cutdg_error_set(error, "%s:%d: %s", ini->path, entry->line, error->message);
    return status;
}

static cutdg_status add_variant(cutdg_plan *plan, const cutdg_ini_section *section,
                                const json_t *variant, json_t *ids, cutdg_error *error) {
    const cutdg_ini *ini = &plan->source.ini;
    const char *id = cutdg_get_text(variant, "id");
    if (plan->run_count == CUTDG_MAX_VARIANTS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%d: a case has at most %d runs; use cutdg sweep for a larger study",
                          ini->path, section->line, CUTDG_MAX_VARIANTS);
    CUTDG_AUTOFREE char *lower = cutdg_lower(cutdg_format("%s", id));
    if (json_object_get(ids, lower))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: there is already a run '%s'", ini->path,
                          section->line, id);
    json_object_set_new(ids, lower, json_true());

    cutdg_run *run = append_run(plan, id, json_object_get(variant, "labels"));
    CUTDG_TRY(cutdg_measure_find("run", &run->measure, error));
    for (size_t i = 0; i < section->count; i++) {
        const cutdg_ini_entry *entry = &section->entries[i];
        const json_t *value = json_object_get(json_object_get(variant, "values"), entry->key);
        if (value)
            CUTDG_TRY(set_key(run, ini, entry, json_string_value(value), error));
    }
    return CUTDG_OK;
}

static cutdg_status add_runs(cutdg_plan *plan, const cutdg_ini_section *section, json_t *ids,
                             cutdg_error *error) {
    json_auto_t *variants = NULL;
    CUTDG_TRY(allow_run_keys(&plan->source.ini, section, error));
    CUTDG_TRY(cutdg_section_expand(&plan->source.ini, section, &variants, error));
    CUTDG_EACH_ITEM (variant, variants)
        CUTDG_TRY(add_variant(plan, section, variant, ids, error));
    return CUTDG_OK;
}

/* `ids` holds those of the runs so far, as keys. */
static cutdg_status add_section(cutdg_plan *plan, const cutdg_ini_section *section, json_t *ids,
                                cutdg_error *error) {
    const cutdg_ini *ini = &plan->source.ini;
    if (!*section->name && strcmp(section->kind, "case") != 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s:%d: give the section a name: [%s NAME]",
                          ini->path, section->line, section->kind);
    if (strcmp(section->kind, "run") == 0)
        return add_runs(plan, section, ids, error);
    if (strcmp(section->kind, "check") == 0)
        return allow_check(ini, section, error);
    return CUTDG_OK;
}

static cutdg_status add_only_run(cutdg_plan *plan, const cutdg_settings *flags,
                                 cutdg_error *error) {
    cutdg_run *run = append_run(plan, "run", NULL);
    cutdg_settings_overlay(run->settings, flags);
    const char *cells = cutdg_settings_text(run->settings, "cells");
    return cutdg_measure_find(cells && strchr(cells, ',') ? "converge" : "run", &run->measure,
                              error);
}

/* `operand` and `flags` are quoted already, and the flags start with a space. */
static char *run_command(const cutdg_run *run, bool has_section, const char *operand,
                         const char *flags) {
    CUTDG_AUTOFREE char *start = cutdg_measure_command(run->measure->name),
                        *id = cutdg_shell_quote(run->id);
    return cutdg_format("%s %s%s%s%s", start, operand, has_section ? " --run " : "",
                        has_section ? id : "", flags);
}

static void name_commands(cutdg_plan *plan, bool has_sections, const char *name_or_path,
                          const cutdg_settings *flags) {
    CUTDG_AUTOFREE char *word =
        cutdg_format("%s%s", *name_or_path == '-' ? "./" : "",
                     plan->source.built_in ? plan->source.name : name_or_path);
    CUTDG_AUTOFREE char *operand = cutdg_shell_quote(word), *given = cutdg_settings_flags(flags);
    CUTDG_AUTOFREE char *tail = cutdg_format("%s%s", *given ? " " : "", given);
    plan->command = cutdg_format("cutdg verify %s%s", operand, tail);
    for (size_t i = 0; i < plan->run_count; i++)
        plan->runs[i].command = run_command(&plan->runs[i], has_sections, operand, tail);
}

cutdg_status cutdg_plan_load(const char *name_or_path, const cutdg_settings *flags,
                             cutdg_plan *plan, cutdg_error *error) {
    *plan = (cutdg_plan){0};
    cutdg_case source;
    CUTDG_TRY(cutdg_case_load(name_or_path, &source, error));
    return cutdg_plan_from(source, name_or_path, flags, plan, error);
}

cutdg_status cutdg_plan_from(cutdg_case source, const char *name_or_path,
                             const cutdg_settings *flags, cutdg_plan *plan, cutdg_error *error) {
    *plan = (cutdg_plan){.source = source};
    json_auto_t *ids = cutdg_must(json_object());
    for (size_t i = 0; i < source.ini.count; i++)
        CUTDG_TRY(add_section(plan, &source.ini.sections[i], ids, error));
    for (size_t i = 0; i < plan->run_count; i++)
        cutdg_settings_overlay(plan->runs[i].settings, flags);

    const bool has_sections = plan->run_count > 0;
    if (!has_sections)
        CUTDG_TRY(add_only_run(plan, flags, error));
    name_commands(plan, has_sections, name_or_path, flags);
    return CUTDG_OK;
}

void cutdg_run_free(cutdg_run *run) {
    free(run->id);
    free(run->command);
    json_decref(run->labels);
    json_decref(run->result);
    json_decref(run->probes);
    cutdg_settings_free(run->settings);
}

void cutdg_plan_free(cutdg_plan *plan) {
    for (size_t i = 0; i < plan->run_count; i++)
        cutdg_run_free(&plan->runs[i]);
    free(plan->runs);
    free(plan->command);
    if (plan->source.name)
        cutdg_case_free(&plan->source);
    *plan = (cutdg_plan){0};
}

cutdg_status cutdg_plan_settings(const char *name_or_path, const char *id,
                                 cutdg_settings **settings, cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_settings) no_flags = cutdg_settings_new();
    CUTDG_AUTO(cutdg_plan) plan = {0};
    CUTDG_TRY(cutdg_plan_load(name_or_path, no_flags, &plan, error));
    for (size_t i = 0; i < plan.run_count; i++)
        if (strcasecmp(plan.runs[i].id, id) == 0) {
            *settings = cutdg_settings_copy(plan.runs[i].settings);
            return CUTDG_OK;
        }
    cutdg_error_set(error, "%s has no run '%s'; its runs are", plan.source.name, id);
    for (size_t i = 0; i < plan.run_count; i++)
        cutdg_error_set(error, "%s%s %s", error->message, i ? "," : "", plan.runs[i].id);
    return CUTDG_BAD_INPUT;
}

const char *cutdg_result_outcome(const json_t *result) {
    const char *status = cutdg_get_text(result, "status");
    return *status ? status : "ok";
}
