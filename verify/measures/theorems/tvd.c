/* The measure `tvd`: by how much one step of P0 advection can multiply the total variation.
 *
 * The step is linear, and periodic data of total variation 2 are, up to a constant, convex
 * combinations of square waves of height 1. So the worst of all data is a square wave, and the
 * update matrix gives each one's fate. */
#include "core/support/text.h"
#include "measures/run/measure.h"
#include "measures/theorems/states.h"
#include <stdlib.h>
#include <string.h>

#define MOST_ELEMENTS 200 /* the time grows as their cube */
#define TRIALS 200
#define BISECTIONS 44

/* Growth within this of 1 is round-off. */
static const double ROUND_OFF = 1e-13;

typedef struct {
    double growth;
    size_t first, last; /* the elements on which the wave is 1 */
} square_wave;

static double total_variation(const double *means, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += fabs(means[(i + 1) % count] - means[i]);
    return sum;
}

/* One step from `modes`. A step that diverges still leaves its result, which is all that counts. */
static void step(const cutdg_states *states, double cfl, double *after) {
    const cutdg_problem *problem = &states->problem;
    const double dt = problem->dt * cfl / problem->cfl;
    cutdg_solver_set(problem->solver, states->modes);
    cutdg_solver_advance(problem->solver, dt, dt, 1, NULL);
    cutdg_solver_get(problem->solver, 0, states->elements, after);
}

static square_wave worst_wave(cutdg_states *states, double cfl, double *columns) {
    const size_t n = states->elements;
    for (size_t j = 0; j < n; j++) {
        memset(states->modes, 0, n * sizeof *states->modes);
        states->modes[j] = 1;
        step(states, cfl, columns + j * n);
    }
    square_wave worst = {.growth = -1};
    double *after = states->rate;
    /* A wave that holds element 0 is 1 less one that does not. */
    for (size_t first = 1; first < n; first++) {
        memset(after, 0, n * sizeof *after);
        for (size_t last = first; last < n; last++) {
            for (size_t i = 0; i < n; i++)
                after[i] += columns[last * n + i];
            const double growth = total_variation(after, n) / 2;
            if (isnan(growth) || growth > worst.growth + ROUND_OFF)
                worst = (square_wave){growth, first, last};
        }
    }
    return worst;
}

/* Under Euler's method the growth is convex in the step, so there is one threshold. */
static double largest_cfl(cutdg_states *states, double *columns) {
    double low = 0, high = 16;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        const bool holds = worst_wave(states, middle, columns).growth <= 1 + ROUND_OFF;
        *(holds ? &low : &high) = middle;
    }
    return low;
}

/* Noise would only decay, so the data range from a few jumps to one at every face. */
static double random_growth(cutdg_states *states) {
    const size_t n = states->elements;
    double worst = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const size_t stride = 1 + gsl_rng_uniform_int(states->random, n);
        double level = 0;
        for (size_t i = 0; i < n; i++) {
            if (i == 0 || gsl_rng_uniform_int(states->random, stride) == 0)
                level = gsl_rng_uniform(states->random);
            states->modes[i] = level;
        }
        const double before = total_variation(states->modes, n);
        step(states, states->problem.cfl, states->rate);
        /* Round-off goes with the data, and would pass for growth of a small variation. */
        if (before > 0.1)
            worst = cutdg_larger(worst, total_variation(states->rate, n) / before);
    }
    return worst;
}

static cutdg_status study(cutdg_states *states, json_t *result, cutdg_error *error) {
    const size_t n = states->elements;
    const char *cause = cutdg_data_unbounded_by(&states->problem.spec->data);
    if (cause)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "TVD has no meaning with %s, since the total variation of the exact "
                          "solution may grow",
                          cause);
    if (states->each != 1 || !cutdg_law_is_uniform_advection(states->options->law) ||
        !cutdg_mesh_periodic(states->problem.mesh) || states->options->limiters[0].limiter)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this measure is for periodic advection at a constant speed, at degree 0 "
                          "and with no limiter; "
                          "'cutdg limiter' searches the other schemes");
    if (n < 2 || n > MOST_ELEMENTS)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this measure takes 2 to %d elements, not %zu; a dozen show as much",
                          MOST_ELEMENTS, n);
    CUTDG_AUTOFREE double *columns = cutdg_must(calloc(n * n, sizeof *columns));
    const square_wave worst = worst_wave(states, states->problem.cfl, columns);
    cutdg_result_number(result, "cfl", states->problem.cfl);
    cutdg_result_number(result, "max_cfl", largest_cfl(states, columns));
    cutdg_put_number(result, "growth", "all", worst.growth);
    cutdg_put_number(result, "growth", "random", random_growth(states));
    if (worst.growth > 1 + ROUND_OFF) {
        cutdg_put_number(result, "worst", "first", (double)worst.first);
        cutdg_put_number(result, "worst", "last", (double)worst.last);
    }
    return CUTDG_OK;
}

static cutdg_status take(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return cutdg_states_measure(settings, study, result, error);
}

const cutdg_measure cutdg_measure_tvd = {
    .name = "tvd",
    .summary = "the worst growth of total variation in a step of P0 advection, over all data",
    .take = take,
};
