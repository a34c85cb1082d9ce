/* Random trials. Limiters break at particular shapes, so the draw favours those: plateaus, stairs
 * with uneven treads, extrema, pieces that are tiny or just short of half a cell. */
#include "measures/limiters/draw.h"
#include "core/support/text.h"

/* GSL's generators keep 32 bits of a seed. Tausworthe's has room for 32 streams of each seed below
 * 2^27; the other seeds go whole to another generator. */
gsl_rng *cutdg_draw_stream(const cutdg_limiter_setup *setup, int stream) {
    const unsigned long seed = setup->entrant->seed;
    const unsigned long index = 16UL * (stream / 4) + 4UL * setup->degree + stream % 4 + 1;
    const bool small = seed < (1UL << 27) - 1;
    gsl_rng *random = cutdg_must(gsl_rng_alloc(small ? gsl_rng_taus2 : gsl_rng_mt19937));
    gsl_rng_set(random, small ? 32 * seed + index : seed ^ (index << 16));
    return random;
}

double cutdg_draw_between(gsl_rng *random, double low, double high) {
    return low + (high - low) * gsl_rng_uniform(random);
}

int cutdg_draw_whole(gsl_rng *random, int low, int high) {
    return low + (int)gsl_rng_uniform_int(random, (unsigned long)high - low + 1);
}

bool cutdg_draw_chance(gsl_rng *random, double probability) {
    return gsl_rng_uniform(random) < probability;
}

double cutdg_draw_sign(gsl_rng *random, double value) {
    return cutdg_draw_chance(random, 0.5) ? value : -value;
}

double cutdg_draw_cut(gsl_rng *random) {
    static const double edges[] = {1e-12, 0.49, 0.5, 0.5};
    if (cutdg_draw_chance(random, 0.3))
        return cutdg_draw_sign(random, edges[cutdg_draw_whole(random, 0, 3)]);
    return cutdg_draw_sign(random, cutdg_draw_chance(random, 0.5)
                                       ? cutdg_draw_between(random, 0.01, 0.5)
                                       : pow(10, cutdg_draw_between(random, -12, -1)));
}

static void draw_cuts(cutdg_trial *trial, gsl_rng *random) {
    static const double shares[] = {0, 0.2, 0.2, 0.5, 1};
    const double share = shares[cutdg_draw_whole(random, 0, 4)];
    for (int i = 0; i < trial->cells; i++)
        trial->cell[i].cut = cutdg_draw_chance(random, share) ? cutdg_draw_cut(random) : 0;
}

typedef enum {
    NOISE,
    STAIRS,
    WAVE,
    PLATEAUS,
    TWO_STATES
} shape;

typedef struct {
    shape shape;
    double roughness; /* the size of the modes above the mean */
    double last, direction, phase;
} walk;

static double next_mean(walk *data, gsl_rng *random) {
    if (data->shape == STAIRS) {
        const double tread = pow(10, cutdg_draw_between(random, -2.5, 0));
        if (fabs(data->last + data->direction * tread) > 1)
            data->direction = -data->direction;
        data->last += data->direction * tread;
    } else if (data->shape == TWO_STATES) {
        if (cutdg_draw_chance(random, 0.35))
            data->last = data->last == 0 ? data->direction : 0;
    } else if (data->shape == NOISE || cutdg_draw_chance(random, 0.35)) {
        data->last = cutdg_draw_between(random, -1, 1);
    }
    return data->last;
}

/* The leading terms of the Legendre series of sin(angle + half_width * xi). */
static void wave_modes(int degree, double angle, double half_width, double *modes) {
    double factor = 1;
    for (int k = 0; k <= degree; k++) {
        modes[k] = factor * sin(angle + k * M_PI_2) * (1 - half_width * half_width / (4 * k + 6));
        factor *= half_width / (2 * k + 1);
    }
}

/* A short piece gets modes to suit its length: derivatives of 1e12 are nobody's initial data. */
static void draw_piece(walk *data, int degree, double size, double *modes, gsl_rng *random) {
    modes[0] = next_mean(data, random);
    double scale = data->roughness;
    for (int k = 1; k <= degree; k++) {
        scale *= fmin(1, 2 * size) / k;
        modes[k] = scale * cutdg_draw_between(random, -1, 1);
    }
}

/* Trials with images avoid ties, at which round-off alone may send a limiter either way. */
static void draw_data(cutdg_trial *trial, int degree, gsl_rng *random) {
    const bool generic = cutdg_trial_has_images(trial->kind);
    walk data = {.shape = (shape)cutdg_draw_whole(random, NOISE, generic ? WAVE : TWO_STATES)};
    data.roughness =
        !generic && cutdg_draw_chance(random, 0.4) ? 0 : pow(10, cutdg_draw_between(random, -2, 0));
    data.last = cutdg_draw_between(random, -1, 1);
    if (data.shape == TWO_STATES)
        data.last = data.roughness = 0;
    data.direction = cutdg_draw_sign(random, 1);
    data.phase = cutdg_draw_between(random, 0, 2 * M_PI);
    const double wavenumber = 2 * M_PI / trial->cells;
    const double amplitude =
        cutdg_draw_chance(random, 0.8) ? 1 : pow(10, cutdg_draw_between(random, -6, 0));
    double x = 0;
    for (cutdg_trial_cell *cell = trial->cell; cell < trial->cell + trial->cells; cell++)
        for (int piece = 0; piece < cutdg_trial_pieces(cell); piece++) {
            const double size = cutdg_trial_piece_size(cell, piece);
            double *modes = cell->modes[piece];
            if (data.shape == WAVE)
                wave_modes(degree, data.phase + wavenumber * (x + size / 2), wavenumber * size / 2,
                           modes);
            else
                draw_piece(&data, degree, size, modes, random);
            for (int k = 0; k <= degree; k++)
                modes[k] *= amplitude;
            x += size;
        }
}

cutdg_trial cutdg_draw_trial(const cutdg_limiter_setup *setup, cutdg_trial_kind kind,
                             gsl_rng *random) {
    cutdg_trial trial = {.kind = kind, .step_share = 1};
    const bool has_images = cutdg_trial_has_images(kind);
    trial.cells = cutdg_draw_whole(random, CUTDG_TRIAL_FEWEST_CELLS + 1, CUTDG_TRIAL_MOST_CELLS);
    trial.speed = cutdg_draw_sign(random, 1);
    trial.burgers = !has_images && kind != CUTDG_TRIAL_LINE && cutdg_draw_chance(random, 0.35);
    trial.steps =
        kind == CUTDG_TRIAL_ROUGH ? cutdg_draw_whole(random, 1, 3) : kind == CUTDG_TRIAL_CONSTANT;
    /* A step starts from limited data, which have ties. Scaling rounds nothing, so it may always
     * take one; the others do only if the limiter may be idle without it. */
    if (has_images)
        trial.steps = kind == CUTDG_TRIAL_SCALED || setup->entrant->sees_flow;
    draw_cuts(&trial, random);
    if (kind == CUTDG_TRIAL_ROUGH || has_images) {
        draw_data(&trial, setup->degree, random);
    } else {
        trial.level = cutdg_draw_chance(random, 0.1) ? 0 : cutdg_draw_between(random, -1, 1);
        if (kind == CUTDG_TRIAL_LINE)
            trial.slope = cutdg_draw_sign(random, cutdg_draw_between(random, 0.02, 0.2));
    }
    return trial;
}
