#include "measures/limiters/search.h"
#include "core/support/text.h"
#include "measures/limiters/climb.h"
#include "measures/limiters/shrink.h"
#include "measures/limiters/sweby.h"

enum {
    NEAR_MISSES = 6,     /* that are kept of each sort */
    MOST_REFUSED = 1000, /* in a row */
    STARTS = CUTDG_SWEBY_TRIALS + 2 * NEAR_MISSES,
};

/* The trials with the highest scores, best first. */
typedef struct {
    int count;
    double scores[NEAR_MISSES];
    cutdg_trial trials[NEAR_MISSES];
} shortlist;

typedef struct {
    size_t trials, failures, climbed;
    double worst;
    cutdg_trial trial;
    shortlist nearest;
} tally;

typedef struct {
    const cutdg_limiter_setup *setup;
    unsigned decisive; /* a failure of one of these claims ends the search */
    tally tallies[CUTDG_PROPERTIES];
    shortlist strained;
} hunt;

static void consider(shortlist *list, const cutdg_trial *trial, double score) {
    int place = list->count < NEAR_MISSES ? list->count++ : NEAR_MISSES;
    for (; place > 0 && score > list->scores[place - 1]; place--)
        if (place < NEAR_MISSES) {
            list->scores[place] = list->scores[place - 1];
            list->trials[place] = list->trials[place - 1];
        }
    if (place < NEAR_MISSES) {
        list->scores[place] = score;
        list->trials[place] = *trial;
    }
}

static void count(hunt *search, const cutdg_trial *trial, const cutdg_outcome *outcome) {
    if (trial->kind == CUTDG_TRIAL_ROUGH)
        consider(&search->strained, trial, outcome->strain);
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++) {
        if (!(cutdg_trial_claims(trial->kind) >> p & 1))
            continue;
        tally *own = &search->tallies[p];
        const double value = outcome->values[p];
        own->failures += !cutdg_property_holds(p, search->setup->degree, value);
        if (own->trials++ == 0 || cutdg_property_worse(p, value, own->worst)) {
            own->worst = value;
            own->trial = *trial;
        }
        if (CUTDG_BOUNDS_AND_TVD >> p & 1)
            consider(&own->nearest, trial, outcome->margins[p] + outcome->strain);
    }
}

static bool is_decided(const hunt *search) {
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++)
        if ((search->decisive >> p & 1) && search->tallies[p].failures > 0)
            return true;
    return false;
}

static cutdg_status run_trials(hunt *search, cutdg_trial_kind kind, size_t trials,
                               cutdg_error *error) {
    CUTDG_AUTOPTR(gsl_rng) random = cutdg_draw_stream(search->setup, kind);
    size_t done = 0, refused = 0;
    while (done < trials && !is_decided(search)) {
        const cutdg_trial trial = cutdg_draw_trial(search->setup, kind, random);
        cutdg_outcome outcome;
        CUTDG_TRY(cutdg_trial_run(search->setup, &trial, &outcome, error));
        refused = outcome.refused ? refused + 1 : 0;
        done += !outcome.refused;
        if (refused == MOST_REFUSED)
            return CUTDG_BAD_INPUT; /* with the latest reason */
        if (!outcome.refused)
            count(search, &trial, &outcome);
    }
    return CUTDG_OK;
}

/* `aim` is a ratio at which the slope function leaves its region, or NaN. */
static cutdg_status climb(hunt *search, cutdg_property p, double aim, size_t budget,
                          cutdg_error *error) {
    tally *own = &search->tallies[p];
    if (own->failures > 0)
        return CUTDG_OK;
    cutdg_trial starts[STARTS];
    size_t start_count = isnan(aim) ? 0 : CUTDG_SWEBY_TRIALS;
    if (start_count > 0)
        cutdg_sweby_aim(aim, starts);
    for (int i = 0; i < own->nearest.count; i++) {
        starts[start_count++] = search->strained.trials[i];
        starts[start_count++] = own->nearest.trials[i];
    }
    CUTDG_AUTOPTR(gsl_rng) random = cutdg_draw_stream(search->setup, CUTDG_STREAM_OF_CLIMBS);
    cutdg_summit summit;
    CUTDG_TRY(cutdg_climb(search->setup, p, starts, start_count, budget, random, &summit, error));
    own->climbed = summit.trials;
    if (!cutdg_property_holds(p, search->setup->degree, summit.value)) {
        own->worst = summit.value;
        own->trial = summit.trial;
    }
    return CUTDG_OK;
}

