/* The step that a function needs, from its polylines along a few lines through a box.
 *
 * Two scales count. The width of its peaks shows oscillations and pulses. Its distance from its
 * median, integrated and divided by its variation, shows ramps and transients; for a sine that is
 * the time of one radian. A lone jump is no reason for short steps, as none would resolve it. */
#include "core/numerics/features.h"

#include "core/numerics/adaptive_polyline.h"
#include <stdlib.h>

/* Detail below this share of the range is not followed. */
#define SLIGHT 1e-3

enum {
    LINES = 5
};

typedef struct {
    cutdg_function function;
    cutdg_axis axis;
    double size;
    double variation, area, spread; /* summed over the lines, and the widest range on one */
    double narrowest;               /* peak */
} survey;

/* How far from a peak the polygon has moved by `drop`, towards the corner `last` at most. */
static double distance_to_drop(const cutdg_corner *peak, const cutdg_corner *last, double drop) {
    const int step = last > peak ? 1 : -1;
    for (const cutdg_corner *c = peak; c != last; c += step) {
        const double here = fabs(c->value - peak->value), next = fabs(c[step].value - peak->value);
        if (next >= drop)
            return fabs(c->at + (c[step].at - c->at) * (drop - here) / (next - here) - peak->at);
    }
    return fabs(last->at - peak->at);
}

/* A peak between two turns. One that is only the end of the line does not show its height. */
static void measure_peak(survey *s, const cutdg_corner *const turn[3], bool first, bool last) {
    const double before = fabs(turn[1]->value - turn[0]->value);
    const double after = fabs(turn[1]->value - turn[2]->value);
    const double height = first && last ? fmax(before, after)
                          : first       ? after
                          : last        ? before
                                        : fmin(before, after);
    const double width = distance_to_drop(turn[1], turn[0], height / 2) +
                         distance_to_drop(turn[1], turn[2], height / 2);
    const bool cut_off = fmin(before, after) < height / 2;
    /* Low peaks get the step at which a scheme of fourth order errs as much as on high ones. */
    s->narrowest = fmin(s->narrowest, (cut_off ? 2 : 1) * width * pow(s->size / height, 0.25));
}

static void measure_peaks(survey *s, const cutdg_polygon *p) {
    const cutdg_corner *turn[3] = {NULL, p->corners, p->corners};
    double direction = 0;
    for (const cutdg_corner *c = p->corners; c < p->corners + p->count; c++) {
        const double change = c->value - turn[2]->value;
        if (change * direction > 0) {
            turn[2] = c;
        } else if (fabs(change) > SLIGHT * s->size) {
            if (turn[0])
                measure_peak(s, turn, turn[0] == p->corners, false);
            if (direction != 0)
                turn[0] = turn[1], turn[1] = turn[2];
            turn[2] = c;
            direction = copysign(1, change);
        }
    }
    if (turn[0])
        measure_peak(s, turn, turn[0] == p->corners, true);
}

/* The integral of |value - level|, and in `above` the share of the line that lies over it. */
static double area_about(const cutdg_polygon *p, double level, double *above) {
    double area = 0, over = 0;
    for (const cutdg_corner *c = p->corners + 1; c < p->corners + p->count; c++) {
        const double a = c[-1].value - level, b = c->value - level, width = c->at - c[-1].at;
        area += width * (fabs(a) + fabs(b)) / 2;
        over += width * ((a > 0) + (b > 0)) / 2;
    }
    *above = over / (p->corners[p->count - 1].at - p->corners->at);
    return area;
}

static void measure_polygon(survey *s, const cutdg_polygon *p) {
    if (p->count < 2)
        return;
    cutdg_range range = {p->corners->value, p->corners->value};
    for (const cutdg_corner *c = p->corners + 1; c < p->corners + p->count; c++) {
        s->variation += fabs(c->value - c[-1].value);
        cutdg_range_include(&range, c->value);
    }
    s->spread = fmax(s->spread, range.upper - range.lower);
    double area = 0, above;
    for (int i = 0; i < 24; i++) {
        const double level = (range.lower + range.upper) / 2;
        area = area_about(p, level, &above);
        *(above > 0.5 ? &range.lower : &range.upper) = level;
    }
    s->area += area;
    measure_peaks(s, p);
}

/* A line with too much detail is judged by its start and its end. */
static void measure_line(survey *s, cutdg_box line, double across) {
    double *span = s->axis == CUTDG_ALONG_X ? line.x : line.t;
    (s->axis == CUTDG_ALONG_X ? line.t : line.x)[0] = across;
    for (int part = 0; part < 2; part++) {
        const cutdg_polygon p = cutdg_adaptive_polyline(s->function, line, s->axis, s->size);
        measure_polygon(s, &p);
        const bool done = p.whole || p.count == 0;
        if (!done)
            span[0] = span[1] - (p.corners[p.count - 1].at - span[0]) / 2;
        free(p.corners);
        if (done)
            break;
    }
}

double cutdg_resolving_step(cutdg_function function, cutdg_box box, cutdg_axis axis) {
    const bool in_x = axis == CUTDG_ALONG_X;
    const double *span = in_x ? box.x : box.t, *across = in_x ? box.t : box.x;
    const cutdg_formula *formula = cutdg_formula_behind(function);
    if (!function.call || !(span[1] > span[0]) ||
        (formula && !cutdg_formula_uses(formula, in_x ? "x" : "t")))
        return INFINITY;
    const cutdg_peaks peaks = cutdg_range_peaks(function, box);
    survey s = {.function = function,
                .axis = axis,
                .size = peaks.range.upper - peaks.range.lower,
                .narrowest = INFINITY};
    if (!(s.size > 1e-10 * fabs(peaks.range.upper)))
        return INFINITY;
    const bool one_line =
        across[0] == across[1] || (formula && !cutdg_formula_uses(formula, in_x ? "t" : "x"));
    for (int i = 0; i < (one_line ? 1 : LINES); i++)
        measure_line(&s, box, across[0] + (across[1] - across[0]) * (i + M_SQRT1_2) / LINES);
    /* What those lines passed by lies at an extreme. */
    for (int k = 0; k < 2 && !one_line && s.spread < s.size / 4; k++)
        measure_line(&s, box, in_x ? peaks.t[k] : peaks.x[k]);
    if (!(s.spread > 1e-10 * s.size))
        return INFINITY;
    const double radian = s.area / s.variation * pow(s.size / s.spread, 0.25);
    return fmin(s.narrowest, M_PI * radian) / 10;
}
