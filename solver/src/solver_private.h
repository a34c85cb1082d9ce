/* The inside of a solver. */
#ifndef CUTDG_SOLVER_PRIVATE_H
#define CUTDG_SOLVER_PRIVATE_H

#include "inflow.h"
#include "kernels/estimate.h"

/* What is found out about a block, or about all of them, at the end of a step. */
typedef struct {
    cutdg_tally means[CUTDG_MAX_VARIABLES]; /* variable by variable */
    cutdg_negative negative;
    double speed;                             /* the largest, if the step is adaptive */
    cutdg_figures whole[CUTDG_MAX_VARIABLES]; /* if a limiter asks for them */
    cutdg_exchange exchange;                  /* if the scheme has any */
} cutdg_step_survey;

/* The sums behind a cutdg_balance. */
typedef struct {
    long double initial, crossed, sourced;
    double initial_size, turnover; /* the same in magnitude */
} cutdg_ledger;

struct cutdg_solver {
    cutdg_scheme scheme;
    cutdg_inflow inflow;
    cutdg_end_memory end_memory[2];
    cutdg_workspace *workspaces;
    int threads;
    cutdg_step_survey *findings; /* one for each block */

    cutdg_history history;
    cutdg_negative negative;                  /* what ended the run, if that did */
    cutdg_figures whole[CUTDG_MAX_VARIABLES]; /* of the present state */
    double speed;                             /* likewise; NaN until it is measured */
    double fixed_speed;                       /* what steps of a given length take for it */
    double largest_mean;                      /* beyond which the run has diverged */
    cutdg_ledger ledgers[CUTDG_MAX_VARIABLES];
    double sizes[CUTDG_MAX_VARIABLES];  /* at first, and with a source the largest so far */
    double driven[CUTDG_MAX_VARIABLES]; /* the most that the source can have added to those */
    double accurate_dt;                 /* what the estimates of error allow for the next step */
    double accurate_steps;              /* in a row, since the last that was not */
    double watched;                     /* when the ends were last looked at */
    double first_at_ends[2];            /* the first component there, at time 0 */
    struct {
        double time, span;
    } lap; /* when the latest lap of many steps began, and how far the one before it came */
    /* The steps that the latest call of cutdg_solver_advance set out to take. */
    struct {
        double start, end, dt;
        size_t count, taken;
        bool divided; /* a part of the next has been taken */
    } leg;
};

#endif
