#include "core/plugins/compile.h"
#include "core/support/install.h"
#include "core/support/spawn.h"
#include "core/support/text.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_COMPILER_WORDS = 32
};

/* $CC may hold options, as in "clang -g". No shell reads it. */
static size_t split_compiler(char *compiler, const char **words) {
    size_t count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(compiler, " \t", &rest); word && count < MAX_COMPILER_WORDS;
         word = strtok_r(NULL, " \t", &rest))
        words[count++] = word;
    if (count == 0)
        words[count++] = "cc";
    return count;
}

cutdg_status cutdg_compile_plugin(const char *source, const char *library, cutdg_error *error) {
    const char *chosen = getenv("CC");
    CUTDG_AUTOFREE char *compiler = cutdg_format("%s", chosen ? chosen : "");
    CUTDG_AUTOFREE char *include = cutdg_resource("solver/include");
    CUTDG_AUTOFREE char *input = cutdg_format("%s%s", strchr("-@", source[0]) ? "./" : "", source);
    /* -Bsymbolic keeps a helper named like a function of the C library (step, index) the plug-in's
     * own. No flag here changes how a number is rounded. */
    const char *const options[] = {"-O2",
                                   "-fpeel-loops",
                                   "-ffp-contract=off",
                                   "-fno-math-errno",
                                   "-fno-semantic-interposition",
                                   "-Wall",
                                   "-shared",
                                   "-fPIC",
                                   "-Wl,-Bsymbolic",
                                   "-I",
                                   include,
                                   "-o",
                                   library,
                                   input,
                                   "-lm",
                                   NULL};
    const char *words[MAX_COMPILER_WORDS + sizeof options / sizeof *options];
    memcpy(words + split_compiler(compiler, words), options, sizeof options);

    pid_t child;
    const int failure =
        cutdg_spawn(words, (cutdg_spawning){.no_input = true, .output = STDERR_FILENO}, &child);
    if (failure)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                          "cannot run the C compiler '%s' for %s: %s; install one, or set CC",
                          words[0], source, strerror(failure));
    if (cutdg_wait(child) != 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the plug-in %s does not compile; the compiler says why above", source);
    return CUTDG_OK;
}
