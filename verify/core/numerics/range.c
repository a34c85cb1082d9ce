#include "core/numerics/range.h"

#include <float.h>
#include <string.h>

static const double GOLDEN = 0.6180339887498949;

enum {
    REFINEMENTS = 44, /* enough to find a corner to 1e-12 of the segment */
    POLYNOMIAL_SAMPLES = 64,
    BOX_SAMPLES = 512,
    LINE_SAMPLES = 64
};

typedef struct {
    cutdg_function function;
    cutdg_box segment; /* the one being sampled */
    cutdg_peaks found;
    bool finite;
    double bad_x, bad_t;
} sampler;

void cutdg_range_include(cutdg_range *range, double value) {
    if (value < range->lower || isnan(value))
        range->lower = value;
    if (value > range->upper || isnan(value))
        range->upper = value;
}

static double between(const double ends[2], double s) {
    return s == 1 ? ends[1] : ends[0] + s * (ends[1] - ends[0]);
}

double cutdg_profile_value(double x, void *profile) {
    const cutdg_profile *p = profile;
    return cutdg_call(p->function, x, p->t);
}

static double sample_at(sampler *in, double x, double t) {
    const double value = cutdg_call(in->function, x, t);
    cutdg_peaks *found = &in->found;
    if (!isfinite(value) && in->finite) {
        in->finite = false;
        in->bad_x = x;
        in->bad_t = t;
    }
    for (int k = 0; k < 2 && isfinite(value); k++) {
        double *extreme = k ? &found->range.upper : &found->range.lower;
        if (k ? value > *extreme : value < *extreme) {
            *extreme = value;
            found->x[k] = x;
            found->t[k] = t;
        }
    }
    return value;
}

static double sample(sampler *in, double s) {
    return sample_at(in, between(in->segment.x, s), between(in->segment.t, s));
}

/* The share of the segment that is one rounding of a point on it. */
static double grain(const cutdg_box *segment) {
    const double *ends = segment->x[0] != segment->x[1] ? segment->x : segment->t;
    return ends[0] == ends[1]
               ? 0
               : DBL_EPSILON * fmax(fabs(ends[0]), fabs(ends[1])) / fabs(ends[1] - ends[0]);
}

/* Far from the origin there are so few numbers that a search may land on the very point of a jump.
 * A value counts only if the next number but one has much the same. */
static double sample_confirmed(sampler *in, double s) {
    const cutdg_peaks before = in->found;
    const double value = sample(in, s), spread = before.range.upper - before.range.lower;
    const double excess = fmax(value - before.range.upper, before.range.lower - value);
    if (!(excess > 1e-3 * spread))
        return value;
    const double next = s + (s < 0.5 ? 2 : -2) * fmax(grain(&in->segment), DBL_EPSILON);
    if (!(fabs(
              cutdg_call(in->function, between(in->segment.x, next), between(in->segment.t, next)) -
              value) > excess / 2))
        return value;
    in->found = before;
    return sample(in, next);
}

/* A golden-section search for the largest value of sign * function. Steps rest on the last digits
 * of what it finds, and users' baselines on those, so it is not cutdg_refine_peak. */
static void refine(sampler *in, double a, double b, double sign) {
    double left = b - GOLDEN * (b - a), right = a + GOLDEN * (b - a);
    double at_left = sign * sample_confirmed(in, left),
           at_right = sign * sample_confirmed(in, right);
    for (int i = 0; i < REFINEMENTS; i++)
        if (at_left > at_right) {
            b = right, right = left, at_right = at_left;
            left = b - GOLDEN * (b - a);
            at_left = sign * sample_confirmed(in, left);
        } else {
            a = left, left = right, at_left = at_right;
            right = a + GOLDEN * (b - a);
            at_right = sign * sample_confirmed(in, right);
        }
}

/* Refines a peak among three samples, unless it cannot be the highest. */
static void refine_peak(sampler *in, const double s[3], const double v[3], double sign) {
    const double before = sign * (v[1] - v[0]), after = sign * (v[1] - v[2]);
    const double best = sign > 0 ? in->found.range.upper : -in->found.range.lower;
    if (before >= 0 && after >= 0 && sign * v[1] + before + after > best)
        refine(in, s[0], s[2], sign);
}

