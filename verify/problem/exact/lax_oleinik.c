/* The Lax-Oleinik formula: of the characteristics that reach a point, the entropy solution takes
 * the one that brings the least potential, or under a concave flux the greatest. Only those
 * compete that are in order with their neighbours, on a branch where the family is not folded. */
#include "problem/exact/characteristics.h"

#include "core/numerics/root.h"
#include "core/support/text.h"
#include "problem/exact/outflow_intervals.h"
#include <stdlib.h>

/* Lines first to last, whose positions rise. */
typedef struct {
    size_t first, last;
} branch;

typedef struct {
    cutdg_characteristics family;
    double time;       /* of the rest */
    double *positions; /* of each line */
    branch *branches;
    size_t branch_count;
    cutdg_outflow_intervals outflow[2]; /* at each open end */
} solution;

typedef struct {
    double u, potential;
    double noise; /* the round-off of the potential */
} arrival;

static void move_to(solution *s, double t) {
    if (t == s->time)
        return;
    s->time = t;
    s->branch_count = 0;
    for (size_t i = 0; i < s->family.count; i++) {
        const cutdg_characteristic *line = &s->family.lines[i];
        s->positions[i] = line->x + (t - line->t) * line->speed;
        if (i == 0 || s->positions[i] < s->positions[i - 1])
            continue;
        if (s->branch_count == 0 || s->branches[s->branch_count - 1].last != i - 1)
            s->branches[s->branch_count++].first = i - 1;
        s->branches[s->branch_count - 1].last = i;
    }
}

typedef struct {
    const solution *solution;
    size_t line;
    double x;
} target;

static double miss(double fraction, const void *user) {
    const target *aim = user;
    const cutdg_characteristic line =
        cutdg_characteristic_between(&aim->solution->family, aim->line, fraction);
    return (line.x - aim->x) + (aim->solution->time - line.t) * line.speed;
}

static arrival arrive(const solution *s, branch b, double x) {
    while (b.last - b.first > 1) {
        const size_t middle = (b.first + b.last) / 2;
        *(s->positions[middle] < x ? &b.first : &b.last) = middle;
    }
    const target aim = {s, b.last, x};
    const double tolerance = DBL_EPSILON * (fabs(x) + fabs(s->family.lines[b.last].x)) / 2;
    const double fraction = s->positions[b.last] < x
                                ? 1
                                : cutdg_rising_root(miss, &aim, s->positions[b.first] - x,
                                                    s->positions[b.last] - x, tolerance);
    const cutdg_characteristic line = cutdg_characteristic_between(&s->family, b.last, fraction);
    const double flux = cutdg_exact_flux_value(&s->family.data->flux, line.u);
    double potential = cutdg_characteristic_potential(&s->family, &line);
    if (line.origin != CUTDG_INITIAL_LINE)
        potential -= s->family.data->flux.curvature *
                     cutdg_outflow_intervals_depth(&s->outflow[line.origin], line.t);
    const double carried = line.u * (x - line.x), passed = flux * (s->time - line.t);
    return (arrival){line.u, potential + carried - passed,
                     4 * DBL_EPSILON * (fabs(potential) + fabs(carried) + fabs(passed))};
}

/* Lets each branch that comes within `slack` of x challenge `best`, with `shift` added to its
 * potential. A tie is a shock at x, and goes to the state on its `side`, -1 or 1; 0 has no ties. */
static void compete(const solution *s, double x, double slack, double shift, int side,
                    arrival *best) {
    for (const branch *b = s->branches; b < s->branches + s->branch_count; b++) {
        if (x < s->positions[b->first] - slack || x > s->positions[b->last] + slack)
            continue;
        arrival rival = arrive(s, *b, x);
        rival.potential += shift;
        double lead = rival.potential - best->potential;
        if (side != 0 && fabs(lead) < rival.noise + best->noise)
            lead = side * (rival.u - best->u);
        if (isnan(best->u) || s->family.data->flux.curvature * lead < 0)
            *best = rival;
    }
}

static arrival solve(solution *s, double x, double t) {
    const cutdg_entropy_data *data = s->family.data;
    const double left = data->problem.domain[0], right = data->problem.domain[1];
    const double grain = cutdg_ibvp_grain(&data->problem);
    arrival best = {NAN, NAN, NAN};
    move_to(s, t);
    if (data->problem.open) {
        /* Just inside, where characteristics that have yet to start cannot be. */
        compete(s, fmin(fmax(x, left + 4 * grain), right - 4 * grain), 0, 0, 0, &best);
        return best;
    }
    /* The winner starts within a period of where the mean state's characteristic does. */
    const double length = right - left;
    const double drift = t * cutdg_exact_flux_speed(&data->flux, s->family.mass / length);
    const double nearest = floor((x - drift - left) / length);
    /* Round-off leaves a gap between periods, in which a far worse branch would win. */
    const double slack = 8 * (grain + DBL_EPSILON * fabs(t * s->family.lines->speed));
    /* A shock may stand on the seam. */
    const int side = (x <= left) - (x >= right);
    x += side * 16 * grain;
    for (int i = -1; i <= 1; i++)
        compete(s, x - (nearest + i) * length, slack, i * s->family.mass, side, &best);
    return best;
}

typedef struct {
    solution *solution;
    cutdg_origin end;
} open_end;

