#include "gates/results.h"
#include "core/input/words.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include "gates/document.h"
#include "gates/junit.h"

static const char *const statuses[] = {"pass", "fail", "differs", NULL};

json_t *cutdg_results_new(json_t *cases, double seconds) {
    json_t *summary = cutdg_must(json_object());
    for (const char *const *status = statuses; *status; status++) {
        size_t count = 0;
        CUTDG_EACH_ITEM (record, cases)
            count += cutdg_count_status(json_object_get(record, "checks"), *status);
        json_object_set_new(summary, *status, json_integer((json_int_t)count));
    }
    return cutdg_must(json_pack("{sssisosfsoso}", "format", CUTDG_RESULTS_FORMAT, "version",
                                CUTDG_RESULTS_VERSION, "provenance", cutdg_provenance(), "seconds",
                                seconds, "summary", summary, "cases", cases));
}

static bool has_repeats(const json_t *records, const char *key) {
    json_auto_t *seen = cutdg_must(json_object());
    CUTDG_EACH_ITEM (record, records)
        json_object_set_new(seen, cutdg_get_text(record, key), json_true());
    return json_object_size(seen) < json_array_size(records);
}

/* Returns what is wrong, or NULL. */
static const char *flaw_in_case(const json_t *record) {
    const json_t *runs = json_object_get(record, "runs");
    const json_t *checks = json_object_get(record, "checks");
    if (!*cutdg_get_text(record, "name"))
        return "has no name";
    if (json_array_size(runs) == 0 || json_array_size(checks) == 0)
        return "has no runs or no checks";
    CUTDG_EACH_ITEM (run, runs)
        if (!*cutdg_get_text(run, "id") || !json_is_object(json_object_get(run, "result")))
            return "has a run without an id or a result";
    CUTDG_EACH_ITEM (check, checks)
        if (!*cutdg_get_text(check, "name") ||
            !cutdg_among(cutdg_get_text(check, "status"), statuses))
            return "has a check without a name or a status";
    if (has_repeats(runs, "id"))
        return "has two runs of one id";
    /* --failed goes by the case's status, and the verdict by those of its checks. */
    return cutdg_text_is(record, "status", cutdg_worst_status(checks))
               ? NULL
               : "has another status than its checks";
}

cutdg_status cutdg_results_validate(const char *path, const json_t *results, cutdg_error *error) {
    const json_t *cases = json_object_get(results, "cases");
    if (json_array_size(cases) == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is damaged: it has no cases", path);
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const char *flaw = flaw_in_case(json_array_get(cases, i));
        if (flaw)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is damaged: case %zu %s", path, i + 1,
                              flaw);
    }
    if (has_repeats(cases, "name"))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is damaged: two cases have one name", path);
    return CUTDG_OK;
}

cutdg_status cutdg_results_read(const char *path, json_t **results, cutdg_error *error) {
    return cutdg_document_read(path, CUTDG_RESULTS_FORMAT, CUTDG_RESULTS_VERSION,
                               cutdg_results_validate, results, error);
}

cutdg_status cutdg_results_write(const char *folder, const json_t *results, cutdg_error *error) {
    CUTDG_AUTOFREE char *json_path = cutdg_format("%s/results.json", folder);
    CUTDG_AUTOFREE char *junit_path = cutdg_format("%s/junit.xml", folder);
    __attribute__((cleanup(cutdg_output_discard))) cutdg_output junit = {0};
    CUTDG_TRY(cutdg_output_open(&junit, junit_path, error));
    cutdg_junit_write(junit.stream, results);
    if (fflush(junit.stream) == 0 && !ferror(junit.stream))
        CUTDG_TRY(cutdg_file_write_json(json_path, results, error));
    return cutdg_output_commit(&junit, error);
}
