#include "core/input/table.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void cutdg_table_free(cutdg_table *table) {
    for (size_t k = 0; table->names && k < table->columns; k++)
        free(table->names[k]);
    free(table->names);
    free(table->values);
    free(table->lines);
    free(table->digits);
    free(table->text);
    *table = (cutdg_table){0};
}

int cutdg_table_column(const cutdg_table *table, const char *name) {
    for (size_t k = 0; table->names && k < table->columns; k++)
        if (!strcmp(table->names[k], name))
            return (int)k;
    return -1;
}

double cutdg_digits_rounding(cutdg_digits digits, double value) {
    const double size = fabs(value), binary = size * (digits.single ? FLT_EPSILON : DBL_EPSILON);
    if (digits.significant >= DBL_DECIMAL_DIG)
        return binary / 2;
    const double last = size > 0 ? floor(log10(size)) + 1 - digits.significant : CUTDG_NO_PLACE;
    return fmax(binary, pow(10, fmax(last, digits.place))) / 2;
}
