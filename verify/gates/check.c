#include "gates/check.h"
#include "core/support/text.h"
#include "gates/expectation.h"
#include "gates/lists.h"
#include "gates/record.h"
#include "gates/reference.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const cutdg_plan *plan;
    const json_t *references;
    cutdg_case_scope shared;
    json_t *checks;
    cutdg_status status; /* of the first check that makes no sense */
    cutdg_error *error;
} checker;

/* One check of a section: on a value of the run at `position` among the `count` selected. */
typedef struct {
    const cutdg_ini_section *section;
    cutdg_scope scope;
    size_t position, count;
    const json_t *lists; /* the items of each of the section's entries */
} instance;

static cutdg_status pick_key(const instance *one, const char *key, const json_t *items,
                             json_t *keys, cutdg_error *error) {
    const char *item;
    if (!cutdg_list_pick(items, one->position, one->count, &item))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s has %zu items, but %zu runs are selected",
                          key, json_array_size(items), one->count);
    if (item)
        cutdg_put_owned(keys, key, cutdg_expression_fill(&one->scope, item));
    return CUTDG_OK;
}

/* The section's own keys, then those of its reference. */
static cutdg_status gather_keys(const checker *all, const instance *one, json_t *keys,
                                cutdg_error *error) {
    for (size_t i = 0; i < one->section->count; i++) {
        const cutdg_ini_entry *entry = &one->section->entries[i];
        if (strcmp(entry->key, "run") != 0 && strcmp(entry->key, "value") != 0)
            CUTDG_TRY(pick_key(one, entry->key, json_array_get(one->lists, i), keys, error));
    }
    if (!json_object_get(keys, "reference"))
        return CUTDG_OK;
    const char *id = cutdg_get_text(keys, "reference");
    json_t *reference = cutdg_references_find(all->references, id);
    if (!reference)
        return CUTDG_FAIL(error, CUTDG_FAILED, "there is no [value %s] among the references", id);
    CUTDG_EACH_MEMBER (key, text, reference)
        if (!json_object_get(keys, key))
            cutdg_put_owned(keys, key, cutdg_expression_fill(&one->scope, json_string_value(text)));
    return CUTDG_OK;
}

static void copy_notes(const json_t *keys, json_t *check) {
    static const char *const notes[] = {"reference", "printed", "source",
                                        "reason",    "differs", NULL};
    for (const char *const *note = notes; *note; note++)
        if (json_object_get(keys, *note))
            json_object_set(check, *note, json_object_get(keys, *note));
    const bool published = json_object_get(keys, "kind")
                               ? strcasecmp(cutdg_get_text(keys, "kind"), "published") == 0
                               : json_object_get(keys, "printed") != NULL;
    cutdg_put_text(check, "kind", published ? "published" : "property");
}

static cutdg_status judge(const checker *all, const instance *one, json_t *keys, json_t *check,
                          cutdg_error *error) {
    json_t *measured;
    cutdg_error unmeasured;
    const cutdg_status measuring = cutdg_expression_measure(&one->scope, &measured, &unmeasured);
    if (measured)
        json_object_set_new(check, "measured", measured);

    bool held;
    CUTDG_TRY(gather_keys(all, one, keys, error));
    copy_notes(keys, check);
    CUTDG_TRY(cutdg_expectation_hold(&one->scope, keys, measured, check, &held, error));
    if (measuring != CUTDG_OK)
        return CUTDG_FAIL(error, measuring, "%s%s", measuring == CUTDG_BAD_INPUT ? "value: " : "",
                          unmeasured.message);
    if (held)
        cutdg_put_text(check, "status", json_object_get(keys, "differs") ? "differs" : "pass");
    return CUTDG_OK;
}

/* The line of the key with which a message starts, or else that of the section. */
static int line_to_blame(const cutdg_ini_section *section, const char *message) {
    CUTDG_AUTOFREE char *key = cutdg_must(strndup(message, strcspn(message, ": ")));
    const cutdg_ini_entry *entry = cutdg_ini_find(section, key);
    return entry ? entry->line : section->line;
}

static void hold_instance(checker *all, instance one, const char *value) {
    CUTDG_AUTOFREE char *filled = cutdg_expression_fill(&one.scope, value);
    one.scope.value = filled;
    json_t *check =
        cutdg_check_append(all->checks, all->plan, one.scope.run, one.section->name, filled);
    json_auto_t *keys = cutdg_must(json_object());
    cutdg_error why;
    const cutdg_status status = judge(all, &one, keys, check, &why);
    if (status == CUTDG_BAD_INPUT) {
        cutdg_error_set(&why, "%s:%d: [check %s]: %s", all->plan->source.ini.path,
                        line_to_blame(one.section, why.message), one.section->name, why.message);
        if (all->status == CUTDG_OK)
            all->status = CUTDG_FAIL(all->error, status, "%s", why.message);
    }
    if (status != CUTDG_OK)
        cutdg_put_text(check, "message", why.message);
}

/* The indices of the runs that a section selects, glob by glob. A glob that matches no run is a
 * failed check, which is appended to `checks` unless that is NULL. */
