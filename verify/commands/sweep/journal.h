/* A journal records a sweep as it goes: one line of JSON for its header, then one for each
 * finished point. A line counts once its newline is there, so a kill cannot leave half a result.
 *
 * The header is {"format", "version", "sweep", "shard", "shards", "title", "command",
 * "provenance"}. Its "sweep" is {"measure", "settings", "axes", "plugins"}, and "tables" if any are
 * read: all that decides the results, and so all that two journals must share. */
#ifndef CUTDG_SWEEP_JOURNAL_H
#define CUTDG_SWEEP_JOURNAL_H

#include "commands/sweep/shard.h"
#include "commands/sweep/table.h"
#include <stdio.h>

/* A header without title and command. */
json_t *cutdg_journal_header(json_t *sweep, cutdg_shard shard);
cutdg_shard cutdg_journal_shard(const json_t *header);
const json_t *cutdg_journal_axes(const json_t *header);

/* The malloc'd path FOLDER/sweep.ENDING, or FOLDER/shard-I-of-N.ENDING. */
char *cutdg_journal_path(const char *folder, cutdg_shard shard, const char *ending);

/* Appends the paths of a folder's journals to an array, in order of name. */
cutdg_status cutdg_journal_list(const char *folder, json_t *paths, cutdg_error *error);

/* The header is NULL if the journal's writer did not get as far as that. */
cutdg_status cutdg_journal_read_header(const char *path, json_t **header, cutdg_error *error);
cutdg_status cutdg_journal_read_rows(const char *path, cutdg_sweep_table *table,
                                     cutdg_error *error);

/* Whether two headers are of different sweeps; if so `how` says what `found` has in place of what.
 */
bool cutdg_journal_differs(const json_t *found, const json_t *expected, cutdg_error *how);

/* A journal that this process alone may append to. */
typedef struct {
    FILE *stream;
    char *path;
} cutdg_journal;

/* Starts the journal of the header's shard, or takes it up and puts its rows in the table. It is
 * to be closed after a failure too. */
cutdg_status cutdg_journal_open(cutdg_journal *journal, const char *folder, const json_t *header,
                                cutdg_sweep_table *table, cutdg_error *error);
cutdg_status cutdg_journal_append(cutdg_journal *journal, const char *line, cutdg_error *error);
void cutdg_journal_close(cutdg_journal *journal);

#endif
