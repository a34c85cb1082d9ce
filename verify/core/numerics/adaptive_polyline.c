/* On an interval of width w a function leaves its chord by at most w^2 max|f''| / 8. Intervals are
 * halved until interval arithmetic proves that to be slight. */
#include "core/numerics/adaptive_polyline.h"

#include "core/support/text.h"
#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CORNERS = 16384,
    LONG_FORMULA = 400, /* characters, beyond which a formula gets fewer corners in proportion */
    MOST_BREAKS = 2048,
    FEWEST_SIDES = 32,
    PLAIN_SAMPLES = 1021
};

typedef struct {
    cutdg_function function;
    const cutdg_formula *formula;
    cutdg_formula *bend; /* its second derivative */
    cutdg_axis axis;
    double other; /* the coordinate that stays */
    double size, widest, grain, most_corners;
    cutdg_polygon polygon;
} surveyor;

static void sample(surveyor *s, double at, bool broken) {
    const bool in_x = s->axis == CUTDG_ALONG_X;
    const cutdg_corner corner = {
        at, cutdg_call(s->function, in_x ? at : s->other, in_x ? s->other : at), broken};
    if (isfinite(corner.value))
        CUTDG_APPEND(s->polygon.corners, s->polygon.count, s->polygon.capacity, corner);
}

/* Intervals say nothing of x / t at t = 0, and so are taken an instant later. */
static cutdg_box stretch(const surveyor *s, double from, double to) {
    const double t = s->other == 0 ? 1e-100 : s->other;
    return s->axis == CUTDG_ALONG_X ? (cutdg_box){{from, to}, {t, t}}
                                    : (cutdg_box){{s->other, s->other}, {from, to}};
}

static bool is_plain(const surveyor *s, double from, double to) {
    const double width = to - from;
    if (width > s->widest)
        return false;
    cutdg_interval box[CUTDG_MAX_BOX];
    cutdg_box_intervals(s->formula, stretch(s, from, to), box);
    const cutdg_enclosure bend = cutdg_formula_enclose(s->bend, box);
    const double most = fmax(-bend.lower, bend.upper);
    const bool bounded = isfinite(most) && !bend.undefined;
    if (bounded && most * width * width <= 0.02 * s->size)
        return true;
    const cutdg_enclosure value = cutdg_formula_enclose(s->formula, box);
    return value.upper - value.lower <= (bounded ? 1e-9 : 2e-3) * s->size;
}

/* Adds the corners strictly between two. */
static void divide(surveyor *s, double from, double to) {
    s->polygon.whole &= (double)s->polygon.count < s->most_corners;
    if (!s->polygon.whole || to - from <= 16 * s->grain || is_plain(s, from, to))
        return;
    const double middle = from + 0.49 * (to - from); /* off the round numbers */
    divide(s, from, middle);
    if (s->polygon.whole)
        sample(s, middle, false);
    divide(s, middle, to);
}

static void cover_smooth(surveyor *s, double from, double to, bool from_break, bool to_break) {
    const double inset = 4 * s->grain;
    if (to - from <= 2 * inset || !s->polygon.whole)
        return;
    const size_t first = s->polygon.count;
    sample(s, from + inset, from_break);
    if (s->polygon.count > first)
        s->polygon.corners[first].at = from;
    divide(s, from + inset, to - inset);
    const size_t last = s->polygon.count;
    if (s->polygon.whole)
        sample(s, to - inset, to_break);
    if (s->polygon.count > last)
        s->polygon.corners[last].at = to;
}

static void cover_formula(surveyor *s, double from, double to) {
    const char *name = s->axis == CUTDG_ALONG_X ? "x" : "t";
    CUTDG_AUTOFREE cutdg_break *breaks = cutdg_must(malloc(MOST_BREAKS * sizeof *breaks));
    cutdg_interval box[CUTDG_MAX_BOX];
    cutdg_box_intervals(s->formula, stretch(s, from, to), box);
    double values[CUTDG_MAX_BOX], reach = to;
    for (int i = 0; i < CUTDG_MAX_BOX; i++)
        values[i] = box[i].lower;
    const double length = (double)strlen(cutdg_formula_text(s->formula));
    s->most_corners = MOST_CORNERS / fmax(1, length / LONG_FORMULA);
    int count = -1;
    for (int attempt = 0; attempt < 4 && count < 0; attempt++) {
        reach = attempt ? from + (reach - from) / 64 : to;
        count = cutdg_formula_breaks(s->formula, name, (cutdg_interval){from, reach}, values,
                                     breaks, MOST_BREAKS);
    }
    if (count < 0) { /* they cannot be told apart, and the samples must do */
        count = 0;
        reach = to;
    }
    CUTDG_AUTOPTR(cutdg_formula) slope = cutdg_formula_derivative(s->formula, name);
    s->bend = cutdg_formula_derivative(slope, name);
    for (int i = 0; i <= count; i++)
        cover_smooth(s, i ? breaks[i - 1].at : from, i < count ? breaks[i].at : reach, i > 0,
                     i < count);
    s->polygon.whole &= reach == to;
    cutdg_formula_free(s->bend);
}

cutdg_polygon cutdg_adaptive_polyline(cutdg_function function, cutdg_box line, cutdg_axis axis,
                                      double size) {
    const double *span = axis == CUTDG_ALONG_X ? line.x : line.t, length = span[1] - span[0];
    surveyor s = {.function = function,
                  .formula = cutdg_formula_behind(function),
                  .axis = axis,
                  .other = axis == CUTDG_ALONG_X ? line.t[0] : line.x[0],
                  .size = size,
                  .widest = length / FEWEST_SIDES,
                  .grain = DBL_EPSILON * fmax(-span[0], span[1]),
                  .polygon = {.whole = true}};
    if (s.formula)
        cover_formula(&s, span[0], span[1]);
    /* Uneven, so that no period is in step with them. */
    for (int i = 0; i < PLAIN_SAMPLES && !s.formula; i++)
        sample(&s, span[0] + length * (i + fmod(M_SQRT1_2 * (i * i + 1), 1)) / PLAIN_SAMPLES,
               false);
    return s.polygon;
}
