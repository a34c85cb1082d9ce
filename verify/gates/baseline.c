#include "gates/baseline.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include "gates/describe.h"
#include "gates/document.h"
#include "gates/quantities.h"
#include "gates/record.h"
#include <fenv.h>
#include <libgen.h>
#include <math.h>
#include <string.h>

#define FORMAT "cutdg-baseline"
#define VERSION 1

/* The least tolerance, for round-off that the probes happen not to stir. */
static const double LEAST_RELATIVE = 1e-9, LEAST_ABSOLUTE = 1e-12;
/* The probes only sample the spread. */
static const double MARGIN = 100;
/* A value that would need a tolerance wider than both of these is chaos. */
static const double WIDEST_RELATIVE = 1e-2, WIDEST_ABSOLUTE = 1e-8;

static const char REASON[] = "A baseline is an earlier result of cutdg, not an independent value. "
                             "The tolerance covers 100 times the effect of round-off.";

/* Whether a sum cancels to exactly 0 can decide if a limiter acts, and no direction of rounding
 * changes that as fused multiply-add does. The kernel `baseline` is the one without it. */
static cutdg_status probe_other_kernel(const cutdg_run *run, json_t **result, cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_settings) settings = cutdg_settings_copy(run->settings);
    const bool unfused = cutdg_settings_is(settings, "kernel", "baseline") ||
                         cutdg_settings_is(settings, "kernel", "plain");
    CUTDG_TRY(cutdg_settings_set(settings, "kernel", unfused ? "auto" : "baseline", NULL, error));
    return run->measure->take(settings, result, error);
}

