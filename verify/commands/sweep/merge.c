/* Joins the journals of a sweep's shards into the journal of the whole. */
#include "commands/sweep/journal.h"
#include "commands/sweep/sweep.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include <stdlib.h>

enum {
    MAX_NAMED = 12 /* shards in one message */
};

typedef struct {
    json_t *paths;
    json_t *header; /* of the first journal, to which the others are held */
    const char *first;
    int shards;
    bool *present; /* by shard index */
    cutdg_sweep_table table;
} collection;

/* A list for a message, cut short when it grows long. */
typedef struct {
    cutdg_error text;
    int count;
} roll;

static void enrol(roll *list, const char *separator, char *entry) {
    if (list->count < MAX_NAMED)
        cutdg_error_set(&list->text, "%s%s%s", list->text.message, list->count ? separator : "",
                        entry);
    else if (list->count == MAX_NAMED)
        cutdg_error_set(&list->text, "%s%s...", list->text.message, separator);
    list->count++;
    free(entry);
}

/* The journal of a whole sweep, such as an earlier merge's, goes with shards of any count. */
static bool mismatches(const collection *all, const json_t *header, cutdg_error *how) {
    const int count = cutdg_journal_shard(header).count;
    if (cutdg_journal_differs(header, all->header, how))
        return true;
    cutdg_error_set(how, "it is one of %d shards, not of %d", count, all->shards);
    return count > 1 && all->shards > 1 && count != all->shards;
}

static cutdg_status take_journal(collection *all, const char *path, roll *mismatched,
                                 cutdg_error *error) {
    json_auto_t *header = NULL;
    CUTDG_TRY(cutdg_journal_read_header(path, &header, error));
    if (!header)
        return CUTDG_OK;
    if (!all->header) {
        all->header = json_incref(header);
        all->first = path;
        all->table = cutdg_sweep_table_new(cutdg_journal_axes(header));
    }
    const cutdg_shard shard = cutdg_journal_shard(header);
    cutdg_error how;
    if (mismatches(all, header, &how)) {
        enrol(mismatched, "; ", cutdg_format("%s (%s)", path, how.message));
        return CUTDG_OK;
    }
    if (shard.count >= all->shards) {
        if (shard.count > all->shards)
            all->present[1] = false; /* that was the whole sweep's journal, not shard 1's */
        all->shards = shard.count;
        all->present[shard.index] = true;
    }
    return cutdg_journal_read_rows(path, &all->table, error);
}

static cutdg_status take_journals(collection *all, cutdg_error *error) {
    roll mismatched = {0};
    CUTDG_EACH_TEXT (path, all->paths)
        CUTDG_TRY(take_journal(all, path, &mismatched, error));
    if (!all->header)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "found no shard to merge; name the folders that `cutdg sweep` had as "
                          "--out");
    if (mismatched.count)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "mismatched with %s: %s", all->first,
                          mismatched.text.message);
    return CUTDG_OK;
}

static cutdg_status check_complete(const collection *all, cutdg_error *error) {
    if (all->table.tally[CUTDG_POINT_PENDING] == 0)
        return cutdg_sweep_table_allow(&all->table, error);
    CUTDG_AUTOFREE size_t *lacking = cutdg_must(calloc((size_t)all->shards + 1, sizeof *lacking));
    for (size_t point = 0; point < all->table.points; point++)
        lacking[cutdg_shard_of(point, all->shards)] += !all->table.rows[point];
    roll gaps = {0};
    for (int i = 1; i <= all->shards; i++)
        if (lacking[i] && all->present[i])
            enrol(
                &gaps, ", ",
                cutdg_format("shard %d/%d is unfinished (%zu to go)", i, all->shards, lacking[i]));
        else if (lacking[i])
            enrol(&gaps, ", ", cutdg_format("shard %d/%d is missing", i, all->shards));
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "%s; %zu of %zu points are lacking. Start those shards again, and they go on "
                      "from where they stopped",
                      gaps.text.message, all->table.tally[CUTDG_POINT_PENDING], all->table.points);
}

/* Adds the rows to the whole sweep's journal, which makes the folder that of a finished sweep. */
static cutdg_status write_whole(const collection *all, const cutdg_sweep_output *output,
                                json_t **summary, cutdg_error *error) {
    CUTDG_TRY(cutdg_folder_make(output->folder, error));
    json_object_update_new(all->header, json_pack("{si si}", "shard", 1, "shards", 1));
    CUTDG_AUTO(cutdg_sweep_table) whole = cutdg_sweep_table_new(all->table.axes);
    __attribute__((cleanup(cutdg_journal_close))) cutdg_journal journal = {0};
    CUTDG_TRY(cutdg_journal_open(&journal, output->folder, all->header, &whole, error));
    for (size_t point = 0; point < whole.points; point++)
        if (!cutdg_sweep_table_settled(&whole, point)) {
            (void)cutdg_sweep_table_put(&whole, all->table.rows[point]);
            CUTDG_TRY(cutdg_journal_append(&journal, all->table.rows[point], error));
        }
    return cutdg_sweep_publish(all->header, &whole, 0, output, summary, error);
}

cutdg_status cutdg_sweep_merge(const char *const *folders, size_t count,
                               const cutdg_sweep_output *output, json_t **summary,
                               cutdg_error *error) {
    *summary = NULL;
    collection all = {.paths = json_array(),
                      .present = cutdg_must(calloc(CUTDG_MAX_SHARDS + 1, sizeof(bool)))};
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; i < count && status == CUTDG_OK; i++)
        status = cutdg_journal_list(folders[i], all.paths, error);
    if (status == CUTDG_OK)
        status = take_journals(&all, error);
    if (status == CUTDG_OK)
        status = check_complete(&all, error);
    if (status == CUTDG_OK)
        status = write_whole(&all, output, summary, error);
    cutdg_sweep_table_free(&all.table);
    json_decref(all.header);
    json_decref(all.paths);
    free(all.present);
    return status;
}
