#include "problem/exact/flux.h"

#include "core/numerics/root.h"
#include <stdbool.h>

/* Round-off must not carry a state to where a flux such as sqrt(u) is undefined. */
static double within(const cutdg_exact_flux *flux, double u) {
    const double margin = 1e-9 * (flux->upper - flux->lower);
    return u > flux->lower - margin && u < flux->upper + margin
               ? fmin(fmax(u, flux->lower), flux->upper)
               : u;
}

double cutdg_exact_flux_value(const cutdg_exact_flux *flux, double u) {
    const double f = flux->law->flux(u, &flux->data);
    return isnan(f) ? flux->law->flux(within(flux, u), &flux->data) : f;
}

double cutdg_exact_flux_speed(const cutdg_exact_flux *flux, double u) {
    const double speed = flux->law->wave_speed ? flux->law->wave_speed(u, &flux->data) : NAN;
    if (isfinite(speed))
        return speed;
    return cutdg_piece_value(cutdg_piecewise_find(&flux->derivative, u), u);
}

typedef struct {
    const cutdg_exact_flux *flux;
    double speed, slower, faster;
} speed_search;

static double speed_excess(double s, const void *user) {
    const speed_search *search = user;
    const double u = search->slower + s * (search->faster - search->slower);
    return cutdg_exact_flux_speed(search->flux, u) - search->speed;
}

double cutdg_exact_flux_state(const cutdg_exact_flux *flux, double speed, double slower,
                              double faster) {
    const speed_search search = {flux, speed, slower, faster};
    const double s = cutdg_rising_root(speed_excess, &search, speed_excess(0, &search),
                                       speed_excess(1, &search), DBL_EPSILON * fabs(speed));
    return slower + s * (faster - slower);
}

static double flux_at(double u, const void *flux) {
    return cutdg_exact_flux_value(flux, u);
}

typedef struct {
    bool convex, concave;
} bends;

/* From second differences, which unlike f'' have a meaning at a kink. `size` is that of f. */
static void find_bends(const cutdg_exact_flux *flux, double from, double to, int intervals,
                       double size, bends *so_far) {
    const double step = (to - from) / intervals;
    double before = flux_at(from, flux), here = flux_at(from + step, flux);
    for (int i = 2; i <= intervals; i++) {
        const double after = flux_at(i == intervals ? to : from + i * step, flux);
        const double bend = before - 2 * here + after;
        so_far->convex &= bend >= -16 * DBL_EPSILON * size;
        so_far->concave &= bend <= 16 * DBL_EPSILON * size;
        before = here;
        here = after;
    }
}

/* A bend the other way may be confined to one piece of the fit, or to the very end of the range. */
static int curvature(const cutdg_exact_flux *flux, double size) {
    const double lower = flux->lower, upper = flux->upper, spread = upper - lower;
    bends found = {true, true};
    find_bends(flux, lower, upper, 1021, size, &found);
    find_bends(flux, lower, upper, 13, size, &found);
    for (size_t i = 0; i < flux->derivative.count; i++)
        find_bends(flux, flux->derivative.pieces[i].from, flux->derivative.pieces[i].to, 31, size,
                   &found);
    for (int halvings = 10; halvings < 26; halvings++) {
        find_bends(flux, lower, lower + ldexp(spread, -halvings), 2, size, &found);
        find_bends(flux, upper - ldexp(spread, -halvings), upper, 2, size, &found);
    }
    if (!found.convex || !found.concave)
        return found.convex - found.concave;
    /* Too slight a bend to see in f. */
    return cutdg_exact_flux_speed(flux, upper) >= cutdg_exact_flux_speed(flux, lower) ? 1 : -1;
}

/* The change in f across `width` on either side of u. */
static double flux_change(const cutdg_exact_flux *flux, double u, double width) {
    return flux_at(fmin(u + width, flux->upper), flux) -
           flux_at(fmax(u - width, flux->lower), flux);
}

/* A jump lies between pieces or at an end. Unlike a steep slope, it stays when seen from closer. */
static cutdg_status check_continuous(const cutdg_exact_flux *flux, const cutdg_piecewise *fit,
                                     cutdg_error *error) {
    const double grain = DBL_EPSILON * fmax(-flux->lower, flux->upper);
    const double least = 1e-9 * (fit->upper - fit->lower) + 1e-13 * fmax(-fit->lower, fit->upper);
    for (size_t i = 0; i <= fit->count; i++) {
        const double u = i < fit->count ? fit->pieces[i].from : flux->upper;
        const double jump = flux_change(flux, u, 4 * grain);
        if (fabs(jump) > least && fabs(jump) > 0.75 * fabs(flux_change(flux, u, 4096 * grain)) &&
            flux->upper - flux->lower > 4096 * grain)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "the flux has a jump of %.6g at u = %.9g, within the data, so its "
                              "waves are infinitely fast; make it continuous",
                              jump, fabs(u) < 8 * grain ? 0 : u);
    }
    return CUTDG_OK;
}

static cutdg_status fit_flux(cutdg_exact_flux *flux, cutdg_error *error) {
    const cutdg_piecewise_source source = {.name = "the flux",
                                           .call = flux_at,
                                           .user = flux,
                                           .from = flux->lower,
                                           .to = flux->upper,
                                           .panels = 1};
    return cutdg_piecewise_fit(&source, &flux->derivative, error);
}

cutdg_status cutdg_check_flux(const cutdg_law *law, const cutdg_law_data *data, double lower,
                              double upper, cutdg_error *error) {
    CUTDG_AUTO(cutdg_exact_flux) flux = {.law = law, .data = *data, .lower = lower, .upper = upper};
    if (law->flux && lower < upper && fit_flux(&flux, NULL) == CUTDG_OK)
        return check_continuous(&flux, &flux.derivative, error);
    return CUTDG_OK;
}

cutdg_status cutdg_exact_flux_init(cutdg_exact_flux *flux, const cutdg_law *law,
                                   cutdg_law_data data, double lower, double upper,
                                   cutdg_error *error) {
    *flux = (cutdg_exact_flux){.law = law, .data = data, .lower = lower, .upper = upper};
    CUTDG_TRY(fit_flux(flux, error));
    CUTDG_TRY(check_continuous(flux, &flux->derivative, error));
    const double height = fmax(-flux->derivative.lower, flux->derivative.upper);
    cutdg_piecewise_differentiate(&flux->derivative);
    double fastest = 0;
    for (int i = 0; i < 64; i++)
        fastest = fmax(
            fastest, fabs(cutdg_exact_flux_speed(flux, lower + (upper - lower) * (i + 0.5) / 64)));
    flux->slight_speed = 1e-12 * fastest;
    flux->curvature = curvature(flux, height + fastest * fmax(-lower, upper));
    return CUTDG_OK;
}

void cutdg_exact_flux_free(cutdg_exact_flux *flux) {
    cutdg_piecewise_free(&flux->derivative);
}
