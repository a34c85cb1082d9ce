/* All is computed in units of h and the largest speed, so that no scale can matter. */
#include "solver_private.h"
#include "spectrum/eigenvalues.h"
#include "spectrum/operator.h"
#include "spectrum/stability.h"
#include "spectrum/whole_step.h"
#include <stdlib.h>

static bool is_circulant(const cutdg_solver_options *options) {
    const cutdg_mesh *mesh = options->mesh;
    bool uniform = mesh->periodic && mesh->count >= 3 && !options->law->depends.on_x;
    for (size_t e = 0; e < mesh->count; e++)
        uniform = uniform && mesh->pieces[e].size == 1 && !mesh->pieces[e].interface_right;
    return uniform;
}

static cutdg_status analyse(cutdg_solver *solver, const cutdg_frozen *frozen, double cfl,
                            cutdg_sparse *rate, cutdg_spectrum *spectrum, cutdg_error *error) {
    const cutdg_scheme *scheme = &solver->scheme;
    if (is_circulant(&scheme->options)) {
        CUTDG_TRY(cutdg_operator_probe(solver, frozen, 1, 1, rate, error));
        CUTDG_TRY(cutdg_circulant_eigenvalues(rate, spectrum, error));
    } else {
        CUTDG_TRY(cutdg_operator_probe(solver, frozen, 0, rate->cells, rate, error));
        if (cutdg_maps_stages(scheme))
            return cutdg_whole_step_spectrum(scheme, frozen, rate, cfl, spectrum, error);
        CUTDG_TRY(cutdg_eigenvalues(rate, scheme->options.mesh->periodic, spectrum, error));
    }
    spectrum->mesh_cfl =
        cutdg_stable_step(scheme->stepper, spectrum, frozen->accuracy, frozen->growth);
    return CUTDG_OK;
}

static cutdg_status finish(const cutdg_scheme *scheme, double speed, cutdg_spectrum *spectrum,
                           cutdg_error *error) {
    const double unit = speed / scheme->options.mesh->h;
    for (size_t i = 0; i < spectrum->count; i++) {
        spectrum->real[i] *= unit;
        spectrum->imag[i] *= unit;
    }
    spectrum->max_abs *= unit;
    spectrum->max_real *= unit;
    spectrum->dt /= unit;
    spectrum->speed = speed;
    spectrum->weakly_unstable = cutdg_is_weakly_unstable(scheme->stepper, scheme->options.degree);
    spectrum->max_cfl = spectrum->weakly_unstable ? 0 : spectrum->mesh_cfl;
    if (!isnormal(spectrum->max_abs) || !isnormal(speed))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a speed of %g over cells of length %g is beyond the range of doubles",
                          speed, scheme->options.mesh->h);
    return CUTDG_OK;
}

static cutdg_status compute(cutdg_solver *solver, const double *state, bool as_variables, double dt,
                            cutdg_spectrum *spectrum, cutdg_error *error) {
    const cutdg_solver_options *options = cutdg_solver_get_options(solver);
    *spectrum = (cutdg_spectrum){0};
    cutdg_frozen frozen;
    CUTDG_TRY(cutdg_freeze(options, state, as_variables, &frozen, error));
    cutdg_sparse rate = {.cells = solver->scheme.layout.count,
                         .each =
                             (size_t)cutdg_law_components(options->law) * (options->degree + 1)};
    spectrum->real = calloc(cutdg_sparse_size(&rate), sizeof *spectrum->real);
    spectrum->imag = calloc(cutdg_sparse_size(&rate), sizeof *spectrum->imag);
    cutdg_status status = spectrum->real && spectrum->imag ? CUTDG_OK : CUTDG_NO_MEMORY(error);
    if (status == CUTDG_OK)
        status =
            analyse(solver, &frozen, dt * frozen.speed / options->mesh->h, &rate, spectrum, error);
    if (status == CUTDG_OK)
        status = finish(&solver->scheme, frozen.speed, spectrum, error);
    cutdg_sparse_free(&rate);
    if (status != CUTDG_OK)
        cutdg_spectrum_free(spectrum);
    return status;
}

cutdg_status cutdg_spectrum_compute_at(cutdg_solver *solver, const double *state, double dt,
                                       cutdg_spectrum *spectrum, cutdg_error *error) {
    return compute(solver, state, false, dt, spectrum, error);
}

cutdg_status cutdg_spectrum_compute_at_variables(cutdg_solver *solver, const double *variables,
                                                 double dt, cutdg_spectrum *spectrum,
                                                 cutdg_error *error) {
    return compute(solver, variables, true, dt, spectrum, error);
}

cutdg_status cutdg_spectrum_compute(cutdg_solver *solver, cutdg_spectrum *spectrum,
                                    cutdg_error *error) {
    return cutdg_spectrum_compute_at(solver, NULL, 0, spectrum, error);
}

void cutdg_spectrum_free(cutdg_spectrum *spectrum) {
    free(spectrum->real);
    free(spectrum->imag);
    *spectrum = (cutdg_spectrum){0};
}
