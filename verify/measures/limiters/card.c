#include "measures/limiters/card.h"
#include "core/support/text.h"
#include "measures/limiters/summary.h"
#include "measures/run/measure.h"
#include <string.h>

json_t *cutdg_card_new(const cutdg_entrant *entrant) {
    json_t *properties = json_object();
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++)
        json_object_set_new(properties, cutdg_properties[p].name,
                            json_pack("{s:b, s:s, s:s, s:{}}", "claimed", entrant->claims >> p & 1,
                                      "status", "untested", "quantity",
                                      cutdg_properties[p].quantity, "degrees"));
    return cutdg_must(json_pack("{s:o, s:O, s:b, s:b, s:I, s:I, s:o, s:{}, s:[]}", "name",
                                cutdg_json_text(entrant->name), "scheme", entrant->scheme,
                                "candidate", entrant->candidate, "tuned", entrant->tuned, "seed",
                                (json_int_t)entrant->seed, "trials", (json_int_t)entrant->trials,
                                "properties", properties, "degrees", "faults"));
}

json_t *cutdg_card_unusable(const char *name, const char *why) {
    return cutdg_must(json_pack("{s:o, s:s, s:o}", "name", cutdg_json_text(name), "verdict",
                                "unusable", "message", cutdg_json_text(why)));
}

/* The member "p1", "p2" or so of an object's "degrees", made if need be. */
static json_t *at_degree(json_t *object, int degree) {
    const char key[] = {'p', (char)('0' + degree), '\0'};
    return cutdg_result_group(json_object_get(object, "degrees"), key);
}

json_t *cutdg_card_property(const json_t *card, cutdg_property property) {
    return json_object_get(json_object_get(card, "properties"), cutdg_properties[property].name);
}

bool cutdg_card_refutes(const json_t *card, cutdg_property property) {
    const json_t *entry = cutdg_card_property(card, property);
    return json_is_true(json_object_get(entry, "claimed")) &&
           cutdg_text_is(entry, "status", "fails");
}

/* A failure outweighs a gap in the evidence, and that outweighs any number of passes. */
static void raise_status(json_t *object, const char *status) {
    if (!cutdg_text_is(object, "status", "fails") &&
        (!cutdg_text_is(object, "status", "unknown") || strcmp(status, "fails") == 0))
        cutdg_put_text(object, "status", status);
}

/* Ten times the range of the data is no overshoot any more. A gas may fail without a fault. */
static bool has_blown_up(cutdg_property p, const json_t *finding) {
    const double value = cutdg_number_at(finding, "value");
    return p != CUTDG_POSITIVE && !json_object_get(finding, "region") &&
           (isnan(value) || (p == CUTDG_BOUNDED_MEANS && value > 10));
}

static json_t *as_example(cutdg_property p, json_t *finding) {
    json_t *example = json_copy(finding);
    json_object_del(example, "property");
    json_object_del(example, "holds");
    cutdg_put_text(example, "quantity", cutdg_finding_rule(p, finding)->quantity);
    return example;
}

static void add_finding(json_t *card, int degree, json_t *finding) {
    const cutdg_property p = (cutdg_property)cutdg_number_at(finding, "property");
    const bool holds = json_is_true(json_object_get(finding, "holds"));
    const bool is_run = !json_object_get(finding, "region");
    json_t *property = cutdg_card_property(card, p), *own = at_degree(property, degree);
    raise_status(property, holds ? "holds" : "fails");
    raise_status(own, holds ? "holds" : "fails");
    if (is_run && (!json_object_get(own, "value") ||
                   cutdg_property_worse(p, cutdg_number_at(finding, "value"),
                                        cutdg_number_at(own, "value")))) {
        json_object_set(own, "value", json_object_get(finding, "value"));
        json_object_set(own, "where", json_object_get(finding, "where"));
    }
    const json_t *earlier = json_object_get(property, "counterexample");
    if (!holds && (!earlier || (is_run && json_object_get(earlier, "region"))))
        json_object_set_new(property, "counterexample", as_example(p, finding));
    if (has_blown_up(p, finding) && !json_object_get(card, "divergence")) {
        json_object_set_new(card, "divergence", as_example(p, finding));
        json_object_del(json_object_get(card, "divergence"), "states");
    }
}

