#include "commands/sweep/journal.h"
#include "commands/sweep/grid.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char FORMAT[] = "cutdg-sweep-journal";
enum {
    VERSION = 1
};

json_t *cutdg_journal_header(json_t *sweep, cutdg_shard shard) {
    return cutdg_must(json_pack("{ss si sO si si so}", "format", FORMAT, "version", VERSION,
                                "sweep", sweep, "shard", shard.index, "shards", shard.count,
                                "provenance", cutdg_provenance()));
}

cutdg_shard cutdg_journal_shard(const json_t *header) {
    return (cutdg_shard){(int)json_integer_value(json_object_get(header, "shard")),
                         (int)json_integer_value(json_object_get(header, "shards"))};
}

const json_t *cutdg_journal_axes(const json_t *header) {
    return cutdg_json_path(header, "sweep.axes");
}

char *cutdg_journal_path(const char *folder, cutdg_shard shard, const char *ending) {
    return shard.count == 1
               ? cutdg_format("%s/sweep.%s", folder, ending)
               : cutdg_format("%s/shard-%d-of-%d.%s", folder, shard.index, shard.count, ending);
}

static cutdg_status cannot(const char *verb, const char *path, cutdg_error *error) {
    const bool misnamed = errno == ENOENT || errno == ENOTDIR;
    return CUTDG_FAIL(error, misnamed ? CUTDG_BAD_INPUT : CUTDG_ENVIRONMENT, "cannot %s %s: %s",
                      verb, path, strerror(errno));
}

static int is_journal(const struct dirent *entry) {
    return strcmp(entry->d_name, "sweep.journal") == 0 ||
           fnmatch("shard-*-of-*.journal", entry->d_name, 0) == 0;
}

cutdg_status cutdg_journal_list(const char *folder, json_t *paths, cutdg_error *error) {
    CUTDG_AUTOFREE struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_journal, versionsort);
    if (count < 0)
        return cannot("read the folder", folder, error);
    for (int i = 0; i < count; i++) {
        CUTDG_AUTOFREE char *path = cutdg_format("%s/%s", folder, entries[i]->d_name);
        json_array_append_new(paths, json_string_nocheck(path));
        free(entries[i]);
    }
    return CUTDG_OK;
}

/* The next line without its newline, malloc'd; NULL at the end, or at a line that was torn. */
static char *whole_line(FILE *stream) {
    char *line = NULL;
    size_t capacity = 0;
    const ssize_t length = getline(&line, &capacity, stream);
    if (length <= 0 || line[length - 1] != '\n') {
        free(line);
        return NULL;
    }
    line[length - 1] = '\0';
    return line;
}

