/* A scalar law's f or f' as a curve over u: where it turns, and its extremes between two states. */
#ifndef CUTDG_LAWS_CURVE_H
#define CUTDG_LAWS_CURVE_H

#include "cutdg/law.h"
#include "laws/term.h"

enum {
    CUTDG_MAX_TURNS = sizeof((cutdg_turns *)0)->at / sizeof(double)
};

typedef struct {
    const cutdg_term *term;
    double noise;       /* wiggles below this times its value are no turns */
    double resolution;  /* turns closer than this may go unseen */
    double surveyed[2]; /* the range of u in which these turns are complete; it may be empty */
    cutdg_turns turns;
    double at_turns[CUTDG_MAX_TURNS];
} cutdg_curve;

/* A curve whose turns are sought whenever they are needed, for data from `lower` to `upper`. */
cutdg_curve cutdg_curve_unsurveyed(const cutdg_term *term, double noise, double lower,
                                   double upper);

/* Fixes the turns of a curve that is the same wherever it is used: the `known` ones if given, else
 * those between two states. */
void cutdg_curve_survey(cutdg_curve *curve, const cutdg_place *place, const cutdg_turns *known,
                        double from, double to);

/* A curve between two states, in either order. A NaN shows in all three. */
typedef struct {
    double least, greatest, variation;
} cutdg_extremes;
cutdg_extremes cutdg_curve_extremes(const cutdg_curve *curve, const cutdg_place *place, double a,
                                    double b);

/* The same between the two sides of a row of faces, given the curve's values there. It writes the
 * rows `least` and `greatest`, and `variation` unless that is NULL. */
typedef struct {
    double *least, *greatest, *variation;
} cutdg_extremes_rows;
void cutdg_curve_extreme_rows(const cutdg_curve *curve, const cutdg_points sides[2],
                              const double *const values[2], cutdg_extremes_rows out);

#endif