void cutdg_card_add(json_t *card, int degree, json_t *study) {
    json_t *findings = json_object_get(study, "findings"), *own = at_degree(card, degree);
    CUTDG_EACH_ITEM (finding, findings)
        add_finding(card, degree, finding);
    if (json_object_get(study, "skipped") && json_object_get(own, "skipped")) {
        json_array_extend(json_object_get(own, "skipped"), json_object_get(study, "skipped"));
        json_object_del(study, "skipped");
    }
    json_object_update(own, study);
    json_object_del(own, "findings");
}

void cutdg_card_add_fault(json_t *card, int degree, const char *study, unsigned judges,
                          const cutdg_fault *fault) {
    static const char *const kinds[] = {
        [CUTDG_FAULT_NAN] = "nan", [CUTDG_FAULT_CRASH] = "crash", [CUTDG_FAULT_HANG] = "hang"};
    json_array_append_new(json_object_get(card, "faults"),
                          json_pack("{s:s, s:i, s:s, s:o}", "kind", kinds[fault->kind], "degree",
                                    degree, "study", study, "message",
                                    cutdg_json_text(fault->message)));
    at_degree(card, degree);
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++)
        if (judges >> p & 1) {
            raise_status(cutdg_card_property(card, p), "unknown");
            raise_status(at_degree(cutdg_card_property(card, p), degree), "unknown");
        }
}

/* The number of claims, and of those among them that nothing has tried. */
static int count_claims(const json_t *card, int *untested) {
    int claimed = 0;
    *untested = 0;
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++) {
        const json_t *property = cutdg_card_property(card, p);
        const bool own = json_is_true(json_object_get(property, "claimed"));
        claimed += own;
        *untested += own && cutdg_text_is(property, "status", "untested");
    }
    return claimed;
}

static json_t *passing_message(int claimed, int untested) {
    return !claimed   ? json_string("it claims nothing, and no run diverged")
           : untested ? json_sprintf("no claim was refuted, of %d made; %d went untested", claimed,
                                     untested)
                      : json_sprintf("no claim was refuted, of %d made", claimed);
}

/* The bisection's few trials may miss what the search has found at a shorter step. */
static void withdraw_courant(json_t *card, cutdg_property refuted) {
    CUTDG_EACH_MEMBER (key, found, json_object_get(cutdg_card_property(card, refuted), "degrees")) {
        json_t *degree = json_object_get(json_object_get(card, "degrees"), key);
        if (cutdg_text_is(found, "status", "fails") &&
            cutdg_number_at(degree, "courant") >= cutdg_number_at(degree, "cfl"))
            json_object_set_new(degree, "courant", json_null());
    }
}

void cutdg_card_close(json_t *card) {
    for (cutdg_property p = CUTDG_BOUNDED_MEANS; p <= CUTDG_ORDER_AT_EXTREMA; p++)
        if (cutdg_card_refutes(card, p))
            withdraw_courant(card, p);
    cutdg_error failed = {""};
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++)
        if (cutdg_card_refutes(card, p))
            cutdg_error_set(&failed, "%s%s%s", failed.message, *failed.message ? ", " : "",
                            cutdg_properties[p].name);
    const char *fault = cutdg_get_text(card, "faults.0.kind");
    const json_t *divergence = json_object_get(card, "divergence");
    int untested;
    const int claimed = count_claims(card, &untested);
    const bool unused = claimed > 0 && untested == claimed;
    const char *verdict = *fault            ? fault
                          : *failed.message ? "fail"
                          : divergence      ? "diverged"
                          : unused          ? "untested"
                                            : "pass";
    json_t *message = *fault            ? json_string(cutdg_get_text(card, "faults.0.message"))
                      : *failed.message ? json_sprintf("refuted claims: %s", failed.message)
                      : divergence      ? json_sprintf("a run diverges at P%.0f (%s)",
                                                       cutdg_number_at(divergence, "degree"),
                                                       cutdg_get_text(divergence, "where"))
                      : unused          ? json_string("none of its claims could be tested")
                                        : passing_message(claimed, untested);
    cutdg_put_text(card, "verdict", verdict);
    json_object_set_new(card, "message", message);
    cutdg_put_text(card, "refuted", *failed.message ? failed.message : "none");
    cutdg_card_summarise(card);
}
