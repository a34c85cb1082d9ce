/* The properties of fuzz_case.c, on its corpus and on seeded mutations of that. */
#include "replay.h"

static const char *const pieces[] = {
    "\n",  "\r",   "\n ",  "\\\n",   "[",    "]",     "=",    ":",    ";",    " #",          "\"",
    "'",   ",",    " | ",  "(",      ")",    "+",     "-",    ".c",   ".SO",  "e999",        "nan",
    "0x1", "none", "\xFF", "\u2212", "\x01", "[run ", "%s%n", "each", "\xC3", "\xEF\xBB\xBF"};

START_TEST(the_corpus_and_its_mutants_are_read_or_refused) {
    replay("verify/tests/corpus/case/*", 1500, pieces, sizeof pieces / sizeof *pieces);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_corpus_and_its_mutants_are_read_or_refused);
}
