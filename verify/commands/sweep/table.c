#include "commands/sweep/table.h"
#include "commands/sweep/grid.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

static const char *const OUTCOME_NAMES[CUTDG_POINT_OUTCOMES] = {"pending", "crashed", "invalid",
                                                                "diverged", "ok"};

const char *cutdg_outcome_name(cutdg_outcome outcome) {
    return OUTCOME_NAMES[outcome];
}

static cutdg_outcome outcome_of(const json_t *row) {
    const char *name = json_string_value(json_object_get(row, "status"));
    for (cutdg_outcome outcome = 0; name && outcome < CUTDG_POINT_OUTCOMES; outcome++)
        if (strcmp(name, OUTCOME_NAMES[outcome]) == 0)
            return outcome;
    return CUTDG_POINT_PENDING;
}

cutdg_sweep_table cutdg_sweep_table_new(const json_t *axes) {
    const size_t points = cutdg_grid_size(axes);
    return (cutdg_sweep_table){.axes = axes,
                               .points = points,
                               .rows = cutdg_must(calloc(points, sizeof(char *))),
                               .outcomes = cutdg_must(calloc(points, sizeof(cutdg_outcome))),
                               .digests = cutdg_must(calloc(points, sizeof(uint64_t))),
                               .first_rows = json_object(),
                               .tally[CUTDG_POINT_PENDING] = points};
}

void cutdg_sweep_table_free(cutdg_sweep_table *table) {
    for (size_t point = 0; point < table->points; point++)
        free(table->rows[point]);
    free(table->rows);
    free(table->outcomes);
    free(table->digests);
    json_decref(table->first_rows);
    *table = (cutdg_sweep_table){0};
}

/* Files the scalars of an object under their dotted paths. Series do not fit in a row. */
static void flatten(json_t *object, const char *prefix, json_t *values) {
    CUTDG_EACH_MEMBER (key, value, object) {
        CUTDG_AUTOFREE char *path = cutdg_format("%s%s%s", prefix, *prefix ? "." : "", key);
        if (json_is_object(value))
            flatten(value, path, values);
        else if (!json_is_array(value))
            json_object_set(values, path, value);
    }
}

json_t *cutdg_row_of_result(size_t point, json_t *result) {
    json_t *values = json_object();
    flatten(result, "", values);
    flatten(cutdg_json_path(result, "levels.-1"), "finest", values);
    static const char *const moved[] = {"status", "message", "finest.status", "finest.message"};
    for (size_t i = 0; i < sizeof moved / sizeof *moved; i++)
        json_object_del(values, moved[i]);
    /* An absurd order comes of a run that is unstable, or resolves nothing. */
    const bool diverged =
        json_object_get(result, "status") && !cutdg_text_is(result, "status", "ok");
    return json_pack("{sI ss so sO*}", "point", (json_int_t)point, "status",
                     OUTCOME_NAMES[diverged ? CUTDG_POINT_DIVERGED : CUTDG_POINT_OK], "values",
                     values, "message", json_object_get(result, "message"));
}

json_t *cutdg_row_of_fault(size_t point, cutdg_outcome outcome, const char *message) {
    return json_pack("{sI ss so}", "point", (json_int_t)point, "status", OUTCOME_NAMES[outcome],
                     "message", cutdg_json_text(message));
}

bool cutdg_sweep_table_settled(const cutdg_sweep_table *table, size_t point) {
    return table->outcomes[point] > CUTDG_POINT_CRASHED;
}

static uint64_t digest_with(uint64_t digest, const json_t *value) {
    if (json_is_string(value))
        return cutdg_hash(digest, json_string_value(value), json_string_length(value));
    const double number = json_number_value(value) + json_is_true(value);
    return cutdg_hash(digest, &number, sizeof number);
}

static void survey_values(cutdg_sweep_table *table, size_t point, json_t *values) {
    uint64_t digest = CUTDG_HASH_START;
    CUTDG_EACH_MEMBER (column, value, values) {
        const json_t *first = json_object_get(table->first_rows, column);
        if (!first || (size_t)json_integer_value(first) > point)
            json_object_set_new(table->first_rows, column, json_integer((json_int_t)point));
        if (!cutdg_ends_with(column, "seconds"))
            digest = digest_with(digest, value);
    }
    table->digests[point] = digest;
}

bool cutdg_sweep_table_put(cutdg_sweep_table *table, const char *text) {
    json_auto_t *row = json_loads(text, 0, NULL);
    const json_t *number = json_object_get(row, "point");
    const size_t point =
        json_is_integer(number) ? (size_t)json_integer_value(number) : table->points;
    const cutdg_outcome outcome = outcome_of(row);
    const bool valid = point < table->points && outcome != CUTDG_POINT_PENDING;
    if (valid && !cutdg_sweep_table_settled(table, point)) {
        free(table->rows[point]);
        table->rows[point] = cutdg_must(strdup(text));
        table->tally[table->outcomes[point]]--;
        table->tally[outcome]++;
        table->outcomes[point] = outcome;
        survey_values(table, point, json_object_get(row, "values"));
    }
    return valid;
}

