/* The properties of fuzz_table.c, on its corpus and on seeded mutations of that. */
#include "replay.h"

static const char *const pieces[] = {"\n", "\r", " ",   "\t",   ",",    ";",    "#",    "\"",
                                     "[",  "]",  "-",   ".",    "0",    "9",    "e300", "D-3",
                                     "3*", "(",  "nan", "left", "t = ", "u_0 ", "\xFF", "\x01"};

START_TEST(the_corpus_and_its_mutants_are_judged_or_refused) {
    replay("verify/tests/corpus/table/*", 6000, pieces, sizeof pieces / sizeof *pieces);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_corpus_and_its_mutants_are_judged_or_refused);
}
