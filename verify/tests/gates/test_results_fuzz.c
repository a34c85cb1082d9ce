/* Damaged results, baselines and benchmarks are refused or read, and never crash or leak.
 * CUTDG_FUZZ_TRIALS and CUTDG_FUZZ_SEED ask for a longer or another search. */
#include "core/support/install.h"
#include "core/support/text.h"
#include "gates/baseline.h"
#include "gates/compare.h"
#include "gates/describe.h"
#include "gates/document.h"
#include "gates/junit.h"
#include "gates/results.h"
#include "gates/verify.h"
#include "suite.h"
#include <gsl/gsl_rng.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define CASE "theorem-tvd-downwind"

static const char ODD_VALUES[] =
    "[null, true, 0, -1, 2, 9223372036854775807, 1e308, -1e308, 5e-324, \"\", \"%s%n\", \"fail\","
    " \"pass\", \"differs\", \"baseline\", \"ran\", \"step\", \"\\uffff<&\\u001b\", [], {}, [[]],"
    " [null], [1, 1e308], [1, \"a\"], {\"status\": 1}]";

static const char BENCH[] =
    "{\"format\": \"cutdg-bench\", \"version\": 1, \"ratios\": ["
    "{\"name\": \"a\", \"value\": 30, \"spread\": 0.1, \"better\": \"higher\"},"
    "{\"name\": \"b\", \"value\": 1.5, \"spread\": 0, \"better\": \"lower\"}]}";

static gsl_rng *random_numbers;
static json_t *odd_values, *sound_results;
static cutdg_settings *no_flags;
static FILE *sink;
static int scratch;
static char *scratch_path;

static unsigned long from_environment(const char *name, unsigned long otherwise) {
    const char *text = getenv(name);
    return text ? strtoul(text, NULL, 10) : otherwise;
}

static void set_up(void) {
    random_numbers = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random_numbers, from_environment("CUTDG_FUZZ_SEED", 1));
    odd_values = cutdg_must(json_loads(ODD_VALUES, 0, NULL));
    sink = cutdg_must(fopen("/dev/null", "we"));
    scratch = memfd_create("document", 0);
    scratch_path = cutdg_format("/proc/self/fd/%d", scratch);
    no_flags = cutdg_settings_new();
    json_t *cases = json_pack("[s]", CASE), *records;
    const cutdg_verification options = {.cases = cases, .flags = no_flags, .log = sink};
    ck_assert_int_eq(cutdg_verify(&options, &records, &(cutdg_error){""}), CUTDG_OK);
    sound_results = cutdg_results_new(records, 0);
    json_decref(cases);
}

static void tear_down(void) {
    gsl_rng_free(random_numbers);
    json_decref(odd_values);
    json_decref(sound_results);
    cutdg_settings_free(no_flags);
    fclose(sink);
    close(scratch);
    free(scratch_path);
}

static size_t below(size_t count) {
    return gsl_rng_uniform_int(random_numbers, count);
}

/* Walks down a random path, and drops, repeats or replaces what it ends at. */
static void damage_tree(json_t *parent) {
    const size_t count = json_array_size(parent) + json_object_size(parent);
    if (count == 0)
        return;
    const size_t index = below(count);
    void *at = json_object_iter(parent);
    for (size_t i = 0; at && i < index; i++)
        at = json_object_iter_next(parent, at);
    json_t *child = at ? json_object_iter_value(at) : json_array_get(parent, index);
    json_t *odd = json_array_get(odd_values, below(json_array_size(odd_values)));
    if (json_array_size(child) + json_object_size(child) > 0 && below(8) > 0)
        damage_tree(child);
    else if (below(4) == 0)
        at ? json_object_del(parent, json_object_iter_key(at)) : json_array_remove(parent, index);
    else if (at)
        json_object_iter_set_new(parent, at, json_deep_copy(odd));
    else if (below(2))
        json_array_append_new(parent, json_deep_copy(child));
    else
        json_array_set_new(parent, index, json_deep_copy(odd));
}

static void store(const char *bytes, size_t size) {
    ck_assert_int_eq(ftruncate(scratch, 0), 0);
    ck_assert_int_eq(pwrite(scratch, bytes, size, 0), (ssize_t)size);
}

/* Leaves a damaged copy at scratch_path. */
static void store_damaged(const json_t *sound) {
    json_t *copy = json_deep_copy(sound), *cases = json_object_get(copy, "cases");
    for (size_t slips = 1 + below(3); slips > 0; slips--)
        damage_tree(cases && slips > 1 ? cases : copy);
    char *bytes = cutdg_must(json_dumps(copy, JSON_COMPACT));
    size_t size = strlen(bytes);
    if (below(8) == 0)
        bytes[below(size)] = (char)below(256);
    if (below(32) == 0)
        size = below(size);
    store(bytes, size);
    free(bytes);
    json_decref(copy);
}

