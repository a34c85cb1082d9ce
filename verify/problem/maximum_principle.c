/* By the comparison principle, a constant c that lies above the data stays above the solution if it
 * is a supersolution: f(c, x, t)_x >= s(c, x, t). It is enough that f(c, x, t) never falls in x,
 * not at an interface either, and that s(c, x, t) is never positive. A lower bound is the reverse.
 */
#include "problem/maximum_principle.h"
#include "problem/terms.h"
#include <float.h>

/* Whether sign * formula is nowhere positive at u = level. */
static bool never_positive(const cutdg_data *data, const cutdg_formula *formula, double sign,
                           double level, double end) {
    const cutdg_range found =
        cutdg_term_extremes(data, formula, end, (cutdg_range){level, level}, 1e-4).found;
    return sign * (sign > 0 ? found.upper : found.lower) <= 0;
}

static double flux_at(const cutdg_data *data, double level, double x, double t) {
    double flux;
    cutdg_law_flux(data->law, &data->law_data, x, t, &level, &flux);
    return flux;
}

/* Whether sign * f(level) nowhere falls across an interface. */
static bool rises_at_interfaces(const cutdg_data *data, double sign, double level, double end) {
    enum {
        TIMES = 16
    };
    const double left = data->domain[0], right = data->domain[1];
    const double beside = 1e-9 * (right - left) + 64 * DBL_EPSILON * fmax(-left, right);
    for (size_t i = 0; i < data->interfaces.count; i++) {
        const double x = data->interfaces.at[i];
        const double before = (x - beside > left ? x : right) - beside;
        const double after = (x + beside < right ? x : left) + beside;
        for (int k = 0; k < (data->law->depends.on_t ? TIMES : 1); k++) {
            const double t = end * fmod(k * M_SQRT1_2, 1);
            if (!(sign * (flux_at(data, level, after, t) - flux_at(data, level, before, t)) >= 0))
                return false;
        }
    }
    return true;
}

/* `sign` is 1 for an upper bound and -1 for a lower one. */
static bool is_bound(const cutdg_data *data, double sign, double level, double end) {
    if (data->owned.source[0] && !never_positive(data, data->owned.source[0], sign, level, end))
        return false;
    if (!data->law->depends.on_x || (data->owned.speed && level == 0))
        return true;
    CUTDG_AUTOPTR(cutdg_formula) slope =
        cutdg_formula_derivative(data->owned.speed ? data->owned.speed : data->owned.flux, "x");
    const bool rises =
        never_positive(data, slope, data->owned.speed && level < 0 ? sign : -sign, level, end);
    return rises && rises_at_interfaces(data, sign, level, end);
}

double cutdg_proven_bound(const cutdg_data *data, int side, double end) {
    const double sign = side ? 1 : -1, extreme = side ? data->range.upper : data->range.lower;
    if (is_bound(data, sign, extreme, end))
        return extreme;
    return sign * extreme < 0 && is_bound(data, sign, 0, end) ? 0 : sign * INFINITY;
}
