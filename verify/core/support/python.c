/* Finds a Python that has what a script needs, and runs the script. */
#include "build_info.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/spawn.h"
#include "core/support/text.h"
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    const char *script_folder, *module, *title;
} requirement;

static const requirement REQUIREMENTS[] = {
    {"reports/", "jinja2", "Jinja2"},
    {"benchmarks/", "numpy", "NumPy"},
};

static const requirement *requirement_of(const char *script) {
    for (size_t i = 0; i < sizeof REQUIREMENTS / sizeof *REQUIREMENTS; i++)
        if (strstr(script, REQUIREMENTS[i].script_folder) == script)
            return &REQUIREMENTS[i];
    return NULL;
}

/* Looks for the module without importing it, which would be slow. The working folder is taken off
 * the search path, as it is for the script. */
static bool has_module(const char *python, const requirement *need) {
    static const char probe[] = "import sys; sys.path = [p for p in sys.path if p]\n"
                                "from importlib.util import find_spec\n"
                                "sys.exit(not find_spec(sys.argv[1]))";
    const char *const command[] = {python, "-B", "-c", probe, need ? need->module : "sys", NULL};
    pid_t pid;
    return cutdg_spawn(command, (cutdg_spawning){0}, &pid) == 0 && cutdg_wait(pid) == 0;
}

static cutdg_status find_python(const requirement *need, const char **python, cutdg_error *error) {
    const char *title = need ? need->title : "its standard library";
    *python = getenv("CUTDG_PYTHON");
    if (*python && **python) {
        if (has_module(*python, need))
            return CUTDG_OK;
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                          "CUTDG_PYTHON names %s, which is not a Python 3 with %s", *python, title);
    }
    const char *const candidates[] = {CUTDG_BUILD_PYTHON, "/usr/bin/python3", "python3"};
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; i++) {
        *python = candidates[i];
        if (has_module(*python, need))
            return CUTDG_OK;
    }
    return CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                      "this needs Python 3 with %s: install python3%s%s, or set CUTDG_PYTHON to an "
                      "interpreter that has it",
                      title, need ? "-" : "", need ? need->module : "");
}

static char *read_to_end(int descriptor) {
    char *text = NULL, block[4096];
    size_t size = 0;
    FILE *collected = cutdg_must(open_memstream(&text, &size));
    for (ssize_t count; (count = read(descriptor, block, sizeof block)) != 0;) {
        if (count > 0)
            fwrite(block, 1, (size_t)count, collected);
        else if (errno != EINTR)
            break;
    }
    return cutdg_must(fclose(collected) == 0 ? text : NULL);
}

static cutdg_status script_status(const char *script, int ending, cutdg_error *error) {
    if (WIFSIGNALED(ending))
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "%s was stopped (%s)", script,
                          strsignal(WTERMSIG(ending)));
    if (WEXITSTATUS(ending) > CUTDG_ENVIRONMENT)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "%s ended with status %d", script,
                          WEXITSTATUS(ending));
    return CUTDG_FAIL(error, (cutdg_status)WEXITSTATUS(ending), "%s", "");
}

static cutdg_status run_script(const char *const *command, const char *script, char **output,
                               cutdg_error *error) {
    int ends[2] = {-1, -1};
    if (output && pipe2(ends, O_CLOEXEC) != 0)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot open a pipe: %s", strerror(errno));
    pid_t pid;
    const int cause = cutdg_spawn(command, (cutdg_spawning){.output = ends[1]}, &pid);
    if (output) {
        close(ends[1]);
        *output = read_to_end(ends[0]);
        close(ends[0]);
    }
    if (cause)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot run %s: %s", command[0],
                          strerror(cause));
    return script_status(script, cutdg_wait(pid), error);
}

cutdg_status cutdg_python(const char *script, const char *const *arguments, char **output,
                          cutdg_error *error) {
    if (output)
        *output = NULL;
    const char *python;
    CUTDG_TRY(find_python(requirement_of(script), &python, error));
    CUTDG_AUTOFREE char *path = cutdg_resource(script);
    /* With -B there is no __pycache__ in the source tree or the prefix. */
    CUTDG_AUTOFREE const char **command =
        cutdg_list_concatenate((const char *[]){python, "-B", path, NULL}, arguments);
    const cutdg_status status =
        access(path, R_OK) == 0
            ? run_script(command, script, output, error)
            : CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "the installation lacks %s", path);
    if (status != CUTDG_OK && output) {
        free(*output);
        *output = NULL;
    }
    return status;
}

cutdg_status cutdg_write_pages(const char *kind, const json_t *document, const char *folder,
                               cutdg_error *error) {
    CUTDG_AUTOFREE char *path = cutdg_format("%s/%s.json", folder, kind);
    CUTDG_TRY(cutdg_file_write_json(path, document, error));
    return cutdg_python("reports/main.py", (const char *[]){kind, path, folder, NULL}, NULL, error);
}
