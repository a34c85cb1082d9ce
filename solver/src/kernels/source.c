/* No step is short enough for every source: the rate of friction has no bound beside a dry bed, nor
 * that of cooling beside a vacuum, nor that of a source that switches itself off. But the solution
 * of u' = s(u) never passes a state at which s vanishes. So where s would carry a point past such a
 * state within the horizon, which is two steps, it is cut down so as just to get there. This is the
 * usual limit on friction, that it may stop a flow but not turn it, for any source.
 *
 * A point then lags behind the true solution by at most its distance from that state. The lag
 * counts as an error of the step, so it is allowed only where it is slight. A source whose rate is
 * under half of one over the step is never touched. */
#include "kernels/source.h"
#include <float.h>
#include <string.h>

typedef double rows[CUTDG_MAX_VARIABLES][CUTDG_ROW];

CUTDG_VECTORISED static void raise_to_zero(size_t count, double *row) {
    CUTDG_EACH (i, count)
        row[i] = cutdg_greater(0, row[i]);
}

/* A `trial` state may lie beyond those that the law admits, and is taken at their edge. */
static void evaluate(const cutdg_scheme *scheme, const cutdg_points *states, cutdg_points *places,
                     bool trial, double *const *out) {
    const cutdg_system *system = scheme->physics.law->system;
    CUTDG_ALIGNED rows variables;
    const bool converted = system && scheme->source_on_u;
    if (converted)
        cutdg_term_rows(&scheme->physics.variables, states, CUTDG_ROWS_OF(variables));
    for (int c = 0; c < scheme->components; c++) {
        if (converted && trial && system->positive[c])
            raise_to_zero(states->count, variables[c]);
        places->u[c] = converted ? variables[c] : states->u[c];
    }
    cutdg_term_rows(&scheme->source, places, out);
    memset(places->u, 0, sizeof places->u);
}

CUTDG_VECTORISED static void drop_where_empty(size_t count, const double *amount, double empty,
                                              double *s) {
    CUTDG_EACH (i, count)
        s[i] = ((fabs(amount[i]) <= empty) & (cutdg_taint(s[i]) != 0)) ? 0 : s[i];
}

/* The x of a term, and then its stored rows. */
typedef double place_rows[1 + CUTDG_MAX_STORED][CUTDG_ROW];

/* The points at which the source may end within the horizon, as a row of their own. */
typedef struct {
    const cutdg_scheme *scheme;
    size_t count, index[CUTDG_ROW];
    cutdg_points of_law, of_source;
    place_rows law_places, source_places;
    rows state;   /* with the components that were cut down at the end of their way */
    rows halfway; /* with those where a step takes them */
    rows s;
} batch;

static cutdg_points gather_places(const batch *b, const cutdg_points *all, place_rows places) {
    cutdg_points points = {.count = b->count, .t = all->t};
    for (int r = 0; r <= CUTDG_MAX_STORED && (r ? all->stored[r - 1] : all->x); r++) {
        for (size_t i = 0; i < b->count; i++)
            places[r][i] = (r ? all->stored[r - 1] : all->x)[b->index[i]];
        *(r ? &points.stored[r - 1] : &points.x) = places[r];
    }
    return points;
}

/* What is left of the source of component c, as a share, once that has moved on from `from` for
 * these times. A source that is not finite there has ended, unless it has overflowed. */
static void left_after(batch *b, rows from, int c, const double *times, double *left) {
    CUTDG_ALIGNED double moved[CUTDG_ROW] = {0};
    CUTDG_ALIGNED rows s;
    for (size_t i = 0; i < b->count; i++)
        moved[i] = from[c][i] + times[i] * b->s[c][i];
    cutdg_points states = b->of_law;
    for (int k = 0; k < b->scheme->components; k++)
        states.u[k] = k == c ? moved : from[k];
    evaluate(b->scheme, &states, &b->of_source, true, CUTDG_ROWS_OF(s));
    for (size_t i = 0; i < b->count; i++) {
        const double share = s[c][i] / b->s[c][i];
        const bool overflows = share == INFINITY && fabs(moved[i]) > fabs(from[c][i]);
        left[i] = isfinite(share) || overflows ? share : 0;
    }
}

