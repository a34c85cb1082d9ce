/* The largest Courant number at which a limiter's claims hold, by bisection. */
#include "core/support/text.h"
#include "measures/limiters/exercise.h"
#include "measures/limiters/property.h"
#include "measures/limiters/search.h"
#include "measures/limiters/studies.h"

enum {
    TOO_MANY_HUNDREDTHS = 128, /* P0 on whole cells is stable up to 1.26 */
    TRIALS = 300,
};

static cutdg_status measure_one(const cutdg_limiter_setup *setup, const cutdg_exercise *exercise,
                                const char *cells, cutdg_runner *runner, const char *path,
                                double *value, cutdg_error *error) {
    json_auto_t *settings = cutdg_exercise_settings(setup, exercise, CUTDG_HALVED, cells),
                *result = NULL;
    CUTDG_TRY(cutdg_take(runner, settings, &result, error));
    *value = cutdg_reading(result, path);
    return CUTDG_OK;
}

/* Halved cells make the shortest patches, and so are the first to become unstable. */
static cutdg_status claims_hold(const cutdg_limiter_setup *setup, bool *hold, cutdg_error *error) {
    const unsigned claims = setup->entrant->claims;
    CUTDG_TRY(cutdg_search_survives(setup, claims, TRIALS, hold, error));
    for (cutdg_property p = CUTDG_ORDER; p <= CUTDG_ORDER_AT_EXTREMA && *hold; p++) {
        double order;
        if (!(claims >> p & 1))
            continue;
        CUTDG_TRY(measure_one(setup, p == CUTDG_ORDER ? &cutdg_monotone : &cutdg_sine, NULL,
                              cutdg_run_levels, cutdg_properties[p].value, &order, error));
        *hold = cutdg_property_holds(p, setup->degree, order);
    }
    if (*hold) {
        double overshoot;
        CUTDG_TRY(measure_one(setup, &cutdg_square, "40", cutdg_run_once, "overshoot.means",
                              &overshoot, error));
        *hold = overshoot < 0.5; /* far beyond Gibbs' 0.09, and so an instability */
    }
    return CUTDG_OK;
}

cutdg_status cutdg_study_courant(const cutdg_limiter_setup *setup, json_t **result,
                                 cutdg_error *error) {
    int good = 0, bad = TOO_MANY_HUNDREDTHS;
    while (bad - good > 1) {
        const int middle = (good + bad) / 2;
        cutdg_limiter_setup faster = *setup;
        faster.cfl = middle / 100.0;
        bool hold;
        CUTDG_TRY(claims_hold(&faster, &hold, error));
        *(hold ? &good : &bad) = middle;
    }
    *result = cutdg_must(json_pack("{s:f}", "courant", good / 100.0));
    return CUTDG_OK;
}
