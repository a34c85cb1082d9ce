#include "commands/cli/arguments.h"
#include "core/input/setting_table.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "gates/plan.h"
#include "measures/run/measure.h"
#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const cutdg_command *command;
    char *const *next; /* the words not yet read */
    cutdg_arguments *arguments;
} parser;

static size_t option_count(const cutdg_command *command) {
    size_t count = 0;
    while (command->options && command->options[count].name)
        count++;
    return count;
}

/* The next word is the value even if it starts with a minus sign, unless it is another flag. */
static cutdg_status take_value(parser *in, const char *name, const char *what, const char **value,
                               cutdg_error *error) {
    if (*value)
        return CUTDG_OK;
    if (!*in->next || !strncmp(*in->next, "--", 2))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--%s needs a value: --%s %s", name, name, what);
    *value = *in->next++;
    return CUTDG_OK;
}

static cutdg_status take_option(parser *in, const cutdg_option *option, const char *value,
                                cutdg_error *error) {
    if (option->value)
        CUTDG_TRY(take_value(in, option->name, option->value, &value, error));
    else if (value)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--%s takes no value", option->name);
    json_t *values = cutdg_result_list(in->arguments->options, option->name);
    /* A path need not be UTF-8. */
    json_array_append_new(values, json_string_nocheck(value ? value : ""));
    const bool several = option->value && !strcmp(option->value, "FILE...");
    for (; several && *in->next && **in->next != '-'; in->next++)
        json_array_append_new(values, json_string_nocheck(*in->next));
    return CUTDG_OK;
}

static cutdg_status unknown_option(const cutdg_command *command, const char *name,
                                   cutdg_error *error) {
    const size_t own = option_count(command);
    const char *const *keys = cutdg_settings_keys(NULL);
    size_t settings = 0;
    while (command->takes_settings && keys[settings])
        settings++;
    CUTDG_AUTOFREE const char **known = cutdg_must(calloc(own + settings + 3, sizeof *known));
    for (size_t i = 0; i < own; i++)
        known[i] = command->options[i].name;
    for (size_t i = 0; i < settings; i++)
        known[own + i] = keys[i];
    known[own + settings] = "json";
    known[own + settings + 1] = "help";
    const char *nearest = cutdg_nearest_name(name, known);
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "unknown option --%.80s%s%s (see 'cutdg %s --help')",
                      name, nearest ? "; the nearest is --" : "", nearest ? nearest : "",
                      command->name);
}

static cutdg_status take_named(parser *in, const char *name, const char *value,
                               cutdg_error *error) {
    const cutdg_command *command = in->command;
    for (size_t i = 0; i < option_count(command); i++)
        if (!strcmp(name, command->options[i].name))
            return take_option(in, &command->options[i], value, error);
    const cutdg_setting *setting = command->takes_settings ? cutdg_setting_named(name) : NULL;
    if (!setting)
        return unknown_option(command, name, error);
    CUTDG_TRY(take_value(in, name, setting->value, &value, error));
    return cutdg_settings_set(in->arguments->settings, name, value, NULL, error);
}

/* `flag` follows the two dashes. */
static cutdg_status take_long(parser *in, const char *flag, cutdg_error *error) {
    const size_t length = strcspn(flag, "=");
    CUTDG_AUTOFREE char *typed = cutdg_must(strndup(flag, length)), *name = cutdg_plain_name(typed);
    return take_named(in, name, flag[length] ? flag + length + 1 : NULL, error);
}

static cutdg_status take_short(parser *in, const char *word, cutdg_error *error) {
    const cutdg_command *command = in->command;
    for (size_t i = 0; i < option_count(command); i++)
        if (command->options[i].letter == word[1])
            return take_option(in, &command->options[i], word[2] ? word + 2 : NULL, error);
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "unknown option %.80s; names take two dashes (see 'cutdg %s --help')", word,
                      command->name);
}

cutdg_status cutdg_arguments_parse(const cutdg_command *command, char *const *words,
                                   cutdg_arguments *arguments, cutdg_error *error) {
    size_t count = 0;
    while (words[count])
        count++;
    *arguments = (cutdg_arguments){.operands = cutdg_must(calloc(count + 1, sizeof(char *))),
                                   .settings = cutdg_settings_new(),
                                   .options = json_object()};
    parser in = {.command = command, .next = words, .arguments = arguments};
    for (bool only_operands = false; *in.next;) {
        const char *word = *in.next++;
        if (only_operands || word[0] != '-' || !word[1])
            arguments->operands[arguments->operand_count++] = word;
        else if (!strcmp(word, "--"))
            only_operands = true;
        else if (!strcmp(word, "--json"))
            arguments->json = true;
        else if (word[1] == '-')
            CUTDG_TRY(take_long(&in, word + 2, error));
        else
            CUTDG_TRY(take_short(&in, word, error));
    }
    return CUTDG_OK;
}

void cutdg_arguments_free(cutdg_arguments *arguments) {
    free(arguments->operands);
    cutdg_settings_free(arguments->settings);
    json_decref(arguments->options);
    *arguments = (cutdg_arguments){0};
}

const char *cutdg_option_value(const cutdg_arguments *arguments, const char *name) {
    const json_t *values = json_object_get(arguments->options, name);
    return values ? json_string_value(json_array_get(values, json_array_size(values) - 1)) : NULL;
}

cutdg_status cutdg_option_count(const cutdg_arguments *arguments, const char *name, int *value,
                                cutdg_error *error) {
    const char *text = cutdg_option_value(arguments, name);
    if (!text)
        return CUTDG_OK;
    char *end = NULL;
    const double count = strtod(text, &end);
    if (*end || !(count >= 1 && count <= INT_MAX) || count != floor(count))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--%s: '%.80s' is not a whole number from 1 to %d", name, text, INT_MAX);
    *value = (int)count;
    return CUTDG_OK;
}

cutdg_status cutdg_operands_at_most(const cutdg_arguments *arguments, size_t most,
                                    cutdg_error *error) {
    if (arguments->operand_count <= most)
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "unexpected argument '%.200s'; put a value that holds spaces in quotes",
                      arguments->operands[most]);
}

/* The settings of a case's only run, or else those that all its runs start from. */
static cutdg_status own_settings(const char *name_or_path, cutdg_settings **settings,
                                 cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_settings) no_flags = cutdg_settings_new();
    CUTDG_AUTO(cutdg_plan) plan = {0};
    if (name_or_path)
        CUTDG_TRY(cutdg_plan_load(name_or_path, no_flags, &plan, error));
    *settings =
        cutdg_settings_copy(plan.run_count == 1 ? plan.runs[0].settings : plan.source.settings);
    if (plan.run_count > 1) {
        CUTDG_AUTOFREE char *quoted = cutdg_shell_quote(name_or_path);
        fprintf(stderr,
                "cutdg: note: taking [case] alone; 'cutdg list runs %s' shows the %zu runs that "
                "--run can pick\n",
                quoted, plan.run_count);
    }
    return CUTDG_OK;
}

cutdg_status cutdg_case_settings(const cutdg_arguments *arguments, const char *name_or_path,
                                 cutdg_settings **settings, cutdg_error *error) {
    const char *id = cutdg_option_value(arguments, "run");
    if (id && !name_or_path)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "--run picks a run of a case; name the case too");
    CUTDG_TRY(id ? cutdg_plan_settings(name_or_path, id, settings, error)
                 : own_settings(name_or_path, settings, error));
    cutdg_settings_overlay(*settings, arguments->settings);
    return CUTDG_OK;
}
