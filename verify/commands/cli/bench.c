/* cutdg bench: times the solver beside its peers. */
#include "benchmarks/bench.h"
#include "commands/cli/command.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/progress.h"
#include "core/support/text.h"
#include "gates/compare.h"
#include "problem/problem.h"
#include <fnmatch.h>
#include <string.h>

static bool matches(const char *pattern, const char *name) {
    return strstr(name, pattern) || fnmatch(pattern, name, 0) == 0;
}

static bool is_selected(const cutdg_arguments *arguments, const char *name) {
    bool selected = arguments->operand_count == 0;
    for (size_t p = 0; p < arguments->operand_count; p++)
        selected |= matches(arguments->operands[p], name);
    return selected;
}

static cutdg_status check_patterns(const cutdg_arguments *arguments, cutdg_error *error) {
    for (size_t p = 0; p < arguments->operand_count; p++) {
        size_t i = 0;
        while (cutdg_bench_name(i) && !matches(arguments->operands[p], cutdg_bench_name(i)))
            i++;
        if (cutdg_bench_name(i))
            continue;
        cutdg_error_set(error, "'%.100s' selects no benchmark; they are", arguments->operands[p]);
        for (i = 0; cutdg_bench_name(i); i++)
            cutdg_error_set(error, "%s%s %s", error->message, i ? "," : "", cutdg_bench_name(i));
        return CUTDG_BAD_INPUT;
    }
    return CUTDG_OK;
}

/* Replaces the name, which may be "auto", by that of the kernel that will run. */
static cutdg_status resolve_kernel(const char **kernel, cutdg_error *error) {
    const cutdg_workload probe = {.cells = 1, .kernel = *kernel};
    CUTDG_AUTOPTR(cutdg_mesh) mesh = NULL;
    CUTDG_AUTOPTR(cutdg_solver) solver = NULL;
    CUTDG_TRY(cutdg_workload_mesh(probe, &mesh, error));
    CUTDG_TRY(cutdg_workload_solver(probe, mesh, &solver, error));
    *kernel = cutdg_solver_get_options(solver)->kernel;
    return CUTDG_OK;
}

static cutdg_status take_selected(const cutdg_arguments *arguments, const cutdg_bench *bench,
                                  cutdg_error *error) {
    size_t total = 0, done = 0;
    for (size_t i = 0; cutdg_bench_name(i); i++)
        total += is_selected(arguments, cutdg_bench_name(i));
    cutdg_progress progress = cutdg_progress_start("benchmarks", total);
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; cutdg_bench_name(i) && status == CUTDG_OK; i++) {
        if (!is_selected(arguments, cutdg_bench_name(i)))
            continue;
        status = cutdg_bench_take(bench, i, error);
        cutdg_progress_update(&progress, ++done);
    }
    cutdg_progress_clear(&progress);
    return status;
}

static void print_ratio(const json_t *ratio) {
    char target[32] = "", times[32] = "";
    if (json_object_get(ratio, "target"))
        snprintf(target, sizeof target, "%s %g %s",
                 strcmp(cutdg_get_text(ratio, "better"), "higher") == 0 ? ">=" : "<=",
                 cutdg_number_at(ratio, "target"),
                 json_is_true(json_object_get(ratio, "met")) ? "met" : "MISSED");
    if (json_object_get(ratio, "times"))
        snprintf(times, sizeof times, "%9.3g %9.3g", cutdg_number_at(ratio, "times.0.ns"),
                 cutdg_number_at(ratio, "times.1.ns"));
    printf("%-24s %7.3g %5.0f%%  %-15s %s\n", cutdg_get_text(ratio, "name"),
           cutdg_number_at(ratio, "value"), 100 * cutdg_number_at(ratio, "spread"), target, times);
}

