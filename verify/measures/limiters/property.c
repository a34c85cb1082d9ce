#include "measures/limiters/property.h"
#include "core/support/text.h"
#include <string.h>

_Static_assert(CUTDG_CLAIM_POSITIVE == 1 << CUTDG_POSITIVE && CUTDG_CLAIM_TVD == 1 << CUTDG_TVD,
               "properties follow the order of the claims");

#define ROUND_OFF "The data are of size 1, and round-off stays a hundred times below this."
#define NEXT_ORDER "A fit over three coarse meshes scatters by less; clipping costs 0.4 or more."

const cutdg_property_rule cutdg_properties[CUTDG_PROPERTIES] = {
    {"conservative", "change of mass", "run", "mass.drift", .bound = 1e-12, .reason = ROUND_OFF},
    {"constants", "change of a constant", "run", "error.linf", .bound = 1e-12, .reason = ROUND_OFF},
    {"lines", "change of a straight line", "run", "error.linf", .bound = 1e-12,
     .reason = ROUND_OFF},
    {"symmetric", "difference from the mirror image", "mirror", "difference", .bound = 1e-10,
     .reason = "A mirrored run rounds differently, and ratios of differences magnify that."},
    {"bounded-means", "overshoot of means", "run", "overshoot.means", .bound = 1e-12,
     .reason = ROUND_OFF},
    {"bounded-points", "overshoot of point values", "run", "overshoot.points", .bound = 1e-12,
     .reason = ROUND_OFF},
    {"tvd", "rise of total variation in a step", "run", "tv.max_rise", .bound = 1e-12,
     .reason = ROUND_OFF},
    {"order", "L2 order on monotone data", "converge", "order.l2", .from_below = true,
     .is_order = true, .bound = 0.75, .above_degree = true, .reason = NEXT_ORDER},
    {"order-at-extrema", "maximum-norm order on a sine", "converge", "order.linf",
     .from_below = true, .is_order = true, .bound = 0.75, .above_degree = true,
     .reason = NEXT_ORDER},
    {"entropy", "L1 order at a shock and a fan", "converge", "order.l1", .from_below = true,
     .is_order = true, .bound = 0.5,
     .reason = "Monotone schemes reach order 1/2, and a wrong weak solution gives order 0."},
    {"scale-invariant", "difference in other units of u and x", "scaled", "difference",
     .bound = 1e-10, .reason = "The units change by powers of two, which round nothing."},
    {"shift-invariant", "difference with u or x shifted", "shifted", "difference", .bound = 1e-10,
     .reason = "A shifted run rounds differently, and ratios of differences magnify that."},
    {"positive", "least density or pressure of a gas", "run",
     "min([fields.density.min], [fields.pressure.min])", .from_below = true, .bound = 0,
     .reason = "A gas has no negative density or pressure."},
};

const cutdg_property_rule cutdg_rule_of_region = {
    "tvd",
    "distance from Sweby's region",
    "sweby",
    "excess",
    .bound = 1e-12,
    .reason = "Round-off in a function of size 1 stays a hundred times below this."};

const cutdg_property_rule *cutdg_finding_rule(cutdg_property property, const json_t *finding) {
    return json_object_get(finding, "region") ? &cutdg_rule_of_region : &cutdg_properties[property];
}

double cutdg_property_bound(cutdg_property property, int degree) {
    const cutdg_property_rule *rule = &cutdg_properties[property];
    return rule->bound + (rule->above_degree ? degree : 0);
}

bool cutdg_property_holds(cutdg_property property, int degree, double value) {
    const double bound = cutdg_property_bound(property, degree);
    return cutdg_properties[property].from_below ? value >= bound : value <= bound;
}

bool cutdg_property_worse(cutdg_property property, double value, double other) {
    if (isnan(value) || isnan(other))
        return !isnan(other);
    return cutdg_properties[property].from_below ? value < other : value > other;
}

unsigned cutdg_settings_claims(const cutdg_settings *settings) {
    unsigned claims = cutdg_settings_is(settings, "claims", "basics") ? CUTDG_CLAIM_BASICS : 0;
    for (int p = 0; p < CUTDG_PROPERTIES; p++)
        claims |= (unsigned)cutdg_settings_is(settings, "claims", cutdg_properties[p].name) << p;
    return claims;
}

/* A TVB constant above the limiter's own default gives up the bounds, TVD and the freedom of units.
 */
static unsigned link_claims(const cutdg_limiter_use *link) {
    const cutdg_parameter *declared = link->limiter->parameters;
    for (int k = 0; k < CUTDG_MAX_PARAMETERS && declared[k].name; k++)
        if (strcmp(declared[k].name, "m") == 0 && link->parameters[k] > declared[k].value)
            return link->limiter->claims &
                   ~(unsigned)(CUTDG_BOUNDS_AND_TVD | CUTDG_CLAIM_SCALE_INVARIANT);
    return link->limiter->claims;
}

/* `positivity` only shrinks a cell towards its mean, which keeps the bounds and TVD. After
 * `relaxed-bounds` it leaves a scalar alone. */
unsigned cutdg_chain_claims(const cutdg_solver_options *scheme) {
    const unsigned bounds = CUTDG_CLAIM_BOUNDED_MEANS | CUTDG_CLAIM_BOUNDED_POINTS;
    /* What a limiter keeps in every cell, it keeps in those that an indicator picks. */
    const unsigned spared = CUTDG_CLAIM_BASICS & ~(unsigned)CUTDG_CLAIM_SYMMETRIC;
    const unsigned picked =
        scheme->indicator.limiter ? link_claims(&scheme->indicator) | spared : ~0U;
    unsigned shared = CUTDG_CLAIM_POSITIVE - 1, last = 0, positive = 0;
    bool limits = false;
    for (int i = 0; i < CUTDG_MAX_CHAIN && scheme->limiters[i].limiter; i++) {
        const cutdg_limiter *limiter = scheme->limiters[i].limiter;
        const unsigned own = link_claims(&scheme->limiters[i]) &
                             (limiter->needs & CUTDG_NEEDS_EVERY_CELL ? ~0U : picked);
        positive = own & CUTDG_CLAIM_POSITIVE;
        const bool shrinks = limits && positive && limiter->traits & CUTDG_TRAIT_SCALING;
        if (shrinks && scheme->limiters[i - 1].limiter->traits & CUTDG_TRAIT_RELAXED)
            continue;
        limits = true;
        last = shrinks ? last : own;
        shared &= shrinks ? own | CUTDG_BOUNDS_AND_TVD : own;
    }
    const unsigned unlimited = CUTDG_CLAIM_BASICS | CUTDG_CLAIM_ORDER |
                               CUTDG_CLAIM_ORDER_AT_EXTREMA | CUTDG_CLAIM_SCALE_INVARIANT |
                               CUTDG_CLAIM_SHIFT_INVARIANT;
    return (limits ? shared | (last & bounds) : unlimited) | positive;
}

json_t *cutdg_finding(cutdg_property property, int degree, double value, const char *where,
                      json_t *settings) {
    return cutdg_must(json_pack("{s:i, s:i, s:o, s:b, s:s, s:o}", "property", property, "degree",
                                degree, "value", cutdg_json_number(value), "holds",
                                cutdg_property_holds(property, degree, value), "where", where,
                                "settings", settings));
}
