#include "fluxes/f_waves.h"
#include "fluxes/flux.h"

CUTDG_VECTORISED static void choose(size_t count, const double *left, const double *right,
                                    const double *least, double *greatest) {
    CUTDG_EACH (i, count)
        greatest[i] = left[i] < right[i] ? least[i] : greatest[i];
}

static void linear_system(const cutdg_faces *faces, double *const *out) {
    const int n = faces->physics->components;
    for (size_t i = 0; i < faces->sides[0].count; i++) {
        const cutdg_place places[2] = {cutdg_place_of(&faces->sides[0], i),
                                       cutdg_place_of(&faces->sides[1], i)};
        double states[2][CUTDG_MAX_VARIABLES] = {{0}}, flux[CUTDG_MAX_VARIABLES] = {0};
        for (int c = 0; c < 2 * n; c++)
            states[c / n][c % n] = faces->sides[c / n].u[c % n][i];
        cutdg_f_wave_flux(faces->physics, places, states[0], states[1], flux);
        for (int c = 0; c < n; c++)
            out[c][i] = flux[c];
    }
}

/* For a scalar law, the least of f between rising states and the greatest between falling ones,
 * convex or not. */
static void rows(const cutdg_faces *faces, double *const *out) {
    const cutdg_physics *physics = faces->physics;
    const cutdg_points *sides = faces->sides;
    if (physics->law->system) {
        if (physics->law->system->riemann)
            physics->law->system->riemann(&sides[0], &sides[1], &physics->data, out);
        else
            linear_system(faces, out);
        return;
    }
    CUTDG_ALIGNED cutdg_side_rows f;
    CUTDG_ALIGNED double least[CUTDG_ROW];
    cutdg_faces_term(faces, &physics->flux, f);
    cutdg_curve_extreme_rows(&physics->flux_curve, sides, (const double *const[]){f[0][0], f[1][0]},
                             (cutdg_extremes_rows){least, out[0], NULL});
    choose(sides[0].count, sides[0].u[0], sides[1].u[0], least, out[0]);
}

const cutdg_flux cutdg_flux_godunov = {.name = "godunov",
                                       .summary = "the flux of the exact Riemann solution",
                                       .rows = rows,
                                       .exact = true};
const cutdg_flux cutdg_flux_upwind = {
    .name = "upwind", .summary = "another name for godunov", .rows = rows, .exact = true};
