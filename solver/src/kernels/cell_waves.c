#include "kernels/cell_waves.h"
#include "storage/places.h"

static void find_speeds(const cutdg_scheme *scheme, const cutdg_points *points,
                        double (*speeds)[CUTDG_WAVES_RUN]) {
    double *rows[CUTDG_MAX_VARIABLES];
    for (int f = 0; f < CUTDG_MAX_VARIABLES; f++)
        rows[f] = speeds[f];
    cutdg_term_rows(&scheme->physics.speeds, points, rows);
}

/* A law in x is taken at the outermost points of the rule, which lie on this side of an interface.
 * An end whose state is not physical has the speeds of the mean. */
static void find_at_end(const cutdg_limiting *now, const double *before, int side,
                        cutdg_cell_waves *waves) {
    const cutdg_scheme *scheme = now->scheme;
    const int first = waves->cells.first, count = waves->cells.count;
    cutdg_points points =
        cutdg_places_row(now->block->law, side * (scheme->rule.count - 1), first, count, now->t);
    double states[CUTDG_MAX_VARIABLES][CUTDG_WAVES_RUN];
    for (int c = 0; c < scheme->components; c++) {
        const double *modes = before + cutdg_component(scheme, c) + first;
        for (int i = 0; i < count; i++) {
            double sum = 0;
            for (int k = scheme->degree; k >= 0; k--)
                sum += (side || k % 2 == 0 ? 1 : -1) * modes[k * scheme->stride + i];
            states[c][i] = sum;
        }
        points.u[c] = states[c];
    }
    double(*speeds)[CUTDG_WAVES_RUN] = waves->speeds[side ? 2 : 0];
    find_speeds(scheme, &points, speeds);
    for (int f = 0; f < scheme->components; f++)
        for (int i = 0; i < count; i++)
            speeds[f][i] = isnan(speeds[f][i]) ? waves->speeds[1][f][i] : speeds[f][i];
}

void cutdg_cell_waves_find(const cutdg_limiting *now, const double *before, const int *cells,
                           int count, bool at_ends, cutdg_cell_waves *waves) {
    const cutdg_scheme *scheme = now->scheme;
    int length = 1;
    while (length < count && length < CUTDG_WAVES_RUN && cells[length] == cells[0] + length)
        length++;
    waves->cells = (cutdg_run){cells[0], length};
    const cutdg_points means =
        cutdg_mean_states(scheme, now->block, before, cells[0], length, now->t);
    find_speeds(scheme, &means, waves->speeds[1]);
    if (scheme->physics.law->system) {
        double *rows[sizeof waves->entries / sizeof *waves->entries];
        for (int e = 0; e < 2 * scheme->components * scheme->components; e++)
            rows[e] = waves->entries[e];
        scheme->physics.law->system->fields(&means, &scheme->physics.data, rows);
    }
    for (int side = 0; side < 2 && at_ends; side++)
        find_at_end(now, before, side, waves);
}
