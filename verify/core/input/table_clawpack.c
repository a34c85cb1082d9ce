/* Clawpack's fort.q in one dimension: for each patch five labelled numbers, then a row for each
 * cell. The table has the edges of each cell before its values, and of overlapping patches the
 * finest. */
#include "core/input/table_parts.h"
#include "core/support/text.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    HEADER_LINES = 5,
    MOST_PATCHES = 1000,
    EDGES = 2
};

typedef struct {
    double level, cells, low, dx;
    double rounding; /* of its last edge */
    size_t first;    /* its first row among all */
} patch;

static bool has_label(const char *line, const char *label) {
    return memmem(line, strcspn(line, "\n"), label, strlen(label));
}

static bool starts_patch(const char *line) {
    return has_label(line, "grid_number") || has_label(line, "patch_number");
}

bool cutdg_is_clawpack(const char *text) {
    return starts_patch(text + strspn(text, " \t\n"));
}

/* Reads the header at *line, blanks it out and moves past it. */
static bool read_header(char **line, patch *into) {
    static const char *const labels[HEADER_LINES] = {"_number", "AMR_level", "mx", "xlow", "dx"};
    cutdg_numeral numerals[HEADER_LINES];
    for (int i = 0; i < HEADER_LINES; i++) {
        char *end = strchrnul(*line, '\n');
        if (!has_label(*line, labels[i]) ||
            !cutdg_numeral_read(*line + strspn(*line, " \t"), end, &numerals[i]) ||
            !isfinite(numerals[i].value))
            return false;
        memset(*line, ' ', (size_t)(end - *line));
        *line = end + (*end != '\0');
    }
    *into =
        (patch){numerals[1].value, numerals[2].value, numerals[3].value, numerals[4].value, 0, 0};
    into->rounding = (into->low == 0 ? 0 : pow(10, numerals[3].spelling.place) / 2) +
                     into->cells * pow(10, numerals[4].spelling.place) / 2;
    return into->cells >= 1 && into->cells <= CUTDG_MAX_TABLE_VALUES &&
           into->cells == floor(into->cells) && into->dx > 0;
}

static cutdg_status read_headers(const char *path, char *text, patch *patches, size_t *count,
                                 size_t *rows, cutdg_error *error) {
    for (char *line = text; *line;) {
        if (!starts_patch(line)) {
            line += strcspn(line, "\n");
            line += *line != '\0';
            continue;
        }
        if (*count == MOST_PATCHES)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is over the limit of %d patches", path,
                              MOST_PATCHES);
        if (!read_header(&line, &patches[*count]))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "%s: patch %zu lacks the AMR_level, mx, xlow and dx of Clawpack's "
                              "ASCII output in one dimension",
                              path, *count + 1);
        patches[*count].first = *rows;
        *rows += (size_t)patches[(*count)++].cells;
    }
    return CUTDG_OK;
}

/* For each row, how many more finer patches cover it than the row before. */
static int *find_covers(const patch *patches, size_t count, size_t rows) {
    int *changes = cutdg_must(calloc(rows + 1, sizeof *changes));
    for (const patch *coarse = patches; coarse < patches + count; coarse++)
        for (const patch *fine = patches; fine < patches + count; fine++)
            for (int end = 0; end < 2 && fine->level > coarse->level; end++) {
                const double edge = fine->low + end * fine->cells * fine->dx;
                const double cell = round((edge - coarse->low) / coarse->dx);
                changes[coarse->first + (size_t)fmin(fmax(cell, 0), coarse->cells)] += end ? -1 : 1;
            }
    return changes;
}

static void add_edges(const patch *patches, size_t count, cutdg_table *table,
                      cutdg_spelling **spellings) {
    const size_t given = table->columns, width = given + EDGES;
    double *values = cutdg_must(calloc(table->rows * width + 1, sizeof *values));
    cutdg_spelling *spelt = cutdg_must(calloc(table->rows * width + 1, sizeof *spelt));
    CUTDG_AUTOFREE int *changes = find_covers(patches, count, table->rows);
    int covers = 0;
    double rounding = 1e-300;
    for (size_t p = 0; p < count; p++)
        rounding = fmax(rounding, patches[p].rounding);
    const cutdg_spelling edge = {(int16_t)fmin(ceil(log10(2 * rounding)), 300), 16, true};
    size_t kept = 0;
    for (const patch *one = patches; one < patches + count; one++)
        for (size_t i = 0; i < (size_t)one->cells; i++) {
            const size_t row = one->first + i;
            if ((covers += changes[row]))
                continue;
            for (size_t k = 0; k < width; k++) {
                values[kept * width + k] = k < EDGES ? one->low + (double)(i + k) * one->dx
                                                     : table->values[row * given + k - EDGES];
                spelt[kept * width + k] = k < EDGES ? edge : (*spellings)[row * given + k - EDGES];
            }
            table->lines[kept++] = table->lines[row];
        }
    for (size_t k = 0; table->names && k < given; k++)
        free(table->names[k]);
    free(table->names);
    table->names = cutdg_must(calloc(width + 1, sizeof *table->names));
    for (size_t k = 0; k < width; k++)
        table->names[k] = k < EDGES ? cutdg_format("%s", k ? "right" : "left")
                                    : cutdg_format("q%zu", k + 1 - EDGES);
    free(table->values);
    free(*spellings);
    table->values = values;
    table->rows = kept;
    table->columns = width;
    *spellings = spelt;
}

cutdg_status cutdg_table_from_clawpack(const char *path, char *text, cutdg_table *table,
                                       cutdg_spelling **spellings, cutdg_error *error) {
    patch patches[MOST_PATCHES];
    size_t count = 0, rows = 0;
    CUTDG_TRY(read_headers(path, text, patches, &count, &rows, error));
    CUTDG_TRY(cutdg_table_from_text(path, text, table, spellings, error));
    if (table->rows != rows)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s has too %s rows: %zu, where its patches have %zu cells", path,
                          table->rows < rows ? "few" : "many", table->rows, rows);
    add_edges(patches, count, table, spellings);
    return CUTDG_OK;
}