static void print_curves(const json_t *curves, const char *title, const char *key) {
    if (json_array_size(curves))
        printf("\n%s\n", title);
    CUTDG_EACH_ITEM (curve, curves) {
        printf("  %-14s P%.0f", cutdg_get_text(curve, "contender"),
               cutdg_number_at(curve, "degree"));
        CUTDG_EACH_ITEM (point, json_object_get(curve, "points")) {
            if (key)
                printf(" %7.3g", cutdg_number_at(point, key));
            else if (point == cutdg_json_path(curve, "points.-1"))
                printf("  L2 error %.1e in %.1e s, at N = %.0f", cutdg_number_at(point, "l2"),
                       cutdg_number_at(point, "seconds"), cutdg_number_at(point, "cells"));
        }
        putchar('\n');
    }
}

static void print_document(const json_t *document) {
    const json_t *ratios = json_object_get(document, "ratios");
    printf("kernel %s; times are ns for an unknown and a stage; the targets are set for avx512\n",
           cutdg_get_text(document, "kernel"));
    if (json_array_size(ratios))
        printf("\n%-24s %7s %6s  %-15s %9s %9s\n", "", "ratio", "spread", "target", "first",
               "second");
    CUTDG_EACH_ITEM (entry, ratios)
        print_ratio(entry);
    CUTDG_EACH_ITEM (entry, json_object_get(document, "skipped"))
        printf("%-24s skipped: %s\n", cutdg_get_text(entry, "name"), cutdg_get_text(entry, "why"));
    print_curves(json_object_get(document, "scaling"), "times at N = 1e2, 1e3, ...", "ns");
    print_curves(json_object_get(document, "work_precision"), "smooth advection, finest run", NULL);
}

static cutdg_status bench(const cutdg_arguments *arguments, cutdg_error *error) {
    const char *folder = cutdg_option_value(arguments, "out");
    cutdg_bench job = {.kernel = cutdg_option_value(arguments, "kernel"),
                       .quick = cutdg_option_value(arguments, "quick") != NULL};
    CUTDG_TRY(check_patterns(arguments, error));
    CUTDG_TRY(resolve_kernel(&job.kernel, error));
    if (folder)
        CUTDG_TRY(cutdg_folder_claim(folder, error));
    json_auto_t *document = job.document = cutdg_must(
        json_pack("{ss si so ss sb s[] s[] s[] s[]}", "format", CUTDG_BENCH_FORMAT, "version",
                  CUTDG_BENCH_VERSION, "provenance", cutdg_provenance(), "kernel", job.kernel,
                  "quick", job.quick, "ratios", "skipped", "scaling", "work_precision"));
    CUTDG_TRY(take_selected(arguments, &job, error));
    (arguments->json ? cutdg_print_json : print_document)(document);
    if (!folder)
        return CUTDG_OK;
    CUTDG_TRY(cutdg_write_pages("bench", document, folder, error));
    printf("\nwrote %s/bench.json and %s/bench.html\n", folder, folder);
    return CUTDG_OK;
}

const cutdg_command cutdg_command_bench = {
    .name = "bench",
    .summary = "Time the solver beside a sparse-matrix stepper, a textbook loop and NumPy",
    .operands = "[PATTERN...]",
    .help =
        "Checks that the contenders get the same answer, then times them in turns and gives the\n"
        "median of each ratio with its spread. A pattern selects by name, as in 'gsl', '640' or\n"
        "'scaling'. The whole takes under a minute and 1.7 GB. A missed target is shown but is no\n"
        "failure: to gate speed, give two runs to 'cutdg compare'.",
    .options =
        (const cutdg_option[]){
            {"out", "DIR",
             "write DIR/bench.json and DIR/bench.html; 'cutdg report DIR' shows them too", 0},
            {"quick", NULL, "fewer and shorter samples, and scaling only up to N = 1e5", 0},
            {"kernel", "NAME", "the kernel to time; see 'cutdg list kernels'", 0},
            {0},
        },
    .run = bench,
};
