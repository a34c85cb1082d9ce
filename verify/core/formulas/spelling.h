/* The characters and words of formulas, as people type and paste them. */
#ifndef CUTDG_FORMULAS_SPELLING_H
#define CUTDG_FORMULAS_SPELLING_H

#include <stdbool.h>
#include <stddef.h>

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_name_part(char c) {
    return (c >= 'a' && c <= 'z') || c == '_' || is_digit(c);
}

static inline bool is_continuation_byte(char c) {
    return ((unsigned char)c & 0xc0) == 0x80;
}

/* A malloc'd copy in lower case, with plain forms for pasted symbols, ** and dotted operators. */
char *cutdg_formula_respell(const char *text);

/* The length of the unsigned number that `text` starts with, or 0. Fortran's d counts as e. */
size_t cutdg_formula_number_length(const char *text);

/* Reads text that is just a finite decimal number, whatever the locale. */
bool cutdg_formula_plain_number(const char *text, double *value);

/* Whether a comma within `text` could be a decimal one: it has digits on both sides, and neither
 * number has a point, or the first an exponent. */
bool cutdg_may_be_decimal_comma(const char *text, const char *comma);

/* The length of a prefix such as "np." that `text` starts with, or 0. */
size_t cutdg_formula_module_length(const char *text);

#endif
