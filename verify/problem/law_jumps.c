#include "problem/law_jumps.h"
#include "core/numerics/search.h"
#include "core/support/text.h"
#include "problem/exact/flux.h"

enum {
    MOST_BREAKS = 256,
    PROBES = 6
};

/* Of a coefficient's size. A smaller jump, as of a tail at the seam, only costs accuracy. */
static const double LARGE_JUMP = 1e-3, SLIGHT_JUMP = 1e-9;

/* A jump this near an interface or an end lies on it, as the law is taken twice as far inside. */
static double grain(const cutdg_data *data) {
    return CUTDG_LAYER_MARGIN / 2 * fmax(fabs(data->domain[0]), fabs(data->domain[1]));
}

static bool is_interface(const cutdg_data *data, double x) {
    const cutdg_features *list = &data->interfaces;
    const size_t count = cutdg_count_up_to(list->at, list->count, sizeof x, x + grain(data));
    return count > 0 && list->at[count - 1] >= x - grain(data);
}

/* A formula along x, with t and the state held at `at`. */
typedef struct {
    const char *key;
    const cutdg_formula *formula;
    double at[2 + CUTDG_MAX_VARIABLES], size;
    bool warned;
} section;

static double value_at(double x, void *user) {
    section *s = user;
    s->at[0] = x;
    return cutdg_formula_value(s->formula, s->at);
}

static cutdg_status judge_jump(cutdg_data *data, section *s, cutdg_break jump, const char *where,
                               cutdg_error *error) {
    const double height = fabs(jump.above - jump.below);
    const double size = fmax(s->size, fmax(fabs(jump.below), fabs(jump.above)));
    char place[32], when[48] = "";
    cutdg_shortest(jump.at, place);
    if (cutdg_formula_uses(s->formula, "t"))
        snprintf(when, sizeof when, ", t = %.6g", s->at[1]);
    if (height > LARGE_JUMP * size)
        return CUTDG_DATA_REFUSE(data, s->key, -1, error,
                                 "it jumps from %.6g to %.6g at x = %s%s%s, and a law may jump "
                                 "only at a fixed interface; add %s to 'interface'%s",
                                 jump.below, jump.above, place, when, where, place,
                                 *where ? ", or set boundary = open" : "");
    if (height > SLIGHT_JUMP * size && !s->warned) {
        s->warned = true;
        cutdg_data_warn(data,
                        "%s jumps by %.2g at x = %s%s, which limits the accuracy; add %s to "
                        "'interface'",
                        s->key, height, place, where, place);
    }
    return CUTDG_OK;
}

static bool is_below(cutdg_break jump, double value) {
    return fabs(value - jump.below) < fabs(value - jump.above);
}

/* A break is the shortest decimal in a bracket, which interval arithmetic may have left wide. */
static double true_place(const cutdg_data *data, section *s, cutdg_break jump) {
    for (int doubling = 0; doubling < 12; doubling++) {
        const double reach = ldexp(grain(data), doubling - 2), low = jump.at - reach,
                     high = jump.at + reach;
        cutdg_bracket b = {{low, high}, {value_at(low, s), value_at(high, s)}};
        if (!is_below(jump, b.value[0]) || is_below(jump, b.value[1]))
            continue;
        if (high - low < grain(data))
            break;
        cutdg_bracket_jump(value_at, s, &b, 1.5 * ldexp(high - low, -16), 0);
        return b.x[1];
    }
    return jump.at;
}

