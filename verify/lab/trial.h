/* A trial: a few cells, their cuts and their data, run for a few steps. The cells have length 1. */
#ifndef CUTDG_LAB_TRIAL_H
#define CUTDG_LAB_TRIAL_H

#include "lab/entrant.h"
#include "lab/property.h"
#include <gsl/gsl_rng.h>

enum {
    CUTDG_TRIAL_FEWEST_CELLS = 3,
    CUTDG_TRIAL_MOST_CELLS = 10,
};

typedef enum {
    CUTDG_TRIAL_ROUGH,    /* any data, periodic: tries conservation, the bounds and TVD */
    CUTDG_TRIAL_MIRROR,   /* such data beside their mirror image, limited once */
    CUTDG_TRIAL_CONSTANT, /* u = level, periodic */
    CUTDG_TRIAL_LINE,     /* u = level + slope x between open ends, limited once */
} cutdg_trial_kind;

typedef struct {
    double cut; /* the left piece's size; if negative, the right piece's; 0 for a whole cell */
    double modes[2][CUTDG_MAX_MODES]; /* of each piece */
} cutdg_trial_cell;

typedef struct {
    cutdg_trial_kind kind;
    bool burgers;
    double speed; /* of advection */
    int cells, steps;
    cutdg_trial_cell cell[CUTDG_TRIAL_MOST_CELLS];
    double level, slope;
} cutdg_trial;

int cutdg_trial_pieces(const cutdg_trial_cell *cell);
double cutdg_trial_piece_size(const cutdg_trial_cell *cell, int piece);

/* The claims that a kind of trial can refute. */
unsigned cutdg_trial_claims(cutdg_trial_kind kind);

/* Writes the values of those properties. They are NaN if the run diverges. */
cutdg_status cutdg_trial_run(const cutdg_rig *rig, const cutdg_trial *trial,
                             double values[CUTDG_PROPERTIES], cutdg_error *error);

/* The trial as a finding (see property.h), with the settings that run it again. */
json_t *cutdg_trial_finding(const cutdg_rig *rig, const cutdg_trial *trial, cutdg_property property,
                            double value);

/* Draws a random one. */
cutdg_trial cutdg_trial_draw(cutdg_trial_kind kind, int degree, gsl_rng *random);

/* Makes a failing trial as small and plain as it can be while it clearly fails, and updates the
 * property's value. */
void cutdg_trial_shrink(const cutdg_rig *rig, cutdg_trial *trial, cutdg_property property,
                        double *value);

#endif
