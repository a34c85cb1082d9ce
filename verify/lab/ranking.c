#include "lab/ranking.h"
#include "lab/card.h"
#include "lab/property.h"
#include "support/text.h"
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *limiter, *tvb_m, *cut_limiting, *claims;
} rival;

/* These run beside each built-in limiter on its own. */
static const rival further_rivals[] = {
    {.limiter = "none"},
    {.limiter = "tvb", .tvb_m = "10", .claims = "basics,order,order-at-extrema,entropy"},
    {.limiter = "tvb+zhang-shu"},
    {.limiter = "moment+zhang-shu"},
    {.limiter = "weno+zhang-shu"},
    {.limiter = "tvb-auto+zhang-shu"},
    {.limiter = "tvb", .cut_limiting = "standard", .claims = "basics,entropy"},
    {.limiter = "tvb", .cut_limiting = "modified", .claims = "basics,entropy"},
};
enum {
    FURTHER_RIVALS = sizeof further_rivals / sizeof *further_rivals
};

static json_t *rival_settings(const json_t *shared, rival one) {
    json_t *settings = cutdg_must(json_deep_copy(shared));
    json_object_del(settings, "limiter-parameters");
    json_object_del(settings, "tvb-m");
    json_object_del(settings, "claims");
    cutdg_put(settings, "limiter", "%s", one.limiter);
    if (one.tvb_m)
        cutdg_put(settings, "tvb-m", "%s", one.tvb_m);
    if (one.cut_limiting)
        cutdg_put(settings, "cut-limiting", "%s", one.cut_limiting);
    if (one.claims)
        cutdg_put(settings, "claims", "%s", one.claims);
    return settings;
}

static bool is_entered(const char *name, const cutdg_entrant *rivals, size_t count,
                       const json_t *cards) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(rivals[i].name, name) == 0)
            return true;
    for (size_t i = 0; i < json_array_size(cards); i++)
        if (cutdg_text_is(json_array_get(cards, i), "name", name))
            return true;
    return false;
}

/* The paper's schemes, the best without a constant, and one that is not built on minmod's test. */
static bool is_worth_drawing(rival one) {
    if (one.cut_limiting)
        return true;
    return !one.tvb_m && (strcmp(one.limiter, "tvb") == 0 || strcmp(one.limiter, "tvb-auto") == 0 ||
                          strcmp(one.limiter, "moment") == 0);
}

cutdg_status cutdg_score_rivals(const json_t *shared, bool drawn, cutdg_scoring scoring,
                                json_t *cards, cutdg_error *error) {
    const size_t built_in = cutdg_registry_count(CUTDG_LIMITERS);
    cutdg_entrant *rivals = cutdg_must(calloc(built_in + FURTHER_RIVALS, sizeof *rivals));
    size_t count = 0;
    cutdg_status status = CUTDG_OK;
    for (size_t i = 0; i < built_in + FURTHER_RIVALS && status == CUTDG_OK; i++) {
        const rival one = i < built_in
                              ? (rival){.limiter = cutdg_registry_entry(CUTDG_LIMITERS, i).name}
                              : further_rivals[i - built_in];
        json_t *settings = rival_settings(shared, one);
        status = cutdg_entrant_new(settings, &rivals[count], error);
        json_decref(settings);
        if (status == CUTDG_OK && !is_entered(rivals[count].name, rivals, count, cards))
            rivals[count++].drawn = drawn && is_worth_drawing(one);
        else
            cutdg_entrant_free(&rivals[count]);
    }
    if (status == CUTDG_OK)
        status = cutdg_score(rivals, count, scoring, cards, error);
    while (count > 0)
        cutdg_entrant_free(&rivals[--count]);
    free(rivals);
    return status;
}

/* For sorting, NaN is the largest. */
static double badness(const json_t *card, const char *path) {
    const double value = cutdg_number_at(card, path);
    return isnan(value) ? INFINITY : value;
}

/* More properties first; among equals, the smaller error at jumps. */
static bool ranks_above(const json_t *card, const json_t *other) {
    const double lead = badness(card, "summary.held") - badness(other, "summary.held");
    return lead > 0 || (lead == 0 && badness(card, "summary.l1") < badness(other, "summary.l1"));
}

static double oscillation(const json_t *card) {
    return fmax(badness(card, "summary.overshoot"), badness(card, "summary.tv_rise"));
}

/* Of the limiters that keep their order with no constant to tune, the one that oscillates least. */
static const json_t *nearest_untuned(const json_t *ranking) {
    const json_t *best = NULL;
    for (size_t i = 0; i < json_array_size(ranking); i++) {
        const json_t *card = json_array_get(ranking, i);
        if (json_is_false(json_object_get(card, "tuned")) &&
            cutdg_text_is(card, "properties.order.status", "holds") &&
            cutdg_text_is(card, "properties.order-at-extrema.status", "holds") &&
            (!best || oscillation(card) < oscillation(best)))
            best = card;
    }
    return best;
}

static const char *amount(const json_t *card, const char *path, char text[32]) {
    const double value = cutdg_number_at(card, path);
    snprintf(text, 32, "up to %.1e", value);
    return value < 1e-14 ? "round-off at most" : text;
}

static json_t *conclusion(const json_t *ranking) {
    const json_t *best = nearest_untuned(ranking);
    if (!best)
        return json_string("Without a TVB constant, no limiter here keeps the full order.");
    const bool has_all = cutdg_text_is(best, "properties.tvd.status", "holds") &&
                         cutdg_text_is(best, "properties.bounded-means.status", "holds");
    char overshoot[32], rise[32];
    return json_sprintf(
        "Without a TVB constant, %s %s. It keeps the full order at extrema and through cuts. At "
        "jumps its means overshoot by %s and its total variation rises by %s in a step, against a "
        "goal of 1e-12; the total variation rises in %.1f%% of the random trials.",
        has_all ? "one limiter here is bounded, TVD and of full order at once:"
                : "no limiter here is bounded, TVD and of full order at once. The nearest is",
        cutdg_get_text(best, "name"), amount(best, "summary.overshoot", overshoot),
        amount(best, "summary.tv_rise", rise),
        100 * cutdg_number_at(best, "summary.trials_not_tvd"));
}

static json_t *refuted(const json_t *ranking) {
    cutdg_error list = {""};
    for (size_t i = 0; i < json_array_size(ranking); i++) {
        const json_t *card = json_array_get(ranking, i);
        if (!cutdg_text_is(card, "verdict", "pass"))
            cutdg_error_set(&list, "%s%s%s (%s)", list.message, *list.message ? "; " : "",
                            cutdg_get_text(card, "name"),
                            cutdg_get_text(card, cutdg_text_is(card, "verdict", "fail")
                                                     ? "refuted"
                                                     : "verdict"));
    }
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
    for (size_t i = 0; i < json_array_size(ranking); i++)
        json_object_set_new(json_array_get(ranking, i), "rank", json_integer((json_int_t)i + 1));
    return cutdg_must(json_pack("{s:o, s:o, s:o}", "refuted", refuted(ranking), "conclusion",
                                conclusion(ranking), "ranking", ranking));
}
