/* What the initial data or the exact solution looks like, on no mesh: its jumps, and whether it is
 * smooth. */
#ifndef CUTDG_JUDGE_JUMP_DETECTION_H
#define CUTDG_JUDGE_JUMP_DETECTION_H

#include "problem/data.h"

#define CUTDG_MAX_JUMPS 64

typedef struct {
    double x, before, after;
} cutdg_jump;

typedef struct {
    cutdg_jump jumps[CUTDG_MAX_JUMPS]; /* of the first variable, left to right */
    size_t jump_count;
    bool smooth;                         /* no variable jumps or has a kink */
    bool vacuum;                         /* the density or depth all but vanishes somewhere */
    double spreads[CUTDG_MAX_VARIABLES]; /* of each variable; 0 if it is constant or absent */
    cutdg_range speeds;                  /* of all waves */
} cutdg_jump_detection;

/* `variables` is data->initials or data->exacts. */
cutdg_jump_detection cutdg_jump_detection_take(const cutdg_data *data,
                                               const cutdg_function *variables, double t);

/* The wave speeds of their state at a point; NaN where a variable is absent. */
void cutdg_speeds_at(const cutdg_data *data, const cutdg_function *variables, double x, double t,
                     double *speeds);

/* From one place to another, the short way round a periodic domain. */
double cutdg_way_between(const cutdg_data *data, double from, double to);

#endif
