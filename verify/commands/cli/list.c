#include "commands/cli/help.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "gates/catalogue.h"
#include "gates/plan.h"
#include "gates/selection.h"
#include <stdlib.h>
#include <string.h>

enum {
    WIDEST_NAME = 32
};

typedef struct topic topic;

struct topic {
    const char *name;
    cutdg_status (*gather)(const topic *self, json_t *rows, cutdg_error *error);
    cutdg_registry registry;
    const char *operand; /* the word after the topic */
};

static json_t *add_row(json_t *rows, const char *name, const char *summary) {
    json_t *row = json_pack("{ss ss}", "name", name, "summary", summary ? summary : "");
    json_array_append_new(rows, row);
    return row;
}

static cutdg_status gather_cases(const topic *self, json_t *rows, cutdg_error *error) {
    (void)self;
    json_auto_t *names = NULL;
    CUTDG_TRY(cutdg_case_names(&names, error));
    CUTDG_EACH_TEXT (name, names) {
        CUTDG_AUTO(cutdg_case) loaded = {0};
        CUTDG_TRY(cutdg_case_load(name, &loaded, error));
        json_object_set_new(add_row(rows, loaded.name, loaded.title), "labels",
                            cutdg_case_labels(&loaded));
    }
    return CUTDG_OK;
}

static cutdg_status gather_registry(const topic *self, json_t *rows, cutdg_error *error) {
    (void)error;
    for (size_t i = 0; i < cutdg_registry_count(self->registry); i++) {
        const cutdg_entry entry = cutdg_registry_entry(self->registry, i);
        const bool usable = self->registry != CUTDG_KERNELS || cutdg_registry_kernel_runs(i);
        CUTDG_AUTOFREE char *summary =
            cutdg_format("%s%s", entry.summary, usable ? "" : " (not on this processor)");
        json_t *row = add_row(rows, entry.name, summary);
        if (self->registry == CUTDG_KERNELS)
            json_object_set_new(row, "runs", json_boolean(usable));
    }
    if (self->registry == CUTDG_LAWS)
        add_row(rows, "custom",
                "a law from formulas: flux-function, or for a system conserved and flux-Q");
    return CUTDG_OK;
}

static cutdg_status gather_measures(const topic *self, json_t *rows, cutdg_error *error) {
    (void)self, (void)error;
    for (const cutdg_measure *const *measure = cutdg_measures(); *measure; measure++)
        add_row(rows, (*measure)->name, (*measure)->summary);
    return CUTDG_OK;
}

static cutdg_status gather_commands(const topic *self, json_t *rows, cutdg_error *error) {
    (void)self, (void)error;
    for (const cutdg_command *const *command = cutdg_commands(); *command; command++)
        add_row(rows, (*command)->name, (*command)->summary);
    return CUTDG_OK;
}

static cutdg_status gather_settings(const topic *self, json_t *rows, cutdg_error *error) {
    (void)self, (void)error;
    for (const cutdg_setting *setting = cutdg_setting_table(); setting->key; setting++) {
        CUTDG_AUTOFREE char *help = cutdg_help_setting(setting);
        json_t *row = add_row(rows, setting->key, help), *choices = json_array();
        CUTDG_AUTOFREE const char **names = cutdg_setting_names(setting);
        for (size_t i = 0; names[i]; i++)
            json_array_append_new(choices, json_string(names[i]));
        json_object_set_new(row, "default", json_pack("s?", setting->fallback));
        json_object_set_new(row, "choices", choices);
    }
    return CUTDG_OK;
}

/* ", key value" for each setting in which a run differs from [case]. */
static char *changes(const cutdg_plan *plan, const cutdg_settings *settings) {
    char *text = cutdg_format("%s", "");
    for (const char *const *key = cutdg_settings_keys(settings); *key; key++) {
        const char *own = cutdg_settings_text(settings, *key);
        const char *shared = cutdg_settings_text(plan->source.settings, *key);
        if (!strcmp(own ? own : "none", shared ? shared : "none"))
            continue;
        char *longer = cutdg_format("%s, %s %s", text, *key, own ? own : "none");
        free(text);
        text = longer;
    }
    return text;
}

