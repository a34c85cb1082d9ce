/* The properties of fuzz_formula.c, on its corpus and on seeded mutations of that. */
#include "replay.h"

static const char *const pieces[] = {"u",    "+x",   "*t",   "-",      "/",    "^",   "%", "%2",
                                     "(",    ")",    ",",    ", ",     "<",    "?",   ":", "&",
                                     "|",    "0",    "1",    ".",      "e308", "d-9", " ", "np.",
                                     "max(", "\xFF", "\xC3", "\u2212", "%s%n"};

START_TEST(the_corpus_and_its_mutants_are_read_or_refused) {
    replay("verify/tests/corpus/formula/*", 4000, pieces, sizeof pieces / sizeof *pieces);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_corpus_and_its_mutants_are_read_or_refused);
}
