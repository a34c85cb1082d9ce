/* Gives a fuzz target its corpus, and seeded mutations of that. */
#ifndef CUTDG_TESTS_REPLAY_H
#define CUTDG_TESTS_REPLAY_H

#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include "fuzzing.h"
#include "suite.h"
#include <glob.h>
#include <gsl/gsl_rng.h>
#include <string.h>

enum {
    ROOM = 8192
};

static size_t mutate(gsl_rng *random, const char *const *tokens, size_t count, char *text,
                     size_t size) {
    const size_t at = gsl_rng_uniform_int(random, size + 1), rest = size - at;
    if (gsl_rng_uniform_int(random, 3) == 0) {
        const size_t dropped = gsl_rng_uniform_int(random, (rest < 12 ? rest : 12) + 1);
        memmove(text + at, text + at + dropped, rest - dropped);
        return size - dropped;
    }
    const char *token = tokens[gsl_rng_uniform_int(random, count)];
    const size_t length = strlen(token);
    memmove(text + at + length, text + at, rest);
    for (size_t i = 0; i < length; i++)
        text[at + i] = token[i];
    return size + length;
}

static void try_file(const char *path, size_t mutants, const char *const *tokens, size_t count,
                     gsl_rng *random) {
    char *bytes = NULL, text[2 * ROOM];
    size_t size = 0;
    ck_assert_int_eq(cutdg_file_read(path, ROOM, &bytes, &size, NULL), CUTDG_OK);
    ck_assert_int_eq(LLVMFuzzerTestOneInput((const uint8_t *)bytes, size), 0);
    for (size_t i = 0; i < mutants; i++) {
        memcpy(text, bytes, size);
        size_t length = size;
        for (size_t changes = 0; changes <= i % 3; changes++)
            length = mutate(random, tokens, count, text, length);
        ck_assert_int_eq(LLVMFuzzerTestOneInput((const uint8_t *)text, length), 0);
    }
    free(bytes);
}

/* A mutant has up to three pieces dropped or `tokens` put in. */
static void replay(const char *files, size_t mutants, const char *const *tokens, size_t count) {
    char *pattern = cutdg_resource(files);
    glob_t found;
    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    gsl_rng *random = cutdg_must(gsl_rng_alloc(gsl_rng_mt19937));
    gsl_rng_set(random, 1);
    for (size_t i = 0; i < found.gl_pathc; i++)
        try_file(found.gl_pathv[i], mutants / found.gl_pathc, tokens, count, random);
    gsl_rng_free(random);
    globfree(&found);
    free(pattern);
}

#endif
