#include "commands/judge/answer.h"
#include "commands/judge/columns.h"
#include "core/input/table_read.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The rows that hold the solution, in rising order of x. */
typedef struct {
    const cutdg_table *table;
    cutdg_columns columns;
    int position; /* the column that orders them, or -1 */
    size_t *rows, count;
    cutdg_failure *fault;
} selection;

static double at(const selection *in, size_t index, int column) {
    return cutdg_table_at(in->table, in->rows[index], (size_t)column);
}

/* Of several times, the nearest to the end. */
static cutdg_stated_time select_time(selection *in, double end) {
    const cutdg_table *table = in->table;
    const int t = in->columns.t;
    double nearest = NAN;
    for (size_t i = 0; t >= 0 && i < table->rows; i++) {
        const double time = cutdg_table_at(table, i, (size_t)t);
        nearest = isnan(nearest) || fabs(time - end) < fabs(nearest - end) ? time : nearest;
    }
    in->rows = cutdg_must(calloc(table->rows + 1, sizeof *in->rows));
    for (size_t i = 0; i < table->rows; i++)
        if (t < 0 || !(fabs(cutdg_table_at(table, i, (size_t)t) - nearest) > 0))
            in->rows[in->count++] = i;
    return (cutdg_stated_time){nearest, t < 0 ? NAN : cutdg_digits_rounding(table->digits[t], end)};
}

static bool is_finite(const selection *in, int column) {
    for (size_t i = 0; column >= 0 && i < in->count; i++) {
        const double value = at(in, i, column);
        if (isfinite(value))
            continue;
        char where[48] = "";
        if (in->position >= 0 && isfinite(at(in, i, in->position)))
            snprintf(where, sizeof where, ", at x = %.6g", at(in, i, in->position));
        return CUTDG_FAILURE(
            in->fault, "not-finite",
            "the output is not finite: it has %s in column %d, first on line %zu%s",
            isnan(value) ? "NaN" : "an infinity", column + 1, in->table->lines[in->rows[i]], where);
    }
    return true;
}

static int by_position(const void *a, const void *b, void *user) {
    const selection *in = user;
    const size_t first = *(const size_t *)a, second = *(const size_t *)b;
    const double x = cutdg_table_at(in->table, first, (size_t)in->position),
                 y = cutdg_table_at(in->table, second, (size_t)in->position);
    return x != y ? (x > y) - (x < y) : (first > second) - (first < second);
}

/* Rows may come in any order, as from several processes, but not twice over. */
static bool sort_rows(selection *in) {
    bool rising = true, starts_again = false;
    for (size_t i = 1; in->position >= 0 && i < in->count; i++) {
        const double x = at(in, i, in->position), before = at(in, i - 1, in->position);
        rising &= x >= before;
        starts_again |= x < before && x == at(in, 0, in->position);
    }
    if (starts_again)
        return CUTDG_FAILURE(in->fault, "too-many-rows",
                             "the output has too many rows: x starts over, as with several times; "
                             "write only the last, or add a column t");
    if (!rising)
        qsort_r(in->rows, in->count, sizeof *in->rows, by_position, in);
    return true;
}

static bool drop_ghosts(selection *in, size_t ghosts) {
    if (in->count <= 2 * ghosts)
        return CUTDG_FAILURE(in->fault, "too-few-rows",
                             "the output has too few rows: of its %zu, --ghosts %zu leaves none",
                             in->count, ghosts);
    in->count -= 2 * ghosts;
    for (size_t i = 0; i < in->count; i++)
        in->rows[i] = in->rows[i + ghosts];
    return true;
}

static double *copy_column(const selection *in, int column) {
    double *values = column < 0 ? NULL : cutdg_must(calloc(in->count, sizeof *values));
    for (size_t i = 0; values && i < in->count; i++)
        values[i] = at(in, i, column);
    return values;
}

/* The most by which writing changed a column. `single` is cleared unless every value may be one of
 * single precision that was written with these digits. */
static double rounding_of(const selection *in, int column, bool *single) {
    const cutdg_digits digits = in->table->digits[column];
    double largest = 0;
    for (size_t i = 0; i < in->count; i++) {
        const double value = at(in, i, column);
        largest = fmax(largest, fabs(value));
        *single = *single && fabs(value) <= FLT_MAX &&
                  fabs((double)(float)value - value) <= cutdg_digits_rounding(digits, value);
    }
    return cutdg_digits_rounding(digits, largest);
}

/* Positions may also have been summed, cell by cell. */
static double position_rounding(const selection *in, const double domain[2]) {
    if (in->position < 0)
        return 0;
    bool single = true;
    const double size = fmax(fabs(domain[0]), fabs(domain[1])), count = (double)in->count;
    const double printed = fmax(rounding_of(in, in->position, &single),
                                cutdg_digits_rounding(in->table->digits[in->position], size));
    const double summed = count * size * (single ? FLT_EPSILON : DBL_EPSILON);
    return 1.01 * printed + 4 * DBL_EPSILON * size +
           fmin(summed, (domain[1] - domain[0]) / count / 8);
}