cutdg_status cutdg_baseline_probe(const cutdg_run *run, int probe, json_t **result,
                                  cutdg_error *error) {
    static const int directions[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    if (probe == CUTDG_BASELINE_PROBES - 1)
        return probe_other_kernel(run, result, error);
    fesetround(directions[probe]);
    const cutdg_status status = run->measure->take(run->settings, result, error);
    fesetround(FE_TONEAREST);
    return status;
}

char *cutdg_baseline_path(const cutdg_plan *plan, const char *solver, const char *folder) {
    const bool beside = !folder && !plan->source.built_in;
    CUTDG_AUTOFREE char *own =
        beside ? cutdg_format("%s", plan->source.ini.path) : cutdg_resource("reference/baselines");
    return cutdg_format("%s/%s%s%s.baseline.json",
                        beside   ? dirname(own)
                        : folder ? folder
                                 : own,
                        plan->source.name, solver ? "." : "", solver ? solver : "");
}

static double least_tolerance(const json_t *value, double unit) {
    return LEAST_ABSOLUTE * unit + LEAST_RELATIVE * fabs(json_number_value(value));
}

json_t *cutdg_baseline_settings(const cutdg_settings *all) {
    json_t *settings = cutdg_settings_json(all);
    json_object_del(settings, "kernel");
    json_object_del(settings, "threads");
    return settings;
}

static void write_json(FILE *stream, const json_t *value) {
    json_dumpf(value, stream, JSON_ENCODE_ANY | JSON_SORT_KEYS | JSON_REAL_PRECISION(12));
}

static void write_key(FILE *stream, const char *before, const char *key) {
    json_auto_t *text = cutdg_json_text(key);
    fputs(before, stream);
    write_json(stream, text);
    fputs(": ", stream);
}

/* Without the digits that round-off decides, so that recording again seldom changes it. */
static json_t *rounded(json_t *value, double tolerance) {
    if (!json_is_real(value))
        return json_incref(value);
    const double place = pow(10, floor(log10(tolerance)) - 1);
    return json_real(round(json_real_value(value) / place) * place + 0.0);
}

static double needed_tolerance(const char *path, const json_t *value, const json_t *probes) {
    double spread = 0;
    CUTDG_EACH_ITEM (probe, probes) {
        const json_t *probed = json_object_get(probe, path);
        spread = fmax(spread, cutdg_quantity_distance(value, probed));
    }
    return MARGIN * spread;
}

/* The value itself if it has the least tolerance in the unit 1, [value, tolerance] if it has
 * another, and null for chaos. */
static json_t *entry_for(json_t *value, double needed, double unit) {
    const double least = least_tolerance(value, unit);
    if (needed <= least && unit == 1)
        return rounded(value, least);
    if (needed > fmax(WIDEST_RELATIVE * fabs(json_number_value(value)), WIDEST_ABSOLUTE * unit))
        return json_null();
    const double tolerance = pow(10, ceil(log10(fmax(needed, least))));
    return json_pack("[of]", rounded(value, tolerance), tolerance);
}

/* What repeats a setting, or follows from a value that is held. */
static bool adds_nothing(const char *path) {
    static const char *const words[] = {
        "law",   "degree", "cells", "elements",       "stages",   "speed",     "cfl", "dt",
        "scale", "data",   "floor", "error_constant", "pairwise", "rate_in_n", NULL};
    bool found = false;
    for (const char *const *word = words; *word; word++)
        found |= cutdg_path_names(path, *word);
    return found;
}

static void write_run(FILE *stream, const cutdg_run *run) {
    json_auto_t *quantities = cutdg_quantities(run->result),
                *settings = cutdg_baseline_settings(run->settings),
                *probes = cutdg_must(json_array());
    CUTDG_EACH_ITEM (probe, run->probes)
        json_array_append_new(probes, cutdg_quantities(probe));

    fputs("{\n  \"settings\": ", stream);
    write_json(stream, settings);
    const char *before = ",\n  \"values\": {\n   ";
    CUTDG_EACH_MEMBER (path, value, quantities) {
        const double needed = strcmp(path, "status") ? needed_tolerance(path, value, probes) : 0;
        const double unit = cutdg_quantity_unit(run->result, path);
        json_auto_t *entry = entry_for(value, needed, unit);
        /* A noisy one stays, as compare learns from it what to leave out. */
        if (!adds_nothing(path) || needed > least_tolerance(value, unit)) {
            write_key(stream, before, path);
            write_json(stream, entry);
            before = ",\n   ";
        }
    }
    fputs("}}", stream);
}

/* A value a line, which Jansson cannot do, so that a diff shows what a new recording changed. */
cutdg_status cutdg_baseline_write(const char *path, const cutdg_plan *plan, cutdg_error *error) {
    cutdg_output output;
    CUTDG_TRY(cutdg_output_open(&output, path, error));
    fprintf(output.stream, "{\"format\": \"%s\", \"version\": %d,\n\"about\": \"%s\",\n\"runs\": {",
            FORMAT, VERSION, REASON);
    for (size_t i = 0; i < plan->run_count; i++) {
        write_key(output.stream, i ? ",\n " : "\n ", plan->runs[i].id);
        write_run(output.stream, &plan->runs[i]);
    }
    fputs("\n}}\n", output.stream);
    return cutdg_output_commit(&output, error);
}

static cutdg_status validate(const char *path, const json_t *baseline, cutdg_error *error) {
    const json_t *runs = json_object_get(baseline, "runs");
    bool whole = json_object_size(runs) > 0;
    CUTDG_EACH_MEMBER (id, run, runs)
        whole &= json_object_size(json_object_get(run, "values")) > 0;
    if (whole)
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is damaged: it lacks the values of its runs",
                      path);
}

cutdg_status cutdg_baseline_read(const char *path, json_t **baseline, cutdg_error *error) {
    return cutdg_document_read(path, FORMAT, VERSION, validate, baseline, error);
}

/* One recorded value beside today's. */
typedef struct {
    const char *path;
    json_t *expected, *measured;
    double tolerance, excess; /* the distance over the tolerance */
} movement;

static movement movement_of(const char *path, json_t *entry, const json_t *quantities,
                            const json_t *result) {
    movement move = {path, entry, json_object_get(quantities, path), least_tolerance(entry, 1), 0};
    if (json_is_array(entry)) {
        move.expected = json_array_get(entry, 0);
        move.tolerance = json_number_value(json_array_get(entry, 1));
    }
    move.measured = cutdg_quantity_like(result, path, move.measured, move.expected);
    const double distance = cutdg_quantity_distance(move.expected, move.measured);
    move.excess = distance == 0 ? 0 : distance / fabs(move.tolerance);
    return move;
}

