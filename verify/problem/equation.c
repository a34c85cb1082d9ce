/* The law and its source, and what they must satisfy over the data. */
#include "core/input/law.h"
#include "core/support/text.h"
#include "problem/data.h"
#include "problem/exact/flux.h"

enum {
    MOST_BREAKS = 256,
    PROBES = 6
};

/* Of a coefficient's size. A smaller jump, as of a tail at the seam, only costs accuracy. */
static const double LARGE_JUMP = 1e-3, SLIGHT_JUMP = 1e-9;

static const char *const medium_keys[2] = {"medium-density", "medium-speed"};

static cutdg_status compile(const cutdg_data *data, const char *key, const char *const *variables,
                            cutdg_formula **formula, cutdg_error *error) {
    const char *text = cutdg_settings_text(data->settings, key);
    if (!text)
        return CUTDG_OK;
    return cutdg_data_blame(data, key, -1, cutdg_formula_new(text, variables, formula, error),
                            error);
}

static cutdg_status read_medium(cutdg_data *data, cutdg_error *error) {
    for (int i = 0; i < 2; i++) {
        const char *key = medium_keys[i];
        CUTDG_TRY(
            compile(data, key, (const char *[]){"x", "t", NULL}, &data->owned.medium[i], error));
        const cutdg_function medium = cutdg_formula_function(data->owned.medium[i]);
        const cutdg_box across = {.x = {data->domain[0], data->domain[1]}};
        cutdg_range range = CUTDG_EMPTY_RANGE;
        CUTDG_TRY(
            cutdg_data_blame(data, key, -1, cutdg_range_box(&range, medium, across, error), error));
        if (!(range.lower > 0))
            return CUTDG_DATA_REFUSE(data, key, -1, error, "must be positive, but is %g at x = %g",
                                     range.lower, cutdg_range_peaks(medium, across).x[0]);
        *(i ? &data->law_data.medium_speed : &data->law_data.medium_density) = medium;
    }
    return CUTDG_OK;
}

static cutdg_status read_law(cutdg_data *data, cutdg_error *error) {
    static const char *const names[] = {"x", "t", "u", NULL}, *const in_x_and_t[] = {"x", "t",
                                                                                     NULL};
    const cutdg_settings *settings = data->settings;
    CUTDG_TRY(compile(data, "flux-function", names, &data->owned.flux, error));
    const bool custom = cutdg_settings_is(settings, "law", "custom");
    if (custom && !data->owned.flux)
        return CUTDG_DATA_REFUSE(data, "law", -1, error,
                                 "custom needs a flux-function in u, such as u^3/3");
    if (data->owned.flux && !custom && cutdg_settings_given(settings, "law"))
        return CUTDG_DATA_REFUSE(
            data, "flux-function", -1, error,
            "only law = custom uses it; change the law, or set flux-function to none");
    const double speed = cutdg_settings_number(settings, "speed");
    data->law = cutdg_settings_law(settings);
    data->law_data = (cutdg_law_data){.speed = isnan(speed) ? 1 : speed,
                                      .gas_gamma = cutdg_settings_number(settings, "gas-gamma"),
                                      .gravity = cutdg_settings_number(settings, "gravity")};
    if (data->law == &cutdg_law_acoustics)
        return read_medium(data, error);
    if (data->law == &cutdg_law_advection && isnan(speed))
        CUTDG_TRY(compile(data, "speed", in_x_and_t, &data->owned.speed, error));
    if (data->owned.flux || data->owned.speed) {
        data->owned.law = data->owned.flux ? cutdg_law_from_flux(data->owned.flux)
                                           : cutdg_law_from_speed(data->owned.speed);
        data->law = &data->owned.law->law;
        data->law_data = data->owned.law->data;
    }
    return CUTDG_OK;
}

cutdg_status cutdg_data_read_equation(cutdg_data *data, cutdg_error *error) {
    CUTDG_TRY(read_law(data, error));
    for (int c = 0; c < cutdg_law_components(data->law); c++) {
        const cutdg_key key = cutdg_source_key(data->law, c);
        data->owned.source[c] = cutdg_settings_formula(data->settings, key.text);
        if (!data->owned.source[c] && cutdg_settings_text(data->settings, key.text))
            return CUTDG_DATA_REFUSE(data, key.text, -1, error,
                                     "it names a variable that %s does not have", data->law->name);
    }
    data->source = cutdg_source_from_formulas((const cutdg_formula *const *)data->owned.source,
                                              data->law, &data->law_data);
    return CUTDG_OK;
}

