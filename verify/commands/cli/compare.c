#include "gates/compare.h"
#include "commands/cli/command.h"
#include "core/formulas/formula.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include "gates/describe.h"
#include "gates/quantities.h"
#include <stdlib.h>

#define CHANGES_SHOWN 12 /* of one case under one heading */

static void print_change(const json_t *change) {
    const json_t *old = json_object_get(change, "old"), *new = json_object_get(change, "new");
    const json_t *relative = json_object_get(change, "relative");
    const int digits = cutdg_digits_apart(old, new);
    CUTDG_AUTOFREE char *was = cutdg_show(old, digits), *is = cutdg_show(new, digits);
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

static void print_comparison(const json_t *document, bool verbose) {
    const json_t *changes = json_object_get(document, "changes");
    const size_t regressions = cutdg_count_at(document, "summary.regressions");
    print_changes("Regressions", changes, 0, regressions, verbose);
    print_changes(regressions ? "Other changes" : "Changes", changes, regressions,
                  json_array_size(changes), verbose);
    if (regressions)
        printf("FAILED: %zu regression%s", regressions, regressions == 1 ? "" : "s");
    else
        printf("PASSED: no regression");
    printf("; of %zu compared, %zu moved, %zu changed verdict, %zu new, %zu missing\n",
           cutdg_count_at(document, "summary.compared"), cutdg_count_at(document, "summary.moved"),
           cutdg_count_at(document, "summary.verdict"), cutdg_count_at(document, "summary.new"),
           cutdg_count_at(document, "summary.missing"));
    if (cutdg_count_at(document, "summary.still_failing"))
        printf("Checks that fail on both sides: %zu\n",
               cutdg_count_at(document, "summary.still_failing"));
}

static cutdg_status write_pages(const char *folder, const json_t *document, cutdg_error *error) {
    CUTDG_TRY(cutdg_folder_claim(folder, error));
    CUTDG_TRY(cutdg_write_pages("comparison", document, folder, error));
    printf("wrote %s/comparison.html, .md and .json\n", folder);
    return CUTDG_OK;
}

static cutdg_status publish(const cutdg_arguments *arguments, const cutdg_comparison *comparison,
                            cutdg_error *error) {
    json_auto_t *document =
        cutdg_comparison_json(comparison, arguments->operands[0], arguments->operands[1]);
    const char *folder = cutdg_option_value(arguments, "out");
    const cutdg_status written = folder ? write_pages(folder, document, error) : CUTDG_OK;
    if (!arguments->json)
        print_comparison(document, cutdg_option_value(arguments, "verbose") != NULL);
    else if (written == CUTDG_OK)
        cutdg_print_json(document);
    const bool regressed = cutdg_count_at(document, "summary.regressions") > 0;
    return written == CUTDG_OK && regressed ? CUTDG_FAILED : written;
}

static cutdg_status compare(const cutdg_arguments *arguments, cutdg_error *error) {
    if (arguments->operand_count != 2)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "compare takes OLD and NEW: two files, or two folders, of results or "
                          "benchmarks");
    json_auto_t *changes = cutdg_must(json_array());
    cutdg_comparison comparison = {.changes = changes,
                                   .relative = CUTDG_COMPARE_RELATIVE,
                                   .strict = cutdg_option_value(arguments, "strict") != NULL};
    const char *tolerance = cutdg_option_value(arguments, "tolerance");
    if (tolerance && (cutdg_formula_constant(tolerance, &comparison.relative, error) != CUTDG_OK ||
                      comparison.relative < 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "--tolerance is a number of at least 0, such as 1e-3, not '%s'",
                          tolerance);

    CUTDG_TRY(
        cutdg_compare_paths(&comparison, arguments->operands[0], arguments->operands[1], error));
    return publish(arguments, &comparison, error);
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