static json_t *select_runs(const cutdg_run_finder *finder, const cutdg_ini_section *section,
                           json_t *checks) {
    const cutdg_ini_entry *entry = cutdg_ini_find(section, "run");
    json_auto_t *globs = cutdg_list_split(entry ? entry->value : "*");
    json_t *selected = cutdg_must(json_array());
    CUTDG_EACH_TEXT (glob, globs) {
        json_auto_t *matches = cutdg_runs_matching(finder, glob);
        if (checks && json_array_size(matches) == 0)
            cutdg_put(cutdg_check_append(checks, finder->plan, NULL, section->name, glob),
                      "message", "no run matches '%s'", glob);
        json_array_extend(selected, matches);
    }
    return selected;
}

static bool is_on_whole_case(const cutdg_ini_section *section, const char *value) {
    return !cutdg_ini_find(section, "run") && !cutdg_expression_needs_run(value);
}

/* As select_runs, but none for a section whose values all name their runs themselves. */
static json_t *runs_for(const cutdg_run_finder *finder, const cutdg_ini_section *section,
                        const json_t *values, json_t *checks) {
    CUTDG_EACH_TEXT (value, values)
        if (!is_on_whole_case(section, value))
            return select_runs(finder, section, checks);
    return cutdg_must(json_array());
}

static size_t count_instances(const cutdg_run_finder *finder, const cutdg_ini_section *section) {
    json_auto_t *values = cutdg_list_split(cutdg_ini_find(section, "value")->value);
    json_auto_t *selected = runs_for(finder, section, values, NULL);
    size_t count = 0;
    CUTDG_EACH_TEXT (value, values)
        count += is_on_whole_case(section, value) ? 1 : json_array_size(selected);
    return count;
}

cutdg_status cutdg_checks_allow(const cutdg_plan *plan, cutdg_error *error) {
    const cutdg_ini *ini = &plan->source.ini;
    CUTDG_AUTO(cutdg_run_finder) finder = cutdg_run_finder_new(plan);
    size_t count = 0, next = 0;
    for (; next < ini->count && count <= CUTDG_MAX_CHECKS; next++)
        if (strcmp(ini->sections[next].kind, "check") == 0)
            count += count_instances(&finder, &ini->sections[next]);
    if (count > CUTDG_MAX_CHECKS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s:%d: a case has at most %d checks, one for each run and value; "
                          "check max[...] over the runs, or split the case",
                          ini->path, ini->sections[next - 1].line, CUTDG_MAX_CHECKS);
    return CUTDG_OK;
}

static void note_status_checks(checker *all, const cutdg_ini_section *section) {
    json_auto_t *values = cutdg_list_split(cutdg_ini_find(section, "value")->value);
    json_auto_t *selected = runs_for(&all->shared.finder, section, values, NULL);
    CUTDG_EACH_TEXT (value, values)
        if (strcasecmp(value, "status") == 0)
            CUTDG_EACH_ITEM (index, selected)
                all->shared.uses[json_integer_value(index)].status_checked = true;
}

static void hold_section(checker *all, const cutdg_ini_section *section) {
    json_auto_t *values = cutdg_list_split(cutdg_ini_find(section, "value")->value);
    json_auto_t *selected = runs_for(&all->shared.finder, section, values, all->checks);
    json_auto_t *lists = cutdg_section_lists(section);
    CUTDG_EACH_TEXT (value, values) {
        instance one = {section, {.plan = all->plan, .shared = &all->shared}, 0, 1, lists};
        if (is_on_whole_case(section, value)) {
            hold_instance(all, one, value);
            continue;
        }
        for (one.count = json_array_size(selected); one.position < one.count; one.position++) {
            one.scope.run =
                &all->plan->runs[json_integer_value(json_array_get(selected, one.position))];
            hold_instance(all, one, value);
        }
    }
}

/* Fails a run that went wrong unexpectedly, and passes a good one that no other check reads. */
static void hold_ran(const checker *all, size_t index, json_t *checks) {
    const cutdg_run *run = &all->plan->runs[index];
    const char *status = cutdg_result_outcome(run->result);
    const bool ok = strcmp(status, "ok") == 0;
    if (ok ? all->shared.uses[index].read
           : strcmp(status, "error") != 0 && all->shared.uses[index].status_checked)
        return;
    json_t *check = cutdg_check_append(checks, all->plan, run, "ran", "status");
    cutdg_put_text(check, "measured", status);
    cutdg_put_text(check, "expected", "ok");
    cutdg_put_text(check, "expectation", "ok");
    if (ok)
        cutdg_put_text(check, "status", "pass");
    else
        cutdg_put_text(check, "message", cutdg_get_text(run->result, "message"));
}

