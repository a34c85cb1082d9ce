/* What the readers of tables share. */
#ifndef CUTDG_INPUT_TABLE_PARTS_H
#define CUTDG_INPUT_TABLE_PARTS_H

#include "core/input/table.h"
#include <stdint.h>

/* How one number was written. */
typedef struct {
    int16_t place;
    uint8_t significant; /* 0 for zero, NaN and infinity */
    bool padded;         /* its fraction ends with a 0 that a shortest form would drop */
} cutdg_spelling;

typedef struct {
    double value;
    cutdg_spelling spelling;
    char mark;    /* '.', ',' or 0 */
    bool grouped; /* as 1,234: the mark could also set off thousands */
} cutdg_numeral;

/* Reads a number from the start of [text, end), with either decimal mark. Returns where it ends, or
 * NULL if there is none. */
const char *cutdg_numeral_read(const char *text, const char *end, cutdg_numeral *numeral);

/* These fill in all but the digits, and leave what they have filled in on failure. `spellings` gets
 * a malloc'd item for each value. */
cutdg_status cutdg_table_from_text(const char *path, char *text, cutdg_table *table,
                                   cutdg_spelling **spellings, cutdg_error *error);
cutdg_status cutdg_table_from_clawpack(const char *path, char *text, cutdg_table *table,
                                       cutdg_spelling **spellings, cutdg_error *error);
cutdg_status cutdg_table_from_npy(const char *path, const char *bytes, size_t size,
                                  cutdg_table *table, cutdg_error *error);

bool cutdg_is_clawpack(const char *text);

/* The fields of a line. The separator ' ' stands for any white space. */
typedef struct {
    const char *next, *end;
    char separator;
    bool blanks_too;          /* white space separates as well, as in Fortran's lists */
    const char *start, *stop; /* of the present field, without quotes or padding */
} cutdg_fields;

bool cutdg_is_numeral(const char *text, const char *end);
bool cutdg_fields_next(cutdg_fields *fields);

/* The names of a table's columns, from the lines of `text` above it; NULL if none fits. Bit k of
 * `blanks` is set if field k is empty or text in every row. */
char **cutdg_table_find_names(const char *text, char separator, size_t columns, uint64_t blanks);

/* Whether such names exist, and have a position among them, as no mere title has. */
bool cutdg_table_heads(const char *text, char separator, size_t columns, uint64_t blanks);

#endif