static bool copy_state(const selection *in, int components, cutdg_answer *answer) {
    const int each = in->columns.degree < 0 ? 1 : in->columns.degree + 1;
    const size_t width = (size_t)components * (size_t)each;
    answer->numbers = cutdg_must(calloc(in->count * width, sizeof(double)));
    answer->single = true;
    for (size_t n = 0; n < width; n++) {
        const int column = in->columns.state[n / (size_t)each][n % (size_t)each];
        if (!is_finite(in, column))
            return false;
        answer->rounding[n / (size_t)each] += rounding_of(in, column, &answer->single);
        for (size_t i = 0; i < in->count; i++)
            answer->numbers[i * width + n] = at(in, i, column);
    }
    return true;
}

static cutdg_values kind_of(const selection *in, const cutdg_grid_request *request,
                            const cutdg_grid *grid, bool has_edges) {
    if (in->columns.degree >= 0)
        return CUTDG_MODES;
    if (request->means || request->points)
        return request->means ? CUTDG_MEANS : CUTDG_POINTS;
    const bool one_a_cell = !request->asked || grid->rows == cutdg_mesh_elements(request->asked);
    return has_edges || (grid->centred && one_a_cell) ? CUTDG_MEANS : CUTDG_POINTS;
}

static bool build(selection *in, const cutdg_reading *reading, const cutdg_data *data,
                  const cutdg_mesh *asked, cutdg_answer *answer) {
    const cutdg_columns *columns = &in->columns;
    const int components = cutdg_law_components(data->law);
    if (!is_finite(in, columns->t) || !is_finite(in, columns->x) || !is_finite(in, columns->left) ||
        !is_finite(in, columns->right) || !sort_rows(in) || !drop_ghosts(in, reading->ghosts))
        return false;
    const bool said = reading->means || reading->points;
    const cutdg_grid_request request = {{data->domain[0], data->domain[1]},
                                        !data->open,
                                        asked,
                                        said ? reading->means : columns->means,
                                        said ? reading->points : columns->points,
                                        position_rounding(in, data->domain)};
    cutdg_grid *grid = &answer->grid;
    *grid = (cutdg_grid){.rows = in->count,
                         .left = copy_column(in, columns->left),
                         .right = copy_column(in, columns->right),
                         .x = copy_column(in, columns->x)};
    const bool has_edges = grid->left || grid->right;
    if (!cutdg_grid_complete(grid, &request, in->fault) || !copy_state(in, components, answer))
        return false;
    answer->guessed = columns->guessed && components > 1;
    const cutdg_values values = kind_of(in, &request, grid, has_edges);
    answer->solution = (cutdg_solution){.values = values,
                                        .degree = values == CUTDG_MODES ? columns->degree : 0,
                                        .components = components,
                                        .primitive = columns->primitive,
                                        .elements = grid->rows,
                                        .periodic = !data->open,
                                        .time = data->end,
                                        .left = grid->left,
                                        .right = grid->right,
                                        .numbers = answer->numbers,
                                        .x = grid->x};
    return true;
}

bool cutdg_answer_from(cutdg_table *table, cutdg_stated_time stated, const cutdg_reading *reading,
                       const cutdg_data *data, const cutdg_mesh *asked, cutdg_answer *answer,
                       cutdg_failure *fault) {
    *answer = (cutdg_answer){0};
    selection in = {.table = table, .fault = fault};
    if (!cutdg_columns_find(table, reading->columns, data->law, &in.columns, fault))
        return false;
    in.position = in.columns.left >= 0    ? in.columns.left
                  : in.columns.right >= 0 ? in.columns.right
                                          : in.columns.x;
    const cutdg_stated_time in_rows = select_time(&in, data->end);
    if (isnan(stated.time))
        stated = isnan(in_rows.time) ? cutdg_time_in_text(table->text) : in_rows;
    /* A solver that meets a NaN often stops there, and then the NaN is the cause. */
    const bool sound =
        build(&in, reading, data, asked, answer) && cutdg_time_is_end(stated, data->end, fault);
    free(in.rows);
    return sound;
}

bool cutdg_answer_read(const char *path, const cutdg_reading *reading, const cutdg_data *data,
                       const cutdg_mesh *asked, cutdg_answer *answer, cutdg_failure *fault) {
    *answer = (cutdg_answer){0};
    static const char label[] = "the output";
    CUTDG_AUTOFREE char *bytes = NULL;
    size_t size;
    CUTDG_AUTO(cutdg_table) table = {0};
    cutdg_error cause;
    if (cutdg_file_read(path, CUTDG_MAX_TABLE_BYTES, &bytes, &size, &cause) != CUTDG_OK)
        return CUTDG_FAILURE(fault, "unreadable", "%s", cause.message);
    const cutdg_status status = cutdg_table_parse(label, bytes, size, &table, &cause);
    if (!size)
        return CUTDG_FAILURE(fault, "no-output", "there is no output: the file is empty");
    if (status != CUTDG_OK) {
        const char *rest = cause.message + strlen(label);
        const bool has_line = !strncmp(cause.message, label, strlen(label)) && *rest == ':' &&
                              isdigit((unsigned char)rest[1]);
        return CUTDG_FAILURE(fault, "unreadable", "%s%s", has_line ? "line " : "",
                             has_line ? rest + 1 : cause.message);
    }
    return cutdg_answer_from(&table, cutdg_time_beside(path), reading, data, asked, answer, fault);
}

void cutdg_answer_free(cutdg_answer *answer) {
    cutdg_grid_free(&answer->grid);
    free(answer->numbers);
    *answer = (cutdg_answer){0};
}
