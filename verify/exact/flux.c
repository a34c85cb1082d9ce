#include "exact/flux.h"

#include "exact/root.h"
#include <stdbool.h>

double cutdg_exact_flux_value(const cutdg_exact_flux *flux, double u) {
    /* Round-off must not carry a state to where a flux such as sqrt(u) is undefined. */
    const double margin = 1e-13 * (flux->upper - flux->lower);
    if (u < flux->lower && u > flux->lower - margin)
        u = flux->lower;
    if (u > flux->upper && u < flux->upper + margin)
        u = flux->upper;
    return flux->law->flux(u, &flux->data);
}

double cutdg_exact_flux_speed(const cutdg_exact_flux *flux, double u) {
    if (flux->law->wave_speed)
        return flux->law->wave_speed(u, &flux->data);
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

/* From second differences, which unlike f'' have a meaning at a kink. */
static int curvature(const cutdg_exact_flux *flux) {
    enum {
        INTERVALS = 1024
    };
    const double step = (flux->upper - flux->lower) / INTERVALS;
    double f[INTERVALS + 1], size = 0;
    for (int i = 0; i <= INTERVALS; i++) {
        f[i] = flux_at(flux->lower + i * step, flux);
        const double slope = i ? fabs(f[i] - f[i - 1]) / step : 0;
        size = fmax(size, fabs(f[i]) + slope * fmax(-flux->lower, flux->upper));
    }
    bool convex = true, concave = true;
    for (int i = 1; i < INTERVALS; i++) {
        const double bend = f[i - 1] - 2 * f[i] + f[i + 1];
        convex &= bend >= -16 * DBL_EPSILON * size;
        concave &= bend <= 16 * DBL_EPSILON * size;
    }
    if (convex && concave) /* too slight a bend to see between neighbours */
        return f[0] + f[INTERVALS] >= 2 * f[INTERVALS / 2] ? 1 : -1;
    return convex - concave;
}

cutdg_status cutdg_exact_flux_init(cutdg_exact_flux *flux, const cutdg_law *law,
                                   cutdg_law_data data, double lower, double upper,
                                   cutdg_error *error) {
    *flux = (cutdg_exact_flux){.law = law, .data = data, .lower = lower, .upper = upper};
    if (!law->wave_speed) {
        const cutdg_piecewise_source source = {"the flux", flux_at, flux, lower, upper, 1};
        CUTDG_TRY(cutdg_piecewise_fit(&source, &flux->derivative, error));
        cutdg_piecewise_differentiate(&flux->derivative);
    }
    flux->curvature = curvature(flux);
    return CUTDG_OK;
}

void cutdg_exact_flux_free(cutdg_exact_flux *flux) {
    cutdg_piecewise_free(&flux->derivative);
}
