#include "problem/unseen.h"
#include "core/input/bounds.h"
#include "core/input/law.h"
#include "core/support/text.h"
#include "problem/sight.h"
#include "problem/terms.h"
#include <string.h>

enum {
    PROBES = 5,
    MOST_SLICES = PROBES + 2,
    MOST_LISTED = 4
};

/* A miss above the first share is named, and the cure brings it below the second. One that costs
 * the order is named unless it is round-off. */
static const double LARGE_MISS = 1e-3, CURED_MISS = 1e-5, SLIGHT_MISS = 1e-10;

/* A source adds up, so its misses count together, against its integral. A coefficient acts on all
 * that passes, so its worst cell counts, against its size. */
typedef struct {
    cutdg_data *data;
    const cutdg_solver_options *scheme;
    const char *key;
    const cutdg_formula *formula;
    bool is_source;
    cutdg_slice slices[MOST_SLICES];
    int count;
    double mass, size; /* the largest of any slice */
} term;

typedef struct {
    const cutdg_slice *slice; /* NULL if there is nothing to name */
    const cutdg_corner *place;
    double miss;
} finding;

static double share(const term *f, cutdg_miss miss, double h) {
    return f->is_source ? miss.sum / f->mass : miss.largest / (f->size * h);
}

static void add_slice(term *f, const double *values) {
    const cutdg_slice slice = cutdg_slice_new(f->formula, values, f->data->domain);
    f->slices[f->count++] = slice;
    f->mass = fmax(f->mass, slice.mass);
    f->size = fmax(f->size, slice.size);
}

/* Spread over the run, and at the times of the extremes, which a brief pulse cannot escape. */
static void take_slices(term *f, double end) {
    const bool in_time = end > 0 && cutdg_formula_uses(f->formula, "t");
    const bool in_state = cutdg_term_uses_state(f->formula);
    double values[CUTDG_MAX_BOX] = {0};
    for (int probe = 0; probe < (in_time || in_state ? PROBES : 1); probe++) {
        values[1] = end * (probe + cutdg_uneven(probe)) / PROBES;
        cutdg_term_state(f->data, probe, values);
        add_slice(f, values);
    }
    if (!in_time)
        return;
    CUTDG_AUTOPTR(cutdg_formula) held = cutdg_formula_hold(f->formula, 2, values);
    const cutdg_extremes peaks = cutdg_term_extremes(f->data, held, end, (cutdg_range){0}, 0.25);
    for (int side = 0; side < 2; side++) {
        values[1] = (side ? peaks.highest_at : peaks.lowest_at)[1];
        if (fabs(side ? peaks.found.upper : peaks.found.lower) > 1.5 * f->size)
            add_slice(f, values);
    }
}

/* 0 if no mesh within the limit will do. Two in a row must, as one may be lucky. */
static double resolving_cells(const term *f, const cutdg_slice *slice, double least) {
    const double length = slice->domain[1] - slice->domain[0];
    double found = 0;
    for (int doubling = 0; ldexp(least, doubling - 1) <= CUTDG_MAX_CELLS; doubling++) {
        const double cells = ldexp(least, doubling);
        const cutdg_misses m = cutdg_slice_misses_on(slice, f->scheme->degree, cells);
        const bool cured = share(f, m.narrow, length / cells) < CURED_MISS;
        if (cured && found > 0)
            return found;
        found = cured ? cells : 0;
    }
    return 0;
}

static bool is_jump(const cutdg_slice *slice, const cutdg_corner *corner) {
    const bool paired = corner + 1 < slice->polyline.corners + slice->polyline.count;
    return paired && fabs(corner[1].value - corner->value) > 1e-6 * slice->size;
}

/* Whether no other slice that has breaks has one there. */
static bool moves(const term *f, const cutdg_slice *own, double x) {
    bool others = false;
    for (const cutdg_slice *s = f->slices; s < f->slices + f->count; s++)
        for (size_t i = 0; s != own && i < s->polyline.count; i++) {
            const cutdg_corner *c = &s->polyline.corners[i];
            if (c->broken && fabs(c->at - x) < 1e-9 * (s->domain[1] - s->domain[0]))
                return false;
            others |= c->broken;
        }
    return others;
}

/* The slice's breaks that are not interfaces yet. Returns the cells that make each layer one cell
 * wide, or 0 if there are too many breaks to list. */
