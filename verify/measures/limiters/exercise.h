/* The problems and meshes that the studies combine. */
#ifndef CUTDG_LIMITERS_EXERCISE_H
#define CUTDG_LIMITERS_EXERCISE_H

#include "measures/limiters/entrant.h"
#include "measures/run/run.h"

typedef struct {
    const char *name;
    bool burgers, open;
    const char *exact; /* in x and t; an open end takes its state from this too */
    const char *end, *levels;
    double jump[2]; /* the states on either side of its jumps */
    int jumps;
} cutdg_exercise;

extern const cutdg_exercise cutdg_monotone, cutdg_sine, cutdg_square, cutdg_stairs, cutdg_projected,
    cutdg_shock, cutdg_fan;

/* A quarter of the cells, in the middle of the domain, are cut alike. Waves run left to right, so
 * a left piece lies downwind of the cell that it is tied to, and a right piece upwind. */
typedef struct {
    const char *name;
    double cut;    /* as in a trial: negative for a right piece, 0 for no cut */
    bool mirrored; /* the whole problem is reflected, so that waves run right to left */
} cutdg_layout;

enum {
    CUTDG_UNCUT,
    CUTDG_PAPER_CUTS,
    CUTDG_TINY_CUTS,
    CUTDG_LARGE_CUTS,
    CUTDG_HALVED,
    CUTDG_LAYOUTS
};
extern const cutdg_layout cutdg_layouts[CUTDG_LAYOUTS];

/* A new object of strings. `cells` is NULL for the exercise's levels. */
json_t *cutdg_exercise_settings(const cutdg_limiter_setup *setup, const cutdg_exercise *exercise,
                                int layout, const char *cells);

/* Runs an exercise, whose exact solution is trusted. */
cutdg_status cutdg_take(cutdg_runner *runner, const json_t *settings, json_t **result,
                        cutdg_error *error);

/* The number at a dotted path of a result; NaN if it is absent or the run diverged. */
double cutdg_reading(const json_t *result, const char *path);

#endif
