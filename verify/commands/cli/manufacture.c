/* cutdg manufacture: prints a case file whose solution is a given formula. */
#include "commands/manufacture/manufacture.h"
#include "commands/cli/command.h"
#include "commands/cli/result.h"
#include "core/support/text.h"
#include <stdlib.h>

static void show(const cutdg_arguments *arguments, const cutdg_settings *settings,
                 const cutdg_study *study, bool passes) {
    CUTDG_AUTOFREE char *text = cutdg_manufacture_text(settings, study);
    if (arguments->json) {
        json_auto_t *answer = json_pack(
            "{ss so so so}", "status", passes ? "ok" : "fail", "case", cutdg_json_text(text),
            "settings", cutdg_settings_json(settings), "order", cutdg_json_number(study->order));
        cutdg_print_json(answer);
    } else {
        fputs(text, stdout);
    }
}

static cutdg_status manufacture(const cutdg_arguments *arguments, cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_settings) settings = NULL;
    CUTDG_TRY(cutdg_operand_settings(arguments, 0, &settings, error));
    cutdg_status status = cutdg_manufacture_problem(settings, error);
    if (status == CUTDG_OK) {
        cutdg_study study;
        status = cutdg_manufacture_study(settings, &study, error);
        if (status == CUTDG_OK || status == CUTDG_FAILED)
            show(arguments, settings, &study, status == CUTDG_OK);
    }
    return status;
}

const cutdg_command cutdg_command_manufacture = {
    .name = "manufacture",
    .summary = "Print a case file whose solution is a formula of yours",
    .operands = "[FILE] --exact FORMULA",
    .help = "Derives the source and the boundary data, finds meshes that show the order, and\n"
            "prints a case with an order check for 'cutdg verify'. Other settings are copied to\n"
            "it. If the case would not pass, it is printed all the same, and the exit status is\n"
            "1. A system takes --exact-V for each variable V. A source that depends on the\n"
            "solution is kept, and added to. The law may come from a case file.\n\n"
            "  cutdg manufacture --law burgers --exact 'sin(pi*(x-t))+2' --domain 0,2 > wave.ini",
    .takes_settings = true,
    .run = manufacture,
};
