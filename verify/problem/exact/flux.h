/* A law's flux over the range of the data, with f' to round-off even where the law has none. */
#ifndef CUTDG_EXACT_FLUX_H
#define CUTDG_EXACT_FLUX_H

#include "core/numerics/piecewise.h"
#include "cutdg/law.h"

typedef struct {
    const cutdg_law *law;
    cutdg_law_data data;
    double lower, upper;
    int curvature;              /* 1 if convex (or linear), -1 if concave, 0 if neither */
    double slight_speed;        /* one that may be the round-off of 0 */
    cutdg_piecewise derivative; /* for where the law has no wave speed, or none that is finite */
} cutdg_exact_flux;

/* A flux f(u) that jumps between `lower` and `upper` is bad input, since no wave speed bounds it.
 */
cutdg_status cutdg_check_flux(const cutdg_law *law, const cutdg_law_data *data, double lower,
                              double upper, cutdg_error *error);

/* Needs lower < upper, and makes that check. Free the result even on failure. */
cutdg_status cutdg_exact_flux_init(cutdg_exact_flux *flux, const cutdg_law *law,
                                   cutdg_law_data data, double lower, double upper,
                                   cutdg_error *error);
void cutdg_exact_flux_free(cutdg_exact_flux *flux);

double cutdg_exact_flux_value(const cutdg_exact_flux *flux, double u);
double cutdg_exact_flux_speed(const cutdg_exact_flux *flux, double u);

/* The state between two others at which f' passes `speed`; f' is below it at `slower`. */
double cutdg_exact_flux_state(const cutdg_exact_flux *flux, double speed, double slower,
                              double faster);

#endif
