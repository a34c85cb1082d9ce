/* A system takes the flux of its Riemann problem between two media, exact or linearised. A scalar
 * law takes Godunov's on each side towards one state in the middle, the one at which the two agree:
 * the limit of vanishing viscosity (Diehl, 2009). For advection that is the upwind flux, and for a
 * road the smaller of demand and supply. */
#include "fluxes/interface.h"
#include "fluxes/f_waves.h"
#include <float.h>
#include <math.h>

static bool converge(const double speeds[2]) {
    return speeds[0] >= 0 && speeds[1] <= 0 && speeds[0] != speeds[1];
}

cutdg_status cutdg_junction_init(cutdg_junction *junction, const cutdg_physics *physics,
                                 const double x[2], cutdg_error *error) {
    double speeds[2] = {0};
    for (int side = 0; side < 2; side++) {
        junction->places[side] = cutdg_term_place(&physics->flux, x[side], 0);
        if (physics->law->system)
            continue;
        junction->curves[side] = cutdg_physics_curve_at(physics, &junction->places[side]);
        speeds[side] = cutdg_term_value(&physics->speeds, &junction->places[side], 0);
    }
    if (physics->law->linear && converge(speeds))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "at the interface x = %g the speed jumps from %g to %g, so mass would "
                          "gather in a point and no bounded solution exists",
                          x[1], speeds[0], speeds[1]);
    return CUTDG_OK;
}

typedef struct {
    const cutdg_curve *curves;
    const cutdg_place *places;
    double states[2];
} coupling;

/* A state in the middle, and the fluxes towards it: the left falls as it rises, the right rises. */
typedef struct {
    double state, flux[2];
} trial;

static trial try_state(const coupling *c, double state) {
    trial result = {.state = state};
    for (int side = 0; side < 2; side++) {
        const cutdg_extremes f =
            cutdg_curve_extremes(&c->curves[side], &c->places[side], c->states[side], state);
        const bool rising = side ? state < c->states[side] : c->states[side] < state;
        result.flux[side] = rising ? f.least : f.greatest;
    }
    return result;
}

static double scalar_flux(const coupling *c, double scale) {
    enum {
        MOST_TRIALS = 100
    };
    trial low = try_state(c, fmin(c->states[0], c->states[1]));
    trial high = try_state(c, fmax(c->states[0], c->states[1]));
    double stride = scale / 16;
    for (int i = 0; i < MOST_TRIALS; i++) {
        if (!isfinite(low.flux[0] + low.flux[1] + high.flux[0] + high.flux[1]))
            return NAN;
        const double noise = 4 * DBL_EPSILON * (fabs(low.flux[0]) + fabs(high.flux[1]));
        if (low.flux[0] < low.flux[1] - noise) {
            high = low;
            low = try_state(c, low.state - (stride *= 2));
        } else if (high.flux[0] > high.flux[1] + noise) {
            low = high;
            high = try_state(c, high.state + (stride *= 2));
        } else {
            /* These bound the flux, and meet as soon as one side's no longer feels the middle. */
            const double least = fmax(high.flux[0], low.flux[1]);
            const double most = fmin(low.flux[0], high.flux[1]);
            if (most - least <= noise || high.state - low.state <= DBL_EPSILON * scale)
                return (least + most) / 2;
            const trial middle = try_state(c, (low.state + high.state) / 2);
            *(middle.flux[0] > middle.flux[1] ? &low : &high) = middle;
        }
    }
    return NAN;
}

void cutdg_junction_flux(const cutdg_junction *junction, const cutdg_physics *physics, double t,
                         const double *left, const double *right, double *flux) {
    cutdg_place places[2] = {junction->places[0], junction->places[1]};
    places[0].t = places[1].t = t;
    if (physics->law->system && !physics->law->system->riemann) {
        cutdg_f_wave_flux(physics, places, left, right, flux);
    } else if (physics->law->system) {
        cutdg_points sides[2];
        for (int side = 0; side < 2; side++)
            cutdg_point_set(&sides[side], &places[side], physics->components, side ? right : left);
        double *rows[CUTDG_MAX_VARIABLES] = {0};
        for (int c = 0; c < physics->components; c++)
            rows[c] = &flux[c];
        physics->law->system->riemann(&sides[0], &sides[1], &physics->data, rows);
    } else if (physics->law->linear) {
        const double speeds[2] = {cutdg_term_value(&physics->speeds, &places[0], *left),
                                  cutdg_term_value(&physics->speeds, &places[1], *right)};
        /* Where the waves part, the two sides' lines cross at the flux. */
        const double f[2] = {
            cutdg_term_value(&physics->flux, &places[0], speeds[0] > 0 ? *left : 0),
            cutdg_term_value(&physics->flux, &places[1], speeds[1] < 0 ? *right : 0)};
        const double parting = speeds[1] - speeds[0];
        *flux = converge(speeds)                ? NAN
                : speeds[0] > 0                 ? f[0]
                : speeds[1] < 0 || parting == 0 ? f[1]
                                                : (speeds[1] * f[0] - speeds[0] * f[1]) / parting;
    } else {
        const coupling c = {junction->curves, places, {*left, *right}};
        *flux = isnan(*left + *right)
                    ? NAN
                    : scalar_flux(&c, fmax(physics->scale, fmax(fabs(*left), fabs(*right))));
    }
}
