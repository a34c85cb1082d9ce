#include "laws/curve.h"
#include "laws/vectorised.h"
#include <float.h>

enum {
    SURVEY_SAMPLES = 4096,
    DATA_SAMPLES = 1024,
    /* Outside the survey, turns are sought in windows with too few samples to find more. */
    WINDOW_SAMPLES = CUTDG_MAX_TURNS - 2,
    MOST_WINDOWS = 128,
    /* Between states this many samples apart or fewer, a curve is taken to turn at most once. */
    NARROW_SAMPLES = 8
};

/* Closes in on the peak of sign * g, a row of samples at a time, until they agree to round-off.
 * GSL's minimisers stop at a relative width of 1e-8, which loses half the digits at a kink. */
static double refine_turn(const cutdg_curve *curve, const cutdg_place *place, double sign, double a,
                          double b, double *value) {
    enum {
        SAMPLES = 16,
        MOST_ZOOMS = 18
    };
    double u[SAMPLES], g[SAMPLES];
    for (int zoom = 1;; zoom++) {
        for (int i = 0; i < SAMPLES; i++)
            u[i] = a + (b - a) * i / (SAMPLES - 1);
        cutdg_term_values(curve->term, place, SAMPLES, u, g);
        int best = 0;
        for (int i = 1; i < SAMPLES; i++)
            best = sign * g[i] > sign * g[best] ? i : best;
        const int before = best - (best > 0), after = best + (best < SAMPLES - 1);
        const double fall = fabs(g[best] - g[before]) + fabs(g[best] - g[after]);
        *value = g[best];
        if (zoom == MOST_ZOOMS || !(fall > DBL_EPSILON * fabs(g[best])))
            return u[best];
        a = u[before];
        b = u[after];
    }
}

/* Finds the turns in [a, b] by sampling. Returns false if there are too many to hold. */
static bool find_turns(const cutdg_curve *curve, const cutdg_place *place, double a, double b,
                       int samples, cutdg_turns *turns, double *at_turns) {
    const double step = (b - a) / samples;
    double direction = 0, from = a, previous = NAN, u[CUTDG_ROW], g[CUTDG_ROW];
    turns->count = 0;
    for (int first = -1; first <= samples + 1; first += CUTDG_ROW) {
        const int count = samples + 2 - first < CUTDG_ROW ? samples + 2 - first : CUTDG_ROW;
        for (int i = 0; i < count; i++)
            u[i] = a + (first + i) * step;
        cutdg_term_values(curve->term, place, count, u, g);
        for (int i = 0; i < count; i++) {
            const double change = g[i] - previous;
            previous = g[i];
            if (!(fabs(change) > curve->noise * fabs(g[i])))
                continue;
            if (change * direction < 0) {
                if (turns->count == CUTDG_MAX_TURNS)
                    return false;
                turns->at[turns->count] =
                    refine_turn(curve, place, direction, from, u[i], &at_turns[turns->count]);
                turns->count++;
            }
            direction = copysign(1, change);
            from = u[i] - step;
        }
    }
    return true;
}

cutdg_curve cutdg_curve_unsurveyed(const cutdg_term *term, double noise, double lower,
                                   double upper) {
    const double width = upper > lower ? upper - lower : upper != 0 ? fabs(upper) : 1;
    return (cutdg_curve){.term = term,
                         .noise = noise,
                         .resolution = width / DATA_SAMPLES,
                         .surveyed = {INFINITY, -INFINITY}};
}

void cutdg_curve_survey(cutdg_curve *curve, const cutdg_place *place, const cutdg_turns *known,
                        double from, double to) {
    if (known) {
        curve->turns = *known;
        if (known->count)
            cutdg_term_values(curve->term, place, known->count, known->at, curve->at_turns);
    } else if (!find_turns(curve, place, from, to, SURVEY_SAMPLES, &curve->turns,
                           curve->at_turns)) {
        curve->turns.count = 0;
        return;
    }
    curve->surveyed[0] = known ? -INFINITY : from;
    curve->surveyed[1] = known ? INFINITY : to;
}

typedef struct {
    cutdg_extremes found;
    double last;
} pen;

static void draw_to(pen *p, double value) {
    p->found.variation += fabs(value - p->last);
    p->last = value;
    p->found.least = cutdg_lesser(value, p->found.least) + cutdg_taint(value);
    p->found.greatest = cutdg_greater(value, p->found.greatest) + cutdg_taint(value);
}

static void draw_turns(pen *p, const cutdg_turns *turns, const double *values, double from,
                       double to) {
    for (int i = 0; i < turns->count; i++)
        if (turns->at[i] > from && turns->at[i] < to)
            draw_to(p, values[i]);
}

static bool is_surveyed(const cutdg_curve *curve, double lower, double upper) {
    return !(lower < curve->surveyed[0] || upper > curve->surveyed[1]);
}

cutdg_extremes cutdg_curve_extremes(const cutdg_curve *curve, const cutdg_place *place, double a,
                                    double b) {
    const double lower = a < b ? a : b, upper = a < b ? b : a;
    double ends[2];
    cutdg_term_values(curve->term, place, 2, (const double[]){lower, upper}, ends);
    pen p = {{ends[0], ends[0], 0}, ends[0]};
    if (is_surveyed(curve, lower, upper)) {
        draw_turns(&p, &curve->turns, curve->at_turns, lower, upper);
    } else if (lower < upper) {
        /* So many that they are sampled as finely as the survey. */
        const int windows =
            (int)fmin(1 + (upper - lower) / (WINDOW_SAMPLES * curve->resolution), MOST_WINDOWS);
        for (int i = 0; i < windows; i++) {
            const double from = lower + (upper - lower) * i / windows;
            const double to =
                i + 1 == windows ? upper : lower + (upper - lower) * (i + 1) / windows;
            cutdg_turns turns;
            double values[CUTDG_MAX_TURNS];
            find_turns(curve, place, from, to, WINDOW_SAMPLES, &turns, values);
            /* A turn on the edge of two windows may be found by both, on either side. */
            const double slack = (to - from) / WINDOW_SAMPLES;
            draw_turns(&p, &turns, values, fmax(lower, from - slack), fmin(upper, to + slack));
        }
    }
    draw_to(&p, ends[1]);
    return p.found;
}

