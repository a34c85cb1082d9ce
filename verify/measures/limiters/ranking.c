#include "measures/limiters/ranking.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "measures/limiters/card.h"
#include "measures/limiters/property.h"
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *limiter, *indicator, *tvb_m, *cut_limiting, *claims;
} rival;

/* These run beside each built-in limiter on its own. */
static const rival further_rivals[] = {
    {.limiter = "none"},
    {.limiter = "tvb", .tvb_m = "10", .claims = "basics,order,order-at-extrema,entropy"},
    {.limiter = "tvb+zhang-shu"},
    {.limiter = "tvb+positivity"},
    {.limiter = "local-bounds+relaxed-bounds+positivity"},
    {.limiter = "tvb", .indicator = "kxrcf"},
    {.limiter = "tvb", .indicator = "fu-shu"},
    {.limiter = "tvb", .indicator = "persson"},
    {.limiter = "tvb", .cut_limiting = "standard", .claims = "basics,entropy"},
    {.limiter = "tvb", .cut_limiting = "modified", .claims = "basics,entropy"},
};
enum {
    FURTHER_RIVALS = sizeof further_rivals / sizeof *further_rivals
};

static json_t *rival_settings(const json_t *shared, rival one) {
    json_t *settings = cutdg_must(json_deep_copy(shared));
    cutdg_drop_limiting(settings);
    const char *const given[][2] = {{"limiter", one.limiter},
                                    {"indicator", one.indicator},
                                    {"tvb-m", one.tvb_m},
                                    {"cut-limiting", one.cut_limiting},
                                    {"claims", one.claims}};
    for (size_t i = 0; i < sizeof given / sizeof *given; i++)
        if (given[i][1])
            cutdg_put(settings, given[i][0], "%s", given[i][1]);
    return settings;
}

static bool is_entered(const char *name, const cutdg_entrant *rivals, size_t count,
                       const json_t *cards) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(rivals[i].name, name) == 0)
            return true;
    CUTDG_EACH_ITEM (card, cards)
        if (cutdg_text_is(card, "name", name))
            return true;
    return false;
}

/* The paper's schemes, the best without a constant, and one that is not built on minmod's test. */
static bool is_worth_drawing(rival one) {
    static const char *const chains[] = {"tvb", "local-bounds+relaxed-bounds+positivity", "oedg",
                                         NULL};
    return one.cut_limiting || (!one.tvb_m && !one.indicator && cutdg_among(one.limiter, chains));
}

cutdg_status cutdg_score_rivals(const json_t *shared, bool drawn, cutdg_scoring scoring,
                                json_t *cards, cutdg_error *error) {
    const size_t built_in = cutdg_registry_count(CUTDG_LIMITERS);
    CUTDG_AUTOFREE cutdg_entrant *rivals =
        cutdg_must(calloc(built_in + FURTHER_RIVALS, sizeof *rivals));
    size_t count = 0;
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; i < built_in + FURTHER_RIVALS && status == CUTDG_OK; i++) {
        const rival one = i < built_in
                              ? (rival){.limiter = cutdg_registry_entry(CUTDG_LIMITERS, i).name}
                              : further_rivals[i - built_in];
        json_auto_t *settings = rival_settings(shared, one);
        status = cutdg_entrant_new(settings, &rivals[count], error);
        if (status == CUTDG_OK && !is_entered(rivals[count].name, rivals, count, cards))
            rivals[count++].drawn = drawn && is_worth_drawing(one);
        else
            cutdg_entrant_free(&rivals[count]);
        if (status == CUTDG_BAD_INPUT && one.cut_limiting) { /* which this treatment refuses */
            *error->message = '\0';
            status = CUTDG_OK;
        }
    }
    if (status == CUTDG_OK)
        status = cutdg_score(rivals, count, scoring, cards, error);
    while (count > 0)
        cutdg_entrant_free(&rivals[--count]);
    return status;
}

/* For sorting, NaN is the largest. */
static double badness(const json_t *card, const char *path) {
    const double value = cutdg_number_at(card, path);
    return isnan(value) ? INFINITY : value;
}

/* Round-off counts as none. */
static double oscillation(const json_t *card) {
    const double value = badness(card, "summary.oscillation");
    return value <= cutdg_property_bound(CUTDG_TVD, 0) ? 0 : value;
}

