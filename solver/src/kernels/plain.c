/* The scheme, one cell at a time, for any law.
 *
 * In the Legendre basis of a cell, testing with P_k gives for each component the residual
 *
 *     R_k = integral of f(u) P_k' dxi - F_right + (-1)^k F_left + integral of s P_k dx,
 *
 * and an untied cell moves as  size h / (2k + 1) du_k/dt = R_k. */
#include "kernels/plain.h"
#include "kernels/source.h"
#include "storage/places.h"
#include <string.h>

static void faces(const cutdg_scheme *scheme, const cutdg_block *block,
                  const cutdg_update *update) {
    double states[2][CUTDG_MAX_VARIABLES], *out[CUTDG_MAX_VARIABLES] = {0};
    cutdg_faces face = {.physics = &scheme->physics, .max_speed = update->speed};
    for (int i = 0; i <= block->count; i++) {
        for (int side = 0; side < 2; side++) {
            cutdg_read_trace(scheme, update->from, i - 1 + side, !side, states[side]);
            face.sides[side] = cutdg_places_row(block->law, cutdg_face(scheme), i, 1, update->time);
            for (int c = 0; c < scheme->components; c++)
                face.sides[side].u[c] = &states[side][c];
        }
        for (int c = 0; c < scheme->components; c++)
            out[c] = update->faces + c * scheme->stride + i;
        scheme->flux->rows(&face, out);
    }
}

/* A number for each component at each point of a cell's rule. */
typedef double cell_values[CUTDG_MAX_VARIABLES][CUTDG_MAX_POINTS];

/* The x and the stored rows of a term, for the points of one cell. */
typedef double cell_places[1 + CUTDG_MAX_STORED][CUTDG_MAX_POINTS];

/* All points of cell i, as one row. */
static cutdg_points gather(const cutdg_scheme *scheme, const cutdg_term *term,
                           const cutdg_places *places, int i, double t, cell_values u,
                           cell_places rows) {
    cutdg_points points = {.count = scheme->rule.count, .t = t};
    for (int c = 0; c < scheme->components; c++)
        points.u[c] = u[c];
    for (int r = 0; places && r <= term->depends.stored; r++) {
        for (int q = 0; q < scheme->rule.count; q++)
            rows[r][q] = places[q].rows[r][i];
        *(r ? &points.stored[r - 1] : &points.x) = rows[r];
    }
    return points;
}

static void add_source(const cutdg_scheme *scheme, const cutdg_block *block,
                       const cutdg_update *update, int i, const cutdg_points *states) {
    cell_places rows;
    cell_values s;
    cutdg_points places = gather(scheme, &scheme->source, block->source, i, update->time, s, rows);
    cutdg_source_values(scheme, states, &places, update->restraint, CUTDG_ROWS_OF(s));
    for (int c = 0; c < scheme->components; c++) {
        update->sources[c * scheme->stride + i] = cutdg_rule_mode(&scheme->rule, s[c], 0);
        for (int k = 0; k <= scheme->degree; k++)
            update->residual[cutdg_component(scheme, c) + k * scheme->stride + i] +=
                block->sizes[i] * scheme->h / (2 * k + 1) * cutdg_rule_mode(&scheme->rule, s[c], k);
    }
}

void cutdg_plain_cell(const cutdg_scheme *scheme, const cutdg_block *block,
                      const cutdg_update *update, int i, double factor) {
    const cutdg_rule *rule = &scheme->rule;
    cell_values u, f;
    for (int c = 0; c < scheme->components; c++) {
        const double *modes = update->from + cutdg_component(scheme, c) + i;
        for (int q = 0; q < rule->count; q++) {
            double sum = 0;
            for (int k = scheme->degree; k >= 0; k--)
                sum += modes[k * scheme->stride] * rule->basis[k][q];
            u[c][q] = sum;
        }
    }
    cell_places rows;
    const cutdg_points states =
        gather(scheme, &scheme->physics.flux, block->law, i, update->time, u, rows);
    if (scheme->degree > 0)
        cutdg_term_rows(&scheme->physics.flux, &states, CUTDG_ROWS_OF(f));
    for (int c = 0; c < scheme->components; c++) {
        const double *fluxes = update->faces + c * scheme->stride + i;
        /* P_k' = P_(k-2)' + (2k - 1) P_(k-1), so each R_k adds one mode of f(u) to R_(k-2). */
        double r[2] = {fluxes[0] - fluxes[1], -(fluxes[0] + fluxes[1])};
        for (int k = 0; k <= scheme->degree; k++) {
            if (k > 0)
                r[k % 2] += 2 * cutdg_rule_mode(rule, f[c], k - 1);
            update->residual[cutdg_component(scheme, c) + k * scheme->stride + i] =
                factor * r[k % 2];
        }
    }
    if (scheme->source.rows)
        add_source(scheme, block, update, i, &states);
}

