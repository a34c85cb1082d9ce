/* Osher's form of the convex-hull construction: at x/t = speed, the solution of a Riemann problem
 * is the state between its two that minimises f(u) - speed u if they rise, and maximises it if they
 * fall. */
#include "problem/exact/method.h"

#include "core/support/text.h"
#include "problem/exact/waves.h"
#include <math.h>
#include <stdlib.h>

enum {
    INTERVALS = 512
};

typedef struct {
    double left, right;
    double speeds[INTERVALS + 1]; /* f' on a grid from the left state to the right */
} wave;

typedef struct {
    const cutdg_entropy_data *data;
    cutdg_waves edges;
    wave *waves; /* one for each wedge */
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
    wave *w = &f->waves[f->edges.count];
    *w = (wave){.left = left, .right = right};
    for (int i = 0; i <= INTERVALS; i++)
        w->speeds[i] = cutdg_exact_flux_speed(flux, grid_state(w, i));
    cutdg_wedge edges = {x, w->speeds[0], w->speeds[INTERVALS]};
    /* The chords of a slight jump are noise. */
    const bool slight = fabs(right - left) < 1e-6 * fmax(-flux->lower, flux->upper);
    for (int i = 1; i <= INTERVALS; i++) {
        edges.slowest =
            fmin(edges.slowest, slight ? w->speeds[i] : chord(flux, left, grid_state(w, i)));
        edges.fastest = fmax(edges.fastest,
                             slight ? w->speeds[i - 1] : chord(flux, grid_state(w, i - 1), right));
    }
    f->edges.wedges[f->edges.count++] = edges;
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

static cutdg_status create(const cutdg_entropy_data *data, void **state, cutdg_error *error) {
    fans *f = *state = cutdg_must(calloc(1, sizeof *f));
    f->data = data;
    f->edges.ibvp = &data->problem;
    f->edges.wedges = cutdg_must(malloc((data->initial.count + 1) * sizeof *f->edges.wedges));
    f->waves = cutdg_must(malloc((data->initial.count + 1) * sizeof *f->waves));
    find_waves(f);
    double place;
    const double meeting = cutdg_waves_meeting(&f->edges, &place);
    if (meeting < data->problem.end)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "two waves meet at t = %.4g, before the end at %g. %s", meeting,
                          data->problem.end, CUTDG_ENTROPY_NONCONVEX_COVERAGE);
    return CUTDG_OK;
}

static void values(void *state, double x, double t, double *u) {
    const fans *f = state;
    *u = f->data->initial.pieces->series[0];
    if (f->edges.count > 0) {
        double speed;
        const size_t owner = cutdg_waves_owner(&f->edges, x, t, &speed);
        *u = wave_state(&f->data->flux, &f->waves[owner], speed);
    }
}

static void destroy(void *state) {
    fans *f = state;
    free(f->edges.wedges);
    free(f->waves);
    free(f);
}

const cutdg_entropy_method cutdg_riemann_fans = {create, values, destroy};
