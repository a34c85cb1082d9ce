#include "commands/sweep/sweep.h"
#include "commands/sweep/fingerprints.h"
#include "commands/sweep/grid.h"
#include "commands/sweep/journal.h"
#include "commands/sweep/publish.h"
#include "core/support/file.h"
#include "core/support/pool.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    const cutdg_sweep *sweep;
    cutdg_sweep_table table;
    cutdg_journal journal;
    size_t *todo, count; /* the points still to compute */
} campaign;

static json_t *header_of(const cutdg_sweep *sweep) {
    json_t *fixed = cutdg_settings_json(sweep->settings);
    for (size_t axis = 0; axis < json_array_size(sweep->axes); axis++)
        json_object_del(fixed, cutdg_grid_name(sweep->axes, axis));
    json_auto_t *identity =
        json_pack("{ss so sO so so*}", "measure", sweep->measure->name, "settings", fixed, "axes",
                  sweep->axes, "plugins", cutdg_sweep_plugins(sweep->settings, sweep->axes),
                  "tables", cutdg_sweep_tables(sweep->settings, sweep->axes));
    json_t *header = cutdg_journal_header(identity, sweep->shard);
    cutdg_put_text(header, "title", sweep->title);
    cutdg_put_text(header, "command", sweep->command);
    return header;
}

static cutdg_status measure_at(const cutdg_sweep *sweep, size_t point, json_t **result,
                               cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_settings) settings = cutdg_settings_copy(sweep->settings);
    for (size_t axis = 0; axis < json_array_size(sweep->axes); axis++)
        CUTDG_TRY(cutdg_settings_set(settings, cutdg_grid_name(sweep->axes, axis),
                                     cutdg_grid_value(sweep->axes, axis, point), NULL, error));
    return sweep->measure->take(settings, result, error);
}

/* A row travels as its line of the journal, which spares the one parent work. */
static json_t *line_of(json_t *row) {
    CUTDG_AUTOFREE char *text = cutdg_must(json_dumps(row, JSON_COMPACT));
    json_t *line = json_string_nocheck(text);
    json_decref(row);
    return line;
}

static json_t *compute(size_t task, void *user) {
    const campaign *work = user;
    const size_t point = work->todo[task];
    json_auto_t *result = NULL;
    cutdg_error error = {""};
    const cutdg_status status = measure_at(work->sweep, point, &result, &error);
    if (status != CUTDG_OK)
        return line_of(cutdg_row_of_fault(
            point, status == CUTDG_BAD_INPUT ? CUTDG_POINT_INVALID : CUTDG_POINT_CRASHED,
            error.message));
    return line_of(cutdg_row_of_result(point, result));
}

static cutdg_status record(size_t task, json_t *line, const char *fault, void *user,
                           cutdg_error *error) {
    campaign *work = user;
    if (!line)
        line = line_of(cutdg_row_of_fault(work->todo[task], CUTDG_POINT_CRASHED, fault));
    const char *text = json_string_value(line);
    (void)cutdg_sweep_table_put(&work->table, text);
    const cutdg_status status = cutdg_journal_append(&work->journal, text, error);
    json_decref(line);
    return status;
}

static cutdg_status compute_the_rest(campaign *work, cutdg_error *error) {
    const cutdg_sweep *sweep = work->sweep;
    work->todo = cutdg_must(calloc(work->table.points, sizeof *work->todo));
    for (size_t point = 0; point < work->table.points; point++)
        if (cutdg_shard_of(point, sweep->shard.count) == sweep->shard.index &&
            !cutdg_sweep_table_settled(&work->table, point))
            work->todo[work->count++] = point;
    const cutdg_pool pool = {.tasks = work->count,
                             .jobs = sweep->jobs,
                             .timeout = sweep->timeout,
                             .label = "sweep",
                             .user = work,
                             .work = compute,
                             .done = record};
    return cutdg_pool_run(&pool, error);
}

/* A sweep with no valid point is a slip in the command. Its journal goes, so that the corrected
 * command finds the folder free. */
static cutdg_status check_some_valid(const campaign *work, cutdg_error *error) {
    const cutdg_status status = cutdg_sweep_table_allow(&work->table, error);
    if (status != CUTDG_OK)
        unlink(work->journal.path);
    return status;
}

static cutdg_status conduct(campaign *work, const json_t *header, json_t **summary,
                            cutdg_error *error) {
    const cutdg_sweep_output *output = &work->sweep->output;
    CUTDG_TRY(cutdg_journal_open(&work->journal, output->folder, header, &work->table, error));
    CUTDG_TRY(compute_the_rest(work, error));
    CUTDG_TRY(check_some_valid(work, error));
    return cutdg_sweep_publish(header, &work->table, work->count, output, summary, error);
}

cutdg_status cutdg_sweep_run(const cutdg_sweep *sweep, json_t **summary, cutdg_error *error) {
    *summary = NULL;
    CUTDG_TRY(cutdg_folder_make(sweep->output.folder, error));
    json_auto_t *header = header_of(sweep);
    campaign work = {.sweep = sweep, .table = cutdg_sweep_table_new(sweep->axes)};
    const cutdg_status status = conduct(&work, header, summary, error);
    cutdg_journal_close(&work.journal);
    cutdg_sweep_table_free(&work.table);
    free(work.todo);
    return status;
}
