#include "kernels/stage.h"
#include "kernels/ghosts.h"
#include "kernels/plain.h"
#include "kernels/survey.h"

static void cross_junctions(const cutdg_scheme *scheme, const cutdg_block *block,
                            const cutdg_update *update) {
    for (int j = 0; j < block->junction_count; j++) {
        const int face = block->junctions[j].face;
        double left[CUTDG_MAX_VARIABLES], right[CUTDG_MAX_VARIABLES], flux[CUTDG_MAX_VARIABLES];
        cutdg_read_trace(scheme, update->from, face - 1, CUTDG_RIGHT, left);
        cutdg_read_trace(scheme, update->from, face, CUTDG_LEFT, right);
        cutdg_junction_flux(&block->junctions[j].sides, &scheme->physics, update->time, left, right,
                            flux);
        for (int c = 0; c < scheme->components; c++)
            update->faces[c * scheme->stride + face] = flux[c];
    }
}

/* The cell at an offset from another: round the seam, or else no further than the first ghost. */
static int cell_at(const cutdg_block *block, int i, int offset) {
    const int at = i + offset, count = block->count;
    if (at >= 0 && at < count)
        return at;
    if (block->ends[CUTDG_LEFT] == CUTDG_END_WRAPS)
        return (at + CUTDG_MAX_REACH * count) % count;
    return at < 0 ? -1 : count;
}

static void amend(const cutdg_scheme *scheme, const cutdg_block *block, const cutdg_update *update,
                  int i) {
    const cutdg_treatment *treatment = scheme->treatment;
    double modes[2 * CUTDG_MAX_REACH + 1][CUTDG_MAX_MODES], r[3][CUTDG_MAX_MODES] = {0};
    for (int j = -treatment->reads; j <= treatment->reads; j++)
        cutdg_read_cell(scheme, update->from, cell_at(block, i, j), modes[CUTDG_MAX_REACH + j]);
    const cutdg_surroundings around = {
        .options = &scheme->options,
        .rule = &scheme->rule,
        .physics = &scheme->physics,
        .flux = scheme->flux,
        .max_speed = update->speed,
        .element = cutdg_layout_elements(&scheme->layout, cutdg_block_cell(scheme, block, i)).first,
        .faces = update->faces + i,
        .modes = (const double(*)[CUTDG_MAX_MODES])modes + CUTDG_MAX_REACH};
    const double factor = treatment->amend(&around, r + 1);
    if (scheme->source.rows)
        cutdg_plain_cell(scheme, block, update, i, factor);
    for (int k = 0; k <= scheme->degree && !scheme->source.rows; k++)
        update->residual[k * scheme->stride + i] *= factor;
    for (int j = -treatment->writes; j <= treatment->writes; j++) {
        const int at = cell_at(block, i, j);
        for (int k = 0; k <= scheme->degree && at >= 0 && at < block->count; k++)
            update->residual[k * scheme->stride + at] += r[1 + j][k];
    }
}

/* A state that the law does not admit has made the flux through its face NaN. */
static void watch(const cutdg_scheme *scheme, const cutdg_block *block,
                  const cutdg_update *update) {
    const double *own = update->faces + block->halo[CUTDG_LEFT];
    if (!update->negative->variable &&
        isnan(scheme->routines.tally(own, cutdg_block_own(block)).tv))
        cutdg_find_negative(scheme, block, update->from, update->time, update->negative);
}

void cutdg_general_stage(const cutdg_scheme *scheme, const cutdg_block *block,
                         const cutdg_update *update) {
    cutdg_set_outer_states(scheme, block, update);
    scheme->routines.faces(scheme, block, update);
    cross_junctions(scheme, block, update);
    if (scheme->physics.may_break_down && update->negative)
        watch(scheme, block, update);
    scheme->routines.residual(scheme, block, update);
    for (int i = 0; i < block->touched_count; i++)
        amend(scheme, block, update, block->touched[i]);
    cutdg_update part = *update;
    for (int c = 0; c < scheme->components; c++) {
        const ptrdiff_t start = cutdg_component(scheme, c);
        part.from = update->from + start;
        part.base = update->base + start;
        part.to = update->to + start;
        part.residual = update->residual + start;
        scheme->routines.apply(scheme, block, &part);
    }
}

/* The map keeps constants; taking one out makes that exact. A small piece's mean may be huge. */
static void map_patch(const cutdg_scheme *scheme, const cutdg_block *block, const cutdg_tied *patch,
                      double *u) {
    const int end = patch->first + patch->count;
    int largest = patch->first, n = 0;
    for (int i = patch->first; i < end; i++)
        largest = block->sizes[i] > block->sizes[largest] ? i : largest;
    const double level = u[largest], *row = patch->map;
    double before[CUTDG_MAX_PATCH_UNKNOWNS];
    for (int i = patch->first; i < end; i++)
        for (int k = 0; k <= scheme->degree; k++)
            before[n++] = u[k * scheme->stride + i] - (k ? 0 : level);
    for (int i = patch->first; i < end; i++) {
        for (int k = 0; k <= scheme->degree; k++, row += n) {
            double sum = 0;
            for (int j = 0; j < n; j++)
                sum += row[j] * before[j];
            u[k * scheme->stride + i] = k ? sum : level + sum;
        }
    }
}

void cutdg_map_patches(const cutdg_scheme *scheme, const cutdg_block *block, double *u) {
    for (int c = 0; c < scheme->components; c++)
        for (int p = 0; p < block->patch_count; p++)
            map_patch(scheme, block, &block->patches[p], u + cutdg_component(scheme, c));
}
