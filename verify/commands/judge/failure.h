/* Why another solver gave nothing that can be measured. That is a verdict, and not an error. */
#ifndef CUTDG_JUDGE_FAILURE_H
#define CUTDG_JUDGE_FAILURE_H

#include "cutdg/status.h"
#include <stdbool.h>

typedef struct {
    const char *cause; /* a word for scripts, from the table in docs/judge-reference.md */
    cutdg_error why;
} cutdg_failure;

/* Yields false: return CUTDG_FAILURE(fault, "hung", "...", ...); */
#define CUTDG_FAILURE(fault, word, ...)                                                            \
    ((fault)->cause = (word), cutdg_error_set(&(fault)->why, __VA_ARGS__), false)

#endif
