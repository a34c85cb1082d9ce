#include "gates/junit.h"
#include "core/support/text.h"
#include "gates/describe.h"
#include "gates/record.h"
#include <string.h>

/* XML 1.0 cannot hold most control characters, U+FFFE or U+FFFF, even as references. */
static void write_text(FILE *stream, const char *text) {
    for (const char *c = text; *c; c++) {
        if (strchr("&<>\"", *c)) {
            fprintf(stream, "&#%d;", *c);
        } else if (strncmp(c, "\xEF\xBF\xBE", 3) == 0 || strncmp(c, "\xEF\xBF\xBF", 3) == 0) {
            fputc('?', stream);
            c += 2;
        } else {
            fputc((unsigned char)*c < ' ' && *c != '\n' && *c != '\t' ? '?' : *c, stream);
        }
    }
}

static void write_attribute(FILE *stream, const char *name, const char *text) {
    fprintf(stream, " %s=\"", name);
    write_text(stream, text);
    fputc('"', stream);
}

/* JUnit has no third outcome, so a known difference from print passes with its story as output. */
static void write_outcome(FILE *stream, const json_t *record, const json_t *check) {
    const bool failed = cutdg_text_is(check, "status", "fail");
    const char *element = failed ? "failure" : "system-out";
    CUTDG_AUTOFREE char *brief = cutdg_check_brief(check),
                        *details = cutdg_check_details(record, check);
    fprintf(stream, ">\n      <%s", element);
    if (failed) {
        write_attribute(stream, "type", cutdg_get_text(check, "kind"));
        write_attribute(stream, "message", brief);
    }
    fputc('>', stream);
    write_text(stream, details);
    fprintf(stream, "</%s>\n    </testcase>\n", element);
}

static void write_test(FILE *stream, const json_t *record, const json_t *check) {
    CUTDG_AUTOFREE char *title = cutdg_check_title(check);
    fputs("    <testcase", stream);
    write_attribute(stream, "classname", cutdg_get_text(record, "name"));
    write_attribute(stream, "name", title);
    if (cutdg_text_is(check, "status", "pass"))
        fputs("/>\n", stream);
    else
        write_outcome(stream, record, check);
}

static void write_notes(FILE *stream, const json_t *notes) {
    if (json_array_size(notes) == 0)
        return;
    fputs("    <system-out>", stream);
    CUTDG_EACH_ITEM (note, notes) {
        write_text(stream, json_is_string(note) ? json_string_value(note) : "");
        fputc('\n', stream);
    }
    fputs("</system-out>\n", stream);
}

static void write_suite(FILE *stream, const json_t *record) {
    const json_t *checks = json_object_get(record, "checks");
    fputs("  <testsuite", stream);
    write_attribute(stream, "name", cutdg_get_text(record, "name"));
    fprintf(stream, " tests=\"%zu\" failures=\"%zu\" errors=\"0\" time=\"%.3f\">\n",
            json_array_size(checks), cutdg_count_status(checks, "fail"),
            json_number_value(json_object_get(record, "seconds")));
    fputs("    <properties><property name=\"title\"", stream);
    write_attribute(stream, "value", cutdg_get_text(record, "title"));
    fputs("/></properties>\n", stream);
    CUTDG_EACH_ITEM (check, checks)
        write_test(stream, record, check);
    write_notes(stream, json_object_get(record, "notes"));
    fputs("  </testsuite>\n", stream);
}

void cutdg_junit_write(FILE *stream, const json_t *results) {
    const json_t *cases = json_object_get(results, "cases");
    size_t tests = 0, failures = 0;
    CUTDG_EACH_ITEM (record, cases) {
        const json_t *checks = json_object_get(record, "checks");
        tests += json_array_size(checks);
        failures += cutdg_count_status(checks, "fail");
    }
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", stream);
    fprintf(stream,
            "<testsuites name=\"cutdg\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" "
            "time=\"%.3f\">\n",
            tests, failures, json_number_value(json_object_get(results, "seconds")));
    CUTDG_EACH_ITEM (record, cases)
        write_suite(stream, record);
    fputs("</testsuites>\n", stream);
}
