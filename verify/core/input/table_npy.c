/* NumPy's .npy, versions 1 to 3: a header that is a Python dictionary, then the array's bytes. */
#include "core/input/table_parts.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>

typedef struct {
    char kind; /* 'f', 'i' or 'u' */
    bool big_endian, by_columns;
    size_t width, rows, columns;
} layout;

static const char *value_of(const char *header, const char *key) {
    const char *found = strstr(header, key);
    return found ? found + strlen(key) + strspn(found + strlen(key), "'\": ") : "";
}

static const char *read_type(const char *header, layout *array) {
    const char *type = value_of(header, "descr");
    if (*type == '[')
        return "holds records; save a plain array, as numpy.column_stack makes";
    if (!*type || !strchr("<>|", *type) || !type[1])
        return "has a damaged header; save it again";
    array->big_endian = *type == '>';
    array->kind = type[1];
    array->width = strtoul(type + 2, NULL, 10);
    const bool whole = array->kind == 'i' || array->kind == 'u';
    if (((whole || array->kind == 'f') && (array->width == 4 || array->width == 8)) ||
        (whole && (array->width == 1 || array->width == 2)))
        return NULL;
    return "holds neither float64, float32 nor integers; save array.astype(float)";
}

/* Axes of length 1 do not count, but for the columns of a matrix. */
static const char *read_shape(const char *header, layout *array) {
    const char *c = value_of(header, "shape");
    if (*c++ != '(')
        return "has a damaged header; save it again";
    size_t lengths[2] = {1, 1}, axes = 0, long_axes = 0;
    for (char *after; *c >= '0' && *c <= '9'; c = after + strspn(after, "L, "), axes++) {
        const size_t length = strtoul(c, &after, 10);
        if (!length)
            return "is an empty array";
        if (length > 1 && long_axes == 2)
            return "has more than two axes; save one time, with a row for each cell";
        if (length > 1)
            lengths[long_axes++] = length;
    }
    const bool one_row =
        axes == 2 && long_axes == 1 && !strncmp(value_of(header, "shape"), "(1,", 3);
    array->rows = lengths[one_row];
    array->columns = lengths[!one_row];
    array->by_columns = *value_of(header, "fortran_order") == 'T';
    return *c == ')' ? NULL : "has a damaged header; save it again";
}

static uint64_t read_bits(const unsigned char *bytes, size_t width, bool big_endian) {
    uint64_t bits = 0;
    for (size_t i = 0; i < width; i++)
        bits = bits << 8 | bytes[big_endian ? i : width - 1 - i];
    return bits;
}

static double read_value(const unsigned char *bytes, const layout *array) {
    const uint64_t bits = read_bits(bytes, array->width, array->big_endian);
    if (array->kind != 'f') {
        const uint64_t sign = UINT64_C(128) << 8 * ((array->width - 1) & 7);
        return array->kind == 'i' && (bits & sign) ? -(double)(~bits & (sign - 1)) - 1
                                                   : (double)bits;
    }
    const uint32_t half = (uint32_t)bits;
    double wide;
    float narrow;
    memcpy(&wide, &bits, sizeof wide);
    memcpy(&narrow, &half, sizeof narrow);
    return array->width == 8 ? wide : narrow;
}

static const char *read_header(const char *bytes, size_t size, layout *array, size_t *start) {
    static const char cut_short[] = "is cut short; was it closed before the program ended?";
    if (size < 12)
        return cut_short;
    if (bytes[6] < 1 || bytes[6] > 3)
        return "is of a version of .npy that is not known; save it as text";
    const size_t width = bytes[6] == 1 ? 2 : 4;
    const size_t length = read_bits((const unsigned char *)bytes + 8, width, false);
    *start = 8 + width + length;
    if (*start > size)
        return cut_short;
    CUTDG_AUTOFREE char *header = cutdg_must(strndup(bytes + 8 + width, length));
    const char *fault = read_type(header, array);
    fault = fault ? fault : read_shape(header, array);
    if (fault)
        return fault;
    if ((size - *start) / array->width / array->rows < array->columns)
        return cut_short;
    if (size - *start > array->rows * array->columns * array->width)
        return "goes on after its array; save one array, as numpy.column_stack makes";
    return NULL;
}

cutdg_status cutdg_table_from_npy(const char *path, const char *bytes, size_t size,
                                  cutdg_table *table, cutdg_error *error) {
    layout array = {0};
    size_t start = 0;
    const char *fault = read_header(bytes, size, &array, &start);
    if (fault)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s %s", path, fault);
    if (array.rows * array.columns > CUTDG_MAX_TABLE_VALUES)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is over the limit of %d numbers; write fewer",
                          path, CUTDG_MAX_TABLE_VALUES);
    *table = (cutdg_table){.rows = array.rows,
                           .columns = array.columns,
                           .values = cutdg_must(calloc(array.rows * array.columns, sizeof(double))),
                           .lines = cutdg_must(calloc(array.rows, sizeof(size_t))),
                           .text = cutdg_format("%s", "")};
    for (size_t row = 0; row < array.rows; row++) {
        table->lines[row] = row + 1;
        for (size_t column = 0; column < array.columns; column++) {
            const size_t index =
                array.by_columns ? column * array.rows + row : row * array.columns + column;
            table->values[row * array.columns + column] =
                read_value((const unsigned char *)bytes + start + index * array.width, &array);
        }
    }
    return CUTDG_OK;
}
