#include "problem/terms.h"

bool cutdg_term_uses_state(const cutdg_formula *term) {
    const char *name;
    for (int i = 2; (name = cutdg_formula_variable(term, i)); i++)
        if (cutdg_formula_uses(term, name))
            return true;
    return false;
}

void cutdg_term_state(const cutdg_data *data, int probe, double *values) {
    const double part = cutdg_uneven(probe);
    for (int v = 0; v < cutdg_law_components(data->law); v++) {
        const cutdg_range range = v ? data->ranges[v] : data->stepping;
        const double inside = range.lower + (range.upper - range.lower) * part;
        /* Data that are constant may be at rest under the source, so later probes leave them. */
        values[2 + v] =
            (inside != 0 ? inside : 1 / M_PI) * (probe && range.upper == range.lower ? part : 1);
    }
}

cutdg_extremes cutdg_term_extremes(const cutdg_data *data, const cutdg_formula *term, double end,
                                   cutdg_range state, double tolerance) {
    cutdg_interval box[CUTDG_MAX_BOX] = {{data->domain[0], data->domain[1]}, {0, end}};
    for (int i = 2; i < CUTDG_MAX_BOX; i++)
        box[i] = state;
    return cutdg_formula_extremes(term, box, tolerance);
}
