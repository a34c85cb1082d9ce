#include "lab/search.h"
#include "lab/trial.h"
#include "support/text.h"

typedef struct {
    size_t trials, failures;
    double worst;
    cutdg_trial trial;
} tally;

/* Each kind and degree has a stream of its own, and every limiter meets the same trials. */
static gsl_rng *start_stream(const cutdg_rig *rig, cutdg_trial_kind kind) {
    gsl_rng *random = cutdg_must(gsl_rng_alloc(gsl_rng_taus2));
    gsl_rng_set(random, 32 * rig->entrant->seed + 4UL * rig->degree + kind + 1);
    return random;
}

static void count(tally *tallies, const cutdg_rig *rig, const cutdg_trial *trial,
                  const double *values) {
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++) {
        if (!(cutdg_trial_claims(trial->kind) >> p & 1))
            continue;
        tally *own = &tallies[p];
        own->failures += !cutdg_property_holds(p, rig->degree, values[p]);
        if (own->trials++ == 0 || cutdg_property_worse(p, values[p], own->worst)) {
            own->worst = values[p];
            own->trial = *trial;
        }
    }
}

static bool any_failed(const tally *tallies, unsigned claims) {
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++)
        if ((claims >> p & 1) && tallies[p].failures > 0)
            return true;
    return false;
}

/* Stops early at a failure of one of the claims in `decisive`. */
static cutdg_status run_trials(const cutdg_rig *rig, cutdg_trial_kind kind, size_t trials,
                               unsigned decisive, tally *tallies, cutdg_error *error) {
    gsl_rng *random = start_stream(rig, kind);
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; i < trials && status == CUTDG_OK && !any_failed(tallies, decisive); i++) {
        const cutdg_trial trial = cutdg_trial_draw(kind, rig->degree, random);
        double values[CUTDG_PROPERTIES];
        status = cutdg_trial_run(rig, &trial, values, error);
        if (status == CUTDG_OK)
            count(tallies, rig, &trial, values);
    }
    gsl_rng_free(random);
    return status;
}

static void add_findings(const cutdg_rig *rig, const tally *own, cutdg_property p,
                         json_t *findings) {
    if (own->failures > 0 && rig->entrant->candidate) {
        tally shrunk = *own;
        cutdg_trial_shrink(rig, &shrunk.trial, p, &shrunk.worst);
        json_array_append_new(findings, cutdg_trial_finding(rig, &shrunk.trial, p, shrunk.worst));
    }
    json_array_append_new(findings, cutdg_trial_finding(rig, &own->trial, p, own->worst));
}

static size_t an_eighth(const cutdg_rig *rig) {
    return (rig->entrant->trials + 7) / 8;
}

cutdg_status cutdg_search(const cutdg_rig *rig, json_t **result, cutdg_error *error) {
    tally tallies[CUTDG_PROPERTIES] = {{0}};
    const cutdg_trial_kind last = rig->degree > 0 ? CUTDG_TRIAL_LINE : CUTDG_TRIAL_CONSTANT;
    CUTDG_TRY(run_trials(rig, CUTDG_TRIAL_ROUGH, rig->entrant->trials, 0, tallies, error));
    for (cutdg_trial_kind kind = CUTDG_TRIAL_MIRROR; kind <= last; kind++)
        CUTDG_TRY(run_trials(rig, kind, an_eighth(rig), 0, tallies, error));

    json_t *findings = json_array(), *counts = json_object();
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++) {
        const tally *own = &tallies[p];
        if (own->trials == 0)
            continue;
        json_object_set_new(counts, cutdg_properties[p].name,
                            json_pack("{s:I, s:I, s:o}", "trials", (json_int_t)own->trials,
                                      "failures", (json_int_t)own->failures, "worst",
                                      cutdg_json_number(own->worst)));
        add_findings(rig, own, p, findings);
    }
    *result = cutdg_must(
        json_pack("{s:o, s:f, s:o}", "findings", findings, "cfl", rig->cfl, "search", counts));
    return CUTDG_OK;
}

cutdg_status cutdg_search_pieces(const cutdg_rig *rig, json_t **result, cutdg_error *error) {
    cutdg_rig bare = *rig;
    bare.options.cut_limiting = "standard";
    tally tallies[CUTDG_PROPERTIES] = {{0}};
    CUTDG_TRY(run_trials(&bare, CUTDG_TRIAL_ROUGH, an_eighth(rig), 0, tallies, error));
    CUTDG_TRY(run_trials(&bare, CUTDG_TRIAL_CONSTANT, an_eighth(rig), 0, tallies, error));
    json_t *findings = json_array();
    for (cutdg_property p = CUTDG_CONSERVATIVE; p <= CUTDG_CONSTANTS; p++)
        add_findings(&bare, &tallies[p], p, findings);
    *result = cutdg_must(json_pack("{s:o}", "findings", findings));
    return CUTDG_OK;
}

cutdg_status cutdg_search_survives(const cutdg_rig *rig, unsigned claims, size_t trials,
                                   bool *survives, cutdg_error *error) {
    tally tallies[CUTDG_PROPERTIES] = {{0}};
    claims &= cutdg_trial_claims(CUTDG_TRIAL_ROUGH);
    if (claims)
        CUTDG_TRY(run_trials(rig, CUTDG_TRIAL_ROUGH, trials, claims, tallies, error));
    *survives = !any_failed(tallies, claims);
    return CUTDG_OK;
}
