#include "gates/compare.h"
#include "commands/cli/command.h"
#include "core/formulas/formula.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include "gates/describe.h"
#include "gates/quantities.h"
#include <stdlib.h>
#include <string.h>

#define CHANGES_SHOWN 12 /* of one case under one heading */

static void print_change(const json_t *change) {
    const json_t *old = json_object_get(change, "old"), *new = json_object_get(change, "new");
    const json_t *relative = json_object_get(change, "relative");
    const int digits = cutdg_digits_apart(old, new);
    char *was = cutdg_show(old, digits), *is = cutdg_show(new, digits);
    printf("    %-8s %s: ", cutdg_get_text(change, "change"), cutdg_get_text(change, "what"));
    if (old && new)
        printf("%s -> %s", was, is);
    else
        printf("%s%s", old ? "was " : "", old ? was : is);
    if (relative)
        printf(" (%+.3g%%)", 100 * json_number_value(relative));
    if (*cutdg_get_text(change, "detail"))
        printf(" (%s)", cutdg_get_text(change, "detail"));
    putchar('\n');
    free(was);
    free(is);
}

static void print_changes(const char *heading, const json_t *changes, size_t first, size_t end,
                          bool verbose) {
    if (first < end)
        printf("%s\n", heading);
    while (first < end) {
        const char *name = cutdg_get_text(json_array_get(changes, first), "case");
        printf("  %s\n", name);
        size_t count = 0;
        for (; first < end && cutdg_text_is(json_array_get(changes, first), "case", name); first++)
            if (++count <= CHANGES_SHOWN || verbose)
                print_change(json_array_get(changes, first));
        if (count > CHANGES_SHOWN && !verbose)
            printf("    %zu more, which --verbose shows\n", count - CHANGES_SHOWN);
        if (first == end)
            putchar('\n');
    }
}

static size_t tally(const json_t *document, const char *key) {
    return (size_t)json_integer_value(json_object_get(json_object_get(document, "summary"), key));
}

static void print_comparison(const json_t *document, bool verbose) {
    const json_t *changes = json_object_get(document, "changes");
    const size_t regressions = tally(document, "regressions");
    print_changes("Regressions", changes, 0, regressions, verbose);
    print_changes(regressions ? "Other changes" : "Changes", changes, regressions,
                  json_array_size(changes), verbose);
    if (regressions)
        printf("FAILED: %zu regression%s", regressions, regressions == 1 ? "" : "s");
    else
        printf("PASSED: no regression");
    printf("; of %zu compared, %zu moved, %zu changed verdict, %zu new, %zu missing\n",
           tally(document, "compared"), tally(document, "moved"), tally(document, "verdict"),
           tally(document, "new"), tally(document, "missing"));
    if (tally(document, "still_failing"))
        printf("Checks that fail on both sides: %zu\n", tally(document, "still_failing"));
}

static cutdg_status write_pages(const char *folder, const json_t *document, cutdg_error *error) {
    CUTDG_TRY(cutdg_folder_claim(folder, error));
    char *path = cutdg_format("%s/comparison.json", folder);
    cutdg_status status = cutdg_file_write_json(path, document, error);
    if (status == CUTDG_OK)
        status = cutdg_python("reports/main.py",
                              (const char *const[]){"comparison", path, folder, NULL}, NULL, error);
    if (status == CUTDG_OK)
        printf("wrote %s/comparison.html, .md and .json\n", folder);
    free(path);
    return status;
}

static cutdg_status publish(const cutdg_arguments *arguments, const cutdg_comparison *comparison,
                            cutdg_error *error) {
    json_t *document =
        cutdg_comparison_json(comparison, arguments->operands[0], arguments->operands[1]);
    const char *folder = cutdg_option_value(arguments, "out");
    const cutdg_status written = folder ? write_pages(folder, document, error) : CUTDG_OK;
    if (!arguments->json)
        print_comparison(document, cutdg_option_value(arguments, "verbose") != NULL);
    else if (written == CUTDG_OK)
        cutdg_print_json(document);
    const bool regressed = tally(document, "regressions") > 0;
    json_decref(document);
    return written == CUTDG_OK && regressed ? CUTDG_FAILED : written;
}

static cutdg_status compare(const cutdg_arguments *arguments, cutdg_error *error) {
    if (arguments->operand_count != 2)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "compare takes OLD and NEW: two files, or two folders, of results or "
                          "benchmarks");
    cutdg_comparison comparison = {.relative = CUTDG_COMPARE_RELATIVE,
                                   .strict = cutdg_option_value(arguments, "strict") != NULL};
    const char *tolerance = cutdg_option_value(arguments, "tolerance");
    if (tolerance && (cutdg_formula_constant(tolerance, &comparison.relative, error) != CUTDG_OK ||
                      comparison.relative < 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--tolerance is a number of at least 0, such as 1e-3, not '%s'",
                          tolerance);

    comparison.changes = cutdg_must(json_array());
    cutdg_status status =
        cutdg_compare_paths(&comparison, arguments->operands[0], arguments->operands[1], error);
    if (status == CUTDG_OK)
        status = publish(arguments, &comparison, error);
    json_decref(comparison.changes);
    return status;
}

const cutdg_command cutdg_command_compare = {
    .name = "compare",
    .summary = "Show what changed between two results or benchmarks",
    .operands = "OLD NEW",
    .help =
        "OLD and NEW are files, or folders with results.json or bench.json. The exit status is\n"
        "1 on a regression: a check that newly fails, anything missing, an error that grew, an\n"
        "order that fell, or a benchmark ratio that got worse by more than its spread allows.",
    .options =
        (const cutdg_option[]){
            {"out", "DIR", "also write DIR/comparison.html, .md and .json", 'o'},
            {"tolerance", "R", "the relative move of a result that counts as none (default 1e-6)",
             0},
            {"strict", NULL, "count every move of a result as a regression", 0},
            {"verbose", NULL, "show every change", 'v'},
            {0},
        },
    .run = compare,
};
