#include "gates/record.h"
#include "core/support/text.h"
#include "gates/selection.h"
#include <stdlib.h>
#include <string.h>

static json_t *run_record(const cutdg_run *run) {
    return cutdg_must(json_pack("{sosOsssososO}", "id", cutdg_json_text(run->id), "labels",
                                run->labels, "measure", run->measure->name, "settings",
                                cutdg_settings_json(run->settings), "command",
                                cutdg_json_text(run->command), "result", run->result));
}

static json_t *copy_sections(const cutdg_ini *ini, const char *kind) {
    json_t *copies = cutdg_must(json_array());
    for (const cutdg_ini_section *section = ini->sections; section < ini->sections + ini->count;
         section++) {
        if (strcmp(section->kind, kind) != 0)
            continue;
        json_t *copy = cutdg_must(json_object());
        for (size_t i = 0; i < section->count; i++)
            cutdg_put_text(copy, section->entries[i].key, section->entries[i].value);
        cutdg_put_text(copy, "name", section->name);
        json_array_append_new(copies, copy);
    }
    return copies;
}

json_t *cutdg_case_record(const cutdg_plan *plan) {
    const cutdg_case *source = &plan->source;
    json_t *record = cutdg_must(json_object()), *runs = cutdg_must(json_array());
    cutdg_put_text(record, "name", source->name);
    cutdg_put_text(record, "title", source->title);
    cutdg_put_text(record, "about", source->about);
    json_object_set_new(record, "labels", cutdg_case_labels(source));
    cutdg_put_text(record, "section", source->section);
    cutdg_put_text(record, "status", "fail");
    cutdg_put_text(record, "command", plan->command);
    if (!source->built_in) {
        CUTDG_AUTOFREE char *absolute = realpath(source->ini.path, NULL);
        cutdg_put_text(record, "file", absolute ? absolute : source->ini.path);
    }
    for (size_t i = 0; i < plan->run_count; i++)
        json_array_append_new(runs, run_record(&plan->runs[i]));
    json_object_set_new(record, "runs", runs);
    json_object_set_new(record, "checks", json_array());
    json_object_set_new(record, "notes", json_array());
    json_object_set_new(record, "figures", copy_sections(&source->ini, "figure"));
    json_object_set_new(record, "tables", copy_sections(&source->ini, "table"));
    return record;
}

void cutdg_case_note(json_t *record, char *note) {
    json_array_append_new(json_object_get(record, "notes"), cutdg_json_text(note));
    free(note);
}

size_t cutdg_count_status(const json_t *records, const char *status) {
    size_t count = 0;
    CUTDG_EACH_ITEM (record, records)
        count += cutdg_text_is(record, "status", status);
    return count;
}

const char *cutdg_worst_status(const json_t *checks) {
    if (cutdg_count_status(checks, "fail"))
        return "fail";
    return cutdg_count_status(checks, "differs") ? "differs" : "pass";
}

void cutdg_case_conclude(json_t *record) {
    cutdg_put_text(record, "status", cutdg_worst_status(json_object_get(record, "checks")));
}

json_t *cutdg_check_append(json_t *checks, const cutdg_plan *plan, const cutdg_run *run,
                           const char *name, const char *value) {
    json_t *check = cutdg_must(json_object());
    cutdg_put_text(check, "name", name);
    cutdg_put_text(check, "run", run ? run->id : "");
    cutdg_put_text(check, "value", value);
    json_object_update_new(check, json_pack("{sssssnsssnsfss}", "kind", "property", "status",
                                            "fail", "measured", "relation", "equals", "expected",
                                            "tolerance", 0.0, "expectation", ""));
    cutdg_put_text(check, "command", run ? run->command : plan->command);
    json_array_append_new(checks, check);
    return check;
}
