/* A Runge-Kutta stage from a given residual, and the whole stage for advection and Burgers'
 * equation, whose volume terms have a closed form. LANES cells at a time.
 *
 * It computes what plain.c does, in one sweep and in place. Scattered patches go first, to the
 * pending rows. The spans then overwrite their old values, the flux through the face behind them
 * being carried along. Last those patches are copied in. */
#ifndef CUTDG_KERNELS_VECTOR_STAGE_H
#define CUTDG_KERNELS_VECTOR_STAGE_H

#include "kernels/ghosts.h"
#include "kernels/plain.h"
#include "solver/simd/vector.h"

typedef enum {
    RIGHTWARD,
    LEFTWARD,
    BURGERS_GODUNOV,
    BURGERS_OTHER,
    GIVEN, /* the residual of one component of any law */
    FLOW_COUNT
} flow;

SPECIALISED bool is_linear(flow kind) {
    return kind == RIGHTWARD || kind == LEFTWARD;
}

/* What the loops below need of a stage, out of reach of their stores. A closed form takes the
 * flux as u or u^2: the weight is multiplied by the factor that it lacks, and the damping ratio
 * divided. */
typedef struct {
    flow kind;
    int degree;
    ptrdiff_t stride;
    const double *from, *base;
    double *to, *pending, *residual;
    const double *changes;
    double pull, weight, damping_ratio, negligible;
    const cutdg_flux *flux;
    double max_speed;
} sweep;

SPECIALISED vec numerical_flux(const sweep *s, vec left, vec right) {
    const vec zero = {0};
    if (is_linear(s->kind))
        return s->kind == RIGHTWARD ? left : right;
    if (s->kind == BURGERS_GODUNOV) {
        /* In this order a NaN in a cell reaches its mean, through its left face. */
        const vec upwind = greater(zero, greater(left, -right));
        return upwind * upwind;
    }
    if (s->flux == &cutdg_flux_engquist_osher) {
        const vec rising = greater(zero, left), falling = lesser(zero, right);
        return rising * rising + falling * falling;
    }
    const vec viscosity = s->flux == &cutdg_flux_rusanov
                              ? greater(magnitude(left), magnitude(right))
                              : splat(s->max_speed);
    return 0.5 * (left * left + right * right) - viscosity * (right - left);
}

SPECIALISED vec trace(const sweep *s, const vec *u, int side) {
    if (s->degree == 0)
        return u[0];
    vec even = u[0], odd = u[1];
    UNROLLED for (int k = 2; k <= s->degree; k++) {
        even = k % 2 ? even : even + u[k];
        odd = k % 2 ? odd + u[k] : odd;
    }
    return side == CUTDG_LEFT ? even - odd : even + odd;
}

SPECIALISED void load_cells(const sweep *s, int first, vec *u) {
    UNROLLED for (int k = 0; k <= s->degree; k++) {
        u[k] = load(s->from + k * s->stride + first);
    }
}

SPECIALISED vec traces_from(const sweep *s, int first, int side) {
    vec u[CUTDG_MAX_MODES] = {0};
    load_cells(s, first, u);
    return trace(s, u, side);
}

/* The trace of one cell, in every lane. */
SPECIALISED vec trace_of(const sweep *s, int i, int side) {
    vec u[CUTDG_MAX_MODES] = {0};
    UNROLLED for (int k = 0; k <= s->degree; k++) {
        u[k] = splat(s->from[k * s->stride + i]);
    }
    return trace(s, u, side);
}

/* Mode m of P_i P_j, by Adams' formula; the table holds (2n - 1)!! / n!. */
SPECIALISED double product_mode(int i, int j, int m) {
    static const double a[] = {1,        1,          3.0 / 2,    5.0 / 2,     35.0 / 8,
                               63.0 / 8, 231.0 / 16, 429.0 / 16, 6435.0 / 128};
    const int half = (i + j + m) / 2;
    return a[half - i] * a[half - j] * a[half - m] / a[half] * (2 * m + 1) / (2 * half + 1);
}

