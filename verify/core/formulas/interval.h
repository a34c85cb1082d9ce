/* What a formula does over a whole box of its variables, by Moore's interval arithmetic. Unlike
 * samples, this cannot miss a narrow peak or fall in step with a period. The bounds are those of
 * the values as computed, so they hold up to the round-off of the formula itself.
 *
 * A box has an interval for each variable, in their order; equal ends hold a variable fixed. */
#ifndef CUTDG_FORMULAS_INTERVAL_H
#define CUTDG_FORMULAS_INTERVAL_H

#include "core/formulas/formula.h"

/* A formula to be searched has no more variables than x, t and two sets of a system's. */
#define CUTDG_MAX_BOX (2 + 2 * CUTDG_MAX_VARIABLES)

typedef struct {
    double lower, upper;
} cutdg_interval;

/* A flag that is false is a proof. One that is true says "perhaps": try a smaller box. */
typedef struct {
    double lower, upper; /* hold every value but NaN; lower > upper if there is no other */
    bool undefined;      /* NaN somewhere */
    bool jumps;          /* a comparison, sign, floor or mod switches, or there is a pole */
    bool kinks;          /* that, or abs, min or max switches, or a root meets 0 */
} cutdg_enclosure;

/* One pass over the formula. It overestimates where a variable occurs more than once. */
cutdg_enclosure cutdg_formula_enclose(const cutdg_formula *formula, const cutdg_interval *box);

typedef struct {
    cutdg_interval found; /* the least and the greatest value met; both NaN if a NaN was */
    cutdg_interval bound; /* no value lies outside */
    double lowest_at[CUTDG_MAX_BOX], highest_at[CUTDG_MAX_BOX]; /* of `found` */
    bool settled; /* `bound` is within the tolerance of `found` */
} cutdg_extremes;

/* The range over a finite box, by branch and bound, to `tolerance` times the range's own length.
 * It gives up after some milliseconds' work, unsettled. Values that are taken only on a jump, as
 * that of (x<0) + (x>0) at 0, are left out. */
cutdg_extremes cutdg_formula_extremes(const cutdg_formula *formula, const cutdg_interval *box,
                                      double tolerance);

typedef struct {
    double at;           /* to round-off, and the shortest decimal that is so */
    double below, above; /* the values on either side */
    bool jump;           /* they differ by more than round-off; if not, it is at most a kink */
} cutdg_break;

/* The places where the formula may not be smooth as one variable crosses `span`, ends included,
 * with the others at `values`. Writes them in rising order and returns their number, or -1 if there
 * are more than `most` or they cannot be told apart. */
int cutdg_formula_breaks(const cutdg_formula *formula, const char *variable, cutdg_interval span,
                         const double *values, cutdg_break *breaks, int most);

#endif
