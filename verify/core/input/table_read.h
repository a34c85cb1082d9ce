/* Reads tables as spreadsheets, NumPy and Fortran write them. docs/tables.md has the rules. */
#ifndef CUTDG_INPUT_TABLE_READ_H
#define CUTDG_INPUT_TABLE_READ_H

#include "core/input/table.h"

/* Reads text, .npy or Clawpack's fort.q, told apart by content, in time and memory linear in its
 * size. A few long rows without names are read as columns. Messages start with the path, and on
 * failure the table is empty. */
cutdg_status cutdg_table_read(const char *path, cutdg_table *table, cutdg_error *error);
cutdg_status cutdg_table_parse(const char *path, const char *bytes, size_t size, cutdg_table *table,
                               cutdg_error *error);

#endif
