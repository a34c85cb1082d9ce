/* Times contenders in turn, round after round, so that the machine's moods hit them alike. */
#ifndef CUTDG_BENCHMARKS_RACE_H
#define CUTDG_BENCHMARKS_RACE_H

#include "contender.h"

enum {
    CUTDG_MOST_ROUNDS = 15
};

typedef struct {
    const cutdg_contender *contender;
    cutdg_workload workload;
} cutdg_runner;

typedef struct {
    int rounds;
    double seconds; /* the least that one sample takes */
} cutdg_race_length;

/* The spread is the interquartile range over the median. */
typedef struct {
    double value, spread;
} cutdg_median;

typedef struct {
    cutdg_median times[2]; /* nanoseconds for an unknown and a stage, or a yardstick's pass */
    cutdg_median ratio;    /* of the second's time to the first's, round by round */
    double apart;          /* the largest difference of their modes; NaN if none is expected */
} cutdg_race_result;

/* For one runner or two. Two that solve the same problem must first agree on it to round-off. */
cutdg_status cutdg_race(const cutdg_runner *runners, int count, cutdg_race_length length,
                        cutdg_race_result *result, cutdg_error *error);

#endif
