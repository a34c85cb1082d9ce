/* From the bytes that editors save to UTF-8. */
#ifndef CUTDG_INPUT_ENCODING_H
#define CUTDG_INPUT_ENCODING_H

#include "cutdg/status.h"
#include <stddef.h>

/* A malloc'd copy that is valid UTF-8: any other byte is read as Windows-1252, which has the
 * letters of Latin-1. */
char *cutdg_to_utf8(const char *text);

/* A file in UTF-8, UTF-16, UTF-32 or Latin-1 as malloc'd UTF-8, with \n for every line end, plain
 * spaces for typographic ones, and no invisible marks. A binary file is bad input. */
cutdg_status cutdg_decode(const char *bytes, size_t size, char **text, cutdg_error *error);

/* The first line that is neither UTF-8 nor like Latin-1, whose accents seldom come three in a row;
 * or 0. The bytes must be followed by a NUL. */
int cutdg_foreign_line(const char *bytes, size_t size);

#endif
