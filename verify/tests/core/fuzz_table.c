/* What must hold of the readers of another solver's output for any bytes. ci/fuzz drives it with
 * libFuzzer, and test_table_fuzz.c with the corpus and seeded mutations of it. */
#include "commands/judge/level.h"
#include "core/input/table_read.h"
#include "fuzzing.h"
#include "problem/read_data.h"
#include <math.h>
#include <string.h>

enum {
    PROBLEMS = 2
};

/* Key, value, key, value. They are constant, so that their means cost little. */
static const char *const posings[PROBLEMS][9] = {
    {"domain", "0,1", "exact", "1"},
    {"domain", "0,1", "law", "shallow-water", "exact-depth", "1", "exact-velocity", "0"},
};

static const cutdg_truth *truth_of(int problem) {
    static cutdg_data data[PROBLEMS];
    static cutdg_truth truths[PROBLEMS];
    if (truths[problem].data)
        return &truths[problem];
    cutdg_settings *settings = cutdg_settings_new();
    cutdg_error error = {""};
    for (const char *const *key = posings[problem]; *key; key += 2)
        cutdg_settings_set(settings, key[0], key[1], NULL, &error);
    require(cutdg_data_read(settings, &data[problem], &error) == CUTDG_OK, "posing", error.message);
    truths[problem] = cutdg_truth_of(&data[problem], false);
    return &truths[problem];
}

static void require_sound(const cutdg_answer *answer) {
    const cutdg_grid *grid = &answer->grid;
    double length = 0;
    for (size_t i = 0; i < grid->rows; i++) {
        require(grid->right[i] >= grid->left[i], "a cell", "has a negative width");
        require(!i || grid->left[i] == grid->right[i - 1], "the cells", "do not join");
        length += grid->right[i] - grid->left[i];
    }
    require(fabs(length - 1) < 1e-9, "the cells", "do not fill the domain");
}

static void judge(const uint8_t *bytes, size_t size, const cutdg_truth *truth) {
    cutdg_table table;
    cutdg_error error = {""};
    if (cutdg_table_parse("the file", (const char *)bytes, size, &table, &error) != CUTDG_OK) {
        require(strstr(error.message, "the file"), "a refusal names no file", error.message);
        return;
    }
    require(table.rows && table.columns, "a table", "is empty");
    const cutdg_reading reading = {0};
    cutdg_answer answer;
    cutdg_failure fault = {0};
    if (cutdg_answer_from(&table, (cutdg_stated_time){NAN, NAN}, &reading, truth->data, NULL,
                          &answer, &fault)) {
        require_sound(&answer);
        json_t *level = json_object();
        require(cutdg_level_measure(truth, &answer, level, &error) == CUTDG_OK,
                "an answer cannot be measured", error.message);
        json_decref(level);
    } else {
        require(fault.cause && *fault.why.message, "a fault", "has no cause");
    }
    cutdg_answer_free(&answer);
    cutdg_table_free(&table);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    for (int problem = 0; problem < PROBLEMS; problem++)
        judge(bytes, size, truth_of(problem));
    return 0;
}