/* Fails a run that does not balance, whatever the case asks of it. */
static void hold_balance(const cutdg_plan *plan, const cutdg_run *run, json_t *checks) {
    const json_t *levels = json_object_get(run->result, "levels");
    for (size_t i = 0; i < (levels ? json_array_size(levels) : 1); i++) {
        const json_t *result = levels ? json_array_get(levels, i) : run->result;
        const char *fault = cutdg_get_text(result, "audit.message");
        if (!*fault)
            continue;
        char value[48] = "audit.balance";
        if (levels)
            snprintf(value, sizeof value, "levels.%zu.audit.balance", i);
        json_t *check = cutdg_check_append(checks, plan, run, "balances", value);
        json_object_set(check, "measured", cutdg_json_path(result, "audit.balance"));
        json_object_set(check, "expected", cutdg_json_path(result, "audit.tolerance"));
        cutdg_put_text(check, "relation", "at-most");
        cutdg_put(check, "expectation", "at most %.2g", cutdg_number_at(result, "audit.tolerance"));
        cutdg_put_text(check, "message", fault);
        return;
    }
}

/* A wrong `exact` comes before the failures that it may have caused. Runs often share one, so the
 * first stands for all. */
static void blame_exact(const cutdg_plan *plan, json_t *checks) {
    for (size_t i = 0; i < plan->run_count; i++) {
        const cutdg_run *run = &plan->runs[i];
        const char *fault = cutdg_get_text(run->result, "exact_fault");
        if (!*fault)
            continue;
        json_t *check = cutdg_check_append(checks, plan, run, "exact", "exact_fault");
        cutdg_put_text(check, "measured", "not a solution");
        cutdg_put(check, "message", "the fault is in the case, not in the scheme: %s", fault);
        json_array_insert(checks, 0, check);
        json_array_remove(checks, json_array_size(checks) - 1);
        return;
    }
}

static void hold_gates(checker *all, const cutdg_default_gate *gates, const cutdg_run *run) {
    for (const cutdg_default_gate *gate = gates; gate->name; gate++) {
        cutdg_ini_entry entry = {.key = "reference", .value = (char *)gate->reference};
        const cutdg_ini_section section = {
            .name = (char *)gate->name, .entries = &entry, .count = 1};
        const cutdg_scope scope = {.plan = all->plan, .shared = &all->shared, .run = run};
        json_auto_t *lists = cutdg_section_lists(&section);
        json_auto_t *values = cutdg_default_gate_values(gate, run);
        CUTDG_EACH_TEXT (value, values)
            hold_instance(all, (instance){&section, scope, 0, 1, lists}, value);
    }
}

/* Returns how many there are. */
static size_t for_each_check(checker *all, void (*visit)(checker *, const cutdg_ini_section *)) {
    const cutdg_ini *ini = &all->plan->source.ini;
    size_t count = 0;
    for (size_t i = 0; i < ini->count; i++)
        if (strcmp(ini->sections[i].kind, "check") == 0) {
            visit(all, &ini->sections[i]);
            count++;
        }
    return count;
}

static void note_once(json_t *record, const char *note) {
    CUTDG_EACH_TEXT (earlier, json_object_get(record, "notes"))
        if (strcmp(earlier, note) == 0)
            return;
    cutdg_case_note(record, cutdg_format("%s", note));
}

static void note_what_is_not_held(const cutdg_plan *plan, bool only_ran, json_t *record) {
    for (size_t i = 0; i < plan->run_count; i++) {
        const char *note = cutdg_default_gates_left_out(&plan->runs[i]);
        if (note)
            note_once(record, note);
    }
    if (only_ran)
        note_once(record, "no default gate applies, so all that is checked is that it runs; set "
                          "exact = finer, or add a check");
}

cutdg_status cutdg_checks_hold(const cutdg_plan *plan, const cutdg_default_gate *gates,
                               const json_t *references, json_t *record, cutdg_error *error) {
    json_t *checks = json_object_get(record, "checks");
    checker all = {.plan = plan,
                   .references = references,
                   .shared = {cutdg_run_finder_new(plan),
                              cutdg_must(calloc(plan->run_count, sizeof(cutdg_run_use))),
                              cutdg_must(json_object())},
                   .checks = cutdg_must(json_array()),
                   .error = error};
    for_each_check(&all, note_status_checks);
    const bool plain = for_each_check(&all, hold_section) == 0;
    for (size_t i = 0; (plain || gates) && i < plan->run_count; i++)
        hold_gates(&all, gates ? gates : cutdg_default_gates, &plan->runs[i]);
    /* These come first, as a run that went wrong is the cause of the failures that follow. */
    for (size_t i = 0; i < plan->run_count; i++)
        hold_ran(&all, i, checks);
    if (plain && !gates)
        note_what_is_not_held(
            plan, json_array_size(all.checks) == 0 && !cutdg_count_status(checks, "fail"), record);
    json_array_extend(checks, all.checks);
    for (size_t i = 0; i < plan->run_count; i++)
        hold_balance(plan, &plan->runs[i], checks);
    if (plain || cutdg_count_status(checks, "fail"))
        blame_exact(plan, checks);
    json_decref(all.checks);
    cutdg_run_finder_free(&all.shared.finder);
    free(all.shared.uses);
    json_decref(all.shared.operands);
    return all.status;
}