static void residual(const cutdg_scheme *scheme, const cutdg_block *block,
                     const cutdg_update *update) {
    for (int i = 0; i < block->count; i++)
        cutdg_plain_cell(scheme, block, update, i, 1);
}

/* Takes mode k of cell i one stage on, given h times its rate. */
static void advance_mode(const cutdg_scheme *scheme, const cutdg_update *update, int i, int k,
                         double rate) {
    const ptrdiff_t at = k * scheme->stride + i;
    const double u = update->from[at];
    update->pending[at] = (u + update->pull * (update->base[at] - u)) + update->weight * rate;
}

void cutdg_plain_patch(const cutdg_scheme *scheme, const cutdg_block *block,
                       const cutdg_update *update, const cutdg_tied *patch) {
    const bool flat = update->changes && cutdg_is_troubled(scheme, block, patch, update->changes);
    const int degree = flat ? 0 : scheme->degree, n = patch->count * (degree + 1);
    const double *inverse = flat ? patch->flat_matrices : patch->matrices;
    const double *decay = inverse + (ptrdiff_t)n * n;
    double r[CUTDG_MAX_PATCH_UNKNOWNS], u[CUTDG_MAX_PATCH_UNKNOWNS];
    int filled = 0;
    for (int i = patch->first; i < patch->first + patch->count; i++) {
        for (int k = 0; k <= degree; k++, filled++) {
            /* The decay ignores constants; taking one out makes that exact. */
            const double level = k ? 0 : update->from[patch->first];
            u[filled] = update->speed * (update->from[k * scheme->stride + i] - level);
            r[filled] = update->residual[k * scheme->stride + i];
        }
    }
    for (int i = patch->first, row = 0; i < patch->first + patch->count; i++) {
        for (int k = 0; k <= scheme->degree; k++) {
            double rate = 0;
            for (int j = 0; j < filled && k <= degree; j++)
                rate += inverse[row * n + j] * r[j] - decay[row * n + j] * u[j];
            row += k <= degree;
            advance_mode(scheme, update, i, k, rate);
        }
    }
}

static void untied_cells(const cutdg_scheme *scheme, const cutdg_block *block,
                         const cutdg_update *update, int first, int end) {
    for (int k = 0; k <= scheme->degree; k++)
        for (int i = first; i < end; i++)
            advance_mode(scheme, update, i, k,
                         (2 * k + 1) * update->residual[k * scheme->stride + i] / block->sizes[i]);
}

static void apply(const cutdg_scheme *scheme, const cutdg_block *block,
                  const cutdg_update *update) {
    int done = 0;
    for (int p = 0; p < block->patch_count; p++) {
        const cutdg_tied *patch = &block->patches[p];
        untied_cells(scheme, block, update, done, patch->first);
        cutdg_plain_patch(scheme, block, update, patch);
        done = patch->first + patch->count;
    }
    untied_cells(scheme, block, update, done, block->count);
    for (int k = 0; k <= scheme->degree; k++)
        memcpy(update->to + k * scheme->stride, update->pending + k * scheme->stride,
               sizeof(double) * block->count);
}

static void blend(double *into, const double *a, const double *b, const double *c,
                  const double *weights, ptrdiff_t count) {
    for (ptrdiff_t i = 0; i < count; i++)
        into[i] = a[i] + (weights[0] * (b[i] - a[i]) + weights[1] * (c[i] - a[i]));
}

static cutdg_tally tally(const double *means, int count) {
    cutdg_tally sum = {0, INFINITY, -INFINITY};
    for (int i = 0; i < count; i++)
        sum =
            cutdg_tally_join(sum, (cutdg_tally){fabs(means[i + 1] - means[i]), means[i], means[i]});
    return sum;
}

static int suspect_all(const cutdg_limiting *now, const cutdg_pass *pass, const double *before) {
    (void)pass;
    (void)before;
    for (int i = 0; i < now->block->count; i++)
        now->work->suspects[i] = i;
    return now->block->count;
}

const cutdg_routines cutdg_plain_routines = {.lanes = 1,
                                             .faces = faces,
                                             .residual = residual,
                                             .apply = apply,
                                             .blend = blend,
                                             .tally = tally,
                                             .limit = suspect_all};