static bool is_unused(const cutdg_sweep_table *table, size_t axis) {
    bool compared = false;
    for (size_t point = 0; point < table->points; point++) {
        const size_t first = cutdg_grid_rewind(table->axes, axis, point);
        if (table->outcomes[point] != table->outcomes[first] ||
            table->digests[point] != table->digests[first])
            return false;
        compared |= first != point && table->outcomes[point] == CUTDG_POINT_OK;
    }
    return compared;
}

json_t *cutdg_sweep_table_unused_axes(const cutdg_sweep_table *table) {
    json_t *names = json_array();
    for (size_t axis = 0; !table->tally[CUTDG_POINT_PENDING] && axis < json_array_size(table->axes);
         axis++)
        if (is_unused(table, axis))
            json_array_append_new(names, json_string(cutdg_grid_name(table->axes, axis)));
    return names;
}

static json_t *row_at(const cutdg_sweep_table *table, size_t point) {
    return table->rows[point] ? cutdg_must(json_loads(table->rows[point], 0, NULL)) : NULL;
}

char *cutdg_sweep_table_message(const cutdg_sweep_table *table, cutdg_outcome outcome) {
    for (size_t point = 0; point < table->points; point++)
        if (table->outcomes[point] == outcome) {
            json_auto_t *row = row_at(table, point);
            return cutdg_format("%s", cutdg_get_text(row, "message"));
        }
    return NULL;
}

cutdg_status cutdg_sweep_table_allow(const cutdg_sweep_table *table, cutdg_error *error) {
    if (table->tally[CUTDG_POINT_INVALID] < table->points)
        return CUTDG_OK;
    CUTDG_AUTOFREE char *message = cutdg_sweep_table_message(table, CUTDG_POINT_INVALID);
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "no point of the sweep is valid: %s", message);
}

json_t *cutdg_sweep_table_first(const cutdg_sweep_table *table, const char *column) {
    const json_t *point = json_object_get(table->first_rows, column);
    json_auto_t *row = point ? row_at(table, (size_t)json_integer_value(point)) : NULL;
    return json_incref(json_object_get(json_object_get(row, "values"), column));
}

/* In the order of the points, and not of their finishing. */
json_t *cutdg_sweep_table_columns(const cutdg_sweep_table *table) {
    CUTDG_AUTOFREE bool *adds = cutdg_must(calloc(table->points, sizeof *adds));
    json_t *columns = json_object();
    CUTDG_EACH_MEMBER (column, first, table->first_rows)
        adds[json_integer_value(first)] = true;
    for (size_t point = 0; point < table->points; point++) {
        json_auto_t *row = adds[point] ? row_at(table, point) : NULL;
        json_object_update_missing(columns, json_object_get(row, "values"));
    }
    return columns;
}

static void write_field(FILE *stream, const json_t *value) {
    fputc(',', stream);
    if (json_is_real(value))
        fputs(cutdg_shortest(json_real_value(value), (char[32]){0}), stream);
    else if (json_is_integer(value))
        fprintf(stream, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_boolean(value))
        fputs(json_is_true(value) ? "true" : "false", stream);
    else if (json_is_string(value))
        cutdg_csv_text(stream, json_string_value(value));
}

static void write_heading(FILE *stream, const json_t *axes, json_t *columns) {
    for (size_t axis = 0; axis < json_array_size(axes); axis++) {
        cutdg_csv_text(stream, cutdg_grid_name(axes, axis));
        fputc(',', stream);
    }
    fputs("status", stream);
    CUTDG_EACH_MEMBER (column, example, columns) {
        /* `steps` can be both a setting and a result, and they need not agree. */
        fputs(cutdg_grid_find(axes, column) ? ",result." : ",", stream);
        cutdg_csv_text(stream, column);
    }
    fputs(",message\n", stream);
}

static void write_row(FILE *stream, const cutdg_sweep_table *table, size_t point, json_t *columns) {
    for (size_t axis = 0; axis < json_array_size(table->axes); axis++) {
        cutdg_csv_text(stream, cutdg_grid_value(table->axes, axis, point));
        fputc(',', stream);
    }
    fputs(OUTCOME_NAMES[table->outcomes[point]], stream);
    json_auto_t *row = row_at(table, point);
    const json_t *values = json_object_get(row, "values");
    CUTDG_EACH_MEMBER (column, example, columns)
        write_field(stream, json_object_get(values, column));
    write_field(stream, json_object_get(row, "message"));
    fputc('\n', stream);
}

cutdg_status cutdg_sweep_table_write(const cutdg_sweep_table *table, json_t *columns,
                                     const char *path, cutdg_error *error) {
    cutdg_output output;
    CUTDG_TRY(cutdg_output_open(&output, path, error));
    write_heading(output.stream, table->axes, columns);
    for (size_t point = 0; point < table->points; point++)
        if (table->rows[point])
            write_row(output.stream, table, point, columns);
    return cutdg_output_commit(&output, error);
}
