#include "measures/run/orders.h"
#include "core/input/bounds.h"
#include <gsl/gsl_fit.h>
#include <math.h>

static bool above_floor(cutdg_level level) {
    return isfinite(level.error) && level.error > level.floor;
}

double cutdg_order_pairwise(cutdg_level coarse, cutdg_level fine) {
    if (!above_floor(coarse) || !above_floor(fine))
        return NAN;
    return log(coarse.error / fine.error) / log(coarse.h / fine.h);
}

double cutdg_order_fitted(const cutdg_level *levels, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(levels[i].error))
            return NAN;
    double log_h[CUTDG_MAX_LEVELS], log_error[CUTDG_MAX_LEVELS];
    size_t used = 0;
    for (; used < count && used < CUTDG_MAX_LEVELS && above_floor(levels[used]); used++) {
        log_h[used] = log(levels[used].h);
        log_error[used] = log(levels[used].error);
    }
    if (used < 2)
        return NAN;
    double intercept, slope, unused[4];
    gsl_fit_linear(log_h, 1, log_error, 1, used, &intercept, &slope, &unused[0], &unused[1],
                   &unused[2], &unused[3]);
    return slope;
}

double cutdg_order_in_cells(const cutdg_level *levels, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!above_floor(levels[i]))
            return NAN;
    const cutdg_level first = levels[0], last = levels[count - 1];
    return log(first.error / last.error) / log(last.cells / first.cells);
}

bool cutdg_order_absurd(const cutdg_level *levels, size_t count, int degree) {
    /* Superconvergence reaches 2 * degree + 2, and a stepper's own order reaches 4. */
    const double most = 2 * degree + 8;
    for (size_t i = 1; i < count; i++)
        if (cutdg_order_pairwise(levels[i - 1], levels[i]) > most)
            return true;
    return false;
}