static double list_breaks(const term *f, const cutdg_slice *slice, char *list, size_t room) {
    const cutdg_features *given = &f->data->interfaces;
    const double length = slice->domain[1] - slice->domain[0], near = 1e-9 * length;
    double thinnest = length, last = -INFINITY;
    int listed = 0;
    for (size_t i = 0; i < slice->polyline.count; i++) {
        const double x = slice->polyline.corners[i].at;
        if (!slice->polyline.corners[i].broken || x == last)
            continue;
        double gap = fmin(x - slice->domain[0], slice->domain[1] - x);
        for (size_t k = 0; k < given->count; k++)
            gap = fmin(gap, fabs(x - given->at[k]));
        if (gap < near)
            continue;
        if (++listed > MOST_LISTED)
            return 0;
        thinnest = fmin(thinnest, fmin(gap, x - last));
        last = x;
        char place[32];
        const size_t used = strlen(list);
        snprintf(list + used, room - used, "%s%s", used ? "," : "", cutdg_shortest(x, place));
    }
    return listed ? ceil(length / thinnest * (1 + 1e-9)) : 0;
}

static char *cure_of_break(const term *f, const cutdg_slice *slice, double x) {
    if (moves(f, slice, x))
        return cutdg_format("it moves, so no interface can follow it: smooth it over a few cells");
    char list[MOST_LISTED * 32] = "";
    const double layers = list_breaks(f, slice, list, sizeof list);
    if (layers == 0)
        return cutdg_format("add each such place to 'interface'");
    if (layers > (double)f->data->cells)
        return cutdg_format("add %s to 'interface', and use at least %.0f cells", list, layers);
    return cutdg_format("add %s to 'interface'", list);
}

static void warn(const term *f, finding found, bool broken) {
    const cutdg_slice *slice = found.slice;
    const double at = found.place->at, miss = found.miss;
    char when[48] = "";
    CUTDG_AUTOFREE char *cure = NULL;
    if (cutdg_formula_uses(f->formula, "t"))
        snprintf(when, sizeof when, ", t = %.3g", slice->t);
    if (broken) {
        cure = cure_of_break(f, slice, at);
    } else {
        const double cells = resolving_cells(f, slice, 2 * (double)f->data->cells);
        cure = cells > 0 ? cutdg_format("%.0f cells resolve it", cells)
                         : cutdg_format("no mesh resolves it, so widen it");
    }
    cutdg_data_warn(
        f->data, "%s %s x = %.6g%s%s: on %zu cells the quadrature is off by %.*g%% of its %s; %s",
        f->key,
        !broken                       ? "is too narrow for the mesh near"
        : is_jump(slice, found.place) ? "jumps at"
                                      : "has a kink at",
        at, when, broken ? ", inside an element, which limits the accuracy" : "", f->data->cells,
        miss < 0.99  ? 2
        : miss < 9.9 ? 3
                     : 6,
        100 * miss, f->is_source ? "integral" : "size there", cure);
}

/* A jump costs the rule all but the first order, and a kink all but the second. A coefficient's
 * jumps are named as the equation is read. */
static bool matters(const term *f, const cutdg_slice *slice, const cutdg_corner *broken,
                    double miss) {
    const bool jump = is_jump(slice, broken);
    return (f->is_source || !jump) &&
           miss > (f->scheme->degree >= (jump ? 1 : 2) ? SLIGHT_MISS : LARGE_MISS);
}

static void examine(term f, double end) {
    if (!f.formula || !cutdg_formula_uses(f.formula, "x"))
        return;
    take_slices(&f, end);
    const double h = cutdg_mesh_h(f.scheme->mesh);
    finding narrow = {.miss = LARGE_MISS}, broken = {0};
    for (const cutdg_slice *s = f.slices; s < f.slices + f.count && f.mass > 0; s++) {
        const cutdg_misses m = cutdg_slice_misses(s, f.scheme);
        const finding smooth = {s, m.narrow.place, share(&f, m.narrow, h)};
        const finding rough = {s, m.broken.place, share(&f, m.broken, h)};
        if (smooth.miss > narrow.miss)
            narrow = smooth;
        if (rough.miss > broken.miss && matters(&f, s, rough.place, rough.miss))
            broken = rough;
    }
    if (narrow.slice)
        warn(&f, narrow, false);
    if (broken.slice)
        warn(&f, broken, true);
    for (int i = 0; i < f.count; i++)
        cutdg_slice_free(&f.slices[i]);
}

void cutdg_warn_of_unseen(cutdg_data *data, const cutdg_solver_options *scheme, double end) {
    for (const cutdg_law_term *own = data->owned.terms;
         own < data->owned.terms + data->owned.term_count; own++)
        examine((term){data, scheme, own->key.text, own->formula, .is_source = false}, end);
    for (int c = 0; c < cutdg_law_components(data->law); c++) {
        const cutdg_key key = cutdg_source_key(data->law, c);
        examine((term){data, scheme, key.text, data->owned.source[c], .is_source = true}, end);
    }
}
