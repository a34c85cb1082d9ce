/* Crossings on a periodic mesh. */
#include "core/support/text.h"
#include "measures/small_cells/crossing.h"
#include <gsl/gsl_eigen.h>
#include <stdlib.h>

enum {
    MOST_LAPS = 40
};

/* A cell multiplies a wave by the Pade approximant P / Q of exp(z), of degrees r and r + 1. On the
 * imaginary axis |Q|^2 - |P|^2 is the square of Q's last term, so no digits are lost. */
double cutdg_loss_in_cell(int degree, double wavelength) {
    const double complex z = 2 * M_PI * I / wavelength;
    double complex term = 1, sum = 1;
    for (int j = 1; j <= degree + 1; j++) {
        term *= -z * (degree + 2 - j) / (j * (2 * degree + 2 - j));
        sum += term;
    }
    const double ratio = cabs(term / sum);
    return -log1p(-ratio * ratio) / 2;
}

/* The mean over the domain of a real state times the conjugate of a wave. */
static double complex overlap(const cutdg_track *track, int wave, const double *u) {
    double complex sum = 0, modes[CUTDG_MAX_MODES];
    for (size_t i = 0; i < track->unknowns; i++) {
        if (i % track->modes == 0)
            cutdg_track_wave(track, wave, i / track->modes, modes);
        sum += cutdg_track_weight(track, i) * conj(modes[i % track->modes]) * u[i];
    }
    return sum;
}

/* Near the factor of one step on a wave, on the uncut mesh: Rayleigh's quotient. */
static double complex estimate(const cutdg_track *track, double cfl, int wave, double *after) {
    double complex modes[CUTDG_MAX_MODES], sums[2] = {0};
    for (int part = 0; part < 2; part++) {
        const double complex unit = part ? I : 1;
        for (size_t i = 0; i < track->unknowns; i++) {
            if (i % track->modes == 0)
                cutdg_track_wave(track, wave, i / track->modes, modes);
            track->u[i] = creal(modes[i % track->modes] / unit);
        }
        cutdg_track_step(track, track->u, cfl, after);
        sums[0] += unit * overlap(track, wave, track->u);
        sums[1] += unit * overlap(track, wave, after);
    }
    return sums[1] / sums[0];
}

/* Replaces each of `changes` by the nearest eigenvalue of the step's matrix less 1. */
static cutdg_status refine(const cutdg_track *track, double cfl, int count, double complex *changes,
                           cutdg_error *error) {
    const size_t n = track->unknowns;
    gsl_matrix *matrix = cutdg_must(gsl_matrix_alloc(n, n));
    gsl_vector_complex *values = cutdg_must(gsl_vector_complex_calloc(n));
    gsl_eigen_nonsymm_workspace *workspace = cutdg_must(gsl_eigen_nonsymm_alloc(n));
    bool found = true;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++)
            track->u[i] = i == j;
        cutdg_track_step(track, track->u, cfl, gsl_matrix_ptr(matrix, j, 0));
        *gsl_matrix_ptr(matrix, j, j) -= 1;
    }
    for (size_t i = 0; i < n * n; i++)
        found &= isfinite(matrix->data[i]) != 0;
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    gsl_eigen_nonsymm_params(0, 1, workspace);
    found = found && gsl_eigen_nonsymm(matrix, values, workspace) == GSL_SUCCESS;
    gsl_set_error_handler(handler);
    for (int w = 0; w < count; w++) {
        double complex nearest = INFINITY;
        for (size_t i = 0; i < n; i++) {
            const double complex value = values->data[2 * i] + I * values->data[2 * i + 1];
            nearest = cabs(value - changes[w]) < cabs(nearest - changes[w]) ? value : nearest;
        }
        changes[w] = nearest;
    }
    gsl_eigen_nonsymm_free(workspace);
    gsl_vector_complex_free(values);
    gsl_matrix_free(matrix);
    return found ? CUTDG_OK
                 : CUTDG_FAIL(error, CUTDG_FAILED, "the eigenvalues of a step were not found");
}

cutdg_status cutdg_cross_by_fourier(const cutdg_tracks *rings, double cfl, const cutdg_waves *waves,
                                    double complex *by_cuts, cutdg_error *error) {
    double complex uncut[CUTDG_MOST_WAVES];
    CUTDG_AUTOFREE double *after = cutdg_must(calloc(rings->uncut.unknowns, sizeof *after));
    for (int w = 0; w < waves->count; w++)
        uncut[w] = estimate(&rings->uncut, cfl, waves->numbers[w], after) - 1;
    CUTDG_TRY(refine(&rings->uncut, cfl, waves->count, uncut, error));
    for (int w = 0; w < waves->count; w++)
        by_cuts[w] = uncut[w];
    CUTDG_TRY(refine(&rings->cut, cfl, waves->count, by_cuts, error));
    for (int w = 0; w < waves->count; w++)
        by_cuts[w] = clog(1 + (by_cuts[w] - uncut[w]) / (1 + uncut[w])) * rings->uncut.length / cfl;
    return CUTDG_OK;
}

/* The first two laps shed what is not of the wave. The run then lasts until the wave has lost a
 * factor of e^3, or longer waves that the cuts stir up would outlive it. */
cutdg_status cutdg_cross_often(const cutdg_tracks *rings, double cfl, int wave, int *laps,
                               double complex *by_cuts, cutdg_error *error) {
    const double length = rings->uncut.length, dt = length / (double)cutdg_step_count(length, cfl);
    const double in_lap = length * cutdg_loss_in_cell(rings->uncut.degree, length / wave);
    *laps = (int)fmax(1, fmin(MOST_LAPS, 3 / in_lap));
    CUTDG_TRY(cutdg_track_start(&rings->cut, wave, 1, error));
    CUTDG_TRY(cutdg_track_start(&rings->uncut, wave, 1, error));
    double complex last = 1;
    *by_cuts = 0;
    for (int lap = 2; lap <= *laps + 2; lap++) {
        CUTDG_TRY(cutdg_track_advance(&rings->cut, lap * length, dt, error));
        CUTDG_TRY(cutdg_track_advance(&rings->uncut, lap * length, dt, error));
        const double complex ratio =
            overlap(&rings->cut, wave, rings->cut.u) / overlap(&rings->uncut, wave, rings->uncut.u);
        *by_cuts += lap > 2 ? clog(ratio / last) / *laps : 0;
        last = ratio;
    }
    return CUTDG_OK;
}