/* Adds twice mode m of the flux to `sum`. */
SPECIALISED vec add_flux_mode(const sweep *s, const vec *u, int m, vec sum) {
    if (is_linear(s->kind))
        return sum + 2 * u[m];
    UNROLLED for (int i = 0; i <= s->degree; i++) {
        UNROLLED for (int j = 0; j <= s->degree; j++) {
            if (j >= i && j - i <= m && m <= i + j && (i + j + m) % 2 == 0)
                sum += (i == j ? 2 : 4) * product_mode(i, j, m) * (u[i] * u[j]);
        }
    }
    return sum;
}

SPECIALISED void residual(const sweep *s, const vec *u, vec left, vec right, vec *r) {
    r[0] = left - right;
    if (s->degree == 1 && is_linear(s->kind)) {
        /* One of the fluxes is the cell's own trace, which saves an operation in a loop of few. */
        r[1] = s->kind == RIGHTWARD ? -2 * u[1] - r[0] : 2 * u[1] + r[0];
        return;
    }
    UNROLLED for (int k = 1; k <= s->degree; k++) {
        r[k] = add_flux_mode(s, u, k - 1, k > 1 ? r[k - 2] : -(left + right));
    }
}

SPECIALISED vec pulled(const sweep *s, ptrdiff_t at, vec u) {
    return u + s->pull * (load(s->base + at) - u);
}

/* A stage that is pulled all the way to its base, over whole cells, has the shortest loop. */
typedef enum {
    FROM_BASE,
    WHOLE_CELLS,
    SCALED_CELLS
} span_loop;

/* `behind` has the flux into the span in its last lane; the same is returned for the next. */
SPECIALISED vec sweep_span(const sweep *s, cutdg_span span, span_loop loop, vec behind) {
    vec u[CUTDG_MAX_MODES], r[CUTDG_MAX_MODES];
    vec own_left = traces_from(s, span.first, CUTDG_LEFT);
    for (int i = span.first; i < span.first + span.count; i += LANES) {
        load_cells(s, i, u);
        const vec next_left = traces_from(s, i + LANES, CUTDG_LEFT);
        const vec right =
            numerical_flux(s, trace(s, u, CUTDG_RIGHT), SHUFFLE(own_left, next_left, ONE_AHEAD));
        residual(s, u, s->kind == LEFTWARD ? own_left : SHUFFLE(behind, right, ONE_BEHIND), right,
                 r);
        behind = right;
        own_left = next_left;
        const vec scale = loop == SCALED_CELLS ? load(span.scale + (i - span.first)) : splat(1);
        UNROLLED for (int k = 0; k <= s->degree; k++) {
            const ptrdiff_t at = k * s->stride + i;
            store(s->to + at, (loop == FROM_BASE ? load(s->base + at) : pulled(s, at, u[k])) +
                                  (2 * k + 1) * s->weight * scale * r[k]);
        }
    }
    return behind;
}

SPECIALISED void sweep_given(const sweep *s, cutdg_span span) {
    for (int i = span.first; i < span.first + span.count; i += LANES) {
        const vec scale = span.scale ? load(span.scale + (i - span.first)) : splat(1);
        UNROLLED for (int k = 0; k <= s->degree; k++) {
            const ptrdiff_t at = k * s->stride + i;
            store(s->to + at, pulled(s, at, load(s->from + at)) +
                                  (2 * k + 1) * s->weight * scale * load(s->residual + at));
        }
    }
}

/* rate += A r, for the symmetric A whose upper triangle is given, over every step-th unknown. */
SPECIALISED void add_product(const double *triangle, int n, int step, const vec *r, vec *rate) {
    UNROLLED for (int j = 0; j < n / step; j++) {
        UNROLLED for (int i = 0; i < n / step; i++) {
            const ptrdiff_t row = i < j ? i : j, column = i < j ? j : i;
            const ptrdiff_t entry = row * (n / step) - row * (row + 1) / 2 + column;
            rate[(ptrdiff_t)i * step] += load(triangle + entry * LANES) * r[(ptrdiff_t)j * step];
        }
    }
}

