#include "commands/cli/result.h"
#include "commands/cli/plot.h"
#include "core/input/unused_settings.h"
#include "core/support/text.h"
#include "cutdg/registry.h"
#include <math.h>
#include <stdarg.h>
#include <string.h>

static void note_missed_cuts(const cutdg_settings *settings, const json_t *result) {
    const json_t *coarsest = cutdg_json_path(result, "levels.0");
    const json_t *mesh = coarsest ? coarsest : result;
    const double cells = cutdg_number_at(mesh, "cells");
    if (cutdg_settings_text(settings, "cut-range") && cutdg_number_at(mesh, "elements") == cells)
        fprintf(stderr, "cutdg: note: cut-range cuts none of the %.0f cells\n", cells);
}

cutdg_status cutdg_operand_settings(const cutdg_arguments *arguments, size_t index,
                                    cutdg_settings **settings, cutdg_error *error) {
    CUTDG_TRY(cutdg_operands_at_most(arguments, index + 1, error));
    const char *name = index < arguments->operand_count ? arguments->operands[index] : NULL;
    return cutdg_case_settings(arguments, name, settings, error);
}

cutdg_status cutdg_expect_one_mesh(const cutdg_arguments *arguments, cutdg_error *error) {
    if (!isnan(cutdg_settings_number(arguments->settings, "cells")))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "cells: give one number here; 'cutdg converge' and 'cutdg sweep' take lists");
}

cutdg_status cutdg_show_result(const cutdg_arguments *arguments, const cutdg_settings *settings,
                               const json_t *result, cutdg_printer *print, cutdg_error *error) {
    cutdg_note_unused_settings(NULL, &settings, 1, arguments->settings);
    note_missed_cuts(settings, result);
    if (json_object_get(result, "exact_fault"))
        fprintf(stderr, "cutdg: warning: the errors say nothing of the scheme, since %s\n",
                cutdg_get_text(result, "exact_fault"));
    CUTDG_EACH_TEXT (warning, json_object_get(result, "warnings"))
        fprintf(stderr, "cutdg: warning: %s\n", warning);
    if (!arguments->json && cutdg_settings_text(arguments->settings, "keep"))
        fputs("cutdg: note: only --json prints the series of --keep\n", stderr);
    if (arguments->json)
        cutdg_print_json(result);
    else
        print(settings, result);
    return cutdg_result_status(result, error);
}

static cutdg_status take_and_draw(const cutdg_settings *settings, const cutdg_measure *measure,
                                  cutdg_plot *plot, json_t **result, cutdg_error *error) {
    if (!plot->file.path)
        return measure->take(settings, result, error);
    /* A picture of a spectrum needs the eigenvalues, which the result has only if they are kept. */
    const bool borrow =
        !strcmp(measure->name, "spectrum") && !cutdg_settings_is(settings, "keep", "eigenvalues");
    const char *kept = cutdg_settings_text(settings, "keep");
    CUTDG_AUTOFREE char *keep = cutdg_format("%s%seigenvalues", kept ? kept : "", kept ? "," : "");
    CUTDG_AUTOPTR(cutdg_settings) own = cutdg_settings_copy(settings);
    if (borrow)
        CUTDG_TRY(cutdg_settings_set(own, "keep", keep, NULL, error));
    CUTDG_TRY(measure->take(own, result, error));
    if (cutdg_result_status(*result, NULL) != CUTDG_OK)
        return CUTDG_OK;
    cutdg_plot_add(plot, measure->name, settings, *result);
    const cutdg_status status = cutdg_plot_publish(plot, error);
    if (borrow)
        json_object_del(*result, "eigenvalues");
    return status;
}

cutdg_status cutdg_take_and_show(const cutdg_arguments *arguments, size_t index,
                                 const cutdg_measure *measure, cutdg_printer *print,
                                 cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_settings) settings = NULL;
    CUTDG_TRY(cutdg_operand_settings(arguments, index, &settings, error));
    json_auto_t *result = NULL;
    cutdg_plot plot;
    cutdg_status status = cutdg_plot_open(&plot, arguments, error);
    if (status == CUTDG_OK)
        status = take_and_draw(settings, measure, &plot, &result, error);
    if (status == CUTDG_OK)
        status = cutdg_show_result(arguments, settings, result, print, error);
    if (status == CUTDG_FAILED && plot.file.path)
        cutdg_error_set(error, "%s, so %s was not written", error->message, plot.file.path);
    cutdg_plot_close(&plot);
    return status;
}

