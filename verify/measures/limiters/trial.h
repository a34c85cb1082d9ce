/* A trial: a few cells, their cuts and their data, run for a few steps. The cells have length 1. */
#ifndef CUTDG_LIMITERS_TRIAL_H
#define CUTDG_LIMITERS_TRIAL_H

#include "measures/limiters/cells.h"
#include "measures/limiters/entrant.h"
#include "measures/limiters/property.h"

enum {
    CUTDG_TRIAL_FEWEST_CELLS = 3,
};

typedef enum {
    CUTDG_TRIAL_ROUGH,    /* any data, periodic: tries conservation, the bounds and TVD */
    CUTDG_TRIAL_MIRROR,   /* such data beside their mirror image */
    CUTDG_TRIAL_CONSTANT, /* u = level, periodic */
    CUTDG_TRIAL_LINE,     /* u = level + slope x between open ends, limited once */
    CUTDG_TRIAL_SCALED,   /* any data beside the same in other units of u and x */
    CUTDG_TRIAL_SHIFTED,  /* and beside the same from other origins */
    CUTDG_TRIAL_KINDS
} cutdg_trial_kind;

typedef struct {
    double cut; /* the left piece's size; if negative, the right piece's; 0 for a whole cell */
    double modes[2][CUTDG_MAX_MODES]; /* of each piece */
} cutdg_trial_cell;

typedef struct {
    cutdg_trial_kind kind;
    bool burgers;
    double speed;      /* of advection */
    double step_share; /* the Courant number over the setup's, at most 1 */
    int cells, steps;
    cutdg_trial_cell cell[CUTDG_TRIAL_MOST_CELLS];
    double level, slope;
} cutdg_trial;

/* All is NaN if the run diverges or is refused. Rates are for a unit of Courant number and of total
 * variation, so that they do not depend on the trial's step or amplitude. */
typedef struct {
    bool diverged;
    bool refused; /* the treatment of small cells does not cover this mesh or law */
    double values[CUTDG_PROPERTIES];
    /* For the bounds and TVD, the rate at which the trial nears a failure: below 0 while it keeps
     * clear. */
    double margins[CUTDG_PROPERTIES];
    /* The most by which a limited end value breaks the hypothesis of Harten's lemma at the start.
     * A fault needs such a cell, and neighbours that let it show. */
    double strain;
} cutdg_outcome;

int cutdg_trial_pieces(const cutdg_trial_cell *cell);
double cutdg_trial_piece_size(const cutdg_trial_cell *cell, int piece);

/* The claims that a kind of trial can refute. */
unsigned cutdg_trial_claims(cutdg_trial_kind kind);

/* Whether the kind compares a run with its images. */
bool cutdg_trial_has_images(cutdg_trial_kind kind);

cutdg_status cutdg_trial_run(const cutdg_limiter_setup *setup, const cutdg_trial *trial,
                             cutdg_outcome *outcome, cutdg_error *error);

/* The trial as a finding (see property.h), with the settings that run it again. */
json_t *cutdg_trial_finding(const cutdg_limiter_setup *setup, const cutdg_trial *trial,
                            cutdg_property property, double value);

#endif
