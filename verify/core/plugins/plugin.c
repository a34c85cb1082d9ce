#include "core/plugins/plugin.h"
#include "core/plugins/compile.h"
#include "core/plugins/guard.h"
#include "core/support/spawn.h"
#include "core/support/text.h"
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A source may state any version, whatever headers it is compiled with. So it is the size of the
 * descriptor that tells which those were. */
static bool has_old_headers(const cutdg_limiter *limiter) {
    Dl_info place;
    const ElfW(Sym) *symbol = NULL;
    dladdr1(limiter, &place, (void **)&symbol, RTLD_DL_SYMENT);
    return limiter->version < 3 && !(symbol && symbol->st_size == sizeof *limiter);
}

static cutdg_status take_descriptor(const cutdg_limiter *limiter, const char *path,
                                    const cutdg_limiter **guarded, cutdg_error *error) {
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
    static const size_t ends[CUTDG_LIMITER_VERSION] = {
        offsetof(cutdg_limiter, needs), offsetof(cutdg_limiter, traits), sizeof *limiter};
    cutdg_limiter copy = {0};
    memcpy(&copy, limiter, ends[limiter->version - 1]);
    if (!!copy.limit + !!copy.slope + !!copy.slope_rows + !!copy.troubled != 1)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the plug-in %s must give exactly one of .limit and .slope, or as an "
                          "indicator .troubled",
                          path);
    if (!limiter->name || !*limiter->name)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the plug-in %s must give a .name", path);
    *guarded = cutdg_guard_limiter(&copy, path, has_old_headers(limiter));
    return CUTDG_OK;
}

/* A library's own names come before the process's, which AddressSanitizer does not allow. */
static int binding(void) {
    return dlsym(RTLD_DEFAULT, "__asan_init") ? 0 : RTLD_DEEPBIND;
}

static cutdg_status open_library(const char *library, const char *path,
                                 const cutdg_limiter **limiter, cutdg_error *error) {
    /* Without a slash, dlopen would search the system's folders. */
    CUTDG_AUTOFREE char *located = cutdg_format("%s%s", strchr(library, '/') ? "" : "./", library);
    void *handle = dlopen(located, RTLD_NOW | RTLD_LOCAL | binding());
    if (!handle)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the plug-in %s does not load: %s", path,
                          dlerror());
    return take_descriptor(dlsym(handle, "cutdg_plugin"), path, limiter, error);
}

/* Loading runs the library's constructors, so a child process goes first. */
static cutdg_status survives_loading(const char *library, const char *path, cutdg_error *error) {
    cutdg_fault *fault = cutdg_faults_new(1);
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        const cutdg_limiter *limiter;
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

static cutdg_status load_library(const char *library, const char *path,
                                 const cutdg_limiter **limiter, cutdg_error *error) {
    CUTDG_TRY(survives_loading(library, path, error));
    return open_library(library, path, limiter, error);
}

static cutdg_status load_source(const char *path, const cutdg_limiter **limiter,
                                cutdg_error *error) {
    const char *chosen = getenv("TMPDIR");
    const char *parent = chosen && *chosen ? chosen : "/tmp";
    CUTDG_AUTOFREE char *folder = cutdg_format("%s/cutdg-XXXXXX", parent);
    if (!mkdtemp(folder))
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                          "cannot make a folder in %s to compile %s: %s; set TMPDIR", parent, path,
                          strerror(errno));
    CUTDG_AUTOFREE char *library = cutdg_format("%s/plugin.so", folder);
    cutdg_status status = cutdg_compile_plugin(path, library, error);
    if (status == CUTDG_OK)
        status = load_library(library, path, limiter, error);
    unlink(library);
    rmdir(folder);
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
    CUTDG_TRY(check_readable(path, error));
    return cutdg_ends_with(path, ".c") ? load_source(path, limiter, error)
                                       : load_library(path, path, limiter, error);
}
