#include "gates/describe.h"
#include "core/support/text.h"
#include "gates/record.h"
#include <math.h>

char *cutdg_show(const json_t *value, int digits) {
    if (json_is_string(value))
        return cutdg_format("%s", json_string_value(value));
    if (json_is_boolean(value))
        return cutdg_format("%s", json_is_true(value) ? "true" : "false");
    if (json_is_number(value))
        return cutdg_format("%.*g", digits, json_number_value(value));
    return cutdg_format("%s", json_is_null(value) ? "NaN" : "nothing");
}

int cutdg_digits_apart(const json_t *a, const json_t *b) {
    const double x = json_number_value(a), y = json_number_value(b);
    if (x == y)
        return 6;
    return (int)fmin(17, fmax(6, 3 + log10(fmax(fabs(x), fabs(y)) / fabs(x - y))));
}

#define FAILURES_SHOWN 5 /* of one case */

char *cutdg_check_title(const json_t *check) {
    const char *run = cutdg_get_text(check, "run");
    return cutdg_format("%s %s%s%s%s", cutdg_get_text(check, "name"), *run ? "[" : "", run,
                        *run ? "] " : "", cutdg_get_text(check, "value"));
}

static char *show_measured(const json_t *check) {
    const json_t *measured = json_object_get(check, "measured");
    const bool failed = cutdg_text_is(check, "status", "fail");
    return cutdg_show(
        measured, failed ? cutdg_digits_apart(measured, json_object_get(check, "expected")) : 6);
}

char *cutdg_check_brief(const json_t *check) {
    if (*cutdg_get_text(check, "message"))
        return cutdg_format("%s", cutdg_get_text(check, "message"));
    const double tolerance = json_number_value(json_object_get(check, "tolerance"));
    CUTDG_AUTOFREE char *measured = show_measured(check);
    char within[32] = "";
    if (tolerance > 0)
        snprintf(within, sizeof within, " within %.3g", tolerance);
    return cutdg_format("measured %s, expected %s%s", measured,
                        cutdg_get_text(check, "expectation"), within);
}

static void print_field(FILE *stream, const char *name, const char *text) {
    if (*text)
        fprintf(stream, "    %-10s %s\n", name, text);
}

char *cutdg_check_details(const json_t *record, const json_t *check) {
    static const char *const notes[] = {"suggests", "printed", "differs", "source", "reason", NULL};
    char *details;
    CUTDG_AUTOFREE char *measured = show_measured(check);
    CUTDG_AUTOFREE char *tolerance = cutdg_show(json_object_get(check, "tolerance"), 3);
    size_t size;
    FILE *stream = cutdg_must(open_memstream(&details, &size));
    print_field(stream, "cause", cutdg_get_text(check, "message"));
    print_field(stream, "measured", measured);
    if (*cutdg_get_text(check, "expectation")) {
        print_field(stream, "expected", cutdg_get_text(check, "expectation"));
        print_field(stream, "tolerance", tolerance);
    }
    for (const char *const *note = notes; *note; note++)
        print_field(stream, *note, cutdg_get_text(check, *note));
    print_field(stream, "rerun", cutdg_get_text(record, "command"));
    if (*cutdg_get_text(check, "run"))
        print_field(stream, "inspect", cutdg_get_text(check, "command"));
    fclose(stream);
    return cutdg_must(details);
}

/* Capitals make a failure stand out in a log. */
static const char *status_word(const json_t *record) {
    return cutdg_text_is(record, "status", "fail") ? "FAIL" : cutdg_get_text(record, "status");
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

/* Where checks fail, the fault is the first of them instead. */
static void warn_of_exact(FILE *stream, const json_t *runs) {
    CUTDG_EACH_ITEM (run, runs) {
        const char *fault = cutdg_get_text(json_object_get(run, "result"), "exact_fault");
        if (*fault) {
            fprintf(stream, "%9swarning: in run %s, %s\n", "", cutdg_get_text(run, "id"), fault);
            return;
        }
    }
}

void cutdg_print_case(FILE *stream, const json_t *record, int name_width, bool verbose) {
    const json_t *checks = json_object_get(record, "checks");
    const size_t count = json_array_size(checks), failed = cutdg_count_status(checks, "fail");
    const size_t differing = cutdg_count_status(checks, "differs");
    fprintf(stream, "%-8s %-*s %4zu check%s", status_word(record), name_width,
            cutdg_get_text(record, "name"), count, plural(count));
    if (failed)
        fprintf(stream, ", %zu failed", failed);
    if (differing)
        fprintf(stream, ", %zu known difference%s from print", differing, plural(differing));
    fputc('\n', stream);
    if (!failed)
        warn_of_exact(stream, json_object_get(record, "runs"));
    CUTDG_EACH_ITEM (note, json_object_get(record, "notes"))
        if (json_is_string(note))
            fprintf(stream, "%9snote: %s\n", "", json_string_value(note));
    for (size_t i = 0; verbose && i < count; i++) {
        const json_t *check = json_array_get(checks, i);
        CUTDG_AUTOFREE char *title = cutdg_check_title(check), *brief = cutdg_check_brief(check);
        fprintf(stream, "  %-8s %s: %s\n", status_word(check), title, brief);
    }
    fflush(stream);
}

static void print_failures(FILE *stream, const json_t *record, bool verbose) {
    const char *name = cutdg_get_text(record, "name");
    size_t failed = 0;
    CUTDG_EACH_ITEM (check, json_object_get(record, "checks")) {
        if (!cutdg_text_is(check, "status", "fail") || (++failed > FAILURES_SHOWN && !verbose))
            continue;
        CUTDG_AUTOFREE char *title = cutdg_check_title(check),
                            *details = cutdg_check_details(record, check);
        fprintf(stream, "\nFAIL %s: %s\n%s", name, title, details);
    }
    if (failed > FAILURES_SHOWN && !verbose)
        fprintf(stream, "\nFAIL %s: %zu more, which --verbose shows\n", name,
                failed - FAILURES_SHOWN);
}

void cutdg_print_summary(FILE *stream, const json_t *results, bool verbose) {
    const json_t *cases = json_object_get(results, "cases");
    CUTDG_EACH_ITEM (record, cases)
        print_failures(stream, record, verbose);
    fprintf(stream, "\n%s: %zu passed, %zu failed, %zu differ from print; %zu case%s in %.1f s\n",
            cutdg_count_at(results, "summary.fail") ? "FAILED" : "PASSED",
            cutdg_count_at(results, "summary.pass"), cutdg_count_at(results, "summary.fail"),
            cutdg_count_at(results, "summary.differs"), json_array_size(cases),
            plural(json_array_size(cases)), json_number_value(json_object_get(results, "seconds")));
}
