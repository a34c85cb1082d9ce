/* The properties of fuzz_case.c, on its corpus and on seeded mutations of that. */
#include "suite.h"
#include "support/file.h"
#include "support/install.h"
#include "support/text.h"
#include <glob.h>
#include <gsl/gsl_rng.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROOM = 8192,
    MUTANTS = 1500
};

/* Aborts if a property fails. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const char *const tokens[] = {
    "\n",  "\r",   "\n ",  "\\\n",   "[",    "]",     "=",    ":",    ";",    " #",          "\"",
    "'",   ",",    " | ",  "(",      ")",    "+",     "-",    ".c",   ".SO",  "e999",        "nan",
    "0x1", "none", "\xFF", "\u2212", "\x01", "[run ", "%s%n", "each", "\xC3", "\xEF\xBB\xBF"};

static size_t mutate(gsl_rng *random, char *text, size_t size) {
    const size_t at = gsl_rng_uniform_int(random, size + 1), rest = size - at;
    if (gsl_rng_uniform_int(random, 3) == 0) {
        const size_t dropped = gsl_rng_uniform_int(random, (rest < 12 ? rest : 12) + 1);
        memmove(text + at, text + at + dropped, rest - dropped);
        return size - dropped;
    }
    const char *token = tokens[gsl_rng_uniform_int(random, sizeof tokens / sizeof *tokens)];
    const size_t length = strlen(token);
    memmove(text + at + length, text + at, rest);
    for (size_t i = 0; i < length; i++)
        text[at + i] = token[i];
    return size + length;
}

static void try_file(const char *path, size_t mutants, gsl_rng *random) {
    char *bytes = NULL, text[2 * ROOM];
    size_t size = 0;
    ck_assert_int_eq(cutdg_file_read(path, ROOM, &bytes, &size, NULL), CUTDG_OK);
    ck_assert_int_eq(LLVMFuzzerTestOneInput((const uint8_t *)bytes, size), 0);
    for (size_t i = 0; i < mutants; i++) {
        memcpy(text, bytes, size);
        size_t length = size;
        for (size_t changes = 0; changes <= i % 3; changes++)
            length = mutate(random, text, length);
        ck_assert_int_eq(LLVMFuzzerTestOneInput((const uint8_t *)text, length), 0);
    }
    free(bytes);
}

START_TEST(the_corpus_and_its_mutants_are_read_or_refused) {
    char *pattern = cutdg_resource("verify/tests/corpus/case/*");
    glob_t found;
    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    gsl_rng *random = cutdg_must(gsl_rng_alloc(gsl_rng_mt19937));
    gsl_rng_set(random, 1);
    for (size_t i = 0; i < found.gl_pathc; i++)
        try_file(found.gl_pathv[i], MUTANTS / found.gl_pathc, random);
    gsl_rng_free(random);
    globfree(&found);
    free(pattern);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_corpus_and_its_mutants_are_read_or_refused);
}
