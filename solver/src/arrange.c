/* Finds a block's patches, factors them, and sorts its cells into what vector kernels take. */
#include "patch_system.h"
#include "scheme.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Batches form the decay as a difference, which loses a digit for each digit of this ratio. */
static const double largest_batched_ratio = 100;

/* The latest system that was factored. Many meshes repeat one patch. */
typedef struct {
    int count;
    double sizes[CUTDG_MAX_PATCH];
    cutdg_patch_system system;
} memo;

static cutdg_status factor(const cutdg_scheme *scheme, const cutdg_block *block,
                           const cutdg_tied *patch, int degree, memo *latest, cutdg_error *error) {
    const double *sizes = block->sizes + patch->first;
    bool same = latest->count == patch->count;
    for (int i = 0; i < patch->count; i++) {
        same = same && latest->sizes[i] == sizes[i];
        latest->sizes[i] = sizes[i];
    }
    latest->count = patch->count;
    if (same)
        return CUTDG_OK;
    cutdg_patch_assemble(&scheme->options, degree, sizes, patch->count, &latest->system);
    return cutdg_patch_invert(&latest->system, error);
}

/* An entry of inverse * damping. Where the damping is a multiple of the added mass, that product is
 * the multiple of 1 - inverse * plain mass, which holds none of the huge terms that cancel. */
static long double decay(const cutdg_scheme *scheme, const cutdg_patch_system *system, int i,
                         int j) {
    const double ratio = scheme->damping_ratio;
    const int n = system->unknowns;
    if (!isnan(ratio))
        return ratio * ((i == j) - system->inverse[i * n + j] * system->plain_mass[j]);
    long double sum = 0;
    for (int l = 0; l < n; l++)
        sum += system->inverse[i * n + l] * system->damping[l * n + j];
    return sum * scheme->wave.max_speed;
}

static cutdg_status dense_matrices(const cutdg_scheme *scheme, const cutdg_block *block,
                                   const cutdg_tied *patch, int degree, memo *latest,
                                   double **matrices, cutdg_error *error) {
    CUTDG_TRY(factor(scheme, block, patch, degree, latest, error));
    const int n = latest->system.unknowns;
    *matrices = malloc(sizeof(double) * 2 * n * n);
    if (!*matrices)
        return CUTDG_NO_MEMORY(error);
    for (int i = 0; i < n * n; i++) {
        (*matrices)[i] = (double)latest->system.inverse[i];
        (*matrices)[n * n + i] = (double)decay(scheme, &latest->system, i / n, i % n);
    }
    return CUTDG_OK;
}

static bool is_tied_right(const cutdg_scheme *scheme, const cutdg_block *block, int i) {
    return cutdg_layout_tied_right(&scheme->layout, cutdg_block_cell(scheme, block, i));
}

static cutdg_status find_patches(const cutdg_scheme *scheme, cutdg_block *block,
                                 cutdg_error *error) {
    size_t ties = 0;
    for (int i = 0; i < block->count; i++)
        ties += is_tied_right(scheme, block, i);
    if (!ties)
        return CUTDG_OK;
    block->patches = calloc(ties, sizeof *block->patches);
    block->batches = calloc(ties, sizeof *block->batches);
    block->unbatched = calloc(ties, sizeof *block->unbatched);
    block->tied_runs = calloc(ties, sizeof *block->tied_runs);
    if (!block->patches || !block->batches || !block->unbatched || !block->tied_runs)
        return CUTDG_NO_MEMORY(error);
    for (int first = 0, count, run_end = -1; first < block->count; first += count) {
        for (count = 1; is_tied_right(scheme, block, first + count - 1);)
            count++;
        if (count == 1)
            continue;
        block->patches[block->patch_count++] = (cutdg_tied){.first = first, .count = count};
        if (first != run_end)
            block->tied_runs[block->tied_run_count++].first = first;
        block->tied_runs[block->tied_run_count - 1].count += count;
        run_end = first + count;
    }
    return CUTDG_OK;
}

/* A batch takes pairs until one does not fall on a lane, so later batches never reach back. */
static void plan_batches(const cutdg_scheme *scheme, cutdg_block *block) {
    const int lanes = scheme->routines.lanes;
    const bool batched =
        lanes > 1 && scheme->damping_ratio <= largest_batched_ratio * scheme->wave.max_speed;
    for (int p = 0; p < block->patch_count; p++) {
        const int first = block->patches[p].first;
        if (!batched || block->patches[p].count != 2) {
            block->unbatched[block->unbatched_count++] = p;
            continue;
        }
        const int offset =
            block->batch_count ? first - block->batches[block->batch_count - 1].first : 1;
        if (offset % 2 || offset >= 2 * lanes)
            block->batches[block->batch_count++].first = first;
    }
}

static void fill_lane(const memo *pair, ptrdiff_t lanes, double *lane) {
    const int n = pair->system.unknowns;
    ptrdiff_t vector = 0;
    for (int side = 0; side < 2; side++)
        lane[lanes * vector++] = pair->sizes[side];
    for (int i = 0; i < n; i++)
        for (int j = i; j < n; j++)
            lane[lanes * vector++] = (double)pair->system.inverse[i * n + j];
}

