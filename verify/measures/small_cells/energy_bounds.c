/* With the energy's matrix R'R, the columns of inverse(R) are orthonormal states. In their basis
 * the bounds are the greatest eigenvalues of L + L' and of G'G, for the operator L and a step G. */
#include "measures/small_cells/energy_bounds.h"
#include "core/support/text.h"
#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

enum {
    BISECTIONS = 10
};

/* A factor within this of 1 is round-off. */
static const double round_off = 1e-9;

typedef struct {
    const cutdg_track *track;
    size_t n;
    gsl_matrix *factor; /* R', below the diagonal */
    gsl_matrix *states; /* the orthonormal ones, a row each */
    gsl_matrix *images, *square;
    gsl_vector *values;
    gsl_eigen_symm_workspace *workspace;
} space;

/* Only the ghost penalty has an energy other than the square of the L2 norm. */
static void fill_energy_matrix(const space *s) {
    const cutdg_track *track = s->track;
    const cutdg_solver_options *options = cutdg_solver_get_options(track->solver);
    const bool penalised = strcmp(options->treatment, "ghost-penalty") == 0 &&
                           strcmp(options->cut_limiting, "macro") != 0;
    gsl_matrix_set_identity(s->states);
    gsl_matrix_set_zero(s->factor);
    for (size_t i = 0; i < s->n; i++) {
        const cutdg_patch patch = cutdg_mesh_patch(track->mesh, i / track->modes);
        gsl_matrix_set(s->factor, i, i, cutdg_track_weight(track, i));
        for (size_t at = 0; penalised && patch.count > 1 && at < patch.count * track->modes; at++) {
            const size_t j = (patch.first * track->modes + at) % s->n;
            if (j <= i)
                gsl_matrix_set(s->factor, i, j,
                               cutdg_solver_energy_product(track->solver,
                                                           gsl_matrix_ptr(s->states, i, 0),
                                                           gsl_matrix_ptr(s->states, j, 0)) /
                                   (track->length * track->h));
        }
    }
}

/* The greatest eigenvalue of `square`, and the greatest in size. */
static double greatest(const space *s, double *size) {
    for (size_t i = 0; i < s->n * s->n; i++)
        if (!isfinite(s->square->data[i]))
            return *size = INFINITY;
    gsl_eigen_symm(s->square, s->values, s->workspace);
    *size = fmax(gsl_vector_max(s->values), -gsl_vector_min(s->values));
    return gsl_vector_max(s->values);
}

static void to_orthonormal_basis(const space *s) {
    gsl_blas_dtrmm(CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, 1, s->factor, s->images);
}

static double largest_rate(const space *s) {
    for (size_t i = 0; i < s->n; i++)
        cutdg_solver_rate(s->track->solver, 0, gsl_matrix_ptr(s->states, i, 0),
                          gsl_matrix_ptr(s->images, i, 0));
    to_orthonormal_basis(s);
    gsl_matrix_transpose_memcpy(s->square, s->images);
    gsl_matrix_add(s->square, s->images);
    double size = 1;
    const double rate = greatest(s, &size);
    return rate / size;
}

static double largest_growth(const space *s, double cfl) {
    for (size_t i = 0; i < s->n; i++)
        cutdg_track_step(s->track, gsl_matrix_ptr(s->states, i, 0), cfl,
                         gsl_matrix_ptr(s->images, i, 0));
    to_orthonormal_basis(s);
    gsl_blas_dsyrk(CblasLower, CblasNoTrans, 1, s->images, 0, s->square);
    double size = 1;
    return greatest(s, &size);
}

static cutdg_energy_bounds find(const space *s, double cfl, double stable_cfl) {
    cutdg_energy_bounds bounds = {.rate = largest_rate(s), .growth = largest_growth(s, cfl)};
    for (int i = 1; i <= BISECTIONS; i++) {
        const double next = bounds.max_cfl + ldexp(stable_cfl, -i);
        if (largest_growth(s, next) <= 1 + round_off)
            bounds.max_cfl = next;
    }
    return bounds;
}

cutdg_energy_bounds cutdg_energy_bounds_find(const cutdg_track *track, double cfl,
                                             double stable_cfl) {
    const size_t n = track->unknowns;
    const space s = {track,
                     n,
                     cutdg_must(gsl_matrix_alloc(n, n)),
                     cutdg_must(gsl_matrix_alloc(n, n)),
                     cutdg_must(gsl_matrix_alloc(n, n)),
                     cutdg_must(gsl_matrix_calloc(n, n)),
                     cutdg_must(gsl_vector_alloc(n)),
                     cutdg_must(gsl_eigen_symm_alloc(n))};
    fill_energy_matrix(&s);
    cutdg_energy_bounds bounds = {NAN, NAN, NAN};
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    if (gsl_linalg_cholesky_decomp1(s.factor) == GSL_SUCCESS) {
        gsl_blas_dtrsm(CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1, s.factor, s.states);
        bounds = find(&s, cfl, stable_cfl);
    }
    gsl_set_error_handler(handler);
    gsl_matrix_free(s.factor);
    gsl_matrix_free(s.states);
    gsl_matrix_free(s.images);
    gsl_matrix_free(s.square);
    gsl_vector_free(s.values);
    gsl_eigen_symm_free(s.workspace);
    return bounds;
}