static void add_findings(const hunt *search, cutdg_property p, json_t *findings) {
    const cutdg_limiter_setup *setup = search->setup;
    const tally *own = &search->tallies[p];
    if (!cutdg_property_holds(p, setup->degree, own->worst) && setup->entrant->candidate) {
        cutdg_trial trial = own->trial;
        double value = own->worst;
        cutdg_trial_shrink(setup, &trial, p, &value);
        json_t *finding = cutdg_trial_finding(setup, &trial, p, value);
        json_object_set_new(finding, "shrunk", json_true());
        json_array_append_new(findings, finding);
    }
    json_array_append_new(findings, cutdg_trial_finding(setup, &own->trial, p, own->worst));
}

static json_t *new_result(void) {
    return cutdg_must(json_pack("{s:[]}", "findings"));
}

static size_t share_of_trials(const cutdg_limiter_setup *setup, size_t parts) {
    return (setup->entrant->trials + parts - 1) / parts;
}

static json_t *describe(const hunt *search) {
    json_t *result = new_result(), *counts = json_object();
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++) {
        const tally *own = &search->tallies[p];
        if (own->trials == 0)
            continue;
        json_object_set_new(counts, cutdg_properties[p].name,
                            json_pack("{s:I, s:I, s:I, s:o}", "trials", (json_int_t)own->trials,
                                      "failures", (json_int_t)own->failures, "climbed",
                                      (json_int_t)own->climbed, "worst",
                                      cutdg_json_number(own->worst)));
        add_findings(search, p, json_object_get(result, "findings"));
    }
    json_object_set_new(result, "cfl", json_real(search->setup->cfl));
    json_object_set_new(result, "search", counts);
    return result;
}

cutdg_status cutdg_search(const cutdg_limiter_setup *setup, json_t **result, cutdg_error *error) {
    static const size_t parts[CUTDG_TRIAL_KINDS] = {
        [CUTDG_TRIAL_ROUGH] = 1, [CUTDG_TRIAL_MIRROR] = 8,  [CUTDG_TRIAL_CONSTANT] = 8,
        [CUTDG_TRIAL_LINE] = 8,  [CUTDG_TRIAL_SCALED] = 20, [CUTDG_TRIAL_SHIFTED] = 20};
    hunt search = {.setup = setup};
    for (cutdg_trial_kind kind = 0; kind < CUTDG_TRIAL_KINDS; kind++)
        if (setup->degree > 0 || kind < CUTDG_TRIAL_LINE)
            CUTDG_TRY(run_trials(&search, kind, share_of_trials(setup, parts[kind]), error));

    const cutdg_limiter_use *first = setup->options.limiters;
    const cutdg_sweby region =
        cutdg_sweby_applies(&setup->options) ? cutdg_sweby_scan(first) : (cutdg_sweby){0};
    const double aim = cutdg_sweby_is_inside(region) ? NAN : region.r;
    /* The rarest fault among the tests takes 500 trials of climbing on average. */
    const size_t budget = share_of_trials(setup, setup->entrant->candidate ? 1 : 8);
    CUTDG_TRY(climb(&search, CUTDG_TVD, aim, 4 * budget, error));
    CUTDG_TRY(climb(&search, CUTDG_BOUNDED_MEANS, aim, budget, error));
    CUTDG_TRY(climb(&search, CUTDG_BOUNDED_POINTS, aim, budget, error));

    *result = describe(&search);
    if (cutdg_sweby_applies(&setup->options))
        json_object_set_new(*result, "sweby",
                            cutdg_sweby_json(first, region, setup->entrant->drawn));
    if (!cutdg_sweby_is_inside(region))
        json_array_append_new(json_object_get(*result, "findings"),
                              cutdg_sweby_finding(setup, region));
    return CUTDG_OK;
}

cutdg_status cutdg_search_pieces(const cutdg_limiter_setup *setup, json_t **result,
                                 cutdg_error *error) {
    cutdg_limiter_setup bare = *setup;
    bare.options.cut_limiting = "standard";
    hunt search = {.setup = &bare};
    CUTDG_TRY(run_trials(&search, CUTDG_TRIAL_ROUGH, share_of_trials(setup, 8), error));
    CUTDG_TRY(run_trials(&search, CUTDG_TRIAL_CONSTANT, share_of_trials(setup, 8), error));
    *result = new_result();
    for (cutdg_property p = CUTDG_CONSERVATIVE; p <= CUTDG_CONSTANTS; p++)
        add_findings(&search, p, json_object_get(*result, "findings"));
    return CUTDG_OK;
}

cutdg_status cutdg_search_survives(const cutdg_limiter_setup *setup, unsigned claims, size_t trials,
                                   bool *survives, cutdg_error *error) {
    hunt search = {.setup = setup, .decisive = claims & cutdg_trial_claims(CUTDG_TRIAL_ROUGH)};
    if (search.decisive)
        CUTDG_TRY(run_trials(&search, CUTDG_TRIAL_ROUGH, trials, error));
    *survives = !is_decided(&search);
    return CUTDG_OK;
}