static cutdg_status check_stretch(cutdg_data *data, section *s, double left, double right,
                                  int depth, cutdg_error *error) {
    cutdg_break breaks[MOST_BREAKS];
    const int count = cutdg_formula_breaks(s->formula, "x", (cutdg_interval){left, right}, s->at,
                                           breaks, MOST_BREAKS);
    if (count < 0 && depth < 4) {
        CUTDG_TRY(check_stretch(data, s, left, (left + right) / 2, depth + 1, error));
        return check_stretch(data, s, (left + right) / 2, right, depth + 1, error);
    }
    if (count < 0 && !s->warned) {
        s->warned = true;
        cutdg_data_warn(data, "%s is too rough near x = %g to tell whether it jumps there", s->key,
                        left);
    }
    for (int i = 0; i < count; i++) {
        if (!breaks[i].jump)
            continue;
        const double at = breaks[i].at = true_place(data, s, breaks[i]);
        if (at > data->domain[0] + grain(data) && at < data->domain[1] - grain(data) &&
            !is_interface(data, at))
            CUTDG_TRY(judge_jump(data, s, breaks[i], "", error));
    }
    return CUTDG_OK;
}

static cutdg_status check_section(cutdg_data *data, section *s, cutdg_error *error) {
    const double left = data->domain[0], right = data->domain[1];
    s->size = 0;
    for (int i = 0; i < 16; i++)
        s->size = fmax(s->size, fabs(value_at(left + (right - left) * (i + M_SQRT1_2) / 16, s)));
    CUTDG_TRY(check_stretch(data, s, left, right, 0, error));
    if (data->open || is_interface(data, left) || is_interface(data, right))
        return CUTDG_OK;
    cutdg_break seam = {.at = right, .below = value_at(right - 2 * grain(data), s)};
    seam.above = value_at(left + 2 * grain(data), s);
    return judge_jump(data, s, seam, ", where the periodic ends meet", error);
}

cutdg_status cutdg_check_jumps_in_x(cutdg_data *data, const char *key, const cutdg_formula *formula,
                                    cutdg_error *error) {
    if (!formula || !cutdg_formula_uses(formula, "x"))
        return CUTDG_OK;
    const bool varies = cutdg_formula_uses(formula, "t") || cutdg_formula_variable(formula, 2);
    section s = {.key = key, .formula = formula};
    for (int i = 0; i < (varies ? PROBES : 1); i++) {
        s.at[1] = data->end * fmod(i * M_SQRT1_2, 1);
        for (int v = 0; v < cutdg_law_components(data->law); v++) {
            const cutdg_range range = data->ranges[v];
            const double width = range.upper > range.lower ? range.upper - range.lower
                                 : range.upper != 0        ? -range.upper / 2
                                                           : 1;
            s.at[2 + v] = range.lower + width * (PROBES - (i + v) % PROBES - 1 / M_PI) / PROBES;
        }
        CUTDG_TRY(check_section(data, &s, error));
    }
    return CUTDG_OK;
}

cutdg_status cutdg_check_jumps_in_u(const cutdg_data *data, cutdg_error *error) {
    const cutdg_range range = data->range;
    const cutdg_interval box[] = {
        {data->domain[0], data->domain[1]}, {0, data->end}, {range.lower, range.upper}};
    if (!data->owned.flux || !cutdg_formula_enclose(data->owned.flux, box).jumps)
        return CUTDG_OK;
    if (data->law->flux)
        return cutdg_check_flux(data->law, &data->law_data, range.lower, range.upper, error);
    for (int i = 0; i < PROBES; i++) {
        const double share = (i + M_SQRT1_2) / PROBES;
        const double at[] = {box[0].lower + (box[0].upper - box[0].lower) * share,
                             data->end * share, 0};
        cutdg_break breaks[MOST_BREAKS];
        const int count =
            cutdg_formula_breaks(data->owned.flux, "u", box[2], at, breaks, MOST_BREAKS);
        for (int k = 0; k < count; k++)
            if (breaks[k].jump && breaks[k].at > range.lower && breaks[k].at < range.upper)
                return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                                  "the flux jumps from %.6g to %.6g at u = %.6g, for x = %.6g, so "
                                  "no wave speed bounds it",
                                  breaks[k].below, breaks[k].above, breaks[k].at, at[0]);
    }
    return CUTDG_OK;
}
