#include "gates/compare.h"
#include "core/support/text.h"
#include "gates/describe.h"
#include "gates/plan.h"
#include "gates/quantities.h"
#include <math.h>
#include <string.h>

/* Ratios of timings wander by about this much between runs, beyond the spread within one. */
#define BENCH_ALLOWANCE 0.10

json_t *cutdg_comparison_add(cutdg_comparison *comparison, const char *name, const char *what,
                             json_t *old, json_t *new, bool regression) {
    json_t *change = cutdg_must(json_pack("{sssbsososO*sO*}", "change",
                                          !old ? "new" : (new ? "moved" : "missing"), "regression",
                                          regression, "case", cutdg_json_text(name), "what",
                                          cutdg_json_text(what), "old", old, "new", new));
    const double relative =
        (cutdg_json_to_number(new) - cutdg_json_to_number(old)) / fabs(cutdg_json_to_number(old));
    if (isfinite(relative))
        json_object_set_new(change, "relative", json_real(relative));
    json_array_append_new(comparison->changes, change);
    return change;
}

/* What is at hand while two records are compared; either of a pair may be NULL. */
typedef struct {
    cutdg_comparison *comparison;
    const char *name; /* of the case */
    const char *run;
    const json_t *result, *new_result;
    json_t *noisy; /* the run's values that are not compared, as keys */
} place;

typedef void (*pair_visitor)(place at, const char *key, json_t *old, json_t *new);

/* Visits the keys of two objects, and releases both. */
static void for_each_pair(place at, json_t *old, json_t *new, pair_visitor visit) {
    CUTDG_EACH_MEMBER (key, value, old)
        visit(at, key, value, json_object_get(new, key));
    CUTDG_EACH_MEMBER (key, value, new)
        if (!json_object_get(old, key))
            visit(at, key, NULL, value);
    json_decref(old);
    json_decref(new);
}

/* The records of an array in `parent`, by their text under `key`; NULL means a check's title. Of
 * checks that share one, a failure stands for all. */
static json_t *by_key(const json_t *parent, const char *array, const char *key) {
    json_t *index = cutdg_must(json_object());
    CUTDG_EACH_ITEM (record, json_object_get(parent, array)) {
        CUTDG_AUTOFREE char *title =
            key ? cutdg_format("%s", cutdg_get_text(record, key)) : cutdg_check_title(record);
        if (!cutdg_text_is(json_object_get(index, title), "status", "fail"))
            json_object_set(index, title, record);
    }
    return index;
}

/* Which way a result gets worse, and the relative move that is no sign of it: the variation of a
 * smooth wave's means also rises, and a smaller error on a coarse mesh lowers the order. */
static const struct {
    const char *word;
    double direction, slack;
} merits[] = {
    {"error", 1, 0},   {"condition", 1, 0}, {"overshoot", 1, 0.1}, {"max_rise", 1, 0.1},
    {"drift", 1, 0.1}, {"max_cfl", -1, 0},  {"order", -1, 0.02},
};

static bool is_worse(const char *path, const json_t *old, const json_t *new) {
    const double before = cutdg_json_to_number(old), after = cutdg_json_to_number(new);
    for (size_t i = 0; i < sizeof merits / sizeof *merits; i++)
        if (cutdg_path_names(path, merits[i].word))
            return merits[i].direction * (after - before) > merits[i].slack * fabs(before);
    return false;
}

static void compare_value(place at, const char *path, json_t *old, json_t *new) {
    if (json_object_get(at.noisy, path))
        return;
    at.comparison->compared++;
    const json_t *like = cutdg_quantity_like(at.new_result, path, new, old);
    const double allowed = CUTDG_COMPARE_ABSOLUTE * cutdg_quantity_unit(at.result, path) +
                           at.comparison->relative * fabs(json_number_value(old));
    if (cutdg_quantity_distance(old, like) <= allowed)
        return;
    CUTDG_AUTOFREE char *what = cutdg_format("[%s] %s", at.run, path);
    cutdg_comparison_add(at.comparison, at.name, what, old, new,
                         old && (!new || at.comparison->strict || is_worse(path, old, new)));
}

static void note_noisy(const json_t *run, json_t *noisy) {
    CUTDG_EACH_ITEM (path, json_object_get(run, "noisy"))
        if (json_is_string(path))
            json_object_set(noisy, json_string_value(path), json_true());
}

static const char *outcome_of(const json_t *run) {
    return run ? cutdg_result_outcome(json_object_get(run, "result")) : "";
}

static void compare_outcome(place at, const char *id, json_t *old, json_t *new) {
    if (strcmp(outcome_of(old), outcome_of(new)) == 0)
        return;
    json_auto_t *was = old ? cutdg_json_text(outcome_of(old)) : NULL;
    json_auto_t *is = new ? cutdg_json_text(outcome_of(new)) : NULL;
    CUTDG_AUTOFREE char *what = cutdg_format("[%s] the run", id);
    const bool was_ok = strcmp(outcome_of(old), "ok") == 0;
    cutdg_comparison_add(at.comparison, at.name, what, was, is,
                         old && (!new || at.comparison->strict || was_ok));
}

static void compare_values(place at, const char *id, json_t *old, json_t *new) {
    if (strcmp(outcome_of(old), outcome_of(new)) != 0)
        return;
    at.run = id;
    at.result = json_object_get(old, "result");
    at.new_result = json_object_get(new, "result");
    at.noisy = cutdg_must(json_object());
    note_noisy(old, at.noisy);
    note_noisy(new, at.noisy);
    for_each_pair(at, cutdg_quantities(json_object_get(old, "result")),
                  cutdg_quantities(json_object_get(new, "result")), compare_value);
    json_decref(at.noisy);
}

