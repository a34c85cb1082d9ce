#include "race.h"
#include "core/support/text.h"
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

/* These steps move modes by some 1e-2, and round-off by 1e-15. */
enum {
    CHECKED_STEPS = 2
};
static const double agreement = 1e-12;

typedef struct {
    const cutdg_contender *contender;
    cutdg_workload_run run;
    void *state;
    size_t steps; /* in a sample */
    double times[CUTDG_MOST_ROUNDS];
} lane;

static bool is_bare(cutdg_runner r) {
    const cutdg_workload w = r.workload;
    return !r.contender->yardstick && !w.source && !w.limiters[0] && !w.plug_in &&
           !w.cut_limiting && !w.adaptive;
}

static bool solve_the_same(cutdg_runner a, cutdg_runner b) {
    const cutdg_workload v = a.workload, w = b.workload;
    return is_bare(a) && is_bare(b) && v.degree == w.degree && v.cells == w.cells &&
           v.cuts == w.cuts && v.law == w.law && v.square_wave == w.square_wave;
}

static cutdg_status check_answers(const lane *lanes, double *apart, cutdg_error *error) {
    const size_t n = lanes[0].run.unknowns;
    CUTDG_AUTOFREE double *modes = cutdg_must(calloc(2 * n, sizeof *modes));
    double seconds;
    for (size_t i = 0; i < 2; i++)
        CUTDG_TRY(
            lanes[i].contender->run(lanes[i].state, CHECKED_STEPS, &seconds, modes + i * n, error));
    *apart = 0;
    for (size_t i = 0; i < n && !isnan(*apart); i++)
        if (!(fabs(modes[i] - modes[n + i]) <= *apart))
            *apart = fabs(modes[i] - modes[n + i]);
    if (!(*apart <= agreement))
        return CUTDG_FAIL(error, CUTDG_FAILED, "%s and %s get answers that are %.3g apart",
                          lanes[0].contender->name, lanes[1].contender->name, *apart);
    return CUTDG_OK;
}

/* Finds how many steps fill a sample, which also warms the caches. */
static cutdg_status calibrate(lane *l, double wanted, cutdg_error *error) {
    for (l->steps = 1;;) {
        double seconds;
        CUTDG_TRY(l->contender->run(l->state, l->steps, &seconds, NULL, error));
        const double factor = fmin(wanted / seconds, 1000);
        l->steps = (size_t)ceil((double)l->steps * factor);
        if (factor < 10)
            return CUTDG_OK;
    }
}

static cutdg_status sample(lane *l, int round, cutdg_error *error) {
    double seconds;
    CUTDG_TRY(l->contender->run(l->state, l->steps, &seconds, NULL, error));
    const size_t passes = l->steps * (l->contender->yardstick ? 1 : CUTDG_BENCH_STAGES);
    l->times[round] = 1e9 * seconds / (double)passes / (double)l->run.unknowns;
    return CUTDG_OK;
}

static cutdg_median summarise(double *values, int count) {
    gsl_sort(values, 1, count);
    const double median = gsl_stats_median_from_sorted_data(values, 1, count);
    const double range = gsl_stats_quantile_from_sorted_data(values, 1, count, 0.75) -
                         gsl_stats_quantile_from_sorted_data(values, 1, count, 0.25);
    return (cutdg_median){median, range / median};
}

static cutdg_status run_lanes(const cutdg_runner *runners, lane *lanes, int count,
                              cutdg_race_length length, double *apart, cutdg_error *error) {
    for (int i = 0; i < count; i++) {
        lanes[i].contender = runners[i].contender;
        CUTDG_TRY(cutdg_workload_run_init(&lanes[i].run, runners[i].workload, error));
        CUTDG_TRY(lanes[i].contender->start(&lanes[i].run, &lanes[i].state, error));
    }
    if (count == 2 && solve_the_same(runners[0], runners[1]))
        CUTDG_TRY(check_answers(lanes, apart, error));
    for (int i = 0; i < count; i++)
        CUTDG_TRY(calibrate(&lanes[i], length.seconds, error));
    for (int round = 0; round < length.rounds; round++)
        for (int i = 0; i < count; i++)
            CUTDG_TRY(sample(&lanes[i], round, error));
    return CUTDG_OK;
}

cutdg_status cutdg_race(const cutdg_runner *runners, int count, cutdg_race_length length,
                        cutdg_race_result *result, cutdg_error *error) {
    lane lanes[2] = {0};
    *result = (cutdg_race_result){.apart = NAN};
    const cutdg_status status = run_lanes(runners, lanes, count, length, &result->apart, error);
    if (status == CUTDG_OK && count == 2) {
        double ratios[CUTDG_MOST_ROUNDS];
        for (int round = 0; round < length.rounds; round++)
            ratios[round] = lanes[1].times[round] / lanes[0].times[round];
        result->ratio = summarise(ratios, length.rounds);
    }
    for (int i = 0; i < count; i++) {
        if (status == CUTDG_OK)
            result->times[i] = summarise(lanes[i].times, length.rounds);
        if (lanes[i].state)
            lanes[i].contender->free(lanes[i].state);
        cutdg_workload_run_free(&lanes[i].run);
    }
    return status;
}
