#include "commands/cli/result.h"
#include "commands/cli/snapshots.h"
#include "core/support/text.h"

#define AT(path) cutdg_number_at(result, (path))

static void print_errors(const char *label, const json_t *holder, const char *after) {
    cutdg_print_line(label, "L1 %.4e   L2 %.4e   Linf %.4e%s", cutdg_number_at(holder, "error.l1"),
                     cutdg_number_at(holder, "error.l2"), cutdg_number_at(holder, "error.linf"),
                     after);
}

static void print_variation(const json_t *result, const char *of) {
    cutdg_print_line("total variation", "%.8g -> %.8g%s%s, largest rise in a step %.2g",
                     AT("tv.initial"), AT("tv.final"), *of ? " in " : "", of, AT("tv.max_rise"));
}

/* A total at the start and at the end, and what accounts for the change. */
static void print_total(const char *label, const json_t *total, const json_t *result,
                        const char *name) {
    const json_t *audit = json_object_get(cutdg_json_path(result, "audit.quantities"), name);
    const double crossed = cutdg_number_at(audit, "crossed");
    const double sourced = cutdg_number_at(audit, "sourced");
    char ends[48] = "", source[48] = "";
    if (crossed != 0)
        snprintf(ends, sizeof ends, ", %+.6g through the ends", crossed);
    if (sourced != 0)
        snprintf(source, sizeof source, ", %+.6g by the source", sourced);
    cutdg_print_line(label, "%.12g -> %.12g%s%s", cutdg_number_at(total, "initial"),
                     cutdg_number_at(total, "final"), ends, source);
}

static void print_balance(const json_t *result) {
    cutdg_print_line("balance", "off by %.2g of the scale, which is %s", AT("audit.balance"),
                     AT("audit.balance") <= AT("audit.tolerance") ? "round-off"
                                                                  : "more than round-off");
}

static void print_scalar(const json_t *result, const char *against) {
    if (json_object_get(result, "error"))
        print_errors("error", result, against);
    else
        cutdg_print_line("error", "unknown: set exact to a formula, to entropy or to finer");
    print_total("mass", json_object_get(result, "mass"), result, "mass");
    print_balance(result);
    print_variation(result, "");
    cutdg_print_line("means", "%.8g to %.8g, for data from %.8g to %.8g", AT("means.min"),
                     AT("means.max"), AT("data.min"), AT("data.max"));
    if (json_object_get(result, "unbounded_by"))
        cutdg_print_line(
            "overshoot",
            "has no meaning: with %s, neither the range nor the total variation is a bound",
            cutdg_get_text(result, "unbounded_by"));
    else
        cutdg_print_line("overshoot", "%.2g in the means, %.2g in the final point values",
                         AT("overshoot.means"), AT("overshoot.points"));
}

static void print_system(const json_t *result, const char *against) {
    json_t *fields = json_object_get(result, "fields");
    char label[64];
    bool known = false;
    CUTDG_EACH_MEMBER (name, one, fields) {
        snprintf(label, sizeof label, "%s error", name);
        if (json_object_get(one, "error")) {
            print_errors(label, one, against);
            known = true;
        }
    }
    if (!known)
        cutdg_print_line("error",
                         "unknown: set exact to entropy or finer, or exact-%s to a formula",
                         cutdg_first_variable(result));
    CUTDG_EACH_MEMBER (name, one, fields)
        cutdg_print_line(name, "%.8g to %.8g in the means, over all steps",
                         cutdg_number_at(one, "min"), cutdg_number_at(one, "max"));
    CUTDG_EACH_MEMBER (name, one, json_object_get(result, "totals")) {
        snprintf(label, sizeof label, "total %s", name);
        print_total(label, one, result, name);
    }
    print_balance(result);
    print_variation(result, cutdg_first_variable(result));
}

static void print_steps(const cutdg_settings *settings, const json_t *result) {
    if (cutdg_text_is(result, "step_size", "adaptive"))
        cutdg_print_line("steps", "%.0f to t = %.6g, adaptive with cfl %g, dt %.4g to %.4g, h %.4g",
                         AT("steps"), AT("time"), AT("cfl"), AT("dt_min"), AT("dt_max"), AT("h"));
    else if (cutdg_settings_text(settings, "dt"))
        cutdg_print_line("steps", "%.0f to t = %.6g, with dt %.6g (cfl %.3g), h %.4g", AT("steps"),
                         AT("time"), AT("dt"), AT("cfl"), AT("h"));
    else
        cutdg_print_line("steps", "%.0f to t = %.6g, with cfl %g, dt %.4g, h %.4g", AT("steps"),
                         AT("time"), AT("cfl"), AT("dt"), AT("h"));
    if (AT("retries") > 0)
        cutdg_print_line("retries", "%.0f steps were too long, and were taken again",
                         AT("retries"));
}

