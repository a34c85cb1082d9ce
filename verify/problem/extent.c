#include "problem/extent.h"
#include "problem/maximum_principle.h"

enum {
    FEWEST_SAMPLES = 1024,
    MOST_SAMPLES = 65536,
    SAMPLES_A_CELL = 8,
    TIME_LEVELS = 8,
    MOST_TIME_LEVELS = 1024
};

/* Recorded steps rest on a look at a few times. It stands unless it misses this share of the range.
 */
static const double TOLERATED_MISS = 0.1;

static cutdg_status widen(cutdg_data *data, const char *stem, int v, cutdg_function function,
                          cutdg_box segment, size_t samples, cutdg_error *error) {
    if (!function.call)
        return CUTDG_OK;
    cutdg_range range = CUTDG_EMPTY_RANGE;
    CUTDG_TRY(cutdg_data_blame(
        data, stem, v, cutdg_range_sample(&range, function, segment, samples, error), error));
    if (data->law->system && data->law->system->positive[v] && range.lower < 0) {
        const cutdg_peaks peaks = cutdg_range_peaks(function, segment);
        const bool in_x = segment.x[0] != segment.x[1];
        return CUTDG_DATA_REFUSE(data, stem, v, error, "the %s is negative, %.6g, at %s = %.6g",
                                 data->law->system->variables[v], peaks.range.lower,
                                 in_x ? "x" : "t", in_x ? peaks.x[0] : peaks.t[0]);
    }
    cutdg_range_include(&data->ranges[v], range.lower);
    cutdg_range_include(&data->ranges[v], range.upper);
    return CUTDG_OK;
}

/* A system's modes are those of its conserved quantities, and only their means are looked at. */
static cutdg_status widen_by_modes(cutdg_data *data, cutdg_error *error) {
    const cutdg_system *system = data->law->system;
    const size_t row = (size_t)data->mode_degree + 1, each = row * cutdg_law_components(data->law);
    for (size_t i = 0; i + each <= data->mode_count; i += each) {
        if (!system) {
            cutdg_range_polynomial(&data->range, data->mode_degree, data->modes + i);
            continue;
        }
        const double share = ((double)i + (double)each / 2) / (double)data->mode_count;
        double state[CUTDG_MAX_VARIABLES] = {0}, variables[CUTDG_MAX_VARIABLES] = {0};
        for (int c = 0; c < system->count; c++)
            state[c] = data->modes[i + (size_t)c * row];
        cutdg_law_to_variables(data->law, &data->law_data,
                               data->domain[0] + share * (data->domain[1] - data->domain[0]), state,
                               variables);
        for (int v = 0; v < system->count; v++) {
            if (system->positive[v] && variables[v] < 0)
                return CUTDG_DATA_REFUSE(data, "initial-modes", -1, error,
                                         "the %s is negative, %.6g, in element %zu",
                                         system->variables[v], variables[v], i / each);
            cutdg_range_include(&data->ranges[v], variables[v]);
        }
    }
    return CUTDG_OK;
}

static cutdg_status widen_by_data(cutdg_data *data, int v, double end, cutdg_error *error) {
    const double a = data->domain[0], b = data->domain[1];
    const double wanted = SAMPLES_A_CELL * (double)data->cells;
    const size_t samples = (size_t)fmin(fmax(wanted, FEWEST_SAMPLES), MOST_SAMPLES);
    if (data->owned.table)
        data->ranges[v] = cutdg_polyline_range(data->owned.table, v);
    else
        CUTDG_TRY(widen(data, data->owned.initial[v] ? "initial" : "exact", v, data->initials[v],
                        (cutdg_box){.x = {a, b}}, samples, error));
    CUTDG_TRY(
        widen(data, "left", v, data->outer[0][v], (cutdg_box){{a, a}, {0, end}}, samples, error));
    return widen(data, "right", v, data->outer[1][v], (cutdg_box){{b, b}, {0, end}}, samples,
                 error);
}

