/* Between two corners of its polyline a function is proven smooth and nearly straight, so a rule on
 * each side gives its true integral, and a cell with no corner hides nothing. */
#include "problem/sight.h"
#include "core/support/text.h"
#include "cutdg/legendre.h"
#include "problem/probe.h"
#include <gsl/gsl_integration.h>
#include <stdlib.h>
#include <string.h>

cutdg_slice cutdg_slice_new(const cutdg_formula *formula, const double *values,
                            const double domain[2]) {
    cutdg_slice slice = {.formula = cutdg_formula_hold(formula, 1, values),
                         .t = values[1],
                         .domain = {domain[0], domain[1]}};
    const cutdg_function function = cutdg_formula_function(slice.formula);
    cutdg_range range = CUTDG_EMPTY_RANGE;
    const cutdg_box line = {.x = {domain[0], domain[1]}};
    if (cutdg_range_sample(&range, function, line, 32, NULL) != CUTDG_OK)
        range = cutdg_range_peaks(function, line).range;
    slice.size = fmax(-range.lower, range.upper);
    if (range.upper - range.lower > 1e-12 * slice.size)
        slice.polyline =
            cutdg_adaptive_polyline(function, line, CUTDG_ALONG_X, range.upper - range.lower);
    for (size_t i = 1; i < slice.polyline.count; i++) {
        const cutdg_corner *c = &slice.polyline.corners[i];
        slice.mass += (c->at - c[-1].at) * (fabs(c->value) + fabs(c[-1].value)) / 2;
    }
    return slice;
}

void cutdg_slice_free(cutdg_slice *slice) {
    cutdg_formula_free(slice->formula);
    free(slice->polyline.corners);
    *slice = (cutdg_slice){0};
}

typedef struct {
    const cutdg_slice *slice;
    int degree;
    const cutdg_mesh *mesh; /* NULL for equal cells */
    bool merged;
    double cells;
    gsl_integration_glfixed_table *rule;
    cutdg_misses misses;
} walk;

static cutdg_interval mesh_cell(const walk *w, double x) {
    const size_t count = cutdg_mesh_elements(w->mesh);
    size_t first = cutdg_element_at(w->mesh, x), last = first;
    while (w->merged && first > 0 && cutdg_mesh_element(w->mesh, first - 1).tied_right)
        first--;
    while (w->merged && last + 1 < count && cutdg_mesh_element(w->mesh, last).tied_right)
        last++;
    return (cutdg_interval){cutdg_mesh_element(w->mesh, first).left,
                            cutdg_mesh_element(w->mesh, last).right};
}

static cutdg_interval equal_cell(const walk *w, double x) {
    const double left = w->slice->domain[0], h = (w->slice->domain[1] - left) / w->cells;
    const double before = floor((x - left) / h);
    return (cutdg_interval){left + before * h, left + (before + 1) * h};
}

/* Adds the rule's integrals over a part of a cell. */
static void add_moments(const walk *w, cutdg_interval cell, double from, double to,
                        double *moments) {
    for (size_t q = 0; q < w->rule->n && to > from; q++) {
        double x, weight;
        gsl_integration_glfixed_point(from, to, q, &x, &weight, w->rule);
        const double value = weight * cutdg_formula_value(w->slice->formula, &x);
        const double xi = 2 * (x - cell.lower) / (cell.upper - cell.lower) - 1;
        for (int k = 0; k <= w->degree && isfinite(value); k++) {
            double mode[CUTDG_MAX_MODES] = {0};
            mode[k] = 1;
            moments[k] += value * cutdg_legendre_value(k, mode, xi);
        }
    }
}

static void tally(const walk *w, const double *taken, const double *truth,
                  const cutdg_corner *place, cutdg_miss *all) {
    double miss = 0;
    for (int k = 0; k <= w->degree; k++)
        miss = fmax(miss, fabs(taken[k] - truth[k]));
    all->sum += miss;
    if (miss > all->largest) {
        all->largest = miss;
        all->place = place;
    }
}

/* The corners from `first` to before `end` lie in the cell. Those within round-off of a face are
 * on it. */
static void add_cell(walk *w, cutdg_interval cell, const cutdg_corner *first,
                     const cutdg_corner *end) {
    const double margin = CUTDG_LAYER_MARGIN * fmax(-w->slice->domain[0], w->slice->domain[1]);
    double truth[CUTDG_MAX_MODES] = {0}, split[CUTDG_MAX_MODES] = {0}, whole[CUTDG_MAX_MODES] = {0};
    double side = cell.lower, piece = cell.lower;
    const cutdg_corner *broken = NULL;
    for (const cutdg_corner *c = first; c < end; c++) {
        if (c->at <= side + margin || c->at >= cell.upper - margin)
            continue;
        add_moments(w, cell, side, c->at, truth);
        side = c->at;
        if (!c->broken)
            continue;
        add_moments(w, cell, piece, c->at, split);
        piece = c->at;
        broken = broken ? broken : c;
    }
    if (side == cell.lower)
        return;
    add_moments(w, cell, side, cell.upper, truth);
    add_moments(w, cell, piece, cell.upper, split);
    tally(w, split, truth, first + (end - first) / 2, &w->misses.narrow);
    if (!broken)
        return;
    add_moments(w, cell, cell.lower, cell.upper, whole);
    tally(w, whole, truth, broken, &w->misses.broken);
}

static cutdg_misses find_misses(walk w) {
    const cutdg_polygon *polyline = &w.slice->polyline;
    w.rule = cutdg_must(gsl_integration_glfixed_table_alloc(cutdg_quadrature_points(w.degree)));
    for (size_t first = 0, end; first + 1 < polyline->count; first = end) {
        const cutdg_corner *corners = polyline->corners;
        const cutdg_interval cell = (w.mesh ? mesh_cell : equal_cell)(&w, corners[first].at);
        for (end = first + 1; end < polyline->count && corners[end].at < cell.upper;)
            end++;
        add_cell(&w, cell, corners + first, corners + end);
    }
    gsl_integration_glfixed_table_free(w.rule);
    return w.misses;
}

cutdg_misses cutdg_slice_misses(const cutdg_slice *slice, const cutdg_solver_options *scheme) {
    const bool merged =
        !strcmp(scheme->treatment, "merging") || !strcmp(scheme->cut_limiting, "macro");
    return find_misses(
        (walk){.slice = slice, .degree = scheme->degree, .mesh = scheme->mesh, .merged = merged});
}

cutdg_misses cutdg_slice_misses_on(const cutdg_slice *slice, int degree, double cells) {
    return find_misses((walk){.slice = slice, .degree = degree, .cells = cells});
}