static cutdg_status gather_runs(const topic *self, json_t *rows, cutdg_error *error) {
    if (!self->operand)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "name a case or file: cutdg list runs CASE");
    CUTDG_AUTOPTR(cutdg_settings) no_flags = cutdg_settings_new();
    CUTDG_AUTO(cutdg_plan) plan = {0};
    CUTDG_TRY(cutdg_plan_load(self->operand, no_flags, &plan, error));
    for (size_t i = 0; i < plan.run_count; i++) {
        CUTDG_AUTOFREE char *changed = changes(&plan, plan.runs[i].settings);
        CUTDG_AUTOFREE char *summary = cutdg_format("%s%s", plan.runs[i].measure->name, changed);
        cutdg_put_text(add_row(rows, plan.runs[i].id, summary), "command", plan.runs[i].command);
    }
    return CUTDG_OK;
}

static const topic topics[] = {
    {.name = "cases", gather_cases},
    {.name = "runs", gather_runs},
    {.name = "laws", gather_registry, CUTDG_LAWS},
    {.name = "fluxes", gather_registry, CUTDG_FLUXES},
    {.name = "steppers", gather_registry, CUTDG_STEPPERS},
    {.name = "limiters", gather_registry, CUTDG_LIMITERS},
    {.name = "indicators", gather_registry, CUTDG_INDICATORS},
    {.name = "cut-limitings", gather_registry, CUTDG_CUT_LIMITINGS},
    {.name = "treatments", gather_registry, CUTDG_TREATMENTS},
    {.name = "weights", gather_registry, CUTDG_WEIGHTS},
    {.name = "kernels", gather_registry, CUTDG_KERNELS},
    {.name = "measures", gather_measures},
    {.name = "settings", gather_settings},
    {.name = "commands", gather_commands},
};

enum {
    TOPICS = sizeof topics / sizeof *topics
};

/* A topic also answers to its singular, which is the name of its setting. */
static cutdg_status find_topic(const char *name, topic *found, cutdg_error *error) {
    const char *names[TOPICS + 1] = {0};
    const size_t length = strlen(name);
    for (size_t i = 0; i < TOPICS; i++) {
        names[i] = topics[i].name;
        if (strncmp(name, names[i], length) != 0)
            continue;
        const char *ending = names[i] + length;
        if (!*ending || !strcmp(ending, "s") || !strcmp(ending, "es")) {
            *found = topics[i];
            return CUTDG_OK;
        }
    }
    cutdg_unknown_name("topic", name, names, error);
    return CUTDG_BAD_INPUT;
}

/* One line a name, whatever its length, so that grep and cut work on the list. */
static void print_rows(const json_t *rows) {
    int width = 0;
    CUTDG_EACH_ITEM (row, rows)
        width = (int)fmin(fmax(width, (double)strlen(cutdg_get_text(row, "name"))), WIDEST_NAME);
    CUTDG_EACH_ITEM (row, rows)
        printf("%-*s  %s\n", width, cutdg_get_text(row, "name"), cutdg_get_text(row, "summary"));
}

static cutdg_status run(const cutdg_arguments *arguments, cutdg_error *error) {
    topic chosen = topics[0];
    if (arguments->operand_count)
        CUTDG_TRY(find_topic(arguments->operands[0], &chosen, error));
    CUTDG_TRY(cutdg_operands_at_most(arguments, chosen.gather == gather_runs ? 2 : 1, error));
    chosen.operand = arguments->operand_count > 1 ? arguments->operands[1] : NULL;
    json_t *rows = json_array();
    json_auto_t *list = json_pack("{so}", chosen.name, rows);
    CUTDG_TRY(chosen.gather(&chosen, rows, error));
    if (arguments->json)
        cutdg_print_json(list);
    else
        print_rows(rows);
    return CUTDG_OK;
}

const cutdg_command cutdg_command_list = {
    .name = "list",
    .summary = "Show the built-in cases, limiters and other names, with a line on each",
    .operands = "[TOPIC]",
    .help = "The topics are cases (the default), laws, fluxes, steppers, limiters, indicators,\n"
            "cut-limitings, treatments, weights, kernels, measures, settings and commands.\n"
            "'cutdg list runs CASE' shows the runs of a case or file, for --run.",
    .run = run,
};