SPECIALISED void store_pairs(const sweep *s, int first, bool from_base, const vec *rate,
                             double *to) {
    UNROLLED for (int k = 0; k <= s->degree; k++) {
        const vec left = rate[k], right = rate[s->degree + 1 + k];
        const vec zipped[2] = {SHUFFLE(left, right, EVEN), SHUFFLE(left, right, ODD)};
        UNROLLED for (ptrdiff_t half = 0; half < 2; half++) {
            const ptrdiff_t at = k * s->stride + first + half * LANES;
            const vec start = from_base ? load(s->base + at) : pulled(s, at, load(s->from + at));
            store(to + at, start + s->weight * zipped[half]);
        }
    }
}

/* ONE_BEHIND and ONE_AHEAD, for lanes that hold pairs. */
#define PAIR_IN(i) ((i) / 2 + (i) % 2 * (LANES / 2))
#define PAIR_BEHIND(i) ((i) == 0 ? LANES - 1 : LANES + CUTDG_LANE_OF_PAIR(PAIR_IN(i) - 1, LANES))
#define PAIR_AHEAD(i) ((i) == LANES - 1 ? LANES : CUTDG_LANE_OF_PAIR(PAIR_IN(i) + 1, LANES))

/* The modes of the pairs' left cells, and then those of their right cells. */
SPECIALISED void load_pairs(const sweep *s, const double *rows, int first, vec *pairs) {
    UNROLLED for (int k = 0; k <= s->degree; k++) {
        const double *row = rows + k * s->stride + first;
        const vec low = load(row), high = load(row + LANES);
        pairs[k] = SHUFFLE(low, high, EVEN);
        pairs[s->degree + 1 + k] = SHUFFLE(low, high, ODD);
    }
}

/* Returns the fluxes out of the pairs. */
SPECIALISED vec pair_residuals(const sweep *s, int first, const vec *u, vec behind, vec *r) {
    if (s->kind == GIVEN) {
        load_pairs(s, s->residual, first, r);
        return behind;
    }
    const vec *const a = u, *const b = u + s->degree + 1;
    const vec a_left = trace(s, a, CUTDG_LEFT);
    const vec after = traces_from(s, first + 2 * LANES, CUTDG_LEFT);
    const vec middle = numerical_flux(s, trace(s, a, CUTDG_RIGHT), trace(s, b, CUTDG_LEFT));
    const vec right =
        numerical_flux(s, trace(s, b, CUTDG_RIGHT), SHUFFLE(a_left, after, PAIR_AHEAD));
    residual(s, a, SHUFFLE(behind, right, PAIR_BEHIND), middle, r);
    residual(s, b, middle, right, r + s->degree + 1);
    return right;
}

/* One pair to a lane. With M the plain mass and sigma the damping ratio,
 *     h du/dt = inverse (R + sigma M u) - sigma u,
 * which needs one symmetric matrix, and holds for u less any constant. The short loop, `from_base`,
 * is for a stage that is pulled all the way and flattens nothing. */
SPECIALISED vec sweep_batch(const sweep *s, cutdg_batch batch, bool from_base, vec behind,
                            double *to) {
    const int modes = s->degree + 1, n = 2 * modes;
    vec u[2 * CUTDG_MAX_MODES], r[2 * CUTDG_MAX_MODES], rate[2 * CUTDG_MAX_MODES];
    load_pairs(s, s->from, batch.first, u);
    const vec right = pair_residuals(s, batch.first, u, behind, r);

    u[modes] -= u[0];
    rate[0] = (vec){0};
    const vec sizes[2] = {load(batch.data), load(batch.data + LANES)};
    UNROLLED for (int i = 1; i < n; i++) {
        rate[i] = -s->damping_ratio * u[i];
        r[i] -= 1.0 / (2 * (i % modes) + 1) * sizes[i / modes] * rate[i];
    }
    const vec decay_of_mean = rate[modes];
    const double *triangle = batch.data + (ptrdiff_t)2 * LANES;
    add_product(triangle, n, 1, r, rate);
    if (!from_base && s->changes) {
        const vec low = load(s->changes + batch.first),
                  high = load(s->changes + batch.first + LANES);
        const mask flat = (SHUFFLE(low, high, EVEN) > s->negligible * sizes[0]) |
                          (SHUFFLE(low, high, ODD) > s->negligible * sizes[1]);
        vec flat_rate[2 * CUTDG_MAX_MODES] = {0};
        flat_rate[modes] = decay_of_mean;
        add_product(triangle + (ptrdiff_t)modes * (n + 1) * LANES, n, modes, r, flat_rate);
        UNROLLED for (int i = 0; i < n; i++) {
            rate[i] = pick(flat, flat_rate[i], rate[i]);
        }
    }
    store_pairs(s, batch.first, from_base, rate, to);
    return right;
}

