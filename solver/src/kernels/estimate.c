/* The Courant number bounds the error that a step makes in following the waves. This file estimates
 * that in following a source or a law in t.
 *
 * In each cell, the source as the stepper integrated it is compared with the trapezoidal rule
 * between the step's two ends. That is an embedded pair whose difference is of third order in the
 * step, and every stage enters it. Below third order the pair is that rule and Euler's.
 *
 * At a shock or a front the source is as rough in t as it is in x, and a shorter step would gain
 * nothing over the error in x. So a share of its third differences from cell to cell is forgiven.
 * Where the solution is smooth these vanish faster than the estimate. So is forgiven what is below
 * a lag that no step avoids, as where dry friction holds a flow at rest. */
#include "kernels/estimate.h"
#include "kernels/source.h"
#include "storage/places.h"
#include <string.h>

static const double forgiven_share = 0.1;

/* A source in u may magnify an error as it magnifies the solution. So the error is held to the size
 * of the solution in its own cell, down to the first share of the largest. A seed that grows is
 * followed down to the second, but is taken to be as large as so many steps would make it. */
static const double least_local_size = 1e-2, least_seed_size = 1e-10, seed_steps = 20;

/* A NaN stays. */
static double worse(double a, double b) {
    return isnan(a) ? a : cutdg_greater(a, b);
}

void cutdg_exchange_join(cutdg_exchange *sum, const cutdg_exchange *next) {
    for (int c = 0; c < CUTDG_MAX_VARIABLES; c++) {
        sum->crossed[c] += next->crossed[c];
        sum->sourced[c] += next->sourced[c];
        sum->turnover[c] += next->turnover[c];
        sum->largest[c] = fmax(sum->largest[c], next->largest[c]);
        sum->growth[c] = fmax(sum->growth[c], next->growth[c]);
    }
    sum->switch_lag = fmax(sum->switch_lag, next->switch_lag);
    sum->error = worse(sum->error, next->error);
}

/* Of a row that has room for one more number. A NaN shows. */
static double largest_in(const cutdg_scheme *scheme, double *row, int count) {
    row[count] = row[count - 1];
    const cutdg_tally tally = scheme->routines.tally(row, count);
    return cutdg_greater(-tally.min, tally.max) + cutdg_taint(tally.tv);
}

CUTDG_VECTORISED static void add_multiple(int count, double kept, double factor, const double *row,
                                          double *sum) {
    CUTDG_EACH (i, count)
        sum[i] = kept * sum[i] + factor * row[i];
}

/* Turns the averages at the step's start into the differences of the pair, and writes to `added`
 * what the stepper made of all of them. */
static double *integrate(const cutdg_taken_step *step, int c, double *added) {
    const cutdg_scheme *scheme = step->scheme;
    const int count = step->block->count;
    const ptrdiff_t pitch = scheme->stride * scheme->components;
    double *first = cutdg_source_averages(scheme, step->work, step->block, 0) + c * scheme->stride;
    memset(added, 0, sizeof(double) * count);
    for (int s = 0; s < scheme->program.stage_count; s++)
        add_multiple(count, 1, step->dt * scheme->stage_weights[s], first + s * pitch, added);
    const double half = step->dt / 2;
    const bool embedded = scheme->stepper->order > 2;
    add_multiple(count, embedded ? half : -half, half, first + scheme->end_stage * pitch, first);
    if (embedded)
        add_multiple(count, 1, -1, added, first);
    return first;
}

typedef struct {
    const double *u, *added, *amounts;
    double size, least_size, least_seed, thin, forgiven;
} component_rows;

/* From the differences of the pair, in place. `added` has two ghosts a side. */
CUTDG_VECTORISED static void take_errors(int count, component_rows of, double *errors) {
    CUTDG_EACH (i, count) {
        const double *a = of.added + i;
        const double roughness = cutdg_greater(fabs(a[-2] - a[1] + 3 * (a[0] - a[-1])),
                                               fabs(a[-1] - a[2] + 3 * (a[1] - a[0])));
        const double error = fabs(errors[i]) - forgiven_share * roughness - of.forgiven;
        const double seed = cutdg_greater(of.least_seed, seed_steps * fabs(a[0]));
        const bool grows = of.u[i] * a[0] > 0;
        const double least = of.amounts[i] <= of.thin           ? of.size
                             : (grows & (seed < of.least_size)) ? seed
                                                                : of.least_size;
        const double size = cutdg_greater(least, fabs(of.u[i]) + fabs(a[0]));
        errors[i] = (error > 0 ? error / size : 0) + cutdg_taint(error + of.u[i]);
    }
}