/* These come and go without any change to a case, so their absence says nothing. */
static bool is_automatic(const json_t *check) {
    return cutdg_text_is(check, "name", "ran") || cutdg_text_is(check, "kind", "baseline");
}

static void compare_check(place at, const char *title, json_t *old, json_t *new) {
    const bool failed = cutdg_text_is(old, "status", "fail");
    const bool fails = cutdg_text_is(new, "status", "fail");
    json_t *was = json_object_get(old, "status"), *is = json_object_get(new, "status");
    at.comparison->compared++;
    at.comparison->still_failing += failed && fails;
    if (json_equal(was, is) || (!fails && (!old || !new) && is_automatic(old ? old : new)))
        return;
    CUTDG_AUTOFREE char *what = cutdg_format("check %s", title);
    json_t *change = cutdg_comparison_add(at.comparison, at.name, what, was, is, fails || !new);
    if (old && new)
        cutdg_put_text(change, "change", "verdict");
    if (fails)
        cutdg_put_owned(change, "detail", cutdg_check_brief(new));
}

/* Runs that go wrong on both sides leave no value to compare, which must not pass for agreement. */
static void require_a_result(place at, const json_t *record) {
    CUTDG_EACH_ITEM (run, json_object_get(record, "runs"))
        if (strcmp(outcome_of(run), "ok") == 0)
            return;
    json_t *status = json_object_get(record, "status");
    json_t *change = cutdg_comparison_add(at.comparison, at.name, "the case", status, status, true);
    cutdg_put_text(change, "change", "verdict");
    cutdg_put_text(change, "detail", "no run has a result to compare");
}

static void compare_case(place at, const char *name, json_t *old, json_t *new) {
    at.name = name;
    if (!old || !new) {
        cutdg_comparison_add(at.comparison, name, "the case", json_object_get(old, "status"),
                             json_object_get(new, "status"),
                             !new || cutdg_text_is(new, "status", "fail"));
        return;
    }
    if (cutdg_text_is(old, "status", "fail") && cutdg_text_is(new, "status", "fail"))
        require_a_result(at, new);
    /* A run that went wrong comes before the failures that it causes. */
    for_each_pair(at, by_key(old, "runs", "id"), by_key(new, "runs", "id"), compare_outcome);
    for_each_pair(at, by_key(old, "checks", NULL), by_key(new, "checks", NULL), compare_check);
    for_each_pair(at, by_key(old, "runs", "id"), by_key(new, "runs", "id"), compare_values);
}

void cutdg_compare_results(cutdg_comparison *comparison, const json_t *old, const json_t *new) {
    for_each_pair((place){.comparison = comparison}, by_key(old, "cases", "name"),
                  by_key(new, "cases", "name"), compare_case);
}

static double field(const json_t *ratio, const char *key) {
    return json_number_value(json_object_get(ratio, key));
}

static void compare_ratio(place at, const char *name, json_t *old, json_t *new) {
    const double allowed = 1 + BENCH_ALLOWANCE + field(old, "spread") + field(new, "spread");
    const double gain = cutdg_text_is(old, "better", "higher")
                            ? field(new, "value") / field(old, "value")
                            : field(old, "value") / field(new, "value");
    at.comparison->compared++;
    const bool steady = gain <= allowed && gain >= 1 / allowed;
    if (steady && old && new)
        return;
    cutdg_comparison_add(at.comparison, "bench", name, json_object_get(old, "value"),
                         json_object_get(new, "value"), old && (!new || gain < 1));
}

void cutdg_compare_bench(cutdg_comparison *comparison, const json_t *old, const json_t *new) {
    for_each_pair((place){.comparison = comparison}, by_key(old, "ratios", "name"),
                  by_key(new, "ratios", "name"), compare_ratio);
}

cutdg_status cutdg_bench_validate(const char *path, const json_t *bench, cutdg_error *error) {
    const json_t *ratios = json_object_get(bench, "ratios");
    if (json_array_size(ratios) == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s has no ratios to compare", path);
    for (size_t i = 0; i < json_array_size(ratios); i++) {
        const json_t *ratio = json_array_get(ratios, i);
        if (!*cutdg_get_text(ratio, "name") || field(ratio, "value") <= 0 ||
            field(ratio, "spread") < 0 ||
            !(cutdg_text_is(ratio, "better", "higher") || cutdg_text_is(ratio, "better", "lower")))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%s is damaged: ratio %zu needs a name, a positive value, and better "
                              "as higher or lower",
                              path, i + 1);
    }
    return CUTDG_OK;
}

json_t *cutdg_comparison_json(const cutdg_comparison *comparison, const char *old,
                              const char *new) {
    json_t *regressions = cutdg_must(json_array());
    json_auto_t *others = cutdg_must(json_array());
    json_t *summary =
        cutdg_must(json_pack("{sisisisi}", "moved", 0, "verdict", 0, "new", 0, "missing", 0));
    CUTDG_EACH_ITEM (change, comparison->changes) {
        json_t *count = json_object_get(summary, cutdg_get_text(change, "change"));
        json_integer_set(count, json_integer_value(count) + 1);
        json_array_append(
            json_is_true(json_object_get(change, "regression")) ? regressions : others, change);
    }
    json_object_update_new(summary, json_pack("{sIsIsI}", "regressions",
                                              (json_int_t)json_array_size(regressions), "compared",
                                              (json_int_t)comparison->compared, "still_failing",
                                              (json_int_t)comparison->still_failing));
    json_array_extend(regressions, others);
    return cutdg_must(json_pack("{sssisosososo}", "format", "cutdg-comparison", "version", 1, "old",
                                cutdg_json_text(old), "new", cutdg_json_text(new), "summary",
                                summary, "changes", regressions));
}