/* The flux into cell i, in every lane. */
SPECIALISED vec flux_into(const sweep *s, int i) {
    if (s->kind == GIVEN)
        return (vec){0};
    return numerical_flux(s, trace_of(s, i - 1, CUTDG_RIGHT), trace_of(s, i, CUTDG_LEFT));
}

/* For a patch that no batch takes. */
SPECIALISED void store_residuals(const sweep *s, const cutdg_tied *patch, double factor) {
    vec u[CUTDG_MAX_MODES], r[CUTDG_MAX_MODES], behind = flux_into(s, patch->first);
    for (int i = patch->first; i < patch->first + patch->count; i += LANES) {
        load_cells(s, i, u);
        const vec right =
            numerical_flux(s, trace(s, u, CUTDG_RIGHT), traces_from(s, i + 1, CUTDG_LEFT));
        residual(s, u, SHUFFLE(behind, right, ONE_BEHIND), right, r);
        behind = right;
        UNROLLED for (int k = 0; k <= s->degree; k++) {
            store(s->residual + k * s->stride + i, factor * r[k]);
        }
    }
}

SPECIALISED void sweep_spans(const sweep *s, const cutdg_lanes *lanes) {
    vec behind = {0};
    for (int p = 0, end = 0; p < lanes->span_count; p++) {
        const cutdg_span span = lanes->spans[p];
        if (p == 0 || span.first != end)
            behind = flux_into(s, span.first);
        if (span.batches && is_linear(s->kind) && s->pull == 1 && !s->changes) {
            for (int b = 0; b < span.count / (2 * LANES); b++)
                behind = sweep_batch(s, span.batches[b], true, behind, s->to);
        } else if (span.batches) {
            for (int b = 0; b < span.count / (2 * LANES); b++)
                behind = sweep_batch(s, span.batches[b], false, behind, s->to);
        } else if (s->kind == GIVEN) {
            sweep_given(s, span);
        } else if (span.scale) {
            behind = sweep_span(s, span, SCALED_CELLS, behind);
        } else if (s->pull != 1) {
            behind = sweep_span(s, span, WHOLE_CELLS, behind);
        } else {
            behind = sweep_span(s, span, FROM_BASE, behind);
        }
        end = span.first + span.count;
    }
}

/* In the spans' own vectors, since the next stage would stall on loading what narrower stores
 * wrote. */
SPECIALISED void commit(const sweep *s, int lead, cutdg_run run) {
    const vec lane = {INDICES(0.0 +)};
    const int end = run.first + run.count;
    for (int i = run.first - (run.first + lead) % LANES; i < end; i += LANES) {
        const mask inside = (lane >= (double)(run.first - i)) & (lane < (double)(end - i));
        UNROLLED for (int k = 0; k <= s->degree; k++) {
            const ptrdiff_t at = k * s->stride + i;
            store(s->to + at, pick(inside, load(s->pending + at), load(s->to + at)));
        }
    }
}

