/* cutdg report: turns the results in a folder into a page, tables and figures. */
#include "commands/cli/command.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <unistd.h>

static void announce(const char *folder, bool json) {
    CUTDG_AUTOFREE char *page = cutdg_format("%s/index.html", folder);
    if (json) {
        json_auto_t *answer = json_pack("{so}", "page", cutdg_json_text(page));
        cutdg_print_json(answer);
    } else {
        printf("wrote %s\n", page);
    }
}

static cutdg_status report(const cutdg_arguments *arguments, cutdg_error *error) {
    if (arguments->operand_count != 1 || !*arguments->operands[0])
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "report takes one folder, the DIR of 'cutdg verify --out DIR'");
    const char *folder = arguments->operands[0];
    cutdg_folder_hold(folder);
    CUTDG_AUTOFREE char *results = cutdg_format("%s/results.json", folder);
    const char *const script_arguments[] = {"report", results, folder, NULL};
    if (access(results, F_OK) != 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "there is no %s; give the DIR of 'cutdg verify --out DIR'", results);
    CUTDG_TRY(cutdg_python("reports/main.py", script_arguments, NULL, error));
    announce(folder, arguments->json);
    return CUTDG_OK;
}

const cutdg_command cutdg_command_report = {
    .name = "report",
    .summary = "Write a page, tables and figures from the results of verify",
    .operands = "DIR",
    .help = "Reads DIR/results.json and writes DIR/index.html, with LaTeX tables, PDF figures,\n"
            "CSV, data for pgfplots and a Markdown summary beside it. The exit status is 0 once\n"
            "they are written, whatever the verdict. Needs Jinja2 and gnuplot.",
    .run = report,
};