/* By the maximum principle the bounds move no faster than the extremes of the source: those at one
 * time of each level, or with `throughout` at all. A source that is not finite is left for the run
 * to meet. */
static cutdg_range driven(const cutdg_data *data, double end, int levels, bool throughout) {
    const cutdg_function source = cutdg_formula_function(data->owned.source[0]);
    const double a = data->domain[0], b = data->domain[1];
    cutdg_range range = data->range;
    for (int level = 0; level < levels; level++) {
        const double t = end * (level + M_SQRT1_2) / levels;
        const cutdg_box slab = {{a, b}, {end * level / levels, end * (level + 1) / levels}};
        cutdg_range rate = {0, 0};
        if (throughout)
            cutdg_range_box(&rate, source, slab, NULL);
        else
            cutdg_range_sample(&rate, source, (cutdg_box){{a, b}, {t, t}},
                               FEWEST_SAMPLES / TIME_LEVELS, NULL);
        range.lower += rate.lower * end / levels;
        range.upper += rate.upper * end / levels;
    }
    return range;
}

static bool is_missed(cutdg_range whole, cutdg_range seen) {
    return cutdg_range_excess(whole, seen) > TOLERATED_MISS * (whole.upper - whole.lower);
}

static void widen_by_source(cutdg_data *data, double end) {
    const cutdg_box all = {{data->domain[0], data->domain[1]}, {0, end}};
    const double levels = end / cutdg_resolving_step(cutdg_formula_function(data->owned.source[0]),
                                                     all, CUTDG_ALONG_T);
    const cutdg_range seen = driven(data, end, TIME_LEVELS, false);
    const cutdg_range whole = levels <= TIME_LEVELS        ? seen
                              : levels <= MOST_TIME_LEVELS ? driven(data, end, (int)levels, false)
                                                           : driven(data, end, 128, true);
    data->sampled = seen;
    data->stepping = data->range = is_missed(whole, seen) ? whole : seen;
}

static cutdg_status widen_by_exact(cutdg_data *data, double end, cutdg_error *error) {
    const double a = data->domain[0], b = data->domain[1];
    for (int level = 1; level <= TIME_LEVELS; level++) {
        const double t = end * level / TIME_LEVELS;
        CUTDG_TRY(widen(data, "exact", 0, data->exact, (cutdg_box){{a, b}, {t, t}},
                        FEWEST_SAMPLES / TIME_LEVELS, error));
    }
    data->sampled = data->stepping = data->range;
    const cutdg_box all = {{a, b}, {0, end}};
    CUTDG_TRY(cutdg_data_blame(data, "exact", 0,
                               cutdg_range_box(&data->range, data->exact, all, error), error));
    if (is_missed(data->range, data->stepping))
        data->stepping = data->range;
    return CUTDG_OK;
}

cutdg_status cutdg_data_find_range(cutdg_data *data, double end, cutdg_error *error) {
    for (int v = 0; v < cutdg_law_components(data->law); v++) {
        data->ranges[v] = CUTDG_EMPTY_RANGE;
        CUTDG_TRY(widen_by_data(data, v, end, error));
    }
    CUTDG_TRY(widen_by_modes(data, error));
    data->sampled = data->stepping = data->range;
    const cutdg_range given = data->range;
    data->bounds[0] = given.lower;
    data->bounds[1] = given.upper;
    if (data->law->system || !cutdg_data_unbounded_by(data))
        return CUTDG_OK;
    for (int side = 0; side < 2; side++)
        data->bounds[side] = data->limited || data->open ? cutdg_proven_bound(data, side, end)
                             : side                      ? INFINITY
                                                         : -INFINITY;
    const bool known = data->exact_kind == CUTDG_EXACT_FORMULA;
    if (data->source.rows && !data->source.on_u && (!known || data->limited))
        widen_by_source(data, end);
    if (!known)
        return CUTDG_OK;
    const cutdg_range without_exact = data->stepping;
    data->range = given;
    CUTDG_TRY(widen_by_exact(data, end, error));
    if (data->limited)
        data->stepping = without_exact;
    return CUTDG_OK;
}