SPECIALISED void stage(flow kind, int degree, const cutdg_scheme *scheme, const cutdg_block *block,
                       const cutdg_update *update) {
    const double factor = is_linear(kind) ? scheme->physics.data.speed : kind == GIVEN ? 1 : 0.5;
    const sweep s = {.kind = kind,
                     .degree = degree,
                     .stride = scheme->stride,
                     .from = update->from,
                     .base = update->base,
                     .to = update->to,
                     .pending = update->pending,
                     .residual = update->residual,
                     .changes = degree ? update->changes : NULL,
                     .pull = update->pull,
                     .weight = update->weight * factor,
                     .damping_ratio =
                         factor != 0 ? scheme->damping_ratio * update->speed / factor : 0,
                     .negligible = scheme->negligible,
                     .flux = scheme->flux,
                     .max_speed = update->speed};
    const cutdg_lanes *lanes = &block->lanes;
    if (kind != GIVEN && block->ends[CUTDG_LEFT] == CUTDG_END_WRAPS)
        cutdg_wrap_ghosts(degree + 1, s.stride, block->count, update->from);
    for (int side = 0; side < 2 && kind != GIVEN; side++)
        if (block->ends[side] == CUTDG_END_OPEN) {
            const int face = side * block->count;
            cutdg_set_outer_state(scheme, block, update, side);
            update->faces[face] = factor * flux_into(&s, face)[0];
        }
    for (int b = 0; b < lanes->batch_count && lanes->aside_count; b++) {
        const cutdg_batch batch = lanes->batches[b];
        if (!batch.full)
            sweep_batch(&s, batch, false, flux_into(&s, batch.first), s.pending);
    }
    for (int i = 0; i < lanes->unbatched_count; i++) {
        const cutdg_tied *patch = &block->patches[lanes->unbatched[i]];
        if (kind != GIVEN)
            store_residuals(&s, patch, factor);
        cutdg_plain_patch(scheme, block, update, patch);
    }
    sweep_spans(&s, lanes);
    for (int r = 0; r < lanes->aside_count; r++)
        commit(&s, block->lead, lanes->aside[r]);
}

#define EACH_DEGREE(apply, kind)                                                                   \
    apply(kind, 0) apply(kind, 1) apply(kind, 2) apply(kind, 3) apply(kind, 4) apply(kind, 5)      \
        apply(kind, 6)
#define EACH_STAGE(apply)                                                                          \
    EACH_DEGREE(apply, RIGHTWARD)                                                                  \
    EACH_DEGREE(apply, LEFTWARD)                                                                   \
    EACH_DEGREE(apply, BURGERS_GODUNOV) EACH_DEGREE(apply, BURGERS_OTHER) EACH_DEGREE(apply, GIVEN)

#define DEFINE_STAGE(kind, degree)                                                                 \
    static void stage_##kind##_##degree(const cutdg_scheme *scheme, const cutdg_block *block,      \
                                        const cutdg_update *update) {                              \
        stage(kind, degree, scheme, block, update);                                                \
    }
#define LIST_STAGE(kind, degree) [kind][degree] = stage_##kind##_##degree,

EACH_STAGE(DEFINE_STAGE)

static cutdg_stage_routine *const stages[FLOW_COUNT][CUTDG_MAX_MODES] = {EACH_STAGE(LIST_STAGE)};

/* NULL where there is none. For advection, every flux named here is the upwind flux. */
static cutdg_stage_routine *find_closed_form(const cutdg_scheme *scheme) {
    const cutdg_flux *flux = scheme->flux;
    const bool godunov = flux == &cutdg_flux_godunov || flux == &cutdg_flux_upwind;
    const bool known = godunov || flux == &cutdg_flux_engquist_osher ||
                       flux == &cutdg_flux_rusanov || flux == &cutdg_flux_lax_friedrichs;
    if (!known || scheme->source.rows || scheme->treatment->amend)
        return NULL;
    if (cutdg_law_form(scheme->physics.law) == CUTDG_FLUX_PROPORTIONAL)
        return stages[scheme->physics.data.speed < 0 ? LEFTWARD : RIGHTWARD][scheme->degree];
    if (cutdg_law_form(scheme->physics.law) == CUTDG_FLUX_HALF_SQUARE)
        return stages[godunov ? BURGERS_GODUNOV : BURGERS_OTHER][scheme->degree];
    return NULL;
}

#endif
