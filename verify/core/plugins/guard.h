/* Watches calls into plug-ins, so that a crash, a hang or a NaN is laid at the right door.
 *
 * A call that crashes, hangs or exits ends the process with a message and status 1. A NaN is
 * reported once and left in the solution, so that the run diverges. */
#ifndef CUTDG_PLUGINS_GUARD_H
#define CUTDG_PLUGINS_GUARD_H

#include "cutdg/limiter.h"
#include <stddef.h>

typedef enum {
    CUTDG_FAULT_NONE,
    CUTDG_FAULT_NAN,
    CUTDG_FAULT_CRASH,
    CUTDG_FAULT_HANG,
} cutdg_fault_kind;

typedef struct {
    cutdg_fault_kind kind;
    char message[512];
} cutdg_fault;

/* A copy of `limiter` whose calls are watched. If it was compiled when a law had at most three
 * components, which `is_old` says, its `describe` writes the cutdg_state of that time. */
const cutdg_limiter *cutdg_guard_limiter(const cutdg_limiter *limiter, const char *path,
                                         bool is_old);

/* Watches any other code of the plug-in at `path` that runs between these two. */
void cutdg_guard_enter(const char *path);
void cutdg_guard_leave(void);

/* Reports the first phi that is not finite for an r that is, as a fault of `noun` and `name`. */
void cutdg_guard_slopes(const char *noun, const char *name, size_t count, const double *r,
                        const double *phi);

/* Blank records that forked children share with their parent. */
cutdg_fault *cutdg_faults_new(size_t count);
void cutdg_faults_free(cutdg_fault *faults, size_t count);

/* Sends faults to this record instead of standard error; NULL undoes that. */
void cutdg_guard_record_in(cutdg_fault *fault);

#endif
