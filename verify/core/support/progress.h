/* Progress of long work on standard error: a bar on a terminal, else a line now and then. Work
 * that ends within a second shows nothing, and nor does a pool's worker. */
#ifndef CUTDG_SUPPORT_PROGRESS_H
#define CUTDG_SUPPORT_PROGRESS_H

#include <stddef.h>

typedef struct {
    const char *label;
    size_t total;
    double started, shown;
} cutdg_progress;

cutdg_progress cutdg_progress_start(const char *label, size_t total);
void cutdg_progress_update(cutdg_progress *progress, size_t done);
/* Wipes the bar, as before printing a line or at the end. */
void cutdg_progress_clear(cutdg_progress *progress);

/* From now on this process shows no progress. */
void cutdg_progress_silence(void);

#endif
