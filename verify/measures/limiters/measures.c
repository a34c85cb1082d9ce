/* The lab as measures, so that case files can gate a limiter's claims. */
#include "core/support/text.h"
#include "measures/limiters/card.h"
#include "measures/limiters/ranking.h"
#include "measures/run/measure.h"

static cutdg_status score_one(const cutdg_settings *settings, cutdg_scoring scoring,
                              json_t **result, cutdg_error *error) {
    json_auto_t *given = cutdg_settings_json(settings), *cards = json_array();
    CUTDG_AUTO(cutdg_entrant) entrant = {0};
    CUTDG_TRY(cutdg_entrant_new(given, &entrant, error));
    entrant.candidate = true;
    CUTDG_TRY(cutdg_score(&entrant, 1, scoring, cards, error));
    *result = json_incref(json_array_get(cards, 0));
    if (*cutdg_get_text(*result, "faults.0.kind") || cutdg_text_is(*result, "verdict", "diverged"))
        cutdg_put_text(*result, "status", "diverged");
    return CUTDG_OK;
}

static cutdg_status scorecard(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return score_one(settings, (cutdg_scoring){.label = "scoring"}, result, error);
}

static cutdg_status search(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return score_one(settings, (cutdg_scoring){.search_only = true, .label = "searching"}, result,
                     error);
}

static cutdg_status rank_all(const cutdg_settings *settings, bool brief, json_t **result,
                             cutdg_error *error) {
    json_auto_t *given = cutdg_settings_json(settings), *cards = json_array();
    CUTDG_TRY(cutdg_score_rivals(given, false, (cutdg_scoring){.brief = brief, .label = "ranking"},
                                 cards, error));
    *result = cutdg_rank(cards);
    return CUTDG_OK;
}

static cutdg_status ranking(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return rank_all(settings, false, result, error);
}

static cutdg_status claims(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return rank_all(settings, true, result, error);
}

const cutdg_measure cutdg_measure_scorecard = {
    .name = "scorecard",
    .summary = "a limiter's scorecard, as from 'cutdg limiter'",
    .take = scorecard,
};

const cutdg_measure cutdg_measure_search = {
    .name = "search",
    .summary = "the scorecard's random trials alone",
    .take = search,
};

const cutdg_measure cutdg_measure_ranking = {
    .name = "ranking",
    .summary = "the built-in limiters, scored and ranked",
    .take = ranking,
};

const cutdg_measure cutdg_measure_claims = {
    .name = "claims",
    .summary = "the same ranking without the figures that judge no property",
    .take = claims,
};
