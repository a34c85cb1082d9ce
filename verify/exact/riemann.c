/* Osher's form of the convex-hull construction: at x/t = speed, the solution of a Riemann problem
 * is the state between its two that minimises f(u) - speed u if they rise, and maximises it if they
 * fall. */
#include "exact/method.h"

#include "support/text.h"
#include <math.h>
#include <stdlib.h>

enum {
    INTERVALS = 512
};

typedef struct {
    double x, left, right;
    double slowest, fastest;      /* the edges of the wave */
    double speeds[INTERVALS + 1]; /* f' on a grid from the left state to the right */
} wave;

typedef struct {
    const cutdg_entropy_data *data;
    wave *waves; /* left to right */
    size_t count;
} fans;

static double grid_state(const wave *w, int i) {
    return i == INTERVALS ? w->right : w->left + (w->right - w->left) * i / INTERVALS;
}

/* Only local minima compete: next to the edge of a fan, costs differ by less than round-off. */
static double wave_state(const cutdg_exact_flux *flux, const wave *w, double speed) {
    const double sense = w->left < w->right ? 1 : -1;
    double best = NAN, least = INFINITY;
    for (int i = 0; i <= INTERVALS + 1; i++) {
        if ((i > 0 && w->speeds[i - 1] >= speed) || (i <= INTERVALS && w->speeds[i] < speed))
            continue;
        double u = i == 0 ? w->left : w->right;
        if (i > 0 && i <= INTERVALS)
            u = cutdg_exact_flux_state(flux, speed, grid_state(w, i - 1), grid_state(w, i));
        const double cost = sense * (cutdg_exact_flux_value(flux, u) - speed * u);
        if (cost < least) {
            best = u;
            least = cost;
        }
    }
    return best;
}

static double chord(const cutdg_exact_flux *flux, double a, double b) {
    return (cutdg_exact_flux_value(flux, a) - cutdg_exact_flux_value(flux, b)) / (a - b);
}

static void add_wave(fans *f, double x, double left, double right) {
    if (left == right)
        return;
    const cutdg_exact_flux *flux = &f->data->flux;
    wave *w = &f->waves[f->count++];
    *w = (wave){.x = x, .left = left, .right = right};
    for (int i = 0; i <= INTERVALS; i++)
        w->speeds[i] = cutdg_exact_flux_speed(flux, grid_state(w, i));
    w->slowest = w->speeds[0];
    w->fastest = w->speeds[INTERVALS];
    for (int i = 1; i <= INTERVALS; i++) {
        w->slowest = fmin(w->slowest, chord(flux, left, grid_state(w, i)));
        w->fastest = fmax(w->fastest, chord(flux, grid_state(w, i - 1), right));
    }
}

static void find_waves(fans *f) {
    const cutdg_entropy_data *data = f->data;
    const double *domain = data->problem.domain;
    const cutdg_piece *pieces = data->initial.pieces, *last = &pieces[data->initial.count - 1];
    const cutdg_piece *before = data->problem.open ? data->outer[0].pieces : last;
    add_wave(f, domain[0], before->series[0], pieces->series[0]);
    for (const cutdg_piece *piece = pieces; piece < last; piece++)
        add_wave(f, piece[1].from, piece[0].series[0], piece[1].series[0]);
    if (data->problem.open)
        add_wave(f, domain[1], last->series[0], data->outer[1].pieces->series[0]);
}

/* Wave i and its origin, counting on into the next period. */
static const wave *wave_at(const fans *f, long i, double *x) {
    const double *domain = f->data->problem.domain;
    const long count = (long)f->count, periods = i / count;
    const wave *w = &f->waves[i - periods * count];
    *x = w->x + (double)periods * (domain[1] - domain[0]);
    return w;
}

/* A wave from an open end holds that end: what reaches it meets the outer state. */
static double first_meeting(const fans *f) {
    const cutdg_entropy_problem *problem = &f->data->problem;
    double time = INFINITY;
    for (long i = 0; i + problem->open < (long)f->count; i++) {
        double x, next_x;
        const wave *w = wave_at(f, i, &x), *next = wave_at(f, i + 1, &next_x);
        const bool from_left = problem->open && x == problem->domain[0];
        const bool from_right = problem->open && next_x == problem->domain[1];
        const double closing = (from_left ? fmax(w->fastest, 0) : w->fastest) -
                               (from_right ? fmin(next->slowest, 0) : next->slowest);
        if (closing > 0)
            time = fmin(time, (next_x - x) / closing);
    }
    return time;
}

static cutdg_status create(const cutdg_entropy_data *data, void **state, cutdg_error *error) {
    fans *f = *state = cutdg_must(calloc(1, sizeof *f));
    f->data = data;
    f->waves = cutdg_must(malloc((data->initial.count + 1) * sizeof *f->waves));
    find_waves(f);
    const double meeting = first_meeting(f);
    if (meeting < data->problem.end)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "two waves meet at t = %.4g, before the end at %g. %s", meeting,
                          data->problem.end, CUTDG_ENTROPY_NONCONVEX_COVERAGE);
    return CUTDG_OK;
}

static double value(void *state, double x, double t) {
    const fans *f = state;
    const cutdg_entropy_problem *problem = &f->data->problem;
    if (f->count == 0)
        return f->data->initial.pieces->series[0];
    if (!problem->open) { /* into the period that starts at the first wave's slow edge */
        const double length = problem->domain[1] - problem->domain[0];
        x -= length * floor((x - f->waves->x - t * f->waves->slowest) / length);
    }
    /* Each wave owns half of the constant state on either side. */
    double origin, next_origin;
    const wave *w = wave_at(f, 0, &origin);
    for (long i = 1; i + problem->open <= (long)f->count; i++) {
        const wave *next = wave_at(f, i, &next_origin);
        if (2 * x < origin + t * w->fastest + next_origin + t * next->slowest)
            break;
        w = next;
        origin = next_origin;
    }
    return wave_state(&f->data->flux, w, (x - origin) / t);
}

static void destroy(void *state) {
    fans *f = state;
    free(f->waves);
    free(f);
}

const cutdg_entropy_method cutdg_riemann_fans = {create, value, destroy};
