/* Checks and results in words, for the terminal and for JUnit. Strings are malloc'd. */
#ifndef CUTDG_GATES_DESCRIBE_H
#define CUTDG_GATES_DESCRIBE_H

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

/* A value, with numbers to `digits` significant digits, and null as NaN. */
char *cutdg_show(const json_t *value, int digits);

/* The fewest digits, from 6 on, that tell two values apart. */
int cutdg_digits_apart(const json_t *a, const json_t *b);

/* "order [smooth.p1] order.l2", which tells a check from the others of its case. */
char *cutdg_check_title(const json_t *check);

/* "measured 1.2, expected 2 within 0.1" */
char *cutdg_check_brief(const json_t *check);

/* Lines with all that is known of a check of the case `record`, and how to rerun it. */
char *cutdg_check_details(const json_t *record, const json_t *check);

/* A line for a case, and with `verbose` one for each of its checks. */
void cutdg_print_case(FILE *stream, const json_t *record, int name_width, bool verbose);

/* The details of the failures, then the verdict. Only `verbose` shows all of a case's many. */
void cutdg_print_summary(FILE *stream, const json_t *results, bool verbose);

#endif
