/* The time at which another solver says that it stopped. */
#ifndef CUTDG_JUDGE_CLOCK_H
#define CUTDG_JUDGE_CLOCK_H

#include "commands/judge/failure.h"

typedef struct {
    double time, rounding; /* NaN if it says nothing */
} cutdg_stated_time;

/* A "t = 0.5" or "time: 0.5" in titles and comments that is no timing of the program. Several that
 * differ are a log, which need not reach the end, and say nothing. */
cutdg_stated_time cutdg_time_in_text(const char *text);

/* From the fort.tNNNN beside Clawpack's fort.qNNNN. */
cutdg_stated_time cutdg_time_beside(const char *path);

bool cutdg_time_is_end(cutdg_stated_time stated, double end, cutdg_failure *fault);

#endif
