/* The properties that a limiter may claim, and how each is judged. */
#ifndef CUTDG_LIMITERS_PROPERTY_H
#define CUTDG_LIMITERS_PROPERTY_H

#include "core/input/settings.h"
#include "cutdg/solver.h"

/* Property p is the claim 1 << p of cutdg/limiter.h. */
typedef enum {
    CUTDG_CONSERVATIVE,
    CUTDG_CONSTANTS,
    CUTDG_LINES,
    CUTDG_SYMMETRIC,
    CUTDG_BOUNDED_MEANS,
    CUTDG_BOUNDED_POINTS,
    CUTDG_TVD,
    CUTDG_ORDER,
    CUTDG_ORDER_AT_EXTREMA,
    CUTDG_ENTROPY,
    CUTDG_SCALE_INVARIANT,
    CUTDG_SHIFT_INVARIANT,
    CUTDG_POSITIVE,
    CUTDG_PROPERTIES
} cutdg_property;

enum {
    CUTDG_BOUNDS_AND_TVD = CUTDG_CLAIM_BOUNDED_MEANS | CUTDG_CLAIM_BOUNDED_POINTS | CUTDG_CLAIM_TVD
};

typedef struct {
    const char *name;
    const char *quantity;        /* what is measured, in words */
    const char *measure, *value; /* and as a case file names it */
    bool from_below;             /* the bound is; otherwise it is from above */
    bool is_order;
    bool above_degree; /* the bound is added to the degree */
    double bound;
    const char *reason;
} cutdg_property_rule;

extern const cutdg_property_rule cutdg_properties[CUTDG_PROPERTIES];

/* A slope function may fail `tvd` by this rule too: its finding then has "region": true. */
extern const cutdg_property_rule cutdg_rule_of_region;
const cutdg_property_rule *cutdg_finding_rule(cutdg_property property, const json_t *finding);

double cutdg_property_bound(cutdg_property property, int degree);

/* False for NaN. */
bool cutdg_property_holds(cutdg_property property, int degree, double value);

/* Whether `value` is further from holding than `other`. NaN is the worst of all. */
bool cutdg_property_worse(cutdg_property property, double value, double other);

/* Those that the setting `claims` lists; "basics" stands for the first four. */
unsigned cutdg_settings_claims(const cutdg_settings *settings);

/* A chain claims what all its links and its indicator claim, and the bounds and positivity that
 * its last link claims. */
unsigned cutdg_chain_claims(const cutdg_solver_options *scheme);

/* One measured value of a property, with the settings that give it again. Takes over `settings`. */
json_t *cutdg_finding(cutdg_property property, int degree, double value, const char *where,
                      json_t *settings);

#endif
