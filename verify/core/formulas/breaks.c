/* Bisection that drops every part on which a formula is proven smooth. */
#include "core/formulas/graph.h"
#include "core/formulas/interval.h"
#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#define MOST_WORK 2e7 /* nodes enclosed, in all */
#define WIDEST 16384  /* of one break, in widths of round-off */

typedef struct {
    const cutdg_formula *formula;
    int variable;
    cutdg_interval span, box[CUTDG_MAX_BOX];
    double values[CUTDG_MAX_BOX];
    double finest, size, work; /* a width of round-off; the formula's usual magnitude */

    bool open, may_jump; /* of `bracket`, which the next rough part may still extend */
    cutdg_interval bracket;
    cutdg_break *breaks;
    int count, most;
} search;

static double value_at(search *s, double at) {
    s->values[s->variable] = fmin(fmax(at, s->span.lower), s->span.upper);
    return cutdg_formula_value(s->formula, s->values);
}

static double shortest_within(cutdg_interval bracket) {
    if (bracket.lower <= 0 && bracket.upper >= 0)
        return 0;
    const double middle = bracket.lower + (bracket.upper - bracket.lower) / 2;
    for (int digits = 0; digits < DBL_DIG; digits++) {
        char text[32];
        snprintf(text, sizeof text, "%.*e", digits, middle);
        const double rounded = strtod(text, NULL);
        if (rounded >= bracket.lower && rounded <= bracket.upper)
            return rounded;
    }
    return middle;
}

/* Across a jump, the change does not shrink with the distance over which it is taken. */
static bool close_bracket(search *s) {
    if (!s->open)
        return true;
    s->open = false;
    if (s->count == s->most)
        return false;
    const cutdg_interval near = {fmax(s->bracket.lower - s->finest, s->span.lower),
                                 fmin(s->bracket.upper + s->finest, s->span.upper)};
    const double below = value_at(s, near.lower), above = value_at(s, near.upper);
    const double far = 64 * fmin(near.upper - near.lower, 64 * s->finest);
    const double drift =
        fabs(value_at(s, near.lower - far) - below) + fabs(value_at(s, near.upper + far) - above);
    const double change = fabs(above - below);
    const bool small = change <= 1e-13 * s->size ||
                       (change <= drift && fmax(fabs(below), fabs(above)) <= 1e6 * s->size);
    s->breaks[s->count++] =
        (cutdg_break){shortest_within(near), below, above, s->may_jump && !small};
    return true;
}

static bool bisect(search *s, cutdg_interval part) {
    s->box[s->variable] = part;
    s->work += s->formula->graph.count + 20;
    const cutdg_enclosure found = cutdg_formula_enclose(s->formula, s->box);
    if (!found.kinks)
        return true;
    if (s->work > MOST_WORK)
        return false;
    const double middle = part.lower + (part.upper - part.lower) / 2;
    if (part.upper - part.lower > s->finest)
        return bisect(s, (cutdg_interval){part.lower, middle}) &&
               bisect(s, (cutdg_interval){middle, part.upper});
    if (s->open && part.lower > s->bracket.upper + 16 * s->finest && !close_bracket(s))
        return false;
    s->may_jump = found.jumps || (s->open && s->may_jump);
    s->bracket = (cutdg_interval){s->open ? s->bracket.lower : part.lower, part.upper};
    s->open = true;
    return s->bracket.upper - s->bracket.lower <= WIDEST * s->finest;
}

int cutdg_formula_breaks(const cutdg_formula *formula, const char *variable, cutdg_interval span,
                         const double *values, cutdg_break *breaks, int most) {
    search s = {.formula = formula,
                .variable = cutdg_variable_index((const char *const *)formula->variables, variable),
                .span = span,
                .finest = fmax(DBL_EPSILON * fmax(fabs(span.lower), fabs(span.upper)), DBL_MIN),
                .breaks = breaks,
                .most = most};
    if (s.variable < 0)
        return 0;
    for (int i = 0; formula->variables[i]; i++) {
        if (i == CUTDG_MAX_BOX || !isfinite(span.upper - span.lower))
            return -1;
        s.values[i] = i == s.variable ? 0 : values[i];
        s.box[i] = (cutdg_interval){s.values[i], s.values[i]};
    }
    for (int i = 0; i < 32; i++) {
        const double share = fmod(0.3 + i * (M_SQRT2 - 1), 1);
        const double size = fabs(value_at(&s, span.lower + share * (span.upper - span.lower)));
        s.size = isfinite(size) ? fmax(s.size, size) : s.size;
    }
    return bisect(&s, span) && close_bracket(&s) ? s.count : -1;
}
