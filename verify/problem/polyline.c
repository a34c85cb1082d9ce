#include "problem/polyline.h"
#include "core/input/table_read.h"
#include "core/support/text.h"
#include <stdlib.h>

#define BAD(error, ...) CUTDG_FAIL((error), CUTDG_BAD_INPUT, __VA_ARGS__)

typedef struct {
    size_t count;
    const double *x;
    double *y;
} strand;

/* The arrays have a row before the file's first and one after its last. */
struct cutdg_polyline {
    size_t count;
    double *x, domain[2];
    strand strands[CUTDG_MAX_VARIABLES];
};

typedef struct {
    const char *path;
    const cutdg_law *law;
    cutdg_table table;
    size_t columns[1 + CUTDG_MAX_VARIABLES]; /* of x, then of the variables */
    int wanted;
} reader;

static const char *name_of(const reader *r, int k) {
    return !k ? "x" : r->law->system ? r->law->system->variables[k - 1] : "u";
}

/* Columns that are not named are taken in order, if they are just as many as are missing. */
static cutdg_status find_columns(reader *r, cutdg_error *error) {
    const char *missing = NULL;
    bool taken[1 + CUTDG_MAX_VARIABLES] = {0}, named[1 + CUTDG_MAX_VARIABLES] = {0};
    for (int k = r->wanted - 1; k >= 0; k--) {
        const int column = cutdg_table_column(&r->table, name_of(r, k));
        named[k] = column >= 0;
        r->columns[k] = (size_t)column;
        if (column < 0)
            missing = name_of(r, k);
        else if (column < r->wanted)
            taken[column] = true;
    }
    const bool by_order = !r->law->system || !r->table.names;
    if (missing && (r->table.columns != (size_t)r->wanted || !by_order)) {
        cutdg_error names = {"x"};
        for (int k = 1; k < r->wanted; k++)
            cutdg_error_set(&names, "%s, %s", names.message, name_of(r, k));
        return BAD(error,
                   "%s has %zu column%s, and none is named %s; give %s under these "
                   "names, or in this order with no header and no other column",
                   r->path, r->table.columns, r->table.columns == 1 ? "" : "s", missing,
                   names.message);
    }
    for (int k = 0, next = 0; k < r->wanted; k++) {
        while (!named[k] && next < r->wanted - 1 && taken[next])
            next++;
        if (!named[k])
            r->columns[k] = (size_t)next++;
    }
    return CUTDG_OK;
}

static cutdg_status check_row(const reader *r, size_t row, double direction, cutdg_error *error) {
    const cutdg_table *table = &r->table;
    const double x = cutdg_table_at(table, row, r->columns[0]);
    for (int k = 0; k < r->wanted; k++) {
        const double value = cutdg_table_at(table, row, r->columns[k]);
        if (!isfinite(value))
            return BAD(error, "%s:%zu: %s is not finite", r->path, table->lines[row],
                       name_of(r, k));
        if (k && r->law->system && r->law->system->positive[k - 1] && value < 0)
            return BAD(error, "%s:%zu: the %s is negative, %.6g, at x = %.6g", r->path,
                       table->lines[row], name_of(r, k), value, x);
    }
    const double before = row ? cutdg_table_at(table, row - 1, r->columns[0]) : x;
    if ((x - before) * direction < 0)
        return BAD(error, "%s:%zu: x turns back, from %g to %g; sort the rows by x", r->path,
                   table->lines[row], before, x);
    if (row > 1 && x == cutdg_table_at(table, row - 2, r->columns[0]))
        return BAD(error, "%s:%zu: x is %g for the third time; a jump has two rows", r->path,
                   table->lines[row], x);
    return CUTDG_OK;
}

static double *rising_column(const reader *r, int k, bool falls) {
    const size_t rows = r->table.rows;
    double *values = cutdg_must(calloc(rows + 2, sizeof *values));
    for (size_t row = 0; row < rows; row++)
        values[falls ? rows - row : row + 1] = cutdg_table_at(&r->table, row, r->columns[k]);
    return values;
}