/* The value at an end counts if the function is continuous there. */
static void include_end(sampler *in, double s, double inset) {
    const double near = sample(in, s == 0 ? inset : 1 - inset);
    const double value =
        cutdg_call(in->function, between(in->segment.x, s), between(in->segment.t, s));
    const cutdg_range range = in->found.range;
    if (isinf(value) || fabs(value - near) <= 1e-5 * (range.upper - range.lower))
        sample(in, s);
}

static void sample_segment(sampler *in, cutdg_box segment, size_t samples) {
    in->segment = segment;
    const double inset = fmin(fmax(1e-12, 2 * grain(&segment)), 0.25);
    /* The irrational offset keeps the samples off the round numbers where data jump. */
    double s[3] = {0, inset, inset}, v[3];
    v[0] = v[1] = v[2] = sample(in, s[2]);
    for (size_t i = 0; i <= samples + 1 && in->finite; i++) {
        s[0] = s[1], s[1] = s[2], v[0] = v[1], v[1] = v[2];
        s[2] = i < samples ? ((double)i + GOLDEN) / (double)samples : 1 - inset;
        v[2] = sample(in, s[2]);
        refine_peak(in, s, v, 1);
        refine_peak(in, s, v, -1);
    }
    include_end(in, 0, inset);
    include_end(in, 1, inset);
}

/* The index of the variable that stands for x or t in a function; -1 if none does. */
static int variable_for(const cutdg_formula *formula, cutdg_axis axis) {
    const char *name;
    for (int i = 0; i < CUTDG_MAX_BOX && (name = cutdg_formula_variable(formula, i)); i++)
        if (strcmp(name, axis == CUTDG_ALONG_X ? "x" : "t") == 0)
            return i;
    return axis == CUTDG_ALONG_X ? 0 : -1;
}

void cutdg_box_intervals(const cutdg_formula *formula, cutdg_box box,
                         cutdg_interval intervals[CUTDG_MAX_BOX]) {
    const int x = variable_for(formula, CUTDG_ALONG_X), t = variable_for(formula, CUTDG_ALONG_T);
    for (int i = 0; i < CUTDG_MAX_BOX; i++) {
        const double *ends = i == t ? box.t : i == x ? box.x : (const double[]){0, 0};
        intervals[i] = (cutdg_interval){fmin(ends[0], ends[1]), fmax(ends[0], ends[1])};
    }
}

/* Climbs from a point along each axis in turn, in ever narrower windows. */
static void polish(sampler *in, cutdg_box box, double x, double t) {
    for (int axis = 0; axis < 2; axis++) {
        const double *ends = axis ? box.t : box.x, at = axis ? t : x;
        for (int power = 0; power <= 36 && ends[0] != ends[1]; power += 12) {
            const double reach = ldexp(ends[1] - ends[0], -power);
            cutdg_box window = {{x, x}, {t, t}};
            (axis ? window.t : window.x)[0] = fmax(ends[0], at - reach);
            (axis ? window.t : window.x)[1] = fmin(ends[1], at + reach);
            if (grain(&window) < 1e-3)
                sample_segment(in, window, LINE_SAMPLES);
        }
    }
}

/* Takes up whatever branch and bound finds beyond the samples' range. */
static void search_formula(sampler *in, cutdg_box box) {
    const cutdg_formula *formula = cutdg_formula_behind(in->function);
    if (!formula || !in->finite)
        return;
    /* A value that is taken only on the edge of the box does not count. */
    cutdg_box inside = box;
    for (int axis = 0; axis < 2; axis++) {
        double *ends = axis ? inside.t : inside.x;
        const double inset =
            fmin(fmax(1e-12 * (ends[1] - ends[0]), 2 * DBL_EPSILON * fmax(-ends[0], ends[1])),
                 (ends[1] - ends[0]) / 4);
        ends[0] += inset;
        ends[1] -= inset;
    }
    cutdg_interval intervals[CUTDG_MAX_BOX];
    cutdg_box_intervals(formula, inside, intervals);
    const cutdg_enclosure whole = cutdg_formula_enclose(formula, intervals);
    const cutdg_range seen = in->found.range;
    const double slack = 1e-6 * (seen.upper - seen.lower);
    if (!whole.undefined && whole.lower >= seen.lower - slack && whole.upper <= seen.upper + slack)
        return;
    const cutdg_extremes extremes = cutdg_formula_extremes(formula, intervals, 1e-2);
    const int x = variable_for(formula, CUTDG_ALONG_X), t = variable_for(formula, CUTDG_ALONG_T);
    for (int k = 0; k < 2; k++) {
        const double *at = k ? extremes.highest_at : extremes.lowest_at;
        if (k ? extremes.found.upper <= seen.upper + slack
              : extremes.found.lower >= seen.lower - slack)
            continue;
        const double there = x == t ? box.x[0] : at[x], then = t < 0 ? box.t[0] : at[t];
        if (isfinite(sample_at(in, there, then)))
            polish(in, box, there, then);
    }
}

