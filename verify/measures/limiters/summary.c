#include "measures/limiters/summary.h"
#include "core/numerics/range.h"
#include "core/support/text.h"
#include "measures/limiters/exercise.h"
#include "measures/run/measure.h"

/* A NaN among the parts, or no part at all, makes each figure NaN. */
typedef struct {
    double count, sum, log_sum;
    cutdg_range range;
} totals;

static void include(totals *all, double value) {
    if (all->count++ == 0)
        all->range = CUTDG_EMPTY_RANGE;
    all->sum += value;
    all->log_sum += log(value);
    cutdg_range_include(&all->range, value);
}

static json_t *mean(totals all) {
    return cutdg_json_number(all.sum / all.count);
}

static json_t *geometric_mean(totals all) {
    return cutdg_json_number(exp(all.log_sum / all.count));
}

static json_t *least(totals all) {
    return cutdg_json_number(all.count > 0 ? all.range.lower : NAN);
}

static json_t *most(totals all) {
    return cutdg_json_number(all.count > 0 ? all.range.upper : NAN);
}

static totals over_rows(const json_t *degree, const char *study, const char *column) {
    totals all = {0};
    CUTDG_EACH_ITEM (row, json_object_get(degree, study))
        if (json_object_get(row, column))
            include(&all, cutdg_number_at(row, column));
    return all;
}

static totals over_jumps(const json_t *degree, const char *column) {
    return over_rows(degree, "jumps", column);
}

static totals orders_on_sine(const json_t *degree, bool cut) {
    totals all = {0};
    CUTDG_EACH_ITEM (row, json_object_get(degree, "orders"))
        if (cutdg_text_is(row, "problem", cutdg_sine.name) &&
            cutdg_text_is(row, "mesh", cutdg_layouts[CUTDG_UNCUT].name) != cut)
            include(&all, cutdg_number_at(row, "l2"));
    return all;
}

static json_t *summary_of_degree(const json_t *degree) {
    json_t *summary = json_object();
    json_object_set_new(summary, "order_uncut", least(orders_on_sine(degree, false)));
    json_object_set_new(summary, "order_cut", least(orders_on_sine(degree, true)));
    json_object_set_new(summary, "l1", geometric_mean(over_jumps(degree, "l1")));
    json_object_set_new(summary, "width", mean(over_jumps(degree, "width")));
    json_object_set_new(summary, "overshoot", most(over_jumps(degree, "overshoot_means")));
    json_object_set_new(summary, "tv_rise", most(over_jumps(degree, "tv_rise")));
    json_object_set_new(summary, "oscillation", mean(over_jumps(degree, "oscillation")));
    return summary;
}

static totals over_degrees(const json_t *card, const char *path) {
    totals all = {0};
    CUTDG_EACH_MEMBER (key, degree, json_object_get(card, "degrees"))
        include(&all, cutdg_number_at(degree, path));
    return all;
}

/* From the degree that has the most problems. */
static void add_euler(const json_t *card, json_t *summary) {
    json_t *fullest = NULL;
    CUTDG_EACH_MEMBER (key, degree, json_object_get(card, "degrees"))
        if (json_array_size(json_object_get(degree, "euler")) >
            json_array_size(json_object_get(fullest, "euler")))
            fullest = degree;
    json_object_set_new(summary, "euler_error",
                        geometric_mean(over_rows(fullest, "euler", "error")));
    json_object_set_new(summary, "euler_overshoot", most(over_rows(fullest, "euler", "overshoot")));
}

void cutdg_card_summarise(json_t *card) {
    CUTDG_EACH_MEMBER (key, degree, json_object_get(card, "degrees"))
        json_object_set_new(degree, "summary", summary_of_degree(degree));
    int held = 0;
    CUTDG_EACH_MEMBER (key, property, json_object_get(card, "properties"))
        held += cutdg_text_is(property, "status", "holds");
    const double rising =
        over_degrees(card, "search.tvd.failures").sum / over_degrees(card, "search.tvd.trials").sum;

    json_t *summary = json_pack("{s:i, s:{s:o}}", "held", held, "timing", "slowdown",
                                mean(over_degrees(card, "timing.slowdown")));
    json_object_set_new(summary, "l1", geometric_mean(over_degrees(card, "summary.l1")));
    json_object_set_new(summary, "width", mean(over_degrees(card, "summary.width")));
    json_object_set_new(summary, "overshoot", most(over_degrees(card, "summary.overshoot")));
    json_object_set_new(summary, "tv_rise", most(over_degrees(card, "summary.tv_rise")));
    json_object_set_new(summary, "oscillation", mean(over_degrees(card, "summary.oscillation")));
    add_euler(card, summary);
    if (over_degrees(card, "indicator.flagged").sum >= 0) {
        json_object_set_new(summary, "flagged", mean(over_degrees(card, "indicator.flagged")));
        json_object_set_new(summary, "missed", mean(over_degrees(card, "indicator.missed")));
    }
    cutdg_result_number(summary, "trials_not_tvd", rising);
    json_object_set_new(summary, "courant", least(over_degrees(card, "courant")));
    json_object_set_new(summary, "touched_smooth", mean(over_degrees(card, "touched.smooth")));
    json_object_set_new(summary, "touched_jumps", mean(over_degrees(card, "touched.jumps")));
    json_object_set_new(card, "summary", summary);
}
