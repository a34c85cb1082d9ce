#include "commands/cli/help.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include <string.h>

enum {
    WIDTH = 100,
    COMMAND_COLUMN = 16,
    FLAG_COLUMN = 26
};

/* One row of a two-column list: the term, then from `column` on the text, wrapped. */
static void print_row(FILE *out, const char *term, int column, const char *text) {
    int at = fprintf(out, "  %s", term);
    for (bool first = true; *text; first = false) {
        const int length = (int)strcspn(text, " ");
        if (first ? at + 2 > column : at + 1 + length > WIDTH) {
            fputc('\n', out);
            at = 0;
        }
        at += fprintf(out, "%*s%.*s", at < column ? column - at : 1, "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    fputc('\n', out);
}

void cutdg_help_program(FILE *out) {
    fputs("Usage: cutdg COMMAND [arguments]\n\n"
          "Verifies high-order cut discontinuous Galerkin methods for u_t + f(u)_x = s.\n\n"
          "Commands:\n",
          out);
    for (const cutdg_command *const *command = cutdg_commands(); *command; command++)
        print_row(out, (*command)->name, COMMAND_COLUMN, (*command)->summary);
    fputs("\nOptions:\n", out);
    print_row(out, "-h, --help", COMMAND_COLUMN, "this text; after a command, its own help");
    print_row(out, "--version", COMMAND_COLUMN, "the version");
    fputs("\nExamples:\n"
          "  cutdg run --degree 3 --boundary-cut 1e-10\n"
          "  cutdg converge --degree 2 --cut-at 0.5 --cells 40,80,160\n"
          "  cutdg verify --out results && cutdg report results\n\n"
          "Exit status: 0 all held; 1 a check failed or a run diverged; 2 bad input;\n"
          "3 the environment failed.\n",
          out);
}

char *cutdg_help_setting(const cutdg_setting *setting) {
    CUTDG_AUTOFREE const char **names = cutdg_setting_names(setting);
    CUTDG_AUTOFREE char *list = cutdg_join_names(names, ", ");
    const char *fallback = setting->fallback;
    return cutdg_format("%s%s%s%s%s%s", setting->help, *list ? ": " : "", list,
                        fallback ? " (default " : "", fallback ? fallback : "",
                        fallback ? ")" : "");
}

static void print_option(FILE *out, const cutdg_option *option) {
    const char letter[] = {'-', option->letter, ',', ' ', '\0'};
    CUTDG_AUTOFREE char *term =
        cutdg_format("%s--%s%s%s", option->letter ? letter : "", option->name,
                     option->value ? " " : "", option->value ? option->value : "");
    print_row(out, term, FLAG_COLUMN, option->help ? option->help : "");
}

static void print_settings(FILE *out) {
    fputs("\nSettings: '--key value' or '--key=value' here is 'key = value' in a case file, and\n"
          "wins over it. 'none' takes back a setting that has no default.\n",
          out);
    for (const cutdg_setting *setting = cutdg_setting_table(); setting->key; setting++) {
        if (setting->group)
            fprintf(out, "\n%s:\n", setting->group);
        CUTDG_AUTOFREE char *help = cutdg_help_setting(setting);
        print_option(out, &(cutdg_option){setting->key, setting->value, help, 0});
    }
}

void cutdg_help_command(FILE *out, const cutdg_command *command) {
    static const cutdg_option common[] = {
        {"json", NULL, "print one JSON object; messages go to standard error", 0},
        {"help", NULL, "this text", 'h'},
    };
    const char *operands = command->operands ? command->operands : "";
    fprintf(out, "Usage: cutdg %s%s%s [options]%s\n\n%s\n", command->name, *operands ? " " : "",
            operands, command->takes_settings ? " [settings]" : "", command->summary);
    if (command->help && *command->help)
        fprintf(out, "\n%s%s", command->help, strchr(command->help, '\0')[-1] == '\n' ? "" : "\n");
    fputs("\nOptions:\n", out);
    for (const cutdg_option *option = command->options; option && option->name; option++)
        print_option(out, option);
    for (size_t i = 0; i < sizeof common / sizeof *common; i++)
        print_option(out, &common[i]);
    if (command->takes_settings)
        print_settings(out);
}
