/* The positivity-preserving scaling of Zhang and Shu (2010): shrinks a cell towards its mean until
 * density, pressure and depth are positive where the scheme looks at them. A scalar is kept
 * positive if its data is.
 *
 * With w the end weight of a Gauss-Lobatto rule, the mean is w u(-1) + w u(1) + (1 - 2w) rest. An
 * Euler step with Rusanov's flux moves the first two parts by the first-order scheme, so the new
 * mean is positive if those three states are and dt a / size <= w. That is proven on an uncut mesh
 * or under `macro`, where no size is below h / 2, and carries over to a stepper that preserves
 * strong stability. It removes no oscillations.
 *
 * Our addition: near a vacuum a positive state can still have any speed, which would stall the
 * adaptive step. A cell with such a state shrinks further, until no wave is faster than the largest
 * |u| + 2c of the three mean states. The margin vanishes with c, or a thin front would gain it anew
 * in each cell that it fills. */
#include "limiters/positivity.h"
#include "mesh/quadrature.h"
#include <float.h>

/* A variable keeps this share of its mean, which is clear of the round-off in a trace. */
static const double least_share = 1e-10;

/* That is not so for the pressure of a cold gas in motion, which has the round-off of the energy.
 * So a state must be able to spare this share of the mean's. */
static const double energy_round_off = 32 * DBL_EPSILON;

/* Sound is rightly fast in a trough of the density. It stalls nothing until it is this many times
 * the means', which takes a hundredth of their density. */
static const double sound_room = 10;

enum {
    MOST_POINTS = CUTDG_MAX_POINTS + 3
};

typedef struct {
    const cutdg_stencil *stencil;
    double mean[CUTDG_MAX_VARIABLES];
    cutdg_state of_mean;
    int quantities;        /* in a state, up to the last that must be positive */
    double fastest, sound; /* the largest |u| + 2c and c of the three means */
    double cap;            /* on the speeds, in the present search */
    int count;             /* of the states that are held: the ends, the rule's points, the rest */
    double excess[MOST_POINTS][CUTDG_MAX_VARIABLES]; /* theirs over the mean */
} bounds;

static double largest_speed(const cutdg_state *state, int components) {
    return fmax(-state->speeds[0], state->speeds[components - 1]);
}

static double sound_speed(const cutdg_state *state, int components) {
    return (state->speeds[components - 1] - state->speeds[0]) / 2;
}

static void describe(const bounds *b, const double *excess, double factor, cutdg_state *state) {
    double conserved[CUTDG_MAX_VARIABLES] = {0};
    for (int c = 0; c < b->stencil->components; c++) {
        conserved[c] = b->mean[c] + factor * excess[c];
        if (c > 0 && b->of_mean.positive[c])
            conserved[c] -= energy_round_off * b->mean[c];
    }
    b->stencil->describe(b->stencil, conserved, state);
}

static bool admits(const bounds *b, const double *excess, double factor) {
    const int n = b->stencil->components;
    cutdg_state state;
    describe(b, excess, factor, &state);
    for (int v = 0; v < b->quantities; v++) {
        const double mean = b->of_mean.variables[v];
        if (state.positive[v] &&
            !(mean > 0 ? state.variables[v] > least_share * mean : state.variables[v] >= mean))
            return false;
    }
    return n == 1 || largest_speed(&state, n) <= b->cap;
}

/* Nearly the largest factor up to `most` that is admitted: it takes a billionth more from the cell
 * than it must. A coarser search would magnify round-off to the size of its last step. */
static double shrink(const bounds *b, const double *excess, double most) {
    if (most == 0 || admits(b, excess, most))
        return most;
    double least = 0;
    for (int halving = 0; halving < 50 && most - least > 1e-9 * (1 - most); halving++) {
        const double middle = (least + most) / 2;
        *(admits(b, excess, middle) ? &least : &most) = middle;
    }
    return least;
}

static double shrink_all(bounds *b, double cap) {
    const double *rest = b->excess[b->count - 1];
    b->cap = cap;
    double factor = 1;
    for (int point = 0; point < b->count - 1; point++)
        factor = shrink(b, b->excess[point], factor);
    return shrink(b, rest, factor);
}

/* Whether a state is too fast, and not by the sound of a trough alone. One that counts as empty
 * hides its speed, but passes its momentum on. */
