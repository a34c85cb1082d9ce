#include "measures/limiters/scorecard.h"
#include "core/plugins/guard.h"
#include "core/support/pool.h"
#include "core/support/text.h"
#include "measures/limiters/card.h"
#include "measures/limiters/property.h"
#include "measures/limiters/search.h"
#include "measures/limiters/sketch.h"
#include "measures/limiters/studies.h"
#include <stdlib.h>

/* The search comes first, so that its shrunk trials become the counterexamples. */
static const struct part {
    const char *name;
    cutdg_study *study;
    unsigned judges;
} parts[] = {
    {"random trials", cutdg_search,
     CUTDG_CLAIM_BASICS | CUTDG_BOUNDS_AND_TVD | CUTDG_CLAIM_SCALE_INVARIANT |
         CUTDG_CLAIM_SHIFT_INVARIANT},
    {"bare pieces", cutdg_search_pieces, CUTDG_CLAIM_CONSERVATIVE | CUTDG_CLAIM_CONSTANTS},
    {"smooth data", cutdg_study_orders, CUTDG_CLAIM_ORDER | CUTDG_CLAIM_ORDER_AT_EXTREMA},
    {"jumps", cutdg_study_jumps, CUTDG_BOUNDS_AND_TVD},
    {"entropy solutions", cutdg_study_entropy, CUTDG_CLAIM_ENTROPY},
    {"a gas", cutdg_study_euler, CUTDG_CLAIM_POSITIVE},
    {"a gas", cutdg_study_positivity, CUTDG_CLAIM_POSITIVE},
    {"the indicator", cutdg_study_indicator, 0},
    {"the Courant number", cutdg_study_courant, 0},
    {"the cost", cutdg_study_effort, 0},
    {"the figures", cutdg_study_pictures, 0},
};
enum {
    PARTS = sizeof parts / sizeof *parts
};

typedef struct {
    const cutdg_entrant *entrant;
    int degree;
    const struct part *part;
    json_t *result;
} task;

typedef struct {
    task *tasks;
    size_t count;
    cutdg_fault *faults; /* one a task */
} agenda;

static bool is_wanted(const task *one, cutdg_scoring scoring) {
    if (scoring.search_only)
        return one->part->study == cutdg_search;
    if (one->part->judges == CUTDG_CLAIM_POSITIVE)
        return scoring.brief == (one->part->study == cutdg_study_positivity);
    if (scoring.brief && !one->part->judges)
        return false;
    if (one->part->study == cutdg_search_pieces)
        return cutdg_text_is(one->entrant->scheme, "cut-limiting", "macro");
    if (one->part->study == cutdg_study_indicator)
        return one->entrant->has_indicator && one->degree > 0;
    return one->part->study != cutdg_study_pictures ||
           (one->entrant->drawn && one->degree == cutdg_main_degree(one->entrant));
}

static agenda plan(const cutdg_entrant *entrants, size_t count, cutdg_scoring scoring) {
    agenda all = {.tasks = cutdg_must(calloc(count * CUTDG_MAX_MODES * PARTS, sizeof(task)))};
    for (const cutdg_entrant *entrant = entrants; entrant < entrants + count; entrant++)
        for (int degree = entrant->first_degree; degree <= entrant->last_degree; degree++)
            for (const struct part *part = parts; part < parts + PARTS; part++) {
                all.tasks[all.count] = (task){entrant, degree, part, NULL};
                all.count += is_wanted(&all.tasks[all.count], scoring);
            }
    all.faults = cutdg_faults_new(all.count);
    return all;
}

/* Each hang takes seconds to prove, so one is enough for a degree. */
static bool inherit_hang(const agenda *all, size_t index) {
    for (size_t i = 0; i < index; i++)
        if (all->faults[i].kind == CUTDG_FAULT_HANG &&
            all->tasks[i].entrant == all->tasks[index].entrant &&
            all->tasks[i].degree == all->tasks[index].degree) {
            all->faults[index] = all->faults[i];
            return true;
        }
    return false;
}

/* The first of each property, which is the one that may become its counterexample. */
static void sketch_failures(json_t *findings) {
    bool seen[CUTDG_PROPERTIES] = {0};
    CUTDG_EACH_ITEM (finding, findings) {
        bool *own = &seen[(int)cutdg_number_at(finding, "property")];
        if (!*own && json_is_false(json_object_get(finding, "holds"))) {
            cutdg_finding_sketch(finding);
            *own = true;
        }
    }
}

static json_t *work(size_t index, void *user) {
    const agenda *all = user;
    const task *one = &all->tasks[index];
    if (inherit_hang(all, index))
        return json_object();
    cutdg_guard_record_in(&all->faults[index]);
    cutdg_error error;
    CUTDG_AUTO(cutdg_limiter_setup) setup = {0};
    json_t *result = NULL;
    cutdg_status status = cutdg_limiter_setup_new(one->entrant, one->degree, &setup, &error);
    if (status == CUTDG_OK)
        status = one->part->study(&setup, &result, &error);
    if (status == CUTDG_OK && one->entrant->candidate && one->entrant->drawn)
        sketch_failures(json_object_get(result, "findings"));
    cutdg_guard_record_in(NULL);
    return status == CUTDG_OK
               ? result
               : json_pack("{s:i, s:o}", "refused", status, "why", cutdg_json_text(error.message));
}

static cutdg_status done(size_t index, json_t *result, const char *lost, void *user,
                         cutdg_error *error) {
    const agenda *all = user;
    cutdg_fault *fault = &all->faults[index];
    all->tasks[index].result = result;
    if (lost && fault->kind == CUTDG_FAULT_NONE) {
        fault->kind = CUTDG_FAULT_CRASH;
        snprintf(fault->message, sizeof fault->message, "the run %s", lost);
    }
    const json_t *refused = json_object_get(result, "refused");
    if (refused && fault->kind == CUTDG_FAULT_NONE)
        return CUTDG_FAIL(error, (cutdg_status)json_integer_value(refused), "%s",
                          json_string_value(json_object_get(result, "why")));
    return CUTDG_OK;
}

static json_t *card_of(const agenda *all, const cutdg_entrant *entrant) {
    json_t *card = cutdg_card_new(entrant);
    for (size_t i = 0; i < all->count; i++) {
        const task *one = &all->tasks[i];
        if (one->entrant != entrant)
            continue;
        if (all->faults[i].kind == CUTDG_FAULT_NONE)
            cutdg_card_add(card, one->degree, one->result);
        else
            cutdg_card_add_fault(card, one->degree, one->part->name, one->part->judges,
                                 &all->faults[i]);
    }
    cutdg_card_close(card);
    return card;
}

cutdg_status cutdg_score(const cutdg_entrant *entrants, size_t count, cutdg_scoring scoring,
                         json_t *cards, cutdg_error *error) {
    agenda all = plan(entrants, count, scoring);
    /* The guard ends a call that hangs; this ends a limiter that is merely far too slow. */
    const double timeout = 300 + 0.01 * (double)entrants->trials;
    const cutdg_pool pool = {all.count, scoring.jobs, timeout, scoring.label, &all, work, done};
    const cutdg_status status = cutdg_pool_run(&pool, error);
    for (size_t i = 0; i < count && status == CUTDG_OK; i++)
        json_array_append_new(cards, card_of(&all, &entrants[i]));
    for (size_t i = 0; i < all.count; i++)
        json_decref(all.tasks[i].result);
    cutdg_faults_free(all.faults, all.count);
    free(all.tasks);
    return status;
}