static bool has_default_data(const cutdg_settings *settings, const json_t *result) {
    const char *const keys[] = {"initial", "initial-modes", "initial-file", NULL};
    for (const char *const *key = keys; *key; key++)
        if (cutdg_settings_text(settings, *key))
            return false;
    return !json_object_get(result, "fields") &&
           (!cutdg_settings_text(settings, "exact") || cutdg_against_finer(settings));
}

static void print_run(const cutdg_settings *settings, const json_t *result) {
    char cells[32];
    snprintf(cells, sizeof cells, "%.0f", AT("cells"));
    cutdg_print_setup(settings, cells, result);
    if (has_default_data(settings, result))
        cutdg_print_line("initial", "1 + 0.5 sin, one period (the default)");
    print_steps(settings, result);
    cutdg_print_line("cost", "%.3g s for %.0f stages of %.0f unknowns", AT("seconds"), AT("stages"),
                     AT("unknowns"));
    putchar('\n');
    const bool diverged = json_object_get(result, "diverged");
    const char *negative = cutdg_get_text(result, "diverged.variable");
    const char *against = cutdg_against_finer(settings) ? "   against a finer run" : "";
    if (diverged) {
        cutdg_print_line("status", "diverged%s%s at t = %.6g near x = %.6g",
                         *negative ? ": negative " : "", negative, AT("diverged.time"),
                         AT("diverged.x"));
    } else {
        cutdg_print_line("status", "ok");
        (json_object_get(result, "fields") ? print_system : print_scalar)(result, against);
    }
    cutdg_print_stability(settings, result,
                          diverged && !*negative &&
                              !json_object_get(json_object_get(result, "diverged"), "cause"));
}

static void print_nothing(const cutdg_settings *settings, const json_t *result) {
    (void)settings, (void)result;
}

static cutdg_status solve(const cutdg_arguments *arguments, const cutdg_settings *settings,
                          cutdg_snapshots *snapshots, cutdg_error *error) {
    CUTDG_TRY(cutdg_snapshots_open(snapshots, arguments, error));
    CUTDG_AUTO(cutdg_problem) problem = {0};
    CUTDG_TRY(cutdg_problem_new(settings, &problem, error));
    json_auto_t *result = NULL;
    cutdg_status status = cutdg_snapshots_run(snapshots, &problem, &result, error);
    cutdg_printer *print = cutdg_snapshots_take_stdout(snapshots) ? print_nothing : print_run;
    if (status == CUTDG_OK)
        status = cutdg_show_result(arguments, settings, result, print, error);
    if (status == CUTDG_FAILED)
        cutdg_snapshots_regret(snapshots, error);
    return status;
}

static cutdg_status run(const cutdg_arguments *arguments, cutdg_error *error) {
    CUTDG_TRY(cutdg_expect_one_mesh(arguments, error));
    CUTDG_AUTOPTR(cutdg_settings) settings = NULL;
    CUTDG_TRY(cutdg_operand_settings(arguments, 0, &settings, error));
    cutdg_snapshots snapshots;
    const cutdg_status status = solve(arguments, settings, &snapshots, error);
    cutdg_snapshots_close(&snapshots);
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
            {"plot", "FILE", "draw the solution over the exact one, as .png, .svg or .pdf", 0},
            {"samples", "FILE", "write t,x,u and exact, at a few points an element; - prints it",
             0},
            {"modes", "FILE", "write t,left,right and each element's Legendre modes", 0},
            {"times", "T,...", "the times of the plot, samples and modes, in place of the end", 0},
            {"points", "X,...", "the points of the samples", 0},
            {"csv", "FILE", "write left,right,mean,u_left,u_right, a row an element; - prints it",
             0},
            CUTDG_OPTION_RUN,
            {0},
        },
    .takes_settings = true,
    .run = run,
};