CUTDG_VECTORISED static void keep_growth(int count, const double *u, double *added) {
    CUTDG_EACH (i, count)
        added[i] = u[i] * added[i] > 0 ? added[i] : 0;
}

/* In a fixed order, whatever the instruction set. */
CUTDG_VECTORISED static void sum_up(int count, const double *sizes, const double *added,
                                    double sums[2]) {
    double net[CUTDG_MAX_LANES] = {0}, gross[CUTDG_MAX_LANES] = {0};
    int done = 0;
    for (; done + CUTDG_MAX_LANES <= count; done += CUTDG_MAX_LANES) {
        _Pragma("GCC unroll 1") for (int lane = 0; lane < CUTDG_MAX_LANES; lane++) {
            net[lane] += sizes[done + lane] * added[done + lane];
            gross[lane] += sizes[done + lane] * fabs(added[done + lane]);
        }
    }
    for (int lane = 0; lane < CUTDG_MAX_LANES; lane++) {
        const double rest = done + lane < count ? sizes[done + lane] * added[done + lane] : 0;
        sums[0] += net[lane] + rest;
        sums[1] += gross[lane] + fabs(rest);
    }
}

/* An error that decides nothing, so that a bound on it will do. */
static double slight_error(const cutdg_scheme *scheme) {
    return scheme->options.step_tolerance > 0 ? scheme->options.step_tolerance / 100 : 1e-6;
}

static double source_error(const cutdg_taken_step *step, int c, cutdg_exchange *exchange) {
    const cutdg_scheme *scheme = step->scheme;
    const cutdg_block *block = step->block;
    const int start = block->halo[CUTDG_LEFT], own = cutdg_block_own(block), n = block->count;
    double *added = cutdg_work_rows(scheme, step->work, block, CUTDG_RESIDUAL);
    double *errors = integrate(step, c, added) + start;
    const bool wraps = block->ends[CUTDG_LEFT] == CUTDG_END_WRAPS;
    for (int depth = 1; depth <= 2; depth++) {
        added[-depth] = added[wraps ? n - depth : 0];
        added[n - 1 + depth] = added[wraps ? depth - 1 : n - 1];
    }
    added += start;
    double sums[2] = {0};
    sum_up(own, block->sizes + start, added, sums);
    exchange->sourced[c] = scheme->h * sums[0];
    exchange->turnover[c] += scheme->h * sums[1];

    const double forced = fmax(seed_steps * step->dt * scheme->options.forcing[c], CUTDG_UNDERFLOW);
    const double size = fmax(fmax(step->sizes[c], exchange->largest[c]), forced);
    const component_rows of = {
        .u = block->u + cutdg_component(scheme, c) + start,
        .added = added,
        .amounts = block->u + start,
        .size = size,
        .forgiven = step->restraint ? step->restraint->unavoidable_lag * size / 2 : 0,
        .least_size = step->restraint ? fmax(least_local_size * size, forced) : size,
        .least_seed = step->restraint ? fmax(least_seed_size * size, forced) : size,
        .thin = scheme->physics.has_amount ? CUTDG_THIN * step->sizes[0] : -INFINITY};
    double error = step->restraint ? INFINITY : largest_in(scheme, errors, own) / size;
    if (!(error <= slight_error(scheme))) {
        take_errors(own, of, errors);
        error = largest_in(scheme, errors, own);
    }
    keep_growth(own, of.u, added);
    exchange->growth[c] = largest_in(scheme, added, own);
    /* As if of third order. Euler's method has no higher order in reserve, and so is held tighter.
     */
    const int order = scheme->stepper->order;
    return order > 2 ? error : error * sqrt(error) * (order == 1 ? 100 : 1);
}

/* Simpson's rule against the trapezoidal one, for the flux of the cell averages as they are now. An
 * error in that integral shifts the solution, which is taken to vary as one wave over the domain.
 */
