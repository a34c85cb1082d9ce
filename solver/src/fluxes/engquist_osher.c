#include "fluxes/flux.h"

/* (f(left) + f(right) - the integral of |f'| from left to right) / 2. */
CUTDG_VECTORISED static void rows(const cutdg_faces *faces, double *const *out) {
    const cutdg_points *sides = faces->sides;
    CUTDG_ALIGNED cutdg_side_rows f;
    CUTDG_ALIGNED double least[CUTDG_ROW], greatest[CUTDG_ROW], variation[CUTDG_ROW];
    cutdg_faces_term(faces, &faces->physics->flux, f);
    cutdg_curve_extreme_rows(&faces->physics->flux_curve, sides,
                             (const double *const[]){f[0][0], f[1][0]},
                             (cutdg_extremes_rows){least, greatest, variation});
    const double *left = sides[0].u[0], *right = sides[1].u[0];
    CUTDG_EACH (i, sides[0].count)
        out[0][i] = (f[0][0][i] + f[1][0][i] - copysign(variation[i], right[i] - left[i])) / 2;
}

const cutdg_flux cutdg_flux_engquist_osher = {
    .name = "engquist-osher",
    .summary = "upwinds the rising and the falling part of a scalar f separately",
    .rows = rows,
    .scalar_only = true,
};
