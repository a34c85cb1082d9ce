/* The runs that a glob selects are those that fnmatch finds, and are found among few. */
#include "core/support/text.h"
#include "gates/globs.h"
#include "suite.h"
#include <fnmatch.h>
#include <stdlib.h>

enum {
    RUNS = 300
};

static cutdg_run runs[RUNS];
static const cutdg_plan plan = {.runs = runs, .run_count = RUNS};

static char *random_text(const char *const *parts, size_t count, unsigned *seed) {
    const char *picked[5];
    for (int i = 0; i < 5; i++)
        picked[i] = parts[(size_t)rand_r(seed) % count];
    return cutdg_format("%s%s%s%s%s", picked[0], picked[1], picked[2], picked[3], picked[4]);
}

START_TEST(random_globs_match_as_fnmatch_does) {
    static const char *const parts[] = {"a", "B", "b", ".", ".", "", "*", "?", "[a.]", "\\."};
    unsigned seed = 1;
    for (size_t i = 0; i < RUNS; i++)
        runs[i].id = random_text(parts, 6, &seed);
    cutdg_run_finder finder = cutdg_run_finder_new(&plan);
    size_t total = 0;
    for (int trial = 0; trial < 1000; trial++) {
        char *glob = random_text(parts, 10, &seed);
        json_t *found = cutdg_runs_matching(&finder, glob), *expected = json_array();
        for (int i = 0; i < RUNS; i++)
            if (fnmatch(glob, runs[i].id, FNM_CASEFOLD) == 0)
                json_array_append_new(expected, json_integer(i));
        ck_assert_msg(json_equal(found, expected), "%s", glob);
        total += json_array_size(found);
        json_decref(found);
        json_decref(expected);
        free(glob);
    }
    ck_assert_uint_gt(total, 1000);
    cutdg_run_finder_free(&finder);
    for (size_t i = 0; i < RUNS; i++)
        free(runs[i].id);
}
END_TEST

/* Every id is changed to one that matches, after the finder has seen it, so each run that is tried
 * is also found. */
START_TEST(only_runs_with_the_word_are_tried) {
    for (size_t i = 0; i < RUNS; i++)
        runs[i].id = cutdg_format("r.n%zu.p%zu", i / 3, i % 3);
    cutdg_run_finder finder = cutdg_run_finder_new(&plan);
    for (size_t i = 0; i < RUNS; i++) {
        free(runs[i].id);
        runs[i].id = "r.n7.p0";
    }
    json_t *found = cutdg_runs_matching(&finder, "*.N7.*");
    ck_assert_uint_eq(json_array_size(found), 3);
    json_decref(found);
    cutdg_run_finder_free(&finder);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, random_globs_match_as_fnmatch_does);
    tcase_add_test(tests, only_runs_with_the_word_are_tried);
}
