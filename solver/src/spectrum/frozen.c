#include "spectrum/frozen.h"
#include "mesh/mesh.h"
#include <math.h>

enum {
    SAMPLES = 8 /* intervals in each element */
};

/* Over the domain, the largest of each component, of its flux, and of its slope times h. */
typedef struct {
    double speed, states[CUTDG_MAX_VARIABLES], fluxes[CUTDG_MAX_VARIABLES],
        slopes[CUTDG_MAX_VARIABLES];
} survey;

static void state_at(const cutdg_frozen *frozen, const cutdg_solver_options *o, double x,
                     double *state) {
    memcpy(state, frozen->state, sizeof frozen->state);
    if (frozen->as_variables)
        cutdg_law_to_conserved(o->law, &o->law_data, x, frozen->state, state);
}

void cutdg_frozen_state(const cutdg_frozen *frozen, const cutdg_solver_options *options,
                        size_t element, double *state) {
    const cutdg_element own = cutdg_mesh_element(options->mesh, element);
    state_at(frozen, options,
             cutdg_mesh_within_layer(options->mesh, element, (own.left + own.right) / 2), state);
}

/* A linear law is surveyed at a state of ones. */
static void survey_element(const cutdg_solver_options *o, const cutdg_frozen *frozen, size_t e,
                           survey *s) {
    const cutdg_element element = cutdg_mesh_element(o->mesh, e);
    double last[CUTDG_MAX_VARIABLES] = {0};
    for (int i = 0; i <= SAMPLES; i++) {
        const double x = cutdg_mesh_within_layer(
            o->mesh, e, element.left + (element.right - element.left) * i / SAMPLES);
        double speeds[CUTDG_MAX_VARIABLES], flux[CUTDG_MAX_VARIABLES], state[CUTDG_MAX_VARIABLES];
        state_at(frozen, o, x, state);
        for (int c = 0; c < CUTDG_MAX_VARIABLES && frozen->linear; c++)
            state[c] = 1;
        cutdg_law_speeds(o->law, &o->law_data, x, 0, state, speeds);
        cutdg_law_flux(o->law, &o->law_data, x, 0, state, flux);
        for (int c = 0; c < cutdg_law_components(o->law); c++) {
            s->speed = fabs(speeds[c]) <= s->speed || isnan(s->speed) ? s->speed : fabs(speeds[c]);
            s->states[c] = fmax(s->states[c], fabs(state[c]));
            s->fluxes[c] = fmax(s->fluxes[c], fabs(flux[c]));
            if (i > 0 && element.size >= 0.5)
                s->slopes[c] = fmax(s->slopes[c], fabs(flux[c] - last[c]) * SAMPLES / element.size);
            last[c] = flux[c];
        }
    }
}

cutdg_status cutdg_freeze(const cutdg_solver_options *options, const double *state,
                          bool as_variables, cutdg_frozen *frozen, cutdg_error *error) {
    const cutdg_law *law = options->law;
    const bool linear = law->linear;
    if (!linear && !state)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a spectrum needs a linear law, or a state at which to freeze this one");
    *frozen = (cutdg_frozen){.linear = linear,
                             .as_variables = as_variables && !linear,
                             .accuracy = linear ? 1e-11 : 1e-7};
    for (int c = 0; c < cutdg_law_components(law) && !linear; c++)
        frozen->state[c] = state[c];
    survey s = {0};
    for (size_t e = 0; e < (law->depends.on_x ? options->mesh->count : 1); e++)
        survey_element(options, frozen, e, &s);
    if (!(s.speed > 0 && isfinite(s.speed)))
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "a spectrum needs a finite speed other than 0, but at time 0 the largest is %g",
            s.speed);
    frozen->speed = s.speed;
    for (int c = 0; c < cutdg_law_components(law); c++) {
        /* A linear law is probed where neither the state nor the flux can leave the range. */
        const double size = linear ? 1 / sqrt(s.speed) : s.states[c] + s.fluxes[c] / s.speed;
        const double range = options->upper - options->lower;
        frozen->units[c] = ldexp(1, ilogb(size > 0 ? size : range > 0 ? range : 1));
        if (s.fluxes[c] > 0)
            frozen->growth = fmax(frozen->growth, 2 * s.slopes[c] / s.fluxes[c]);
    }
    return CUTDG_OK;
}
