#include "commands/sweep/publish.h"
#include "commands/sweep/journal.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include <string.h>

static json_t *summarise(const json_t *header, const cutdg_sweep_table *table, size_t computed) {
    json_t *summary = json_pack("{ss si}", "format", "cutdg-sweep", "version", 1);
    static const char *const copied[] = {"title", "command", "shard", "shards", "provenance"};
    for (size_t i = 0; i < sizeof copied / sizeof *copied; i++)
        json_object_set(summary, copied[i], json_object_get(header, copied[i]));
    json_object_update(summary, json_object_get(header, "sweep"));
    json_t *outcomes = json_object(), *messages = json_object();
    for (cutdg_outcome outcome = CUTDG_POINT_OK; outcome > CUTDG_POINT_PENDING; outcome--) {
        const char *name = cutdg_outcome_name(outcome);
        json_object_set_new(outcomes, name, json_integer((json_int_t)table->tally[outcome]));
        CUTDG_AUTOFREE char *message = cutdg_sweep_table_message(table, outcome);
        if (message && *message)
            cutdg_put_text(messages, name, message);
    }
    const size_t finished = table->points - table->tally[CUTDG_POINT_PENDING];
    json_object_update_new(summary, json_pack("{sI sI so so}", "points", (json_int_t)finished,
                                              "computed", (json_int_t)computed, "outcomes",
                                              outcomes, "messages", messages));
    json_object_set_new(summary, "idle", cutdg_sweep_table_unused_axes(table));
    json_object_set_new(summary, "exact_fault", cutdg_sweep_table_first(table, "exact_fault"));
    return summary;
}

static cutdg_status write_table(const cutdg_sweep_table *table, cutdg_shard shard,
                                const char *folder, json_t *summary, cutdg_error *error) {
    CUTDG_AUTOFREE char *path = cutdg_journal_path(folder, shard, "csv");
    json_auto_t *columns = cutdg_sweep_table_columns(table);
    cutdg_put_text(summary, "table", path);
    return cutdg_sweep_table_write(table, columns, path, error);
}

static cutdg_status write_report(const cutdg_sweep_output *output, json_t *summary,
                                 cutdg_error *error) {
    CUTDG_AUTOFREE char *source = cutdg_format("%s/sweep.json", output->folder);
    CUTDG_AUTOFREE char *page = cutdg_format("%s/index.html", output->folder);
    json_object_set(summary, "plot", output->plot);
    cutdg_status status = cutdg_file_write_json(source, summary, error);
    if (status == CUTDG_OK && output->report) {
        const char *const arguments[] = {"sweep", source, output->folder, NULL};
        status = cutdg_python("reports/main.py", arguments, NULL, error);
        if (status == CUTDG_OK)
            cutdg_put_text(summary, "report", page);
        else if (error)
            cutdg_error_set(error,
                            "%s%s%s/sweep.csv is complete, and will not be computed again; "
                            "--no-report leaves the report out",
                            error->message, *error->message ? ". " : "", output->folder);
    }
    return status;
}

cutdg_status cutdg_sweep_publish(const json_t *header, const cutdg_sweep_table *table,
                                 size_t computed, const cutdg_sweep_output *output,
                                 json_t **summary, cutdg_error *error) {
    const cutdg_shard shard = cutdg_journal_shard(header);
    json_auto_t *made = summarise(header, table, computed);
    CUTDG_TRY(write_table(table, shard, output->folder, made, error));
    if (shard.count == 1)
        CUTDG_TRY(write_report(output, made, error));
    *summary = json_incref(made);
    /* A shard does not fail for a crashed point: mpirun would kill the other shards. */
    if (shard.count == 1 && table->tally[CUTDG_POINT_CRASHED] > 0)
        return CUTDG_FAIL(error, CUTDG_FAILED,
                          "not every point has a result; starting the sweep again retries those "
                          "that crashed");
    return CUTDG_OK;
}

static const char *why_unused(const char *setting) {
    static const char *const causes[][2] = {
        {"cut-size", "it sizes the cuts of cut-at and cut-range, and boundary-cut that at the end"},
        {"cut-spread", "it acts on the cuts of cut-at and cut-range"},
        {"seed", "it draws the sizes of cuts, if cut-spread is below 1"},
    };
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++)
        if (strcmp(setting, causes[i][0]) == 0)
            return causes[i][1];
    return "does it apply to this problem?";
}

static void print_notes(const json_t *summary) {
    if (json_object_get(summary, "exact_fault"))
        printf("  warning   errors say nothing of the scheme where exact_fault is set, the first: "
               "%s\n",
               cutdg_get_text(summary, "exact_fault"));
    CUTDG_EACH_TEXT (setting, json_object_get(summary, "idle"))
        printf("  note      %s changes no result; %s\n", setting, why_unused(setting));
}

void cutdg_sweep_print(const json_t *summary, const char *folder) {
    const size_t points = cutdg_count_at(summary, "points"),
                 shards = cutdg_count_at(summary, "shards");
    const size_t computed = cutdg_count_at(summary, "computed");
    if (shards > 1)
        printf("shard %zu/%zu: ", cutdg_count_at(summary, "shard"), shards);
    printf("%zu point%s", points, points == 1 ? "" : "s");
    if (computed < points)
        printf(", %zu of them finished earlier", points - computed);
    putchar('\n');
    CUTDG_EACH_MEMBER (name, count, json_object_get(summary, "outcomes")) {
        const char *message =
            json_string_value(json_object_get(json_object_get(summary, "messages"), name));
        if (json_integer_value(count) > 0)
            printf("  %-9s %lld%s%s\n", name, (long long)json_integer_value(count),
                   message ? ", the first: " : "", message ? message : "");
    }
    print_notes(summary);
    printf("  table     %s\n", json_string_value(json_object_get(summary, "table")));
    if (json_object_get(summary, "report"))
        printf("  report    %s\n", json_string_value(json_object_get(summary, "report")));
    if (shards > 1) {
        CUTDG_AUTOFREE char *word = cutdg_shell_quote(folder);
        printf("  when all shards are done: cutdg merge %s [OTHER FOLDERS] --out %s\n", word, word);
    }
}