static double law_error(const cutdg_taken_step *step, const cutdg_exchange *exchange) {
    const cutdg_scheme *scheme = step->scheme;
    const cutdg_block *block = step->block;
    const double radius = scheme->layout.mesh->length * scheme->h / 6.283;
    double error = 0;
    for (int first = 0, count; first < block->count; first += count) {
        count = cutdg_row_length(block->count - first);
        CUTDG_ALIGNED double f[3][CUTDG_MAX_VARIABLES][CUTDG_ROW + CUTDG_MAX_LANES];
        for (int j = 0; j < 3; j++) {
            const cutdg_points means = cutdg_mean_states(scheme, block, block->u, first, count,
                                                         step->t + j * step->dt / 2);
            cutdg_term_rows(&scheme->physics.flux, &means, CUTDG_ROWS_OF(f[j]));
        }
        for (int c = 0; c < scheme->components; c++) {
            add_multiple(count, 1, 1, f[2][c], f[0][c]);
            add_multiple(count, 1, -2, f[1][c], f[0][c]);
            const double shift = step->dt / 3 * largest_in(scheme, f[0][c], count) / radius;
            if (shift != 0)
                error =
                    worse(error, shift / fmax(fmax(step->sizes[c], exchange->largest[c]), shift));
        }
    }
    return error;
}

void cutdg_estimate_step(const cutdg_taken_step *step, cutdg_exchange *exchange) {
    const cutdg_scheme *scheme = step->scheme;
    const cutdg_block *block = step->block;
    for (int c = 0; c < scheme->components; c++) {
        const cutdg_tally means =
            scheme->routines.tally(block->u + cutdg_component(scheme, c) + block->halo[CUTDG_LEFT],
                                   cutdg_block_own(block));
        exchange->largest[c] = fmax(-means.min, means.max);
        if (scheme->source.rows)
            exchange->error = worse(exchange->error, source_error(step, c, exchange));
    }
    if (scheme->physics.law->depends.on_t)
        exchange->error = worse(exchange->error, law_error(step, exchange));
    if (!step->restraint)
        return;
    exchange->switch_lag = step->restraint->switch_lag;
    /* A lag that a shorter step avoids is held to the tolerance to the power 3/2, so that it spoils
     * no order. The other is of first order, and is held to a tenth of the tolerance's cube root.
     */
    const double avoidable = cbrt(fdim(step->restraint->avoidable_lag, 1e-14));
    const double other = 10 * step->restraint->unavoidable_lag;
    exchange->error = worse(exchange->error, fmax(avoidable * avoidable, other * other * other));
}

static void raise_sizes(const cutdg_physics *physics, const cutdg_place *place, const double *state,
                        double *sizes) {
    const int n = physics->components;
    double f[CUTDG_MAX_VARIABLES], speeds[CUTDG_MAX_VARIABLES];
    cutdg_physics_term_at(physics, &physics->flux, place, state, f);
    cutdg_physics_term_at(physics, &physics->speeds, place, state, speeds);
    const double speed = fmax(-speeds[0], speeds[n - 1]);
    for (int c = 0; c < n; c++)
        sizes[c] = fmax(sizes[c], fmax(fabs(state[c]), speed > 0 ? fabs(f[c]) / speed : 0));
}

void cutdg_measure_sizes(const cutdg_scheme *scheme, double *sizes) {
    const cutdg_physics *physics = &scheme->physics;
    const double largest[CUTDG_MAX_VARIABLES] = {
        fmax(-scheme->options.lower, scheme->options.upper)};
    memset(sizes, 0, sizeof(double) * scheme->components);
    if (!physics->law->system) {
        sizes[0] = largest[0];
        return;
    }
    /* The range of the first variable holds the boundary data too. */
    double state[CUTDG_MAX_VARIABLES] = {0};
    cutdg_place place = cutdg_places_at(scheme->blocks->law, cutdg_centre(scheme), 0, 0);
    cutdg_physics_apply(physics, physics->law->system->to_conserved, &place, largest,
                        scheme->components, state);
    raise_sizes(physics, &place, state, sizes);
    for (size_t b = 0; b < scheme->block_count; b++) {
        const cutdg_block *block = &scheme->blocks[b];
        for (int i = block->halo[CUTDG_LEFT]; i < block->count - block->halo[CUTDG_RIGHT]; i++) {
            place = cutdg_places_at(block->law, cutdg_centre(scheme), i, 0);
            cutdg_read_mean(scheme, block->u, i, state);
            raise_sizes(physics, &place, state, sizes);
        }
    }
}