static cutdg_status fill_batches(const cutdg_scheme *scheme, cutdg_block *block, memo *latest,
                                 cutdg_error *error) {
    const size_t lanes = scheme->routines.lanes, n = 2 * (size_t)(scheme->degree + 1);
    const size_t length = lanes * (2 + n * (n + 1) / 2), bytes = sizeof(double) * length;
    double *data = aligned_alloc(sizeof(double) * lanes, bytes * block->batch_count);
    if (!data)
        return CUTDG_NO_MEMORY(error);
    block->batch_store = data;
    for (int b = 0, p = 0; b < block->batch_count; b++) {
        cutdg_batch *batch = &block->batches[b];
        const int end = b + 1 < block->batch_count ? batch[1].first : block->count;
        memset(data, 0, bytes);
        for (; p < block->patch_count && block->patches[p].first < end; p++) {
            const cutdg_tied *patch = &block->patches[p];
            if (patch->matrices)
                continue;
            CUTDG_TRY(factor(scheme, block, patch, scheme->degree, latest, error));
            fill_lane(latest, (ptrdiff_t)lanes, data + (patch->first - batch->first) / 2);
        }
        const bool repeats = b > 0 && memcmp(batch[-1].data, (const void *)data, bytes) == 0;
        batch->data = repeats ? batch[-1].data : data;
        data += repeats ? 0 : length;
    }
    return CUTDG_OK;
}

/* What the vector of cells from `first` on needs. Padding is scaled by 0, so that it stays tame. */
typedef enum {
    ALL_TIED,
    WHOLE,
    SCALED
} vector_kind;

static vector_kind classify(const cutdg_scheme *scheme, const cutdg_block *block, int first) {
    vector_kind kind = ALL_TIED;
    const int end = first + scheme->routines.lanes;
    for (int i = first; i < end && i < block->count; i++) {
        if (is_tied_right(scheme, block, i) || (i > 0 && is_tied_right(scheme, block, i - 1)))
            continue;
        if (block->sizes[i] != 1 || end > block->count)
            return SCALED;
        kind = WHOLE;
    }
    return kind;
}

static cutdg_status plan_spans(const cutdg_scheme *scheme, cutdg_block *block, cutdg_error *error) {
    const int lanes = scheme->routines.lanes;
    size_t spans = 1, scaled = 1;
    vector_kind previous = ALL_TIED;
    for (int first = 0; first < block->count; first += lanes) {
        const vector_kind kind = classify(scheme, block, first);
        spans += kind != previous;
        scaled += kind == SCALED;
        previous = kind;
    }
    block->spans = calloc(spans, sizeof *block->spans);
    block->scale_store = aligned_alloc(sizeof(double) * lanes, sizeof(double) * lanes * scaled);
    if (!block->spans || !block->scale_store)
        return CUTDG_NO_MEMORY(error);
    double *scale = block->scale_store;
    previous = ALL_TIED;
    for (int first = 0; first < block->count; first += lanes) {
        const vector_kind kind = classify(scheme, block, first);
        if (kind != ALL_TIED && kind != previous)
            block->spans[block->span_count++] =
                (cutdg_span){.first = first, .scale = kind == SCALED ? scale : NULL};
        if (kind != ALL_TIED)
            block->spans[block->span_count - 1].count += lanes;
        for (int i = first; kind == SCALED && i < first + lanes; i++)
            *scale++ = i < block->count ? 1 / block->sizes[i] : 0;
        previous = kind;
    }
    return CUTDG_OK;
}

static cutdg_status arrange(const cutdg_scheme *scheme, cutdg_block *block, memo *full, memo *flat,
                            cutdg_error *error) {
    CUTDG_TRY(find_patches(scheme, block, error));
    plan_batches(scheme, block);
    for (int i = 0; i < block->unbatched_count; i++) {
        cutdg_tied *patch = &block->patches[block->unbatched[i]];
        CUTDG_TRY(
            dense_matrices(scheme, block, patch, scheme->degree, full, &patch->matrices, error));
    }
    for (int p = 0; p < block->patch_count && cutdg_limiting_flattens(scheme); p++) {
        cutdg_tied *patch = &block->patches[p];
        CUTDG_TRY(dense_matrices(scheme, block, patch, 0, flat, &patch->flat_matrices, error));
    }
    if (block->batch_count)
        CUTDG_TRY(fill_batches(scheme, block, full, error));
    return scheme->routines.lanes > 1 ? plan_spans(scheme, block, error) : CUTDG_OK;
}

cutdg_status cutdg_blocks_arrange(cutdg_scheme *scheme, cutdg_error *error) {
    memo full, flat;
    full.count = flat.count = 0;
    for (size_t b = 0; b < scheme->block_count; b++)
        CUTDG_TRY(arrange(scheme, &scheme->blocks[b], &full, &flat, error));
    return CUTDG_OK;
}
