/* Each test_*.c defines add_tests; main.c runs them. */
#ifndef CUTDG_TESTS_SUITE_H
#define CUTDG_TESTS_SUITE_H

#include <check.h>

void add_tests(TCase *tests);

#endif
