/* A table of numbers, with how finely they were written. */
#ifndef CUTDG_INPUT_TABLE_H
#define CUTDG_INPUT_TABLE_H

#include "cutdg/status.h"
#include <stdbool.h>
#include <stddef.h>

#define CUTDG_MAX_TABLE_BYTES 536870912
#define CUTDG_MAX_TABLE_VALUES 50000000
#define CUTDG_NO_PLACE (-400) /* a power of ten below every double */

/* How finely a column was written. */
typedef struct {
    int significant; /* the most digits of a value; 17 for a double in binary */
    int place;       /* the power of ten of the finest digit */
    bool single;     /* every value is a number of single precision */
} cutdg_digits;

typedef struct {
    size_t rows, columns; /* at least 1 */
    double *values;       /* values[row * columns + column]; NaN and infinity are read as such */
    size_t *lines;        /* of each row, from 1; in a .npy file its row */
    char **names;         /* of each column, in lower case and without units; NULL if it has none */
    cutdg_digits *digits; /* of each column */
    char *text;           /* the titles and comments, a line each */
} cutdg_table;

void cutdg_table_free(cutdg_table *table);

static inline double cutdg_table_at(const cutdg_table *table, size_t row, size_t column) {
    return table->values[row * table->columns + column];
}

/* The first column of that name, or -1. */
int cutdg_table_column(const cutdg_table *table, const char *name);

/* The most by which writing a value with these digits may have changed it. */
double cutdg_digits_rounding(cutdg_digits digits, double value);

#endif
