#include "treatments/flux_change.h"
#include <float.h>
#include <math.h>

/* A pair of states, and that pair with either state moved either way. */
enum {
    PROBES = 5
};
_Static_assert(PROBES *CUTDG_MOST_TANGENTS <= CUTDG_ROW, "all probes fit in one row");

static void take_fluxes(const cutdg_surroundings *around, int count, const double *left,
                        const double *right, double *fluxes) {
    const cutdg_faces faces = {around->physics,
                               {{.count = count, .u = {left}}, {.count = count, .u = {right}}},
                               around->max_speed};
    around->flux->rows(&faces, (double *const[]){fluxes});
}

static bool is_linear(const cutdg_surroundings *around) {
    return around->options->law->linear;
}

static void find_linear(const cutdg_surroundings *around, cutdg_flux_tangents *t) {
    double slopes[2];
    take_fluxes(around, 2, (const double[]){1, 0}, (const double[]){0, 1}, slopes);
    for (int i = 0; i < t->count; i++) {
        t->values[i] = slopes[0] * t->states[0][i] + slopes[1] * t->states[1][i];
        t->slopes[0][i] = slopes[0];
        t->slopes[1][i] = slopes[1];
    }
}

static void find_by_differences(const cutdg_surroundings *around, cutdg_flux_tangents *t) {
    static const double moves[2][PROBES] = {{0, 1, -1, 0, 0}, {0, 0, 0, 1, -1}};
    const int n = t->count;
    const double step =
        1e-6 * cutdg_greater(cutdg_greater(fabs(t->states[0][0]), fabs(t->states[1][0])),
                             around->physics->scale);
    CUTDG_ALIGNED double states[2][CUTDG_ROW], fluxes[CUTDG_ROW];
    for (int side = 0; side < 2; side++)
        for (int probe = 0; probe < PROBES; probe++)
            for (int i = 0; i < n; i++)
                states[side][probe * n + i] = t->states[side][i] + moves[side][probe] * step;
    take_fluxes(around, PROBES * n, states[0], states[1], fluxes);
    const double scale = 0.5 / step;
    for (int i = 0; i < n; i++) {
        t->values[i] = fluxes[i];
        t->slopes[0][i] = (fluxes[n + i] - fluxes[2 * n + i]) * scale;
        t->slopes[1][i] = (fluxes[3 * n + i] - fluxes[4 * n + i]) * scale;
    }
}

void cutdg_flux_tangents_find(const cutdg_surroundings *around, cutdg_flux_tangents *tangents) {
    (is_linear(around) ? find_linear : find_by_differences)(around, tangents);
}

double cutdg_flux_change(const cutdg_surroundings *around, const cutdg_flux_tangents *tangents,
                         int to, double by_left, double by_right) {
    const double along = tangents->slopes[0][0] * by_left + tangents->slopes[1][0] * by_right;
    if (is_linear(around))
        return along;
    const double subtracted = tangents->values[to] - tangents->values[0];
    const double size =
        fabs(tangents->values[0]) +
        around->max_speed * (fabs(tangents->states[0][0]) + fabs(tangents->states[1][0]));
    return fabs(along - subtracted) <= 4 * DBL_EPSILON * size ? along : subtracted;
}
