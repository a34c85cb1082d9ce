#include "commands/cli/result.h"
#include "core/support/text.h"
#include "measures/run/run.h"

#define AT(path) cutdg_number_at(result, (path))

static void print_spectrum(const cutdg_settings *settings, const json_t *result) {
    const char *stepper = cutdg_get_text(result, "stepper");
    char cells[32];
    snprintf(cells, sizeof cells, "%.0f", AT("cells"));
    cutdg_print_setup(settings, cells, result);
    cutdg_print_line("operator", "%.0f unknowns, h %.6g%s%s", AT("unknowns"), AT("h"),
                     cutdg_settings_is(settings, "boundary", "open") ? ", zero inflow" : "",
                     cutdg_settings_is(settings, "limiter", "none") ? "" : ", without the limiter");
    if (json_is_true(json_object_get(result, "frozen")))
        cutdg_print_line("", "the law is frozen at its largest speed over the data, %.6g",
                         AT("speed"));
    putchar('\n');
    cutdg_print_line("condition number", "%.6g", AT("condition"));
    cutdg_print_line("max |v|", "%.6g", AT("max_abs"));
    const bool noise = cutdg_settings_is(settings, "boundary", "periodic") &&
                       fabs(AT("max_real")) < 1e-13 * AT("max_abs");
    cutdg_print_line("max Re v", "%.6g%s", AT("max_real"), noise ? " (0 to round-off)" : "");
    if (json_is_true(json_object_get(result, "weakly_unstable")))
        cutdg_print_line("max cfl",
                         "0: %s is weakly unstable at this degree; the %.3g that this mesh allows "
                         "tends to 0 with h",
                         stepper, AT("mesh_cfl"));
    else
        cutdg_print_line("max cfl", "%.6g for %s", AT("max_cfl"), stepper);
}

static cutdg_status run(const cutdg_arguments *arguments, cutdg_error *error) {
    CUTDG_TRY(cutdg_expect_one_mesh(arguments, error));
    return cutdg_take_and_show(arguments, 0, &cutdg_measure_spectrum, print_spectrum, error);
}

const cutdg_command cutdg_command_spectrum = {
    .name = "spectrum",
    .summary = "Find the condition number, the eigenvalues and the largest stable step",
    .operands = "[CASE|FILE]",
    .help = "The operator is the one that takes the steps, without limiter or source. Open ends\n"
            "have zero inflow, and a nonlinear law is frozen at its largest speed over the data.\n"
            "'--keep eigenvalues --json' prints the eigenvalues themselves.",
    .options =
        (const cutdg_option[]){
            {"plot", "FILE", "draw the eigenvalues in the stability region, as .png, .svg or .pdf",
             0},
            CUTDG_OPTION_RUN,
            {0},
        },
    .takes_settings = true,
    .run = run,
};
