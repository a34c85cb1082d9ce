/* Writes the man page, at build time, from the tables that also give --help. */
#include "commands/cli/help.h"
#include "core/support/file.h"
#include "cutdg/cutdg.h"
#include <string.h>

static const char OPENING[] =
    ".SH NAME\n"
    "cutdg \\- verify high-order cut discontinuous Galerkin methods\n"
    ".SH SYNOPSIS\n"
    ".B cutdg\n"
    ".I COMMAND\n"
    "[arguments] [options] [settings]\n"
    ".SH DESCRIPTION\n"
    "Solves scalar conservation laws in one dimension on meshes with arbitrarily small cut cells,\n"
    "and holds the results against theorems, published values and recorded baselines.\n"
    ".SH OPTIONS\n"
    ".TP\n.B \\-\\-json\nPrint one JSON object; messages and progress go to standard error.\n"
    ".TP\n.B \\-h, \\-\\-help\nList the commands, or describe one.\n"
    ".TP\n.B \\-\\-version\nPrint the version.\n";

static const char CLOSING[] =
    ".SH EXIT STATUS\n"
    ".TP\n.B 0\nAll held.\n"
    ".TP\n.B 1\nA check failed or a run diverged.\n"
    ".TP\n.B 2\nBad input.\n"
    ".TP\n.B 3\nThe environment failed.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B CC\nThe compiler of limiter plug-ins (default cc).\n"
    ".TP\n.B CUTDG_PYTHON\nThe Python that writes reports and derives manufactured solutions.\n"
    ".SH FILES\n"
    ".TP\n.I PREFIX/share/cutdg\nBuilt-in cases, reference values, report code and a Slurm "
    "script.\n"
    ".TP\n.I PREFIX/share/doc/cutdg\nThe manual.\n";

static void put_escaped(FILE *out, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        const char *escape = text[i] == '\\'   ? "\\e"
                             : text[i] == '-'  ? "\\-"
                             : text[i] == '\'' ? "\\(aq"
                             : text[i] == '`'  ? "\\(ga"
                                               : NULL;
        if (escape)
            fputs(escape, out);
        else
            fputc(text[i], out);
    }
}

static void put_between(FILE *out, const char *before, const char *text, const char *after) {
    fputs(before, out);
    put_escaped(out, text, strlen(text));
    fputs(after, out);
}

/* Indented lines are examples and keep their breaks. \& keeps a line from being a request. */
static void put_prose(FILE *out, const char *text) {
    while (*text) {
        const size_t length = strcspn(text, "\n");
        const bool example = *text == ' ';
        fputs(length == 0 ? ".PP" : example ? ".nf\n\\&" : "\\&", out);
        put_escaped(out, text, length);
        fputs(example ? "\n.fi\n" : "\n", out);
        text += length + (text[length] == '\n');
    }
}

static void put_option(FILE *out, const cutdg_option *option) {
    fputs(".TP\n", out);
    if (option->letter)
        fprintf(out, "\\fB\\-%c\\fR, ", option->letter);
    put_between(out, "\\fB\\-\\-", option->name, "\\fR");
    if (option->value)
        put_between(out, " \\fI", option->value, "\\fR");
    put_between(out, "\n\\&", option->help ? option->help : "", "\n");
}

static void put_command(FILE *out, const cutdg_command *command) {
    put_between(out, ".SS cutdg ", command->name, " ");
    put_between(out, "", command->operands ? command->operands : "",
                command->takes_settings ? " [settings]\n" : "\n");
    put_prose(out, command->summary);
    if (command->help) {
        fputs(".PP\n", out);
        put_prose(out, command->help);
    }
    for (const cutdg_option *option = command->options; option && option->name; option++)
        put_option(out, option);
}

static void put_settings(FILE *out) {
    fputs(".SH SETTINGS\n", out);
    put_prose(out, "'--key value' on the command line is 'key = value' in a case file. Flags win.");
    for (const cutdg_setting *setting = cutdg_setting_table(); setting->key; setting++) {
        if (setting->group)
            put_between(out, ".SS ", setting->group, "\n");
        CUTDG_AUTOFREE char *help = cutdg_help_setting(setting);
        put_option(out, &(cutdg_option){setting->key, setting->value, help, 0});
    }
}

static cutdg_status write_page(const char *path, cutdg_error *error) {
    cutdg_output output;
    CUTDG_TRY(cutdg_output_open(&output, path, error));
    FILE *out = output.stream;
    fprintf(out, ".TH CUTDG 1 \"\" \"cutdg %s\" \"User Commands\"\n.nh\n.ad l\n%s.SH COMMANDS\n",
            cutdg_version(), OPENING);
    for (const cutdg_command *const *command = cutdg_commands(); *command; command++)
        put_command(out, *command);
    put_settings(out);
    fputs(CLOSING, out);
    return cutdg_output_commit(&output, error);
}

int main(int argc, char **argv) {
    cutdg_error error = {"usage: cutdg_manual FILE"};
    const cutdg_status status = argc == 2 ? write_page(argv[1], &error) : CUTDG_BAD_INPUT;
    if (status != CUTDG_OK)
        fprintf(stderr, "%s\n", error.message);
    return (int)status;
}