/* Times before and after that at which the source ends, and what is left of it at each. */
typedef struct {
    double low, high, at_low, at_high;
} bracket;

static bool is_open(const bracket *r) {
    return r->high - r->low > 1e-6 * r->high;
}

/* Secants take turns with bisection, which goes by the logarithm while the time may be tiny. */
static double next_time(const bracket *r, bool by_secant) {
    const double secant = r->low + (r->high - r->low) * r->at_low / (r->at_low - r->at_high);
    return by_secant && secant > r->low && secant < r->high ? secant
           : r->low == 0                                    ? r->high / 16
           : r->high > 4 * r->low                           ? sqrt(r->low) * sqrt(r->high)
                                                            : (r->low + r->high) / 2;
}

/* Shortens each of the times to that after which the source of component c ends, if it does. */
static void find_ends(batch *b, int c, double *times) {
    enum {
        MOST_TURNS = 100
    };
    bracket brackets[CUTDG_ROW] = {{0}};
    double left[CUTDG_ROW] = {0};
    left_after(b, b->state, c, times, left);
    bool open = false;
    for (size_t i = 0; i < b->count; i++) {
        brackets[i] = (bracket){left[i] > 0 ? times[i] : 0, times[i], 1, left[i]};
        open |= is_open(&brackets[i]);
    }
    for (int turn = 0; turn < MOST_TURNS && open; turn++) {
        for (size_t i = 0; i < b->count; i++)
            times[i] = next_time(&brackets[i], turn % 2 == 0);
        left_after(b, b->state, c, times, left);
        open = false;
        for (size_t i = 0; i < b->count; i++) {
            bracket *r = &brackets[i];
            if (!is_open(r))
                continue;
            const double u = b->state[c][i], s = b->s[c][i];
            if (left[i] != 0 && fabs(left[i]) <= 1e-3)
                r->low = r->high = fmin(times[i] / (1 - left[i]), r->high); /* if it is linear */
            else if (left[i] > 0)
                r->low = times[i], r->at_low = left[i];
            else
                r->high = times[i], r->at_high = left[i];
            if (fabs((r->high - r->low) * s) <= DBL_EPSILON * fabs(u))
                r->high = r->low;
            open |= is_open(r);
        }
    }
    for (size_t i = 0; i < b->count; i++)
        times[i] = brackets[i].low;
}

/* `least` is the smallest share that an earlier component has kept. A source that ends with that
 * one, as the work of a drag ends with the drag, is cut down with it. */
static void restrain(batch *b, int c, cutdg_restraint *restraint, double *least) {
    static const double no_time[CUTDG_ROW];
    double times[CUTDG_ROW] = {0}, at_once[CUTDG_ROW] = {0}, left[CUTDG_ROW] = {0};
    bool acts = false, follows = false;
    for (size_t i = 0; i < b->count; i++) {
        times[i] = b->s[c][i] != 0 && isfinite(b->s[c][i]) ? restraint->horizon : 0;
        acts |= times[i] > 0;
        follows |= times[i] > 0 && least[i] < 1;
    }
    if (!acts)
        return;
    if (follows) {
        left_after(b, b->state, c, no_time, at_once);
        left_after(b, b->halfway, c, no_time, left);
    }
    for (size_t i = 0; i < b->count && follows; i++) {
        if (times[i] > 0 && least[i] < 1 && at_once[i] <= 1e-3) {
            b->s[c][i] *= least[i] * fmax(0, fmin(left[i], 1));
            times[i] = 0;
        }
    }
    double halves[CUTDG_ROW] = {0}, asked[CUTDG_ROW];
    memcpy(asked, times, sizeof asked);
    find_ends(b, c, times);
    for (size_t i = 0; i < b->count; i++)
        halves[i] = times[i] / 2;
    left_after(b, b->state, c, halves, left);
    const double thin =
        b->scheme->physics.has_amount ? CUTDG_THIN * restraint->sizes[0] : -INFINITY;
    for (size_t i = 0; i < b->count; i++) {
        if (times[i] == asked[i])
            continue;
        const double share = times[i] / restraint->horizon, way = times[i] * b->s[c][i];
        const double size =
            fmax(fmax(restraint->sizes[c], CUTDG_UNDERFLOW), fabs(b->state[c][i]) + fabs(way));
        /* A source with a finite rate has half of itself left halfway. A switch or a root has more.
         */
        const bool switches = left[i] > 0.6, is_thin = b->halfway[0][i] <= thin;
        const double lag = fabs(way) * (1 - share) / size;
        double *most =
            switches || is_thin ? &restraint->unavoidable_lag : &restraint->avoidable_lag;
        *most = fmax(*most, lag);
        if (switches && !is_thin)
            restraint->switch_lag = fmax(restraint->switch_lag, lag);
        b->s[c][i] *= share;
        b->halfway[c][i] += way / 2;
        b->state[c][i] += way;
        least[i] = fmin(least[i], share);
    }
}

