#include "laws/term.h"
#include "laws/vectorised.h"
#include <float.h>

/* Returns whether any state was moved. A NaN stays. */
CUTDG_VECTORISED static bool clamp(size_t count, const double *u, double least, double most,
                                   double *inside) {
    long moved = 0;
    CUTDG_EACH (i, count) {
        inside[i] = cutdg_lesser(most, cutdg_greater(least, u[i]));
        moved |= (u[i] < least) | (u[i] > most);
    }
    return moved;
}

void cutdg_term_rows(const cutdg_term *term, const cutdg_points *points, double *const *out) {
    double inside[CUTDG_ROW], slopes[CUTDG_ROW];
    if (!term->has_edge ||
        !clamp(points->count, points->u[0], term->defined[0], term->defined[1], inside)) {
        term->rows(points, &term->data, out);
        return;
    }
    cutdg_points clamped = *points;
    clamped.u[0] = inside;
    term->rows(&clamped, &term->data, out);
    if (!term->slope)
        return;
    term->slope->rows(&clamped, &term->slope->data, (double *const[]){slopes});
    for (size_t i = 0; i < points->count; i++)
        if (inside[i] != points->u[0][i])
            out[0][i] += slopes[i] * (points->u[0][i] - inside[i]);
}

cutdg_place cutdg_term_place(const cutdg_term *term, double x, double t) {
    cutdg_place place = {.x = x, .t = t};
    double *rows[CUTDG_MAX_STORED];
    for (int s = 0; s < term->depends.stored; s++)
        rows[s] = &place.stored[s];
    if (term->depends.stored)
        term->depends.store(&(cutdg_points){.count = 1, .x = &x}, &term->data, rows);
    return place;
}

cutdg_place cutdg_place_of(const cutdg_points *points, size_t index) {
    cutdg_place place = {.x = points->x ? points->x[index] : 0, .t = points->t};
    for (int s = 0; s < CUTDG_MAX_STORED && points->stored[s]; s++)
        place.stored[s] = points->stored[s][index];
    return place;
}

void cutdg_term_values(const cutdg_term *term, const cutdg_place *place, size_t count,
                       const double *u, double *values) {
    double rows[1 + CUTDG_MAX_STORED][CUTDG_ROW];
    cutdg_points points = {.count = count, .u = {u}, .t = place->t};
    for (int r = 0; r <= term->depends.stored && term->depends.on_x; r++) {
        for (size_t i = 0; i < count; i++)
            rows[r][i] = r ? place->stored[r - 1] : place->x;
        *(r ? &points.stored[r - 1] : &points.x) = rows[r];
    }
    cutdg_term_rows(term, &points, &values);
}

double cutdg_term_value(const cutdg_term *term, const cutdg_place *place, double u) {
    double value;
    cutdg_term_values(term, place, 1, &u, &value);
    return value;
}

static bool is_defined(const cutdg_term *term, const cutdg_place *place, double u) {
    return !isnan(cutdg_term_value(term, place, u)) &&
           (!term->slope || !isnan(cutdg_term_value(term->slope, place, u)));
}

/* The last state on the way from `from` to `to` at which the term is defined, or else infinity. */
static double find_edge(const cutdg_term *term, const cutdg_place *place, double from, double to) {
    enum {
        SAMPLES = 32
    };
    double u[SAMPLES], values[SAMPLES];
    for (int i = 0; i < SAMPLES; i++)
        u[i] = from + (to - from) * i / (SAMPLES - 1);
    cutdg_term_values(term, place, SAMPLES, u, values);
    int first = 0;
    while (first < SAMPLES && !isnan(values[first]))
        first++;
    if (first == 0 || first == SAMPLES)
        return copysign(INFINITY, to - from);
    double good = u[first - 1], bad = u[first];
    for (int halving = 0; halving < DBL_MANT_DIG; halving++) {
        const double middle = (good + bad) / 2;
        *(is_defined(term, place, middle) ? &good : &bad) = middle;
    }
    return good;
}

void cutdg_term_find_edges(cutdg_term *term, const cutdg_place *place, double lower, double upper,
                           double margin) {
    const double least = find_edge(term, place, lower, lower - margin);
    const double most = find_edge(term, place, upper, upper + margin);
    term->defined[0] = term->has_edge ? fmax(term->defined[0], least) : least;
    term->defined[1] = term->has_edge ? fmin(term->defined[1], most) : most;
    term->has_edge = isfinite(term->defined[0]) || isfinite(term->defined[1]);
}
