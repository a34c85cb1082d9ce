/* Runs numpy_dg.py, which times itself. Modes go to it and back through a temporary file. */
#include "contender.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const cutdg_workload_run *run;
    char *path;
    int file;
} peer;

static cutdg_status start(const cutdg_workload_run *run, void **state, cutdg_error *error) {
    const char *folder = getenv("TMPDIR");
    peer *p = *state = cutdg_must(malloc(sizeof *p));
    p->run = run;
    p->path = cutdg_format("%s/cutdg-bench-XXXXXX", folder && *folder ? folder : "/tmp");
    p->file = mkstemp(p->path);
    return p->file >= 0 ? CUTDG_OK
                        : CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot write %s: %s", p->path,
                                     strerror(errno));
}

static cutdg_status run(void *state, size_t steps, double *seconds, double *modes,
                        cutdg_error *error) {
    const peer *p = state;
    const cutdg_workload_run *run = p->run;
    const size_t bytes = sizeof(double) * run->unknowns;
    if (pwrite(p->file, run->initial, bytes, 0) != (ssize_t)bytes)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot write %s", p->path);
    CUTDG_AUTOFREE char *job =
        cutdg_format("{\"degree\": %d, \"steps\": %zu, \"courant\": %.17g}", run->workload.degree,
                     steps, run->dt / cutdg_mesh_h(run->mesh));
    CUTDG_AUTOFREE char *output = NULL;
    CUTDG_TRY(cutdg_python("benchmarks/numpy_dg.py", (const char *[]){p->path, job, NULL}, &output,
                           error));
    *seconds = strtod(output, NULL);
    if (modes && pread(p->file, modes, bytes, 0) != (ssize_t)bytes)
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot read %s", p->path);
    return CUTDG_OK;
}

static void release(void *state) {
    peer *p = state;
    if (p->file >= 0) {
        close(p->file);
        unlink(p->path);
    }
    free(p->path);
    free(p);
}

const cutdg_contender cutdg_contender_numpy = {"NumPy nodal DG", false, start, run, release};