/* `use` returns the status of reading scratch_path. Both outcomes must be common. */
static void fuzz(const json_t *sound, cutdg_status (*use)(const json_t *, cutdg_error *)) {
    const unsigned long trials = from_environment("CUTDG_FUZZ_TRIALS", 1000);
    unsigned long refused = 0;
    for (unsigned long trial = 0; trial < trials; trial++) {
        store_damaged(sound);
        cutdg_error error = {""};
        const cutdg_status status = use(sound, &error);
        ck_assert_msg(status == CUTDG_OK ||
                          (status == CUTDG_BAD_INPUT && strstr(error.message, scratch_path)),
                      "trial %lu: status %d, '%s'", trial, status, error.message);
        refused += status != CUTDG_OK;
    }
    ck_assert_uint_gt(refused, trials / 50);
    ck_assert_uint_lt(refused, trials - trials / 50);
}

typedef void comparer(cutdg_comparison *, const json_t *, const json_t *);

static size_t regressions(comparer *compare, const json_t *old, const json_t *new) {
    cutdg_comparison comparison = {.relative = 1e-6, .changes = json_array()};
    compare(&comparison, old, new);
    json_t *document = cutdg_comparison_json(&comparison, "old", "new");
    ck_assert_int_eq(json_dumpf(document, sink, 0), 0);
    const json_int_t count = json_integer_value(cutdg_json_path(document, "summary.regressions"));
    json_decref(document);
    json_decref(comparison.changes);
    return (size_t)count;
}

static cutdg_status use_results(const json_t *sound, cutdg_error *error) {
    json_t *results;
    CUTDG_TRY(cutdg_results_read(scratch_path, &results, error));
    cutdg_junit_write(sink, results);
    cutdg_print_summary(sink, results, true);
    ck_assert_uint_eq(regressions(cutdg_compare_results, results, results), 0);
    regressions(cutdg_compare_results, results, sound);
    const size_t found = regressions(cutdg_compare_results, sound, results);

    /* However odd a file that is read, a check that fails in it must not go unseen. */
    const json_t *record = cutdg_json_path(results, "cases.0");
    if (cutdg_count_status(json_object_get(record, "checks"), "fail") > 0) {
        ck_assert_uint_gt(found, 0);
        ck_assert_str_eq(cutdg_get_text(record, "status"), "fail");
    }
    json_decref(results);
    return CUTDG_OK;
}

static cutdg_status use_bench(const json_t *sound, cutdg_error *error) {
    json_t *bench;
    CUTDG_TRY(cutdg_document_read(scratch_path, CUTDG_BENCH_FORMAT, 1, cutdg_bench_validate, &bench,
                                  error));
    ck_assert_uint_eq(regressions(cutdg_compare_bench, bench, bench), 0);
    regressions(cutdg_compare_bench, sound, bench);
    regressions(cutdg_compare_bench, bench, sound);
    json_decref(bench);
    return CUTDG_OK;
}

static cutdg_plan taken;

static cutdg_status use_baseline(const json_t *sound, cutdg_error *error) {
    (void)sound;
    json_t *baseline;
    CUTDG_TRY(cutdg_baseline_read(scratch_path, &baseline, error));
    json_t *record = cutdg_case_record(&taken);
    cutdg_baseline_hold(baseline, &taken, record);
    cutdg_case_conclude(record);
    cutdg_print_case(sink, record, 0, true);
    json_t *results = cutdg_results_new(json_pack("[o]", record), 0);
    ck_assert_int_eq(cutdg_results_validate("written", results, error), CUTDG_OK);
    json_decref(results);
    json_decref(baseline);
    return CUTDG_OK;
}

START_TEST(results) {
    fuzz(sound_results, use_results);
}

START_TEST(benchmarks) {
    json_t *bench = cutdg_must(json_loads(BENCH, 0, NULL));
    fuzz(bench, use_bench);
    json_decref(bench);
}

START_TEST(baselines) {
    ck_assert_int_eq(cutdg_plan_load(CASE, no_flags, &taken, NULL), CUTDG_OK);
    for (size_t i = 0; i < taken.run_count; i++) {
        const json_t *run = json_array_get(cutdg_json_path(sound_results, "cases.0.runs"), i);
        taken.runs[i].result = json_incref(json_object_get(run, "result"));
    }
    char *path = cutdg_baseline_path(&taken, NULL, NULL);
    json_t *baseline;
    ck_assert_int_eq(cutdg_baseline_read(path, &baseline, NULL), CUTDG_OK);
    fuzz(baseline, use_baseline);
    json_decref(baseline);
    free(path);
    cutdg_plan_free(&taken);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, results);
    tcase_add_test(tests, benchmarks);
    tcase_add_test(tests, baselines);
}
