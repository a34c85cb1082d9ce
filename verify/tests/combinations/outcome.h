/* A run of some settings, and its solution as the problem was drawn, whatever its frame. */
#ifndef CUTDG_TESTS_COMBINATIONS_OUTCOME_H
#define CUTDG_TESTS_COMBINATIONS_OUTCOME_H

#include "core/input/law.h"
#include "cutdg/status.h"
#include "frame.h"

enum {
    SAMPLES = 600,
    MOST_STEPS = 100000 /* three times what the longest draw needs; more is a stall */
};

typedef struct {
    int components;
    double at[CUTDG_MAX_VARIABLES][SAMPLES]; /* the conserved quantities, evenly over the domain */
} profile;

typedef struct {
    bool refused, finished;
    bool halved;     /* an element is half a cell to round-off, which then decides if it is small */
    cutdg_error why; /* unless it finished */
    char *command;
    json_t *result;                         /* NULL if there is none */
    cutdg_key sources[CUTDG_MAX_VARIABLES]; /* the setting of each equation's source */
    unsigned claims;                        /* that all its limiters and its indicator make */
    profile start, end;
} outcome;

/* `f` may be NULL. */
outcome *outcome_new(const json_t *settings, const frame *f);
void outcome_free(outcome *o);

/* The malloc'd command line that runs these settings. */
char *command_of(const json_t *settings);

/* The mean distance of two profiles, in the quantity where it is largest; NULL stands for 0. The
 * quantities can be compared since all are drawn near 1. */
double distance(const profile *a, const profile *b);

#endif
