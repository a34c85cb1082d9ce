#include "patch_system.h"
#include "registry_private.h"
#include <math.h>

void cutdg_patch_assemble(const cutdg_solver_options *options, int degree, const double *sizes,
                          int count, cutdg_patch_system *system) {
    const cutdg_treatment *treatment = cutdg_registry_named(CUTDG_TREATMENTS, options->treatment);
    system->unknowns = 0;
    for (int e = 0; e < count; e++)
        for (int k = 0; k <= degree; k++)
            system->plain_mass[system->unknowns++] = (long double)sizes[e] / (2 * k + 1);
    treatment->assemble(options, degree, sizes, count, system->added_mass, system->damping);
}

/* Gauss-Jordan elimination in place; GSL has none in extended precision. A positive definite matrix
 * needs no pivoting, and without it the result is blind to the scaling of the unknowns, which spans
 * size^degree. */
cutdg_status cutdg_patch_invert(cutdg_patch_system *system, cutdg_error *error) {
    const int n = system->unknowns;
    long double(*a)[n] = (long double(*)[n])system->inverse;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            a[i][j] = system->added_mass[i * n + j] + (i == j ? system->plain_mass[i] : 0);
    for (int p = 0; p < n; p++) {
        if (!(a[p][p] > 0) || !isfinite(a[p][p]))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "the mass matrix of a patch is singular to working precision: "
                              "gamma-m is too large");
        const long double pivot = 1 / a[p][p];
        a[p][p] = 1;
        for (int j = 0; j < n; j++)
            a[p][j] *= pivot;
        for (int i = 0; i < n; i++) {
            if (i == p)
                continue;
            const long double factor = a[i][p];
            a[i][p] = 0;
            for (int j = 0; j < n; j++)
                a[i][j] -= factor * a[p][j];
        }
    }
    return CUTDG_OK;
}