/* Less oscillation first; then more properties; then the smaller error at jumps. */
static bool ranks_above(const json_t *card, const json_t *other) {
    if (oscillation(card) != oscillation(other))
        return oscillation(card) < oscillation(other);
    const double lead = badness(card, "summary.held") - badness(other, "summary.held");
    return lead > 0 || (lead == 0 && badness(card, "summary.l1") < badness(other, "summary.l1"));
}

/* No other limiter is as good in both oscillation and error, and better in one. */
static bool is_on_front(const json_t *card, const json_t *cards) {
    const double wiggle = oscillation(card), error = badness(card, "summary.l1");
    CUTDG_EACH_ITEM (other, cards)
        if (oscillation(other) <= wiggle && badness(other, "summary.l1") <= error &&
            (oscillation(other) < wiggle || badness(other, "summary.l1") < error))
            return false;
    return isfinite(wiggle + error);
}

/* What one wants of a limiter with no constant to tune. */
static const cutdg_property aims[] = {CUTDG_BOUNDED_POINTS,  CUTDG_ORDER,   CUTDG_ORDER_AT_EXTREMA,
                                      CUTDG_SCALE_INVARIANT, CUTDG_ENTROPY, CUTDG_POSITIVE};

static bool holds(const json_t *card, cutdg_property property) {
    return cutdg_text_is(cutdg_card_property(card, property), "status", "holds");
}

static size_t aims_met(const json_t *card) {
    size_t met = 0;
    for (size_t i = 0; i < sizeof aims / sizeof *aims; i++)
        met += holds(card, aims[i]);
    return met;
}

static json_t *conclusion(const json_t *ranking) {
    const json_t *best = NULL;
    CUTDG_EACH_ITEM (card, ranking)
        if (json_is_false(json_object_get(card, "tuned")) &&
            (!best || aims_met(card) > aims_met(best)))
            best = card;
    cutdg_error lacks = {""};
    for (cutdg_property p = 0; p < CUTDG_PROPERTIES; p++)
        if (!holds(best, p))
            cutdg_error_set(&lacks, "%s%s%s", lacks.message, *lacks.message ? ", " : "",
                            cutdg_properties[p].name);
    return json_sprintf(
        "Without a TVB constant, the aims are bounded point values, the full order at extrema and "
        "through cuts, scale invariance, the entropy solution and a positive gas. %s %s, which "
        "lacks %s. Its total variation rises in %.1f%% of the random trials.",
        aims_met(best) == sizeof aims / sizeof *aims
            ? "The highest limiter to meet them all is"
            : "No limiter here meets them all. The nearest is",
        cutdg_get_text(best, "name"), *lacks.message ? lacks.message : "nothing",
        100 * cutdg_number_at(best, "summary.trials_not_tvd"));
}

static json_t *refuted(const json_t *ranking) {
    cutdg_error list = {""};
    CUTDG_EACH_ITEM (card, ranking)
        if (!cutdg_text_is(card, "verdict", "pass"))
            cutdg_error_set(&list, "%s%s%s (%s)", list.message, *list.message ? "; " : "",
                            cutdg_get_text(card, "name"),
                            cutdg_get_text(card, cutdg_text_is(card, "verdict", "fail")
                                                     ? "refuted"
                                                     : "verdict"));
    return cutdg_json_text(*list.message ? list.message : "none");
}

json_t *cutdg_rank(const json_t *cards) {
    json_t *ranking = cutdg_must(json_array());
    for (size_t i = 0; i < json_array_size(cards); i++) {
        json_t *card = json_array_get(cards, i);
        size_t place = 0;
        while (place < i && !ranks_above(card, json_array_get(ranking, place)))
            place++;
        json_array_insert(ranking, place, card);
    }
    for (size_t i = 0; i < json_array_size(ranking); i++) {
        json_t *card = json_array_get(ranking, i);
        json_object_set_new(card, "rank", json_integer((json_int_t)i + 1));
        json_object_set_new(card, "front", json_boolean(is_on_front(card, ranking)));
    }
    return cutdg_must(json_pack("{s:o, s:o, s:o}", "refuted", refuted(ranking), "conclusion",
                                conclusion(ranking), "ranking", ranking));
}