/* A jump this near an interface or an end lies on it, as the law is taken twice as far inside. */
static double grain(const cutdg_data *data) {
    return CUTDG_LAYER_MARGIN / 2 * fmax(fabs(data->domain[0]), fabs(data->domain[1]));
}

static bool is_interface(const cutdg_data *data, double x) {
    size_t low = 0, high = data->interfaces.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (data->interfaces.at[middle] < x - grain(data))
            low = middle + 1;
        else
            high = middle;
    }
    return low < data->interfaces.count && data->interfaces.at[low] <= x + grain(data);
}

/* A formula along x, with t and u held at `at`. */
typedef struct {
    const char *key;
    const cutdg_formula *formula;
    double at[3], size;
    bool warned;
} section;

static double value_at(section *s, double x) {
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

static bool is_below(section *s, cutdg_break jump, double x) {
    const double value = value_at(s, x);
    return fabs(value - jump.below) < fabs(value - jump.above);
}

/* A break is the shortest decimal in a bracket, which interval arithmetic may have left wide. */
static double true_place(const cutdg_data *data, section *s, cutdg_break jump) {
    double low = jump.at, high = jump.at;
    for (int doubling = 0; doubling < 12 && !(is_below(s, jump, low) && !is_below(s, jump, high));
         doubling++) {
        low = jump.at - ldexp(grain(data), doubling - 2);
        high = jump.at + ldexp(grain(data), doubling - 2);
    }
    if (high - low < grain(data) || !is_below(s, jump, low) || is_below(s, jump, high))
        return jump.at;
    for (int halving = 0; halving < 16; halving++) {
        const double middle = (low + high) / 2;
        *(is_below(s, jump, middle) ? &low : &high) = middle;
    }
    return high;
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
        s->size = fmax(s->size, fabs(value_at(s, left + (right - left) * (i + M_SQRT1_2) / 16)));
    CUTDG_TRY(check_stretch(data, s, left, right, 0, error));
    if (data->open || is_interface(data, left) || is_interface(data, right))
        return CUTDG_OK;
    cutdg_break seam = {.at = right, .below = value_at(s, right - 2 * grain(data))};
    seam.above = value_at(s, left + 2 * grain(data));
    return judge_jump(data, s, seam, ", where the periodic ends meet", error);
}

static cutdg_status check_jumps(cutdg_data *data, const char *key, const cutdg_formula *formula,
                                cutdg_error *error) {
    if (!formula || !cutdg_formula_uses(formula, "x"))
        return CUTDG_OK;
    const bool varies = cutdg_formula_uses(formula, "t") || formula == data->owned.flux;
    const cutdg_range range = data->range;
    const double width = range.upper > range.lower ? range.upper - range.lower
                         : range.upper != 0        ? -range.upper / 2
                                                   : 1;
    section s = {.key = key, .formula = formula};
    for (int i = 0; i < (varies ? PROBES : 1); i++) {
        s.at[1] = data->end * fmod(i * M_SQRT1_2, 1);
        s.at[2] = range.lower + width * (PROBES - i - 1 / M_PI) / PROBES;
        CUTDG_TRY(check_section(data, &s, error));
    }
    return CUTDG_OK;
}

/* No wave speed bounds a flux that jumps in u. */
static cutdg_status check_flux(const cutdg_data *data, cutdg_error *error) {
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

cutdg_status cutdg_data_check_equation(cutdg_data *data, cutdg_error *error) {
    CUTDG_TRY(cutdg_data_blame(data, "flux-function", -1, check_flux(data, error), error));
    CUTDG_TRY(check_jumps(data, "flux-function", data->owned.flux, error));
    CUTDG_TRY(check_jumps(data, "speed", data->owned.speed, error));
    for (int i = 0; i < 2; i++)
        CUTDG_TRY(check_jumps(data, medium_keys[i], data->owned.medium[i], error));
    return CUTDG_OK;
}