static inline bool reaches_outside(double a, double b, double from, double to) {
    const bool below = cutdg_lesser(a, b) < from;
    const bool above = cutdg_greater(a, b) > to;
    return below | above;
}

/* Returns whether a face reaches outside the survey. */
CUTDG_VECTORISED static bool extremes_surveyed(const cutdg_curve *curve, size_t count,
                                               const double *a, const double *b, const double *at_a,
                                               const double *at_b, double *least,
                                               double *greatest) {
    const double from = curve->surveyed[0], to = curve->surveyed[1];
    /* The first turn is taken in the same pass; without one, `first` lies between no states. */
    const double first = curve->turns.count ? curve->turns.at[0] : INFINITY;
    const double at_first = curve->turns.count ? curve->at_turns[0] : 0;
    long outside = 0;
    CUTDG_EACH (i, count) {
        const double taint = cutdg_taint(at_a[i] + a[i] + b[i]);
        const double third = (a[i] < first) != (b[i] < first) ? at_first : at_a[i];
        least[i] = cutdg_lesser(cutdg_lesser(third, at_a[i]), at_b[i]) + taint;
        greatest[i] = cutdg_greater(cutdg_greater(third, at_a[i]), at_b[i]) + taint;
        outside |= reaches_outside(a[i], b[i], from, to);
    }
    for (int turn = 1; turn < curve->turns.count; turn++) {
        const double at = curve->turns.at[turn], value = curve->at_turns[turn];
        CUTDG_EACH (i, count) {
            const bool between = (a[i] < at) != (b[i] < at);
            least[i] = (between & (value < least[i])) ? value : least[i];
            greatest[i] = (between & (value > greatest[i])) ? value : greatest[i];
        }
    }
    return outside;
}

CUTDG_VECTORISED static void vary_surveyed(const cutdg_curve *curve, size_t count, const double *a,
                                           const double *b, const double *at_a, const double *at_b,
                                           double *variation) {
    double last[CUTDG_ROW];
    CUTDG_EACH (i, count) {
        last[i] = a[i] < b[i] ? at_a[i] : at_b[i];
        variation[i] = 0;
    }
    for (int turn = 0; turn < curve->turns.count; turn++) {
        const double at = curve->turns.at[turn], value = curve->at_turns[turn];
        CUTDG_EACH (i, count) {
            const double next = (a[i] < at) != (b[i] < at) ? value : last[i];
            variation[i] += fabs(next - last[i]);
            last[i] = next;
        }
    }
    CUTDG_EACH (i, count)
        variation[i] += fabs((a[i] < b[i] ? at_b[i] : at_a[i]) - last[i]);
}

/* Marks the faces outside the survey at which the curve may turn: those of a wide jump, and of a
 * narrow one over which the slope changes sign. Across less than `faint`, a turn is round-off. */
CUTDG_VECTORISED static bool mark_turning(const cutdg_curve *curve, size_t count, const double *a,
                                          const double *b, const double *slope_a,
                                          const double *slope_b, long *marks) {
    const double narrow = NARROW_SAMPLES * curve->resolution, faint = 1e-12 * curve->resolution;
    const double from = curve->surveyed[0], to = curve->surveyed[1];
    long any = 0;
    CUTDG_EACH (i, count) {
        const double jump = fabs(a[i] - b[i]);
        const bool outside = reaches_outside(a[i], b[i], from, to);
        const bool turns = ((slope_a[i] < 0) != (slope_b[i] < 0)) & (jump > faint);
        marks[i] = outside & ((jump > narrow) | turns);
        any |= marks[i];
    }
    return any;
}

void cutdg_curve_extreme_rows(const cutdg_curve *curve, const cutdg_points sides[2],
                              const double *const values[2], cutdg_extremes_rows out) {
    const size_t count = sides[0].count;
    const double *a = sides[0].u[0], *b = sides[1].u[0];
    if (out.variation)
        vary_surveyed(curve, count, a, b, values[0], values[1], out.variation);
    if (!extremes_surveyed(curve, count, a, b, values[0], values[1], out.least, out.greatest))
        return;
    /* f' has no slope to go by. Its turn within a narrow jump would barely move a viscosity. */
    double slopes[2][CUTDG_ROW];
    const cutdg_term *slope = curve->term->slope;
    for (int side = 0; side < 2 && slope; side++)
        cutdg_term_rows(slope, &sides[side], (double *const[]){slopes[side]});
    long marks[CUTDG_ROW];
    if (!mark_turning(curve, count, a, b, slope ? slopes[0] : a, slope ? slopes[1] : a, marks))
        return;
    for (size_t i = 0; i < count; i++) {
        if (!marks[i])
            continue;
        const cutdg_place place = cutdg_place_of(&sides[0], i);
        const cutdg_extremes found = cutdg_curve_extremes(curve, &place, a[i], b[i]);
        out.least[i] = found.least;
        out.greatest[i] = found.greatest;
        if (out.variation)
            out.variation[i] = found.variation;
    }
}