static void print_label(const char *label) {
    printf("%-16s ", label);
}

void cutdg_print_line(const char *label, const char *format, ...) {
    print_label(label);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
}

/* Prints ", key value" for each of these settings that was given. */
static void print_given(const cutdg_settings *settings, const char *const *keys) {
    for (; *keys; keys++) {
        const char *text = cutdg_settings_text(settings, *keys);
        if (text && cutdg_settings_given(settings, *keys))
            printf(", %s %.60s%s", *keys, text, strlen(text) > 60 ? "..." : "");
    }
    putchar('\n');
}

void cutdg_print_setup(const cutdg_settings *settings, const char *cells, const json_t *result) {
    print_label("problem");
    const cutdg_law *law = cutdg_settings_law(settings);
    printf("%s%s on [%s], %s", law->name,
           !cutdg_law_is_typed(law) ? ""
           : law->system            ? " system"
                                    : " law",
           cutdg_settings_text(settings, "domain"), cutdg_settings_text(settings, "boundary"));
    const char *shown[CUTDG_MAX_LAW_PARAMETERS + 5] = {0}, **next = shown;
    for (int i = 0; i < cutdg_law_parameter_count(law); i++)
        *next++ = law->parameters[i].name;
    memcpy(next, (const char *[]){"flux-function", "conserved", "source", "initial-file"},
           4 * sizeof *next);
    print_given(settings, shown);

    print_label("mesh");
    printf("%s%scells", cells, *cells ? " " : "");
    const bool sized =
        cutdg_settings_text(settings, "cut-at") || cutdg_settings_text(settings, "cut-range");
    if (sized)
        printf(", cut-size %s", cutdg_settings_text(settings, "cut-size"));
    else if (!cutdg_settings_text(settings, "boundary-cut") &&
             !cutdg_settings_text(settings, "cuts") && !cutdg_settings_text(settings, "interface"))
        printf(", uncut");
    print_given(settings, (const char *const[]){"interface", "boundary-cut", "cut-at", "cut-range",
                                                "cuts", "cut-spread", "seed", "cut-side", NULL});

    print_label("scheme");
    const char *flux = cutdg_get_text(result, "flux");
    printf("P%s, %s flux, %s", cutdg_settings_text(settings, "degree"),
           *flux ? flux : cutdg_settings_text(settings, "flux"), cutdg_get_text(result, "stepper"));
    const char *taken = cutdg_get_text(result, "cut_limiting");
    if (*taken && !cutdg_settings_given(settings, "cut-limiting"))
        printf(", cut-limiting %s", taken);
    print_given(settings,
                (const char *const[]){"treatment", "gamma-m", "gamma-a", "weights", "penalty-from",
                                      "limiter", "slope-function", "indicator", "tvb-m",
                                      "limiter-parameters", "cut-limiting", NULL});
}

bool cutdg_against_finer(const cutdg_settings *settings) {
    return cutdg_settings_is(settings, "exact", "finer");
}

const char *cutdg_first_variable(const json_t *result) {
    void *first = json_object_iter(json_object_get(result, "fields"));
    return first ? json_object_iter_key(first) : "";
}

void cutdg_print_stability(const cutdg_settings *settings, const json_t *result, bool diverged) {
    const char *stepper = cutdg_get_text(result, "stepper");
    const int order = cutdg_stepper_order(stepper);
    if (order <= 2 && cutdg_settings_number(settings, "degree") >= order &&
        cutdg_settings_is(settings, "limiter", "none") &&
        !cutdg_settings_text(settings, "slope-function"))
        printf("\nAt this degree %s is weakly unstable at any cfl: errors grow on fine meshes and "
               "long runs.\n",
               stepper);
    else if (diverged)
        puts("\n'cutdg spectrum' with the same settings finds the largest stable cfl of the linear "
             "scheme.");
}
