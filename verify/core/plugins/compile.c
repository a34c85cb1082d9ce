#include "core/plugins/compile.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_COMPILER_WORDS = 32
};

/* Runs the command with nothing to read and with all its output on standard error. Returns an
 * errno if it cannot be started. */
static int run(const char *const *words, int *outcome) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    pid_t child;
    const int failure =
        posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure)
        return failure;
    while (waitpid(child, outcome, 0) < 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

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
    char *compiler = cutdg_format("%s", chosen ? chosen : "");
    char *include = cutdg_resource("solver/include");
    char *input = cutdg_format("%s%s", strchr("-@", source[0]) ? "./" : "", source);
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

    int outcome = 0;
    const int failure = run(words, &outcome);
    cutdg_status status = CUTDG_OK;
    if (failure)
        status = CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                            "cannot run the C compiler '%s' for %s: %s; install one, or set CC",
                            words[0], source, strerror(failure));
    else if (outcome != 0)
        status = CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                            "the plug-in %s does not compile; the compiler says why above", source);
    free(compiler);
    free(include);
    free(input);
    return status;
}
