/* What the numerical fluxes share. */
#include "fluxes/flux.h"

void cutdg_faces_term(const cutdg_faces *faces, const cutdg_term *term, cutdg_side_rows values) {
    for (int side = 0; side < 2; side++)
        cutdg_term_rows(term, &faces->sides[side], CUTDG_ROWS_OF(values[side]));
}

CUTDG_VECTORISED static void outer_speeds(size_t count, int last, cutdg_side_rows speeds,
                                          double *slowest, double *fastest) {
    CUTDG_EACH (i, count) {
        const double taint = cutdg_taint(speeds[0][0][i]);
        slowest[i] = cutdg_lesser(speeds[0][0][i], speeds[1][0][i]) + taint;
        fastest[i] = cutdg_greater(speeds[0][last][i], speeds[1][last][i]) + taint;
    }
}

void cutdg_faces_speeds(const cutdg_faces *faces, double *slowest, double *fastest) {
    const cutdg_physics *physics = faces->physics;
    CUTDG_ALIGNED cutdg_side_rows speeds;
    cutdg_faces_term(faces, &physics->outer_speeds, speeds);
    if (physics->law->system)
        outer_speeds(faces->sides[0].count, physics->last_speed, speeds, slowest, fastest);
    else
        cutdg_curve_extreme_rows(&physics->speed_curve, faces->sides,
                                 (const double *const[]){speeds[0][0], speeds[1][0]},
                                 (cutdg_extremes_rows){slowest, fastest, NULL});
}

CUTDG_VECTORISED static void raise_to_magnitudes(size_t count, const double *slowest,
                                                 double *fastest) {
    CUTDG_EACH (i, count)
        fastest[i] = cutdg_greater(-slowest[i], fastest[i]);
}

CUTDG_VECTORISED static void raise_to(size_t count, const double *other, double *speeds) {
    CUTDG_EACH (i, count)
        speeds[i] = cutdg_greater(other[i], speeds[i]) + cutdg_taint(other[i]);
}

void cutdg_faces_max_speeds(const cutdg_faces *faces, double *speeds) {
    CUTDG_ALIGNED double slowest[CUTDG_ROW];
    const cutdg_term *bound = &faces->physics->speed_bound;
    if (bound->rows) {
        cutdg_term_rows(bound, &faces->sides[0], (double *const[]){slowest});
        cutdg_term_rows(bound, &faces->sides[1], &speeds);
        raise_to(faces->sides[0].count, slowest, speeds);
        return;
    }
    cutdg_faces_speeds(faces, slowest, speeds);
    raise_to_magnitudes(faces->sides[0].count, slowest, speeds);
}

CUTDG_VECTORISED static void add_viscosity(const cutdg_faces *faces, cutdg_side_rows f,
                                           const double *viscosity, double *const *out) {
    for (int c = 0; c < faces->physics->components; c++) {
        const double *left = faces->sides[0].u[c], *right = faces->sides[1].u[c];
        double *result = out[c];
        CUTDG_EACH (i, faces->sides[0].count)
            result[i] = (f[0][c][i] + f[1][c][i] - viscosity[i] * (right[i] - left[i])) / 2;
    }
}

void cutdg_faces_viscous(const cutdg_faces *faces, const double *viscosity, double *const *out) {
    CUTDG_ALIGNED cutdg_side_rows f;
    cutdg_faces_term(faces, &faces->physics->flux, f);
    add_viscosity(faces, f, viscosity, out);
}