static cutdg_status conclude(const sampler *in, cutdg_range *range, cutdg_error *error) {
    if (in->found.range.lower <= in->found.range.upper) {
        cutdg_range_include(range, in->found.range.lower);
        cutdg_range_include(range, in->found.range.upper);
    }
    if (!in->finite)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the value is not finite at x = %.6g, t = %.6g",
                          in->bad_x, in->bad_t);
    return CUTDG_OK;
}

static sampler start(cutdg_function function) {
    return (sampler){.function = function, .found = {.range = CUTDG_EMPTY_RANGE}, .finite = true};
}

cutdg_status cutdg_range_sample(cutdg_range *range, cutdg_function function, cutdg_box segment,
                                size_t samples, cutdg_error *error) {
    sampler in = start(function);
    sample_segment(&in, segment, samples);
    const double *x = segment.x, *t = segment.t;
    search_formula(&in, (cutdg_box){{fmin(x[0], x[1]), fmax(x[0], x[1])},
                                    {fmin(t[0], t[1]), fmax(t[0], t[1])}});
    return conclude(&in, range, error);
}

static sampler sample_box(cutdg_function function, cutdg_box box) {
    sampler in = start(function);
    /* A low-discrepancy sequence, which is in step with no period. */
    for (int i = 0; i < BOX_SAMPLES; i++)
        sample_at(&in, between(box.x, fmod(GOLDEN + i * 0.7548776662466927, 1)),
                  between(box.t, fmod(M_SQRT1_2 + i * 0.5698402909980532, 1)));
    for (int i = 0; i < 8 && in.finite; i++) {
        const double x = in.found.x[i % 2], t = in.found.t[i % 2];
        const cutdg_box along_x = {{box.x[0], box.x[1]}, {t, t}};
        const cutdg_box along_t = {{x, x}, {box.t[0], box.t[1]}};
        sample_segment(&in, i / 2 % 2 ? along_x : along_t, LINE_SAMPLES);
    }
    search_formula(&in, box);
    return in;
}

cutdg_status cutdg_range_box(cutdg_range *range, cutdg_function function, cutdg_box box,
                             cutdg_error *error) {
    const sampler in = sample_box(function, box);
    return conclude(&in, range, error);
}

cutdg_peaks cutdg_range_peaks(cutdg_function function, cutdg_box box) {
    return sample_box(function, box).found;
}

typedef struct {
    int degree;
    const double *modes;
} polynomial;

static double polynomial_value(double xi, double t, void *user) {
    (void)t;
    const polynomial *p = user;
    return cutdg_legendre_value(p->degree, p->modes, xi);
}

/* Up to degree 3 the derivative is a xi^2 + b xi + c. A root that is not real comes out as NaN. */
static void include_turning_points(cutdg_range *range, int degree, const double *modes) {
    const double cubic = degree == 3 ? modes[3] : 0;
    const double a = 7.5 * cubic, b = 3 * modes[2], c = modes[1] - 1.5 * cubic;
    const double q = -(b + copysign(sqrt(b * b - 4 * a * c), b)) / 2, roots[2] = {q / a, c / q};
    for (int i = 0; i < 2; i++)
        if (fabs(roots[i]) < 1)
            cutdg_range_include(range, cutdg_legendre_value(degree, modes, roots[i]));
}

void cutdg_range_polynomial(cutdg_range *range, int degree, const double *modes) {
    cutdg_range_include(range, cutdg_legendre_value(degree, modes, -1));
    cutdg_range_include(range, cutdg_legendre_value(degree, modes, 1));
    polynomial p = {degree, modes};
    if (degree == 2 || degree == 3)
        include_turning_points(range, degree, modes);
    else if (degree > 3)
        cutdg_range_sample(range, (cutdg_function){polynomial_value, &p}, (cutdg_box){.x = {-1, 1}},
                           POLYNOMIAL_SAMPLES, NULL);
}

double cutdg_range_excess(cutdg_range range, cutdg_range bounds) {
    if (isnan(range.lower) || isnan(range.upper))
        return NAN;
    return fmax(0, fmax(range.upper - bounds.upper, bounds.lower - range.lower));
}
