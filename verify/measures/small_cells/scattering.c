/* The measure `scattering`: the amplitude that a wave loses to the cuts of a mesh, the phase by
 * which they delay it and the part that they reflect, over its wavelength. */
#include "core/support/text.h"
#include "measures/small_cells/crossing.h"

enum {
    MOST_UNKNOWNS = 600,
    LEAST_POINTS = 4 /* per wavelength */
};

/* A loss below this in one cell would be lost in round-off. */
static const double least_loss = 1e-11;

static bool is_measurable(int degree, double wavelength) {
    return wavelength * (degree + 1) >= LEAST_POINTS && wavelength > 1 &&
           cutdg_loss_in_cell(degree, wavelength) >= least_loss;
}

/* Two to an octave. A wave that is a whole number of times in a cell leaves no trace in its mean.
 */
static cutdg_status choose_waves(int degree, double cells, cutdg_waves *waves, cutdg_error *error) {
    for (int number = 1; waves->count < CUTDG_MOST_WAVES && number < cells;
         number += number < 4 ? 1 : 1 << (ilogb(number) - 1))
        if (is_measurable(degree, cells / number))
            waves->numbers[waves->count++] = number;
    if (waves->count == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "no wave fits in %.0f cells; use a dozen or more",
                          cells);
    return CUTDG_OK;
}

static cutdg_status add_wave(int degree, double cells, double wavelength, cutdg_waves *waves,
                             cutdg_error *error) {
    const double number = round(cells / wavelength);
    if (waves->count == CUTDG_MOST_WAVES)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "there may be %d at most", CUTDG_MOST_WAVES);
    if (number < 1 || fabs(number * wavelength - cells) > 1e-9 * cells)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a wave of %g cells does not fit a whole number of times in %.0f",
                          wavelength, cells);
    if (!is_measurable(degree, wavelength))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "at degree %d a wave of %g cells has fewer than %d points, or loses less "
                          "than %g in a cell, which round-off would hide",
                          degree, wavelength, LEAST_POINTS, least_loss);
    int at = 0;
    while (at < waves->count && waves->numbers[at] < number)
        at++;
    if (at < waves->count && waves->numbers[at] == number)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%g stands twice", wavelength);
    for (int i = waves->count++; i > at; i--)
        waves->numbers[i] = waves->numbers[i - 1];
    waves->numbers[at] = (int)number;
    return CUTDG_OK;
}

/* The longest first. */
static cutdg_status find_waves(const cutdg_settings *settings, int degree, double cells,
                               cutdg_waves *waves, cutdg_error *error) {
    size_t count = 0;
    CUTDG_AUTOFREE double *given = cutdg_settings_numbers(settings, "wavelengths", &count);
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; i < count && status == CUTDG_OK; i++)
        status = add_wave(degree, cells, given[i], waves, error);
    return count ? cutdg_settings_blame(settings, "wavelengths", status, error)
                 : choose_waves(degree, cells, waves, error);
}

static void append_factor(json_t *object, double complex logarithm) {
    cutdg_result_append(object, "loss", -creal(logarithm));
    cutdg_result_append(object, "phase", cimag(logarithm));
}

static void put_factor(json_t *object, double complex logarithm) {
    cutdg_result_number(object, "loss", -creal(logarithm));
    cutdg_result_number(object, "phase", cimag(logarithm));
}

static void describe(const cutdg_crossing *crossing, double complex by_fourier, int degree,
                     double wavelength, json_t *result) {
    const double in_cell = cutdg_loss_in_cell(degree, wavelength);
    cutdg_result_append(result, "points_per_wavelength", wavelength * (degree + 1));
    append_factor(result, crossing->by_cuts);
    cutdg_result_append(result, "loss_in_cells", -creal(crossing->by_cuts) / in_cell);
    cutdg_result_append(result, "phase_in_cells",
                        cimag(crossing->by_cuts) / cimag(crossing->by_cell));
    cutdg_result_append(result, "reflected", crossing->reflected);
    cutdg_result_append(result, "upstream", crossing->upstream);
    json_t *cell = cutdg_result_group(result, "uncut_cell");
    append_factor(cell, crossing->by_cell);
    cutdg_result_append(cell, "loss_in_space", in_cell);
    json_t *fourier = cutdg_result_group(result, "fourier");
    append_factor(fourier, by_fourier);
    cutdg_result_append(fourier, "loss_in_cells", -creal(by_fourier) / in_cell);
}

static cutdg_status study(const cutdg_problem *problem, const cutdg_tracks *rings, json_t *result,
                          cutdg_error *error) {
    const int degree = rings->cut.degree;
    const double cells = (double)problem->spec->mesh.cells;
    const double cfl = cells / (double)cutdg_step_count(cells, problem->cfl);
    cutdg_waves waves = {0};
    CUTDG_TRY(find_waves(problem->spec->settings, degree, cells, &waves, error));
    cutdg_crossing crossings[CUTDG_MOST_WAVES] = {0};
    double complex by_fourier[CUTDG_MOST_WAVES] = {0}, by_laps = 0;
    int laps = 0;
    CUTDG_TRY(cutdg_cross_once(problem, &waves, crossings, error));
    CUTDG_TRY(cutdg_cross_by_fourier(rings, cfl, &waves, by_fourier, error));
    CUTDG_TRY(cutdg_cross_often(rings, cfl, waves.numbers[0], &laps, &by_laps, error));
    cutdg_result_number(result, "cfl", cfl);
    for (int w = 0; w < waves.count; w++)
        describe(&crossings[w], by_fourier[w], degree, cells / waves.numbers[w], result);
    json_t *long_run = cutdg_result_group(result, "long_run");
    cutdg_result_count(long_run, "laps", (size_t)laps);
    put_factor(long_run, by_laps);
    return CUTDG_OK;
}

static cutdg_status take(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return cutdg_track_measure(settings, MOST_UNKNOWNS, study, result, error);
}

const cutdg_measure cutdg_measure_scattering = {
    .name = "scattering",
    .summary = "the amplitude, phase and reflection of a wave that crosses cuts, beside uncut DG",
    .take = take,
};