static bool stalls(const bounds *b, double factor) {
    const int n = b->stencil->components;
    for (int point = 0; point < b->count; point++) {
        cutdg_state state;
        describe(b, b->excess[point], factor, &state);
        const double sound = sound_speed(&state, n);
        const double excused = sound <= sound_room * b->sound ? fmax(sound - b->sound, 0) : 0;
        if (!(sound > 0 && largest_speed(&state, n) - excused <= b->fastest))
            return true;
    }
    return false;
}

static void take_means(const cutdg_stencil *stencil, cutdg_cell cell, double *mean) {
    for (ptrdiff_t c = 0; c < stencil->components; c++)
        mean[c] = cell.modes[c * (stencil->degree + 1)];
}

static void take_speeds(bounds *b) {
    const cutdg_stencil *stencil = b->stencil;
    const int n = stencil->components;
    cutdg_state states[3] = {b->of_mean};
    for (int side = 0; side < 2; side++) {
        double mean[CUTDG_MAX_VARIABLES];
        take_means(stencil, side ? stencil->right : stencil->left, mean);
        stencil->describe(stencil, mean, &states[1 + side]);
    }
    for (int i = 0; i < 3; i++) {
        const double sound = sound_speed(&states[i], n);
        b->fastest = fmax(b->fastest, largest_speed(&states[i], n) + sound);
        b->sound = fmax(b->sound, sound);
    }
}

static void take_states(bounds *b) {
    const cutdg_stencil *stencil = b->stencil;
    const int degree = stencil->degree;
    const double weight = cutdg_end_weight(degree);
    b->count = stencil->point_count + 3;
    double *rest = b->excess[b->count - 1];
    for (int point = -2; point < stencil->point_count; point++) {
        const double xi = point < 0 ? 2 * point + 3 : stencil->points[point];
        double *excess = b->excess[point + 2];
        for (ptrdiff_t c = 0; c < stencil->components; c++) {
            const double *modes = stencil->cell.modes + c * (degree + 1);
            excess[c] = cutdg_legendre_value(degree, modes, xi) - modes[0];
            rest[c] -= point < 0 && degree > 1 ? weight / (1 - 2 * weight) * excess[c] : 0;
        }
    }
}

static double find_factor(bounds *b) {
    take_states(b);
    if (b->stencil->components == 1)
        return shrink_all(b, INFINITY);
    take_speeds(b);
    const double capped = shrink_all(b, b->fastest);
    if (capped == 1)
        return 1;
    const double plain = shrink_all(b, INFINITY);
    return stalls(b, plain) ? capped : plain;
}

static void limit(const cutdg_stencil *stencil, double *modes) {
    const int n = stencil->components, count = stencil->degree + 1;
    bounds b = {.stencil = stencil};
    take_means(stencil, stencil->cell, b.mean);
    stencil->describe(stencil, b.mean, &b.of_mean);
    bool empty = false;
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++) {
        b.quantities = b.of_mean.positive[v] ? v + 1 : b.quantities;
        empty |= b.of_mean.positive[v] && b.of_mean.variables[v] <= 0;
    }
    /* A dye may be absent from a gas that is all there. */
    empty &= !(sound_speed(&b.of_mean, n) > 0);
    const double factor = !b.quantities ? 1 : empty ? 0 : find_factor(&b);
    for (int c = 0; c < n && factor < 1; c++)
        for (int k = 1; k < count; k++)
            modes[c * count + k] *= factor;
}

const cutdg_limiter cutdg_limiter_positivity = {
    CUTDG_BUILT_IN,
    .name = "positivity",
    .summary = "keeps density, pressure and the like positive; chain it after another with +",
    .claims = CUTDG_CLAIM_CONSERVATIVE | CUTDG_CLAIM_CONSTANTS | CUTDG_CLAIM_SYMMETRIC |
              CUTDG_CLAIM_ORDER | CUTDG_CLAIM_ORDER_AT_EXTREMA | CUTDG_CLAIM_ENTROPY |
              CUTDG_CLAIM_SCALE_INVARIANT | CUTDG_CLAIM_POSITIVE,
    .needs = CUTDG_NEEDS_SYSTEM | CUTDG_NEEDS_EVERY_CELL,
    .traits = CUTDG_TRAIT_POSITIVE | CUTDG_TRAIT_SCALING,
    .limit = limit,
    .shortcuts = CUTDG_SHORTCUTS(limit, .screen = CUTDG_SCREEN_POSITIVITY),
};
