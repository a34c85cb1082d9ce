#include "spectrum/frozen.h"
#include "mesh/mesh.h"
#include <math.h>

enum {
    SAMPLES = 8 /* intervals in each element */
};

/* Over the domain, the largest of each component's flux, and of its slope times h. */
typedef struct {
    double speed, fluxes[CUTDG_MAX_VARIABLES], slopes[CUTDG_MAX_VARIABLES];
} survey;

static void survey_element(const cutdg_solver_options *o, const double *state, size_t e,
                           survey *s) {
    const cutdg_element element = cutdg_mesh_element(o->mesh, e);
    double last[CUTDG_MAX_VARIABLES] = {0};
    for (int i = 0; i <= SAMPLES; i++) {
        const double x = cutdg_mesh_within_layer(
            o->mesh, e, element.left + (element.right - element.left) * i / SAMPLES);
        double speeds[CUTDG_MAX_VARIABLES], flux[CUTDG_MAX_VARIABLES];
        cutdg_law_speeds(o->law, &o->law_data, x, 0, state, speeds);
        cutdg_law_flux(o->law, &o->law_data, x, 0, state, flux);
        for (int c = 0; c < cutdg_law_components(o->law); c++) {
            s->speed = fabs(speeds[c]) <= s->speed || isnan(s->speed) ? s->speed : fabs(speeds[c]);
            s->fluxes[c] = fmax(s->fluxes[c], fabs(flux[c]));
            if (i > 0 && element.size >= 0.5)
                s->slopes[c] = fmax(s->slopes[c], fabs(flux[c] - last[c]) * SAMPLES / element.size);
            last[c] = flux[c];
        }
    }
}

cutdg_status cutdg_freeze(const cutdg_solver_options *options, const double *state,
                          cutdg_frozen *frozen, cutdg_error *error) {
    double ones[CUTDG_MAX_VARIABLES];
    for (int c = 0; c < CUTDG_MAX_VARIABLES; c++)
        ones[c] = 1;
    const cutdg_law *law = options->law;
    const bool linear = law->linear;
    if (!linear && !state)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a spectrum needs a linear law, or a state at which to freeze this one");
    survey s = {0};
    for (size_t e = 0; e < (law->depends.on_x ? options->mesh->count : 1); e++)
        survey_element(options, linear ? ones : state, e, &s);
    if (!(s.speed > 0 && isfinite(s.speed)))
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "a spectrum needs a finite speed other than 0, but at time 0 the largest is %g",
            s.speed);
    *frozen = (cutdg_frozen){.linear = linear, .speed = s.speed, .accuracy = linear ? 1e-11 : 1e-7};
    for (int c = 0; c < cutdg_law_components(law); c++) {
        frozen->state[c] = linear ? 0 : state[c];
        /* A linear law is probed where neither the state nor the flux can leave the range. */
        const double size = linear ? 1 / sqrt(s.speed) : fabs(state[c]) + s.fluxes[c] / s.speed;
        const double range = options->upper - options->lower;
        frozen->units[c] = ldexp(1, ilogb(size > 0 ? size : range > 0 ? range : 1));
        if (s.fluxes[c] > 0)
            frozen->growth = fmax(frozen->growth, 2 * s.slopes[c] / s.fluxes[c]);
    }
    return CUTDG_OK;
}
