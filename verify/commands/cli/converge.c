#include "commands/cli/result.h"
#include "core/support/text.h"
#include "measures/run/run.h"
#include <string.h>

static const char *const norms[] = {"l1", "l2", "linf"};

enum {
    NORMS = sizeof norms / sizeof *norms
};

static double in_norm(const json_t *object, const char *key, int norm) {
    return cutdg_number_at(json_object_get(object, key), norms[norm]);
}

static void print_order(double order, const char *otherwise) {
    if (isnan(order))
        printf("%7s", otherwise);
    else
        printf("%7.2f", order);
}

static void print_level(const json_t *result, size_t index) {
    const json_t *level = json_array_get(json_object_get(result, "levels"), index);
    printf("%9.0f %11.4e", cutdg_number_at(level, "cells"), cutdg_number_at(level, "h"));
    if (json_object_get(level, "diverged")) {
        printf("   diverged at t = %.6g near x = %.6g\n", cutdg_number_at(level, "diverged.time"),
               cutdg_number_at(level, "diverged.x"));
        return;
    }
    if (!json_object_get(level, "error")) {
        printf("   %s\n", cutdg_get_text(level, "message"));
        return;
    }
    for (int n = 0; n < NORMS; n++) {
        const json_t *orders = json_object_get(json_object_get(result, "pairwise"), norms[n]);
        const json_t *order = index ? json_array_get(orders, index - 1) : NULL;
        printf("%13.4e", in_norm(level, "error", n));
        print_order(json_is_number(order) ? json_number_value(order) : NAN,
                    in_norm(level, "error", n) <= in_norm(level, "floor", n) ? "floor" : "-");
    }
    putchar('\n');
}

static void print_orders(const json_t *result, const char *label, const char *key) {
    printf("%21s", label);
    for (int n = 0; n < NORMS; n++) {
        printf("%13s", "");
        print_order(in_norm(result, key, n), "-");
    }
    putchar('\n');
}

void cutdg_print_levels(const json_t *result) {
    const json_t *levels = json_object_get(result, "levels");
    const char *variable = cutdg_first_variable(json_array_get(levels, 0));
    printf("\n%9s %11s%13s%7s%13s%7s%13s%7s\n", "cells", "h", "L1 error", "order", "L2 error",
           "order", "Linf error", "order");
    for (size_t i = 0; i < json_array_size(levels); i++)
        print_level(result, i);
    print_orders(result, "fitted in h", "order");
    print_orders(result, "rate in N", "rate_in_n");

    CUTDG_EACH_MEMBER (name, field, json_object_get(result, "fields")) {
        char label[48];
        snprintf(label, sizeof label, "%s, fitted", name);
        if (strcmp(name, variable) != 0)
            print_orders(field, label, "order");
    }

    bool at_floor = false;
    for (int n = 0; n < NORMS; n++)
        at_floor |= json_is_true(json_object_get(json_object_get(result, "at_floor"), norms[n]));
    if (at_floor)
        printf("\nErrors marked 'floor' are at the round-off floor (%.1e in Linf on the finest "
               "mesh),\nand give no order.\n",
               cutdg_number_at(levels, "-1.floor.linf"));
}

/* An order between the stepper's and that of the degree is the mark of the error in time. */
static void print_time_error(const cutdg_settings *settings, const json_t *result,
                             const char *stepper) {
    const double margin = 0.3, order = cutdg_number_at(result, "order.l2");
    const int in_time = cutdg_stepper_order(stepper);
    const int in_space = (int)cutdg_settings_number(settings, "degree") + 1;
    if (!cutdg_settings_text(settings, "dt") && in_time < in_space && order > in_time - margin &&
        order < in_space - margin)
        printf("\nThe stepper %s is of order %d; lower cfl to see order %d in space.\n", stepper,
               in_time, in_space);
}

static void print_growth(const json_t *result) {
    if (cutdg_number_at(result, "pairwise.l2.-1") < -1)
        puts("\nThe error grows on the finest mesh, as it does when cfl is just too large.");
}

static void print_table(const cutdg_settings *settings, const json_t *result) {
    const json_t *levels = json_object_get(result, "levels");
    char cells[64];
    snprintf(cells, sizeof cells, "%.0f to %.0f", cutdg_number_at(levels, "0.cells"),
             cutdg_number_at(levels, "-1.cells"));
    const char *stepper = cutdg_get_text(levels, "0.stepper");
    const json_t *coarsest = json_array_get(levels, 0);
    cutdg_print_setup(settings, cells, coarsest);
    const char *steps = cutdg_settings_text(settings, "steps");
    if (steps)
        cutdg_print_line("steps", "up to %s, so the meshes may end at different times", steps);
    else if (cutdg_settings_text(settings, "dt"))
        cutdg_print_line("steps", "to t = %s, with dt %s on every mesh",
                         cutdg_settings_text(settings, "end"), cutdg_settings_text(settings, "dt"));
    else
        cutdg_print_line("steps", "to t = %s, %swith cfl %g", cutdg_settings_text(settings, "end"),
                         cutdg_text_is(coarsest, "step_size", "adaptive") ? "adaptive " : "",
                         cutdg_number_at(coarsest, "cfl"));
    const char *variable = cutdg_first_variable(coarsest);
    if (*variable || cutdg_against_finer(settings))
        cutdg_print_line(
            "errors", "%s%s%s%s", *variable ? "in " : "", variable, *variable ? ", " : "",
            cutdg_against_finer(settings) ? "against a finer run" : "against the exact solution");
    cutdg_print_levels(result);
    print_time_error(settings, result, stepper);
    print_growth(result);
    const char *message = cutdg_get_text(result, "message");
    cutdg_print_stability(settings, coarsest, *message && !strstr(message, "positivity"));
}

static cutdg_status run(const cutdg_arguments *arguments, cutdg_error *error) {
    if (cutdg_settings_given(arguments->settings, "cells") &&
        cutdg_expect_one_mesh(arguments, NULL) == CUTDG_OK)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "cells: an order needs at least two meshes, as in --cells 40,80,160");
    return cutdg_take_and_show(arguments, 0, &cutdg_measure_converge, print_table, error);
}

const cutdg_command cutdg_command_converge = {
    .name = "converge",
    .summary = "Measure errors and orders over a list of meshes",
    .operands = "[CASE|FILE]",
    .help = "Give the meshes as --cells 40,80,160. Without that it takes the case's list, or\n"
            "doubles the case's one number three times. Errors at the round-off floor give no\n"
            "order. If a run diverges or an order is absurd, it exits with 1.",
    .options =
        (const cutdg_option[]){
            {"plot", "FILE", "draw the errors against h, as .png, .svg or .pdf", 0},
            CUTDG_OPTION_RUN,
            {0},
        },
    .takes_settings = true,
    .run = run,
};
