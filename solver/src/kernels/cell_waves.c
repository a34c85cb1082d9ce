#include "kernels/cell_waves.h"
#include "storage/places.h"

void cutdg_find_matrices(const cutdg_limiting *now, const double *before, cutdg_run cells) {
    const cutdg_scheme *scheme = now->scheme;
    const cutdg_points means =
        cutdg_mean_states(scheme, now->block, before, cells.first, cells.count, now->t);
    double *entries[2 * CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES];
    cutdg_take_scratch(now->work->scratch, 2 * scheme->components * scheme->components, entries);
    scheme->physics.law->system->fields(&means, &scheme->physics.data, entries);
}

/* A law in x is taken at the outermost points of the rule, which lie on this side of an interface.
 * An end whose state is not physical has the speeds of the mean. */
void cutdg_find_speeds(const cutdg_limiting *now, const double *before, cutdg_run cells,
                       bool at_ends) {
    const cutdg_scheme *scheme = now->scheme;
    const ptrdiff_t n = scheme->components;
    double *rows[4 * CUTDG_MAX_VARIABLES], **of_mean = rows + n, **states = rows + 3 * n;
    cutdg_take_scratch(cutdg_speed_rows(now), 4 * scheme->components, rows);
    cutdg_points points =
        cutdg_mean_states(scheme, now->block, before, cells.first, cells.count, now->t);
    cutdg_term_rows(&scheme->physics.speeds, &points, of_mean);
    for (int side = 0; side < 2 && at_ends; side++) {
        cutdg_places_move(&points, now->block->law, side * (scheme->rule.count - 1), cells.first,
                          cells.count);
        for (int c = 0; c < n; c++) {
            const double *modes = before + cutdg_component(scheme, c) + cells.first;
            for (int i = 0; i < cells.count; i++) {
                double sum = 0;
                for (int k = scheme->degree; k >= 0; k--)
                    sum += (side || k % 2 == 0 ? 1 : -1) * modes[k * scheme->stride + i];
                states[c][i] = sum;
            }
            points.u[c] = states[c];
        }
        double **speeds = rows + 2 * n * side;
        cutdg_term_rows(&scheme->physics.speeds, &points, speeds);
        for (int f = 0; f < n; f++)
            for (int i = 0; i < cells.count; i++)
                speeds[f][i] = isnan(speeds[f][i]) ? of_mean[f][i] : speeds[f][i];
    }
}