static cutdg_status check_header(json_t *header, const char *path, cutdg_error *error) {
    const char *format = "", *text;
    json_int_t version = 0;
    if (json_unpack(header, "{ss sI}", "format", &format, "version", &version) != 0 ||
        strcmp(format, FORMAT) != 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is not the journal of a sweep", path);
    if (version > VERSION)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s has format version %lld, and this cutdg reads up to version %d; use "
                          "a newer cutdg",
                          path, (long long)version, VERSION);
    const cutdg_shard shard = cutdg_journal_shard(header);
    if (json_unpack(header, "{s{ss s{} s{}} ss ss}", "sweep", "measure", &text, "settings",
                    "plugins", "title", &text, "command", &text) != 0 ||
        cutdg_grid_size(cutdg_journal_axes(header)) == 0 || shard.index < 1 ||
        shard.index > shard.count || shard.count > CUTDG_MAX_SHARDS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the first line of %s is damaged", path);
    return CUTDG_OK;
}

cutdg_status cutdg_journal_read_header(const char *path, json_t **header, cutdg_error *error) {
    *header = NULL;
    FILE *stream = fopen(path, "re");
    if (!stream)
        return cannot("read", path, error);
    CUTDG_AUTOFREE char *line = whole_line(stream);
    const cutdg_status status = ferror(stream) ? cannot("read", path, error) : CUTDG_OK;
    fclose(stream);
    if (!line)
        return status;
    static const char mark[] = "\uFEFF";
    json_auto_t *found =
        json_loads(line + (strstr(line, mark) == line ? strlen(mark) : 0), 0, NULL);
    CUTDG_TRY(check_header(found, path, error));
    *header = json_incref(found);
    return CUTDG_OK;
}

/* `intact` receives the length up to the last newline. A damaged line only costs its point. */
static cutdg_status read_rows(FILE *stream, const char *path, cutdg_sweep_table *table,
                              off_t *intact, cutdg_error *error) {
    *intact = 0;
    for (char *line; (line = whole_line(stream)); free(line)) {
        if (*intact > 0)
            (void)cutdg_sweep_table_put(table, line);
        *intact = ftello(stream);
    }
    return feof(stream) ? CUTDG_OK : cannot("read", path, error);
}

cutdg_status cutdg_journal_read_rows(const char *path, cutdg_sweep_table *table,
                                     cutdg_error *error) {
    FILE *stream = fopen(path, "re");
    if (!stream)
        return cannot("read", path, error);
    off_t intact;
    const cutdg_status status = read_rows(stream, path, table, &intact, error);
    fclose(stream);
    return status;
}

static const char *text_or_unset(const json_t *value) {
    return json_is_string(value) ? json_string_value(value) : "unset";
}

/* The first key whose values differ, or NULL. */
static const char *differing_key(json_t *a, json_t *b) {
    CUTDG_EACH_MEMBER (key, value, a)
        if (!json_equal(value, json_object_get(b, key)))
            return key;
    CUTDG_EACH_MEMBER (key, value, b)
        if (!json_object_get(a, key))
            return key;
    return NULL;
}

static void describe_axes(const json_t *found, const json_t *expected, cutdg_error *how) {
    size_t axis = 0;
    while (json_equal(json_array_get(found, axis), json_array_get(expected, axis)))
        axis++;
    const char *has = cutdg_grid_name(found, axis), *wanted = cutdg_grid_name(expected, axis);
    if (has && wanted && strcmp(has, wanted) == 0)
        cutdg_error_set(how, "it varies %s over other values", has);
    else
        cutdg_error_set(how, "its --vary number %zu is %s, not %s", axis + 1, has ? has : "absent",
                        wanted ? wanted : "absent");
}

bool cutdg_journal_differs(const json_t *found, const json_t *expected, cutdg_error *how) {
    json_t *theirs = json_object_get(found, "sweep"), *ours = json_object_get(expected, "sweep");
    const char *part = differing_key(theirs, ours);
    if (!part)
        return false;
    json_t *has = json_object_get(theirs, part), *wanted = json_object_get(ours, part);
    const char *key = differing_key(has, wanted);
    if (strcmp(part, "axes") == 0)
        describe_axes(has, wanted, how);
    else if (strcmp(part, "plugins") == 0 || strcmp(part, "tables") == 0)
        cutdg_error_set(how, "it used another version of %s", key ? key : "a file");
    else if (key)
        cutdg_error_set(how, "its %s is %s, not %s", key, text_or_unset(json_object_get(has, key)),
                        text_or_unset(json_object_get(wanted, key)));
    else
        cutdg_error_set(how, "its %s is %s, not %s", part, text_or_unset(has),
                        text_or_unset(wanted));
    return true;
}

static cutdg_status check_journal(const char *path, const json_t *expected, cutdg_error *error) {
    json_auto_t *found = NULL;
    CUTDG_TRY(cutdg_journal_read_header(path, &found, error));
    cutdg_error how;
    if (found && cutdg_journal_differs(found, expected, &how))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s belongs to a different sweep: %s; choose another --out, or remove "
                          "that folder",
                          path, how.message);
    return CUTDG_OK;
}

/* Bad input if a journal in the folder is of another sweep. */
static cutdg_status check_folder(const char *folder, const json_t *header, cutdg_error *error) {
    json_auto_t *paths = json_array();
    CUTDG_TRY(cutdg_journal_list(folder, paths, error));
    CUTDG_EACH_TEXT (path, paths)
        CUTDG_TRY(check_journal(path, header, error));
    return CUTDG_OK;
}

/* A POSIX lock works over NFS, and ends with its process without passing to the workers. It also
 * ends when this process closes any descriptor of the file. Some cluster file systems have no
 * locks, and there the sweep goes ahead without one. */
static cutdg_status lock(const cutdg_journal *journal, cutdg_error *error) {
    const struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(fileno(journal->stream), F_SETLK, &whole) != 0 &&
        (errno == EAGAIN || errno == EACCES))
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                          "another cutdg is writing %s; to share a sweep, give each process its "
                          "own --shard",
                          journal->path);
    return CUTDG_OK;
}

cutdg_status cutdg_journal_open(cutdg_journal *journal, const char *folder, const json_t *header,
                                cutdg_sweep_table *table, cutdg_error *error) {
    *journal =
        (cutdg_journal){.path = cutdg_journal_path(folder, cutdg_journal_shard(header), "journal")};
    CUTDG_TRY(check_folder(folder, header, error));
    journal->stream = fopen(journal->path, "a+e");
    if (!journal->stream)
        return cannot("write", journal->path, error);
    CUTDG_TRY(lock(journal, error));
    rewind(journal->stream);
    off_t intact;
    CUTDG_TRY(read_rows(journal->stream, journal->path, table, &intact, error));
    if (ftruncate(fileno(journal->stream), intact) != 0 ||
        fseeko(journal->stream, 0, SEEK_END) != 0)
        return cannot("write", journal->path, error);
    if (intact > 0)
        return CUTDG_OK;
    CUTDG_AUTOFREE char *line = cutdg_must(json_dumps(header, JSON_COMPACT));
    return cutdg_journal_append(journal, line, error);
}

cutdg_status cutdg_journal_append(cutdg_journal *journal, const char *line, cutdg_error *error) {
    if (fprintf(journal->stream, "%s\n", line) < 0 || fflush(journal->stream) != 0)
        return cannot("write", journal->path, error);
    return CUTDG_OK;
}

void cutdg_journal_close(cutdg_journal *journal) {
    if (journal->stream) {
        fsync(fileno(journal->stream));
        fclose(journal->stream);
    }
    free(journal->path);
    *journal = (cutdg_journal){0};
}
