/* stencil.c defines what a pass does: it shows the limiter one cell after another. Under a vector
 * kernel a pass first takes one shortcut over the whole block, as the limiter's descriptor allows:
 * its vector form or its own sweep, which limit cells, or its screen, which clears them. Only the
 * suspects that are left go to stencil.c. */
#include "kernels/limiting.h"
#include "kernels/ghosts.h"
#include "kernels/plain.h"
#include "kernels/screen.h"
#include "kernels/stencil.h"
#include <stdlib.h>
#include <string.h>

/* Copies the rows with their ghosts, and after them the changes so far. */
static const double *keep_before(const cutdg_limiting *now) {
    const cutdg_scheme *scheme = now->scheme;
    double *before = cutdg_work_rows(scheme, now->work, now->block, CUTDG_RESIDUAL);
    const size_t length = (size_t)((scheme->rows - 1) * scheme->stride + now->block->count + 4);
    memcpy(before - 2, now->u - 2, sizeof(double) * length);
    memcpy(before + scheme->rows * scheme->stride, cutdg_block_changes(scheme, now->block),
           sizeof(double) * now->block->count);
    return before;
}

/* Leaves tied cells as suspects, and those at which the sweep stops. */
static int sweep(const cutdg_limiting *now, const cutdg_pass *pass, const double *before) {
    const cutdg_block *block = now->block;
    const cutdg_whereabouts anywhere = {now->scheme, {.t = now->t}};
    const cutdg_stencil shared = cutdg_shared_stencil(now, pass, &anywhere);
    int count = 0;
    for (int i = 0, p = 0; i < block->count;) {
        const int end = p < block->patch_count ? block->patches[p].first : block->count;
        const cutdg_cell_run run = {.shared = &shared,
                                    .count = end - i,
                                    .stride = now->scheme->stride,
                                    .before = before + i,
                                    .sizes = block->sizes + i,
                                    .after = now->u + i,
                                    .changes = cutdg_block_changes(now->scheme, block) + i};
        i += i < end ? pass->limiter->sweep(&run) : 0;
        const int left = i < end ? 1 : p < block->patch_count ? block->patches[p++].count : 0;
        for (int n = 0; n < left; n++)
            now->work->suspects[count++] = i++;
    }
    return count;
}

static int by_value(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

/* The quick routes take a neighbour across an interface as it is, so its cells are done again. */
static int add_junction_cells(const cutdg_block *block, int *suspects, int count) {
    const int listed = count;
    for (int j = 0, last = -1; j < block->junction_count; j++) {
        for (int i = block->junctions[j].face - 1; i <= block->junctions[j].face; i++) {
            if (i > last && i < block->count && !bsearch(&i, suspects, listed, sizeof i, by_value))
                suspects[count++] = last = i;
        }
    }
    qsort(suspects, count, sizeof *suspects, by_value);
    return count;
}

static int list_indicated(const cutdg_limiting *now) {
    int count = 0;
    for (int i = 0; i < now->block->count; i++)
        if (now->work->indicated[i])
            now->work->suspects[count++] = i;
    return count;
}

static void run_pass(const cutdg_limiting *now, const cutdg_pass *pass) {
    const cutdg_scheme *scheme = now->scheme;
    const cutdg_block *block = now->block;
    const bool vectors =
        scheme->routines.lanes > 1 && !pass->gated && (pass->form || pass->screen || pass->sweeps);
    cutdg_continue_data(now, pass->reach);
    const bool kept =
        vectors &&
        (pass->sweeps || (pass->form && (scheme->components > 1 || block->junction_count)));
    const double *before = kept ? keep_before(now) : now->u;
    int count = pass->gated    ? list_indicated(now)
                : !vectors     ? cutdg_plain_routines.limit(now, pass, before)
                : pass->sweeps ? sweep(now, pass, before)
                : pass->screen == CUTDG_SCREEN_POSITIVITY
                    ? cutdg_screen_positivity(now)
                    : scheme->routines.limit(now, pass, before);
    if (vectors && block->junction_count)
        count = add_junction_cells(block, now->work->suspects, count);
    if (count)
        cutdg_limit_suspects(now, pass, count, before,
                             kept ? before + scheme->rows * scheme->stride
                                  : cutdg_block_changes(scheme, block));
}

static void flatten(const cutdg_limiting *now, const cutdg_tied *patch, int component) {
    const cutdg_scheme *scheme = now->scheme;
    double *changes = cutdg_block_changes(scheme, now->block), means[CUTDG_MAX_PATCH];
    double *u = now->u + cutdg_component(scheme, component);
    for (int c = 0; c < patch->count; c++)
        means[c] = u[patch->first + c];
    scheme->cut_limiting->flatten(patch->count, now->block->sizes + patch->first, means);
    for (int c = 0, i = patch->first; c < patch->count; c++, i++) {
        for (int k = 0; k <= scheme->degree; k++) {
            double *mode = &u[k * scheme->stride + i];
            if (component == 0)
                changes[i] = cutdg_greater(fabs((k ? 0 : means[c]) - *mode), changes[i]);
            *mode = k ? *mode - *mode : means[c]; /* a NaN stays */
        }
    }
}

void cutdg_limit(const cutdg_limiting *now) {
    const cutdg_scheme *scheme = now->scheme;
    const cutdg_block *block = now->block;
    double *changes = cutdg_block_changes(scheme, block);
    memset(changes, 0, sizeof(double) * block->count);
    if (scheme->indicator.limiter)
        run_pass(now, &scheme->indicator);
    for (int p = 0; p < scheme->pass_count; p++)
        run_pass(now, &scheme->passes[p]);
    for (int p = 0; p < block->patch_count && scheme->cut_limiting->flatten; p++)
        if (cutdg_is_troubled(scheme, block, &block->patches[p], changes))
            for (int c = 0; c < scheme->components; c++)
                flatten(now, &block->patches[p], c);
}