static cutdg_status copy_rows(const reader *r, cutdg_polyline *line, cutdg_error *error) {
    const size_t rows = r->table.rows;
    const bool falls = cutdg_table_at(&r->table, rows - 1, r->columns[0]) <
                       cutdg_table_at(&r->table, 0, r->columns[0]);
    for (size_t row = 0; row < rows; row++)
        CUTDG_TRY(check_row(r, row, falls ? -1 : 1, error));
    if (rows < 2)
        return BAD(error, "%s has one row, and a line needs two", r->path);
    line->count = rows + 2;
    line->x = rising_column(r, 0, falls);
    for (int k = 1; k < r->wanted; k++)
        line->strands[k - 1] = (strand){line->count, line->x, rising_column(r, k, falls)};
    return CUTDG_OK;
}

static cutdg_status reach_ends(const reader *r, cutdg_polyline *line, bool periodic,
                               cutdg_error *error) {
    double *x = line->x;
    const size_t last = line->count - 2;
    const double left = line->domain[0], right = line->domain[1], length = right - left;
    const double blur =
        4 * cutdg_digits_rounding(r->table.digits[r->columns[0]], fmax(-x[1], x[last]));
    const double slack = fmin(blur, 1e-3 * length) + 1e-12 * length, most = length / 8;
    if (x[1] - left > fmin(x[2] - x[1], most) + slack ||
        right - x[last] > fmin(x[last] - x[last - 1], most) + slack)
        return BAD(error, "%s goes from x = %g to %g, short of the domain %g,%g; set domain",
                   r->path, x[1], x[last], left, right);
    const bool wraps = periodic && x[last] - x[1] < length - slack;
    x[0] = wraps ? x[last] - length : x[1] - length;
    x[last + 1] = wraps ? x[1] + length : x[last] + length;
    for (int v = 0; v < r->wanted - 1; v++) {
        double *y = line->strands[v].y;
        y[0] = y[wraps ? last : 1];
        y[last + 1] = y[wraps ? 1 : last];
    }
    return CUTDG_OK;
}

cutdg_status cutdg_polyline_read(const char *path, const cutdg_law *law, const double domain[2],
                                 bool periodic, cutdg_polyline **line, cutdg_error *error) {
    *line = cutdg_must(malloc(sizeof **line));
    **line = (cutdg_polyline){.domain = {domain[0], domain[1]}};
    reader r = {.path = path, .law = law, .wanted = law->system ? 1 + law->system->count : 2};
    CUTDG_TRY(cutdg_table_read(path, &r.table, error));
    cutdg_status status = find_columns(&r, error);
    if (status == CUTDG_OK)
        status = copy_rows(&r, *line, error);
    if (status == CUTDG_OK)
        status = reach_ends(&r, *line, periodic, error);
    cutdg_table_free(&r.table);
    return status;
}

void cutdg_polyline_free(cutdg_polyline *line) {
    if (!line)
        return;
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++)
        free(line->strands[v].y);
    free(line->x);
    free(line);
}

/* At a jump, the value on its right; or with `from_left` the other. */
static double value_of(const strand *s, double x, bool from_left) {
    size_t low = 0, high = s->count - 1;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *((from_left ? s->x[middle] < x : s->x[middle] <= x) ? &low : &high) = middle;
    }
    const double share = fmin(fmax((x - s->x[low]) / (s->x[high] - s->x[low]), 0), 1);
    return share == 1 ? s->y[high] : s->y[low] + share * (s->y[high] - s->y[low]);
}

static double value(double x, double t, void *user) {
    (void)t;
    return value_of(user, x, false);
}

cutdg_function cutdg_polyline_function(cutdg_polyline *line, int variable) {
    return (cutdg_function){value, &line->strands[variable]};
}

static bool is_inside(const cutdg_polyline *line, size_t row) {
    return line->x[row] > line->domain[0] && line->x[row] < line->domain[1];
}

cutdg_range cutdg_polyline_range(const cutdg_polyline *line, int variable) {
    const strand *s = &line->strands[variable];
    cutdg_range range = CUTDG_EMPTY_RANGE;
    for (int end = 0; end < 2; end++)
        cutdg_range_include(&range, value_of(s, line->domain[end], end));
    for (size_t row = 0; row < line->count; row++)
        if (is_inside(line, row))
            cutdg_range_include(&range, s->y[row]);
    return range;
}

cutdg_range cutdg_polyline_span(const cutdg_polyline *line) {
    return (cutdg_range){line->x[1], line->x[line->count - 2]};
}

void cutdg_polyline_corners(const cutdg_polyline *line, cutdg_features *corners) {
    for (size_t row = 0; row < line->count; row++)
        if (is_inside(line, row))
            cutdg_features_add(corners, line->x[row]);
    cutdg_features_sort(corners);
}