static void show_movement(movement move, json_t *check) {
    cutdg_put_text(check, "furthest", move.path);
    json_object_set(check, "measured", move.measured ? move.measured : json_null());
    json_object_set(check, "expected", move.expected ? move.expected : json_null());
    json_object_set_new(check, "tolerance",
                        json_real(json_is_number(move.expected) ? move.tolerance : 0));
    cutdg_put_owned(check, "expectation",
                    cutdg_show(move.expected, cutdg_digits_apart(move.expected, move.measured)));
}

/* The first setting whose text is not the recorded one, or NULL. */
static const char *changed_setting(const json_t *recorded, const cutdg_run *run) {
    json_auto_t *settings = cutdg_baseline_settings(run->settings);
    for (const char *const *key = cutdg_settings_keys(run->settings); *key; key++)
        if (!cutdg_text_is(settings, *key, cutdg_get_text(recorded, *key)))
            return *key;
    CUTDG_EACH_MEMBER (key, value, recorded)
        if (cutdg_setting_named(key) && !json_object_get(settings, key))
            return key;
    return NULL;
}

static void hold_run(const json_t *recorded, const cutdg_run *run, json_t *check, json_t *noisy) {
    json_auto_t *quantities = cutdg_quantities(run->result);
    movement furthest = {.excess = -1};
    size_t held = 0, moved = 0;
    CUTDG_EACH_MEMBER (path, entry, json_object_get(recorded, "values")) {
        if (cutdg_quantity_left_out(path)) /* version 0.1.0 recorded short messages */
            continue;
        const movement move = movement_of(path, entry, quantities, run->result);
        const double usual = CUTDG_COMPARE_RELATIVE * fabs(json_number_value(move.expected));
        const double least = CUTDG_COMPARE_ABSOLUTE * cutdg_quantity_unit(run->result, path);
        if (json_is_null(entry) || (json_is_array(entry) && move.tolerance > least + usual))
            json_array_append_new(noisy, cutdg_json_text(path));
        if (json_is_null(entry))
            continue;
        held++;
        moved += !(move.excess <= 1);
        if (move.excess > furthest.excess)
            furthest = move;
    }
    if (furthest.path)
        show_movement(furthest, check);
    const char *setting = changed_setting(json_object_get(recorded, "settings"), run);
    if (held == 0)
        cutdg_put_text(check, "message",
                       "the baseline holds no value of this run; record it again");
    else if (moved == 0)
        cutdg_put_text(check, "status", "pass");
    else
        cutdg_put(check, "message", "%zu of %zu values moved, %s the furthest%s%s", moved, held,
                  furthest.path, setting ? "; recorded with another " : "", setting ? setting : "");
}

json_t *cutdg_baseline_check(json_t *record, const cutdg_plan *plan, const cutdg_run *run,
                             const char *value) {
    json_t *check =
        cutdg_check_append(json_object_get(record, "checks"), plan, run, "baseline", value);
    cutdg_put_text(check, "kind", "baseline");
    cutdg_put_text(check, "reason", REASON);
    return check;
}

void cutdg_baseline_hold(const json_t *baseline, const cutdg_plan *plan, json_t *record) {
    json_auto_t *unclaimed = cutdg_must(json_copy(json_object_get(baseline, "runs")));
    for (size_t i = 0; i < plan->run_count; i++) {
        const cutdg_run *run = &plan->runs[i];
        json_t *check = cutdg_baseline_check(record, plan, run, "*"),
               *noisy = cutdg_must(json_array());
        const json_t *recorded = json_object_get(unclaimed, run->id);
        if (recorded)
            hold_run(recorded, run, check, noisy);
        else
            cutdg_put_text(check, "message", "the baseline lacks this run; --record adds it");
        json_object_set_new(json_array_get(json_object_get(record, "runs"), i), "noisy", noisy);
        json_object_del(unclaimed, run->id);
    }
    CUTDG_EACH_MEMBER (id, recorded, unclaimed)
        cutdg_put(cutdg_baseline_check(record, plan, NULL, id), "message",
                  "the case no longer has the run %s; --record drops it", id);
}
