#include "commands/cli/arguments.h"
#include "commands/cli/help.h"
#include "commands/cli/output.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "cutdg/cutdg.h"
#include <gsl/gsl_errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

static bool has_flag(char *const *words, const char *flag) {
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (!strcmp(*words, flag))
            return true;
    return false;
}

static cutdg_status find_command(const char *name, const cutdg_command **command,
                                 cutdg_error *error) {
    const cutdg_command *const *commands = cutdg_commands();
    size_t count = 0;
    while (commands[count])
        count++;
    CUTDG_AUTOFREE const char **names = cutdg_must(calloc(count + 1, sizeof *names));
    for (size_t i = 0; i < count; i++)
        names[i] = commands[i]->name;
    const int index = cutdg_name_index(name, names);
    if (index < 0)
        cutdg_unknown_name("command", name, names, error);
    else
        *command = commands[index];
    return index < 0 ? CUTDG_BAD_INPUT : CUTDG_OK;
}

static void print_version(bool as_json) {
    if (!as_json) {
        printf("cutdg %s\n", cutdg_version());
        return;
    }
    json_auto_t *version = json_pack("{ss}", "version", cutdg_version());
    cutdg_print_json(version);
}

static cutdg_status print_help(const char *name, cutdg_error *error) {
    if (!name || name[0] == '-') {
        cutdg_help_program(stdout);
        return CUTDG_OK;
    }
    const cutdg_command *command = NULL;
    CUTDG_TRY(find_command(name, &command, error));
    cutdg_help_command(stdout, command);
    return CUTDG_OK;
}

static cutdg_status dispatch(char *const *words, cutdg_error *error) {
    const bool as_json = has_flag(words, "--json");
    if (as_json)
        CUTDG_TRY(cutdg_stdout_reserve_for_json(error));
    while (*words && !strcmp(*words, "--json"))
        words++;
    if (!*words) {
        cutdg_help_program(stderr);
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "give a command");
    }
    if (!strcmp(*words, "help"))
        return print_help(words[1], error);
    if (has_flag(words, "--help") || has_flag(words, "-h"))
        return print_help(words[0], error);
    if (has_flag(words, "--version") || !strcmp(*words, "version")) {
        print_version(as_json);
        return CUTDG_OK;
    }

    if (**words == '-')
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a command must come before %.80s; 'cutdg --help' shows them", *words);
    const cutdg_command *command = NULL;
    CUTDG_TRY(find_command(words[0], &command, error));
    CUTDG_AUTO(cutdg_arguments) arguments = {0};
    CUTDG_TRY(cutdg_arguments_parse(command, words + 1, &arguments, error));
    arguments.json = as_json;
    return command->run(&arguments, error);
}

static void *allocate(size_t size) {
    return cutdg_must(malloc(size));
}

/* A closed pipe or a file size limit then shows as a failed write. Unlike an ignored signal, a
 * handler is not handed down to the programs that cutdg starts. */
static void carry_on(int number) {
    (void)number;
}

int main(int argc, char **argv) {
    gsl_set_error_handler_off();
    json_set_alloc_funcs(allocate, free);
    const struct sigaction action = {.sa_handler = carry_on, .sa_flags = SA_RESTART};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
    signal(SIGCHLD, SIG_DFL); /* a parent that ignores it would hide how our children end */

    cutdg_error error = {""};
    const cutdg_status status = dispatch(argv + (argc > 0), &error);
    return (int)cutdg_stdout_finish(status, &error);
}
