#include "core/input/table_read.h"
#include "core/input/encoding.h"
#include "core/input/table_parts.h"
#include "core/support/file.h"
#include "core/support/text.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEW = 8,          /* rows that may be columns; values that show a format */
    USUAL_DIGITS = 6, /* of %g, and of a C++ stream */
};

/* Values like 0, 1 and 0.5 show little of a format that drops zeros, and are no sign of a coarse
 * one. */
static cutdg_digits find_digits(const cutdg_table *table, const cutdg_spelling *spellings,
                                size_t first, size_t stride, size_t count) {
    cutdg_digits digits = {spellings ? 0 : DBL_DECIMAL_DIG,
                           spellings ? -CUTDG_NO_PLACE : CUTDG_NO_PLACE, true};
    size_t changes = 0;
    bool padded = false;
    for (size_t i = 0, at = first; i < count; i++, at += stride) {
        const double value = table->values[at];
        if (!isfinite(value))
            continue;
        digits.single &= fabs(value) <= FLT_MAX && (double)(float)value == value;
        if (!spellings)
            continue;
        changes += i && value != table->values[at - stride];
        padded |= spellings[at].padded;
        if (spellings[at].significant > digits.significant)
            digits.significant = spellings[at].significant;
        if (spellings[at].place < digits.place)
            digits.place = spellings[at].place;
    }
    if (spellings && !padded && changes < FEW)
        digits.place = CUTDG_NO_PLACE;
    if (digits.place == CUTDG_NO_PLACE && digits.significant < USUAL_DIGITS)
        digits.significant = USUAL_DIGITS;
    return digits;
}

static void transpose(cutdg_table *table) {
    const size_t rows = table->columns, columns = table->rows;
    double *values = cutdg_must(calloc(rows * columns, sizeof *values));
    size_t *lines = cutdg_must(calloc(rows, sizeof *lines));
    for (size_t row = 0; row < rows; row++) {
        lines[row] = table->lines[0];
        for (size_t column = 0; column < columns; column++)
            values[row * columns + column] = table->values[column * rows + row];
    }
    free(table->values);
    free(table->lines);
    table->values = values;
    table->lines = lines;
    table->rows = rows;
    table->columns = columns;
}

static void finish(cutdg_table *table, const cutdg_spelling *spellings) {
    const size_t rows = table->rows, columns = table->columns;
    const bool sideways = !table->names && rows < FEW && columns >= FEW;
    table->digits = cutdg_must(calloc(sideways ? rows : columns, sizeof *table->digits));
    for (size_t k = 0; k < (sideways ? rows : columns); k++)
        table->digits[k] = sideways ? find_digits(table, spellings, k * columns, 1, columns)
                                    : find_digits(table, spellings, k, columns, rows);
    if (sideways)
        transpose(table);
}

static bool starts_with(const char *bytes, size_t size, const char *magic) {
    return size >= strlen(magic) && !memcmp(bytes, magic, strlen(magic));
}

static cutdg_status parse(const char *path, const char *bytes, size_t size, cutdg_table *table,
                          cutdg_spelling **spellings, cutdg_error *error) {
    if (starts_with(bytes, size, "\x93NUMPY"))
        return cutdg_table_from_npy(path, bytes, size, table, error);
    if (starts_with(bytes, size, "PK\x03\x04") || starts_with(bytes, size, "\x1F\x8B"))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%s is an archive, as .xlsx, .npz and .gz are; save it as CSV or .npy",
                          path);
    CUTDG_AUTOFREE char *text = NULL;
    cutdg_error cause;
    if (cutdg_decode(bytes, size, &text, &cause) != CUTDG_OK)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s: %s, or as .npy", path, cause.message);
    return cutdg_is_clawpack(text) ? cutdg_table_from_clawpack(path, text, table, spellings, error)
                                   : cutdg_table_from_text(path, text, table, spellings, error);
}

cutdg_status cutdg_table_parse(const char *path, const char *bytes, size_t size, cutdg_table *table,
                               cutdg_error *error) {
    *table = (cutdg_table){0};
    CUTDG_AUTOFREE cutdg_spelling *spellings = NULL;
    const cutdg_status status = parse(path, bytes, size, table, &spellings, error);
    if (status == CUTDG_OK)
        finish(table, spellings);
    else
        cutdg_table_free(table);
    return status;
}

cutdg_status cutdg_table_read(const char *path, cutdg_table *table, cutdg_error *error) {
    *table = (cutdg_table){0};
    CUTDG_AUTOFREE char *bytes = NULL;
    size_t size;
    CUTDG_TRY(cutdg_file_read(path, CUTDG_MAX_TABLE_BYTES, &bytes, &size, error));
    return cutdg_table_parse(path, bytes, size, table, error);
}
