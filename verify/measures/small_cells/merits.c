/* The measure `merits`: what a treatment costs on a periodic mesh, beside the mesh without cuts.
 *
 * The error is that of a cosine wave that has gone one wavelength, on copies of the mesh. */
#include "core/support/text.h"
#include "measures/small_cells/energy_bounds.h"
#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_UNKNOWNS = 400
};

/* The error, on a wave of amplitude 1, for which the cost is counted. */
static const double target = 1e-6;

/* The cost is that at this share of the stable Courant number, and has no value below the least. */
static const double share_of_limit = 0.9, least_cfl = 1e-3;

/* For each degree, a wavelength at which the error has its order to a tenth. */
static const size_t resolving_cells[CUTDG_MAX_MODES] = {128, 32, 16, 16, 8, 8, 8};

typedef struct {
    double max_cfl, error_constant, updates, round_off;
    cutdg_energy_bounds energy;
} merits;

/* The root of the mean square, over the modes that the scheme has and over those that it lacks. */
static double wave_error(const cutdg_track *track) {
    cutdg_track richer = *track;
    richer.degree += 4;
    double sum = 0;
    for (size_t e = 0; e < track->elements; e++) {
        double complex exact[CUTDG_MAX_MODES + 4];
        cutdg_track_wave(&richer, 1, e, exact);
        for (int k = 0; k <= richer.degree; k++) {
            const double miss =
                creal(exact[k]) - (k <= track->degree ? track->u[e * track->modes + k] : 0);
            sum += cutdg_track_weight(track, e * track->modes) * miss * miss / (2 * k + 1);
        }
    }
    return sqrt(sum);
}

static cutdg_status go_round(const cutdg_track *track, double amplitude, double cfl,
                             cutdg_error *error) {
    CUTDG_TRY(cutdg_track_start(track, 1, amplitude, error));
    return cutdg_track_advance(track, track->length, cfl, error);
}

/* The scheme is linear, so a wave three times as high differs by round-off alone. This is the
 * largest difference in any element, however small. */
static cutdg_status find_round_off(const cutdg_track *ring, double cfl, double *thrice, merits *m,
                                   cutdg_error *error) {
    CUTDG_TRY(go_round(ring, 3, cfl, error));
    memcpy(thrice, ring->u, ring->unknowns * sizeof *thrice);
    CUTDG_TRY(go_round(ring, 1, cfl, error));
    m->round_off = DBL_EPSILON;
    for (size_t i = 0; i < ring->unknowns; i++)
        m->round_off = fmax(m->round_off, fabs(thrice[i] / 3 - ring->u[i]));
    return CUTDG_OK;
}

/* On a finer mesh with the same share of cuts, at the full order and nearly the largest step. */
static cutdg_status find_cost(const cutdg_track *track, double unknowns_in_cell, merits *m,
                              cutdg_error *error) {
    const double cfl = share_of_limit * m->max_cfl;
    if (!(cfl >= least_cfl)) {
        m->updates = NAN;
        return CUTDG_OK;
    }
    CUTDG_TRY(go_round(track, 1, cfl, error));
    const cutdg_history *history = cutdg_solver_history(track->solver);
    const double stages = (double)history->stages / (double)history->steps;
    const double cells = track->length * pow(wave_error(track) / target, 1.0 / (track->degree + 1));
    m->updates = cells * unknowns_in_cell * stages * cells / cfl;
    return CUTDG_OK;
}

static cutdg_status assess(const cutdg_track *ring, const cutdg_track *resolved, double cfl,
                           merits *m, cutdg_error *error) {
    CUTDG_AUTO(cutdg_spectrum) spectrum = {0};
    CUTDG_TRY(cutdg_spectrum_compute(ring->solver, &spectrum, error));
    const double unknowns = (double)spectrum.count;
    m->max_cfl = spectrum.max_cfl;
    CUTDG_AUTOFREE double *thrice = cutdg_must(calloc(ring->unknowns, sizeof *thrice));
    CUTDG_TRY(find_round_off(ring, cfl, thrice, m, error));
    CUTDG_TRY(go_round(resolved, 1, cfl, error));
    m->error_constant = wave_error(resolved) * pow(resolved->length, resolved->degree + 1);
    m->energy = cutdg_energy_bounds_find(ring, cfl, m->max_cfl);
    return find_cost(resolved, unknowns / ring->length, m, error);
}

static void describe(const merits *m, json_t *result) {
    cutdg_result_number(result, "max_cfl", m->max_cfl);
    cutdg_result_number(result, "error_constant", m->error_constant);
    cutdg_result_number(result, "updates", m->updates);
    cutdg_result_number(result, "round_off", m->round_off);
    json_t *energy = cutdg_result_group(result, "energy");
    cutdg_result_number(energy, "rate", m->energy.rate);
    cutdg_result_number(energy, "growth", m->energy.growth);
    cutdg_result_number(energy, "max_cfl", m->energy.max_cfl);
}

static cutdg_status compare(const cutdg_tracks *rings, const cutdg_tracks *resolved, double cfl,
                            json_t *result, cutdg_error *error) {
    merits with = {0}, without = {0};
    CUTDG_TRY(assess(&rings->cut, &resolved->cut, cfl, &with, error));
    CUTDG_TRY(assess(&rings->uncut, &resolved->uncut, cfl, &without, error));
    cutdg_result_number(result, "wavelength", resolved->cut.length);
    describe(&with, result);
    cutdg_result_number(result, "digits_lost", fmax(0, log10(with.round_off / without.round_off)));
    describe(&without, cutdg_result_group(result, "uncut"));
    json_t *ratios = cutdg_result_group(result, "over_uncut");
    cutdg_result_number(ratios, "max_cfl", with.max_cfl / without.max_cfl);
    cutdg_result_number(ratios, "error_constant", with.error_constant / without.error_constant);
    cutdg_result_number(ratios, "updates", with.updates / without.updates);
    return CUTDG_OK;
}

static cutdg_status study(const cutdg_problem *problem, const cutdg_tracks *rings, json_t *result,
                          cutdg_error *error) {
    const cutdg_track_options wanted = {.least_cells = resolving_cells[rings->cut.degree]};
    CUTDG_AUTO(cutdg_tracks) resolved = {0};
    CUTDG_TRY(cutdg_tracks_new(problem, wanted, &resolved, error));
    CUTDG_TRY(compare(rings, &resolved, problem->cfl, result, error));
    if (resolved.cut.length + 1 <= (double)wanted.least_cells)
        cutdg_result_warn(result, "a mesh with a boundary cut or an interface cannot be repeated, "
                                  "and this one is too coarse for the error constant to settle");
    return CUTDG_OK;
}

static cutdg_status take(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return cutdg_track_measure(settings, MOST_UNKNOWNS, study, result, error);
}

const cutdg_measure cutdg_measure_merits = {
    .name = "merits",
    .summary = "a treatment's stable step, error, cost, energy and round-off, beside uncut DG",
    .take = take,
};