static double deficit(double t, void *user) {
    const open_end *e = user;
    const cutdg_characteristics *family = &e->solution->family;
    const cutdg_characteristic start = {.t = t, .origin = e->end};
    return family->data->flux.curvature *
           (cutdg_characteristic_potential(family, &start) -
            solve(e->solution, family->data->problem.domain[e->end], t).potential);
}

/* When characteristics would reach an end, which is when a spell of outflow may be, however short.
 * Each costs a pass over the family, so a large one is thinned. */
static cutdg_features arrival_times(const cutdg_characteristics *family, cutdg_origin end) {
    const cutdg_ibvp *problem = &family->data->problem;
    const size_t stride = 4 + family->count * family->count / 50000000;
    cutdg_features times = {0};
    for (size_t i = 1; i < family->count; i++) {
        const cutdg_characteristic *line = &family->lines[i];
        const bool flat = line->piece && line->piece->degree == 0;
        if (line->origin == end || (i % stride && !flat))
            continue;
        /* A front runs at between a half and the whole of the speed behind it, or is slower. */
        for (int late = 1; late <= 1 + flat; late++) {
            const double flight = late * (problem->domain[end] - line->x) / line->speed;
            if (flight > 0 && line->t + flight < problem->end)
                cutdg_features_add(&times, line->t + flight);
        }
    }
    return times;
}

/* Finds an end's outflow intervals, given those of the other. Returns whether they changed. */
static bool find_outflow(solution *s, cutdg_origin end) {
    const cutdg_entropy_data *data = s->family.data;
    const cutdg_piecewise *inflow = &s->family.entering_flux[end];
    const double inwards = end == CUTDG_LEFT_END ? 1 : -1;
    if (inflow->count == 0 ||
        (inwards * cutdg_exact_flux_speed(&data->flux, data->flux.lower) > 0 &&
         inwards * cutdg_exact_flux_speed(&data->flux, data->flux.upper) > 0))
        return false; /* no wave can enter, or none can leave */
    const double *domain = data->problem.domain;
    const double size = fmax(-data->flux.lower, data->flux.upper) * fmax(-domain[0], domain[1]) +
                        fmax(-inflow->lower, inflow->upper) * data->problem.end;
    open_end e = {s, end};
    CUTDG_AUTO(cutdg_features) arrivals = arrival_times(&s->family, end);
    return cutdg_outflow_intervals_find(&s->outflow[end], deficit, &e, inflow, &arrivals, size);
}

/* Waves from one end may leave through the other, so the two take turns until neither changes. */
static cutdg_status settle_ends(solution *s, cutdg_error *error) {
    enum {
        MOST_TURNS = 200
    };
    const cutdg_ibvp *problem = &s->family.data->problem;
    for (int turn = 0; turn < MOST_TURNS; turn++) {
        const cutdg_origin end = turn % 2 ? CUTDG_RIGHT_END : CUTDG_LEFT_END;
        const char *name = cutdg_end_name((int)end);
        if (!find_outflow(s, end) && turn > 0)
            return CUTDG_OK;
        if (s->outflow[end].count > 0 && !cutdg_ibvp_given(problem, (int)end))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "waves may enter at the %s end from t = %.3g on, after others have "
                              "left; say what enters with the setting '%s'",
                              name, s->outflow[end].outflow[0].over, name);
    }
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "waves cross between the ends over %d times; end earlier", MOST_TURNS);
}

/* Without convexity the formula holds only as long as no characteristics cross. */
static cutdg_status check_unbroken(const solution *s, cutdg_error *error) {
    const cutdg_entropy_data *data = s->family.data;
    const double noise =
        data->flux.slight_speed + 1e3 * cutdg_ibvp_grain(&data->problem) / data->problem.end;
    double breaking = INFINITY;
    for (size_t i = 1; i < s->family.count; i++) {
        const cutdg_characteristic *line = &s->family.lines[i];
        const double closing = line[-1].speed - line->speed;
        if (closing > noise)
            breaking = fmin(breaking, (line->x - line[-1].x) / closing);
    }
    if (breaking < data->problem.end)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a shock forms at t = %.3g, before the end at %g. %s", breaking,
                          data->problem.end, CUTDG_ENTROPY_NONCONVEX_COVERAGE);
    return CUTDG_OK;
}

static cutdg_status create(const cutdg_entropy_data *data, void **state, cutdg_error *error) {
    solution *s = *state = cutdg_must(calloc(1, sizeof *s));
    CUTDG_TRY(cutdg_characteristics_init(&s->family, data, error));
    s->time = NAN;
    s->positions = cutdg_must(calloc(s->family.count, sizeof *s->positions));
    s->branches = cutdg_must(calloc(s->family.count, sizeof *s->branches));
    if (data->flux.curvature == 0)
        return check_unbroken(s, error);
    return settle_ends(s, error);
}

static void values(void *state, double x, double t, double *u) {
    *u = solve(state, x, t).u;
}

static void destroy(void *state) {
    solution *s = state;
    cutdg_characteristics_free(&s->family);
    free(s->positions);
    free(s->branches);
    cutdg_outflow_intervals_free(&s->outflow[0]);
    cutdg_outflow_intervals_free(&s->outflow[1]);
    free(s);
}

const cutdg_entropy_method cutdg_lax_oleinik = {create, values, destroy};
