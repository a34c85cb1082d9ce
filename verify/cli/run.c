#include "measures/run.h"
#include "cli/result.h"
#include "measures/state.h"
#include "support/file.h"
#include "support/text.h"
#include <string.h>

#define AT(path) cutdg_number_at(result, (path))

static void print_measures(const json_t *result) {
    cutdg_print_line("status", "ok");
    if (json_object_get(result, "error"))
        cutdg_print_line("error", "L1 %.4e   L2 %.4e   Linf %.4e", AT("error.l1"), AT("error.l2"),
                         AT("error.linf"));
    else
        cutdg_print_line("error", "unknown: set exact to a formula, or to entropy");
    cutdg_print_line("mass", "%.12g -> %.12g, drift %.2g", AT("mass.initial"), AT("mass.final"),
                     AT("mass.drift"));
    cutdg_print_line("total variation", "%.8g -> %.8g, largest rise in a step %.2g",
                     AT("tv.initial"), AT("tv.final"), AT("tv.max_rise"));
    cutdg_print_line("means", "%.8g to %.8g, for data from %.8g to %.8g", AT("means.min"),
                     AT("means.max"), AT("data.min"), AT("data.max"));
    cutdg_print_line("overshoot", "%.2g in the means, %.2g in the final point values",
                     AT("overshoot.means"), AT("overshoot.points"));
}

static void print_run(const cutdg_settings *settings, const json_t *result) {
    char cells[32];
    snprintf(cells, sizeof cells, "%.0f", AT("cells"));
    const char *stepper = cutdg_get_text(result, "stepper");
    cutdg_print_setup(settings, cells, stepper);
    if (!cutdg_settings_text(settings, "initial") &&
        !cutdg_settings_text(settings, "initial-modes") && !cutdg_settings_text(settings, "exact"))
        cutdg_print_line("initial", "1 + 0.5 sin, one period (the default)");
    cutdg_print_line("steps", "%.0f to t = %.6g, with cfl %g, dt %.4g, h %.4g", AT("steps"),
                     AT("time"), AT("cfl"), AT("dt"), AT("h"));
    cutdg_print_line("cost", "%.3g s for %.0f stages of %.0f unknowns", AT("seconds"), AT("stages"),
                     AT("unknowns"));
    putchar('\n');
    const bool diverged = json_object_get(result, "diverged");
    if (diverged)
        cutdg_print_line("status", "diverged at t = %.6g near x = %.6g", AT("diverged.time"),
                         AT("diverged.x"));
    else
        print_measures(result);
    cutdg_print_stability(settings, stepper, diverged);
}

static void write_csv(const cutdg_problem *problem, FILE *out) {
    fputs("left,right,mean,u_left,u_right\n", out);
    for (cutdg_walk walk = {.problem = problem}; cutdg_walk_next(&walk) && !ferror(out);)
        fprintf(out, "%.17g,%.17g,%.17g,%.17g,%.17g\n", walk.element.left, walk.element.right,
                walk.modes[0], cutdg_legendre_value(walk.degree, walk.modes, -1),
                cutdg_legendre_value(walk.degree, walk.modes, 1));
}

static bool is_stdout(const char *path) {
    return path && (!strcmp(path, "-") || !strcmp(path, "/dev/stdout"));
}

static void print_nothing(const cutdg_settings *settings, const json_t *result) {
    (void)settings, (void)result;
}

/* The file is tried first, so that a long run is not lost to a mistyped path. Unless it is a pipe,
 * it is then let go, so that an interrupt leaves no temporary file. */
static cutdg_status run_to_csv(const cutdg_settings *settings, const cutdg_problem *problem,
                               const char *path, json_t **result, cutdg_error *error) {
    cutdg_output csv;
    CUTDG_TRY(cutdg_output_open(&csv, is_stdout(path) ? "/dev/stdout" : path, error));
    if (csv.temporary)
        cutdg_output_discard(&csv);
    const cutdg_status status = cutdg_problem_run(settings, problem, result, error);
    if (status != CUTDG_OK || cutdg_result_status(*result, NULL) != CUTDG_OK) {
        cutdg_output_discard(&csv);
        return status;
    }
    if (!csv.stream)
        CUTDG_TRY(cutdg_output_open(&csv, path, error));
    write_csv(problem, csv.stream);
    return cutdg_output_commit(&csv, error);
}

static cutdg_status solve(const cutdg_arguments *arguments, const cutdg_settings *settings,
                          cutdg_error *error) {
    cutdg_problem problem;
    CUTDG_TRY(cutdg_problem_new(settings, &problem, error));
    const char *path = cutdg_option_value(arguments, "csv");
    json_t *result = NULL;
    cutdg_status status = path ? run_to_csv(settings, &problem, path, &result, error)
                               : cutdg_problem_run(settings, &problem, &result, error);
    if (status == CUTDG_OK)
        status = cutdg_show_result(arguments, settings, result,
                                   is_stdout(path) ? print_nothing : print_run, error);
    if (status == CUTDG_FAILED && path && !is_stdout(path))
        cutdg_error_set(error, "%s, so %s was not written", error->message, path);
    json_decref(result);
    cutdg_problem_free(&problem);
    return status;
}

static cutdg_status run(const cutdg_arguments *arguments, cutdg_error *error) {
    CUTDG_TRY(cutdg_expect_one_mesh(arguments, error));
    if (arguments->json && is_stdout(cutdg_option_value(arguments, "csv")))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--json takes standard output for itself; give --csv a file");
    cutdg_settings *settings = NULL;
    CUTDG_TRY(cutdg_operand_settings(arguments, 0, &settings, error));
    const cutdg_status status = solve(arguments, settings, error);
    cutdg_settings_free(settings);
    return status;
}

const cutdg_command cutdg_command_run = {
    .name = "run",
    .summary = "Solve one problem, and measure its errors, mass and total variation",
    .operands = "[CASE|FILE]",
    .help = "Without a case or initial data it solves for one period of 1 + 0.5 sin. A run that\n"
            "blows up stops early, says when and where, and exits with 1.",
    .options =
        (const cutdg_option[]){
            {"csv", "FILE", "write left,right,mean,u_left,u_right, a row an element; - prints it",
             0},
            CUTDG_OPTION_RUN,
            {0},
        },
    .takes_settings = true,
    .run = run,
};
