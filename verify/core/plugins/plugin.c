#include "core/plugins/plugin.h"
#include "core/plugins/compile.h"
#include "core/plugins/guard.h"
#include "core/support/spawn.h"
#include "core/support/text.h"
#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static struct {
    char *path;
    const cutdg_limiter *limiter;
} loaded[CUTDG_MAX_PLUGINS];
static int loaded_count;

/* A descriptor of version 1 ends before `needs`. */
static cutdg_status copy_descriptor(const cutdg_limiter *limiter, const char *path,
                                    cutdg_limiter *copy, cutdg_error *error) {
    if (!limiter)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the plug-in %s defines no limiter: end it with CUTDG_LIMITER(...), as "
                          "in the template from `cutdg limiter --new FILE.c`",
                          path);
    if (limiter->version < 1 || limiter->version > CUTDG_LIMITER_VERSION)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the plug-in %s has interface version %d, and this cutdg has version %d: "
                          "compile it again with this cutdg's headers",
                          path, limiter->version, CUTDG_LIMITER_VERSION);
    *copy = (cutdg_limiter){0};
    memcpy(copy, limiter, limiter->version == 1 ? offsetof(cutdg_limiter, needs) : sizeof *copy);
    if (!!copy->limit + !!copy->slope + !!copy->slope_rows + !!copy->troubled != 1)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the plug-in %s must give exactly one of .limit and .slope, or as an "
                          "indicator .troubled",
                          path);
    if (!limiter->name || !*limiter->name)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the plug-in %s must give a .name", path);
    return CUTDG_OK;
}

/* A library's own names come before the process's, which AddressSanitizer does not allow. */
static int binding(void) {
    return dlsym(RTLD_DEFAULT, "__asan_init") ? 0 : RTLD_DEEPBIND;
}

static cutdg_status open_library(const char *library, const char *path, cutdg_limiter *limiter,
                                 cutdg_error *error) {
    /* Without a slash, dlopen would search the system's folders. */
    char *located = cutdg_format("%s%s", strchr(library, '/') ? "" : "./", library);
    void *handle = dlopen(located, RTLD_NOW | RTLD_LOCAL | binding());
    free(located);
    if (!handle)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the plug-in %s does not load: %s", path,
                          dlerror());
    return copy_descriptor(dlsym(handle, "cutdg_plugin"), path, limiter, error);
}

/* Loading runs the library's constructors, so a child process goes first. */
static cutdg_status survives_loading(const char *library, const char *path, cutdg_error *error) {
    cutdg_fault *fault = cutdg_faults_new(1);
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        cutdg_limiter limiter;
        cutdg_guard_record_in(fault);
        cutdg_guard_enter(path);
        open_library(library, path, &limiter, NULL);
        _exit(0);
    }
    const int outcome = child > 0 ? cutdg_wait(child) : 0;
    cutdg_status status = CUTDG_OK;
    if (child < 0)
        status = CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot fork: %s", strerror(errno));
    else if (fault->kind != CUTDG_FAULT_NONE)
        status = CUTDG_FAIL(error, CUTDG_FAILED, "on loading, %s", fault->message);
    else if (outcome != 0)
        status = CUTDG_FAIL(error, CUTDG_FAILED, "on loading, the plug-in %s crashed", path);
    cutdg_faults_free(fault, 1);
    return status;
}

static cutdg_status load_library(const char *library, const char *path, cutdg_limiter *limiter,
                                 cutdg_error *error) {
    CUTDG_TRY(survives_loading(library, path, error));
    return open_library(library, path, limiter, error);
}

static cutdg_status load_source(const char *path, cutdg_limiter *limiter, cutdg_error *error) {
    const char *chosen = getenv("TMPDIR");
    const char *parent = chosen && *chosen ? chosen : "/tmp";
    char *folder = cutdg_format("%s/cutdg-XXXXXX", parent);
    if (!mkdtemp(folder)) {
        cutdg_error_set(error, "cannot make a folder in %s to compile %s: %s; set TMPDIR", parent,
                        path, strerror(errno));
        free(folder);
        return CUTDG_ENVIRONMENT;
    }
    char *library = cutdg_format("%s/plugin.so", folder);
    cutdg_status status = cutdg_compile_plugin(path, library, error);
    if (status == CUTDG_OK)
        status = load_library(library, path, limiter, error);
    unlink(library);
    rmdir(folder);
    free(library);
    free(folder);
    return status;
}

static cutdg_status check_readable(const char *path, cutdg_error *error) {
    struct stat file;
    if (stat(path, &file) != 0 || access(path, R_OK) != 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "cannot read the plug-in %s: %s", path,
                          strerror(errno));
    if (!S_ISREG(file.st_mode))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the plug-in %s is not a regular file", path);
    return CUTDG_OK;
}

cutdg_status cutdg_plugin_load(const char *path, const cutdg_limiter **limiter,
                               cutdg_error *error) {
    for (int i = 0; i < loaded_count; i++)
        if (strcmp(loaded[i].path, path) == 0) {
            *limiter = loaded[i].limiter;
            return CUTDG_OK;
        }
    if (loaded_count == CUTDG_MAX_PLUGINS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "one command loads at most %d plug-ins; give %s to another",
                          CUTDG_MAX_PLUGINS, path);
    CUTDG_TRY(check_readable(path, error));

    cutdg_limiter own;
    const char *ending = strrchr(path, '.');
    if (ending && strcmp(ending, ".c") == 0)
        CUTDG_TRY(load_source(path, &own, error));
    else
        CUTDG_TRY(load_library(path, path, &own, error));
    loaded[loaded_count].path = cutdg_format("%s", path);
    *limiter = loaded[loaded_count].limiter = cutdg_guard_limiter(&own, loaded[loaded_count].path);
    loaded_count++;
    return CUTDG_OK;
}