static void restrain_marked(const cutdg_scheme *scheme, const cutdg_points *states,
                            const cutdg_points *places, const bool *marks,
                            cutdg_restraint *restraint, double *const *out) {
    batch b; /* it is large, and is not cleared */
    double least[CUTDG_ROW] = {0};
    b.scheme = scheme;
    b.count = 0;
    for (size_t i = 0; i < states->count; i++) {
        if (!marks[i])
            continue;
        for (int c = 0; c < scheme->components; c++) {
            b.state[c][b.count] = b.halfway[c][b.count] = states->u[c][i];
            b.s[c][b.count] = out[c][i];
        }
        least[b.count] = 1;
        b.index[b.count++] = i;
    }
    b.of_law = gather_places(&b, states, b.law_places);
    b.of_source = gather_places(&b, places, b.source_places);
    for (int c = 0; c < scheme->components; c++) {
        restrain(&b, c, restraint, least);
        for (size_t i = 0; i < b.count; i++)
            out[c][b.index[i]] = b.s[c][i];
    }
}

CUTDG_VECTORISED static void move_on(size_t count, const double *u, double time, const double *s,
                                     double *moved) {
    CUTDG_EACH (i, count)
        moved[i] = u[i] + time * s[i];
}

static inline bool has_ended(double s, double later) {
    return (s != 0) & !((s > 0 ? later : -later) + cutdg_taint(later) > 0);
}

CUTDG_VECTORISED static bool any_has_ended(size_t count, const double *s, const double *later) {
    long any = 0;
    CUTDG_EACH (i, count)
        any |= has_ended(s[i], later[i]);
    return any;
}

static void restrain_row(const cutdg_scheme *scheme, const cutdg_points *states,
                         cutdg_points *places, cutdg_restraint *restraint, double *const *out) {
    CUTDG_ALIGNED rows moved, later;
    cutdg_points trial = *states;
    for (int c = 0; c < scheme->components; c++) {
        move_on(states->count, states->u[c], restraint->horizon, out[c], moved[c]);
        trial.u[c] = moved[c];
    }
    evaluate(scheme, &trial, places, true, CUTDG_ROWS_OF(later));
    bool any = false;
    for (int c = 0; c < scheme->components; c++)
        any |= any_has_ended(states->count, out[c], later[c]);
    if (!any)
        return;
    bool marks[CUTDG_ROW] = {0};
    for (int c = 0; c < scheme->components; c++)
        for (size_t i = 0; i < states->count; i++)
            marks[i] |= has_ended(out[c][i], later[c][i]);
    restrain_marked(scheme, states, places, marks, restraint, out);
}

void cutdg_source_values(const cutdg_scheme *scheme, const cutdg_points *states,
                         cutdg_points *places, cutdg_restraint *restraint, double *const *out) {
    evaluate(scheme, states, places, false, out);
    /* A formula that divides by the depth or the density means nothing where there is none. */
    for (int c = 0; c < scheme->components && scheme->source_on_u && scheme->physics.has_amount;
         c++)
        drop_where_empty(states->count, states->u[0], scheme->physics.data.empty, out[c]);
    if (restraint)
        restrain_row(scheme, states, places, restraint, out);
}
