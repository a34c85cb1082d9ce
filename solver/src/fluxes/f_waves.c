/* Bale, LeVeque, Mitran and Rossmanith (2002): the jump in the flux is split into the waves that
 * run left, in the eigenvectors of the left side, and those that run right, in those of the right.
 * So equal fluxes stay as they are, whatever the states. A fan that spans the face would stay too,
 * and gets the flux of Harten, Lax and van Leer; so does a nonlinear law that is the same on both
 * sides, since that flux keeps it positive. */
#include "fluxes/f_waves.h"
#include <math.h>

enum {
    MOST = CUTDG_MAX_VARIABLES
};

void cutdg_f_wave_flux(const cutdg_physics *physics, const cutdg_place places[2],
                       const double *left, const double *right, double *flux) {
    const int n = physics->components;
    const cutdg_fields l = cutdg_physics_fields(physics, &places[0], left);
    const cutdg_fields r = cutdg_physics_fields(physics, &places[1], right);
    double jump[MOST] = {0}, strengths[MOST] = {0}, matrix[MOST * MOST] = {0};
    cutdg_physics_term_at(physics, &physics->flux, &places[0], left, flux);
    cutdg_physics_term_at(physics, &physics->flux, &places[1], right, jump);
    const double slowest = fmin(0, fmin(l.speeds[0], r.speeds[0]));
    const double fastest = fmax(0, fmax(l.speeds[n - 1], r.speeds[n - 1]));
    const double slight = 1e-3 * (fastest - slowest);
    bool smeared = !physics->law->linear && !physics->law->depends.on_x;
    int leftward = 0;
    for (int k = 0; k < n; k++) {
        jump[k] += (l.speeds[k] - l.speeds[k]) + (r.speeds[k] - r.speeds[k]) - flux[k]; /* or NaN */
        leftward += l.speeds[k] + r.speeds[k] < 0;
        smeared |= !physics->law->linear && l.speeds[k] < -slight && r.speeds[k] > slight;
    }
    for (int c = 0; c < n && smeared; c++)
        flux[c] -= (slowest < 0 ? slowest / (fastest - slowest) : 0) *
                   (jump[c] - fastest * (right[c] - left[c]));
    if (smeared)
        return;
    for (int e = 0; e < n * n; e++)
        for (int c = 0; c < n; c++)
            matrix[e] += l.to[e / n * n + c] * (e % n < leftward ? l.from : r.from)[c * n + e % n];
    cutdg_fields_multiply(n, l.to, jump, strengths);
    cutdg_fields_solve(n, matrix, strengths);
    for (int c = 0; c < n; c++)
        for (int k = 0; k < n; k++)
            flux[c] += (k < leftward) * strengths[k] * l.from[c * n + k];
}
