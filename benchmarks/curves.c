/* Time against the size of the mesh, and error against time. */
#include "bench.h"
#include "core/support/text.h"
#include "gates/catalogue.h"

static json_t *add_curve(const cutdg_bench *bench, const char *key, const char *contender,
                         int degree) {
    json_t *points = json_array();
    json_array_append_new(
        json_object_get(bench->document, key),
        json_pack("{ss si so}", "contender", contender, "degree", degree, "points", points));
    return points;
}

cutdg_status cutdg_bench_scaling(const cutdg_bench *bench, cutdg_error *error) {
    /* The sparse matrix of ten million cells would take 4 GB. */
    static const struct {
        const cutdg_contender *contender;
        int degree;
        size_t most_cells;
    } curves[] = {{&cutdg_contender_product, 1, 10000000},
                  {&cutdg_contender_product, 3, 10000000},
                  {&cutdg_contender_gsl_sparse, 3, 1000000},
                  {&cutdg_contender_textbook, 3, 1000000},
                  {&cutdg_contender_triad, 3, 10000000}};
    const cutdg_race_length full = {7, 0.01}, quick = {3, 0.001};
    for (size_t c = 0; c < sizeof curves / sizeof curves[0]; c++) {
        json_t *points = add_curve(bench, "scaling", curves[c].contender->name, curves[c].degree);
        for (size_t cells = 100; cells <= (bench->quick ? 100000 : curves[c].most_cells);
             cells *= 10) {
            const bool takes_cuts = curves[c].contender != &cutdg_contender_textbook;
            const cutdg_runner runner = {curves[c].contender,
                                         {.degree = curves[c].degree,
                                          .cells = cells,
                                          .cuts = takes_cuts ? CUTDG_BOUNDARY_CUT : CUTDG_UNCUT,
                                          .kernel = bench->kernel}};
            cutdg_race_result result;
            CUTDG_TRY(cutdg_race(&runner, 1, bench->quick ? quick : full, &result, error));
            json_array_append_new(points, json_pack("{sI sf sf}", "cells", (json_int_t)cells, "ns",
                                                    result.times[0].value, "spread",
                                                    result.times[0].spread));
        }
    }
    return CUTDG_OK;
}

/* One run of the paper's smooth advection, with the default stepper and step, as `run` takes it. */
static cutdg_status run_smooth_advection(const cutdg_bench *bench, int degree, int cells,
                                         json_t **result, cutdg_error *error) {
    CUTDG_AUTOFREE char *order = cutdg_format("%d", degree), *count = cutdg_format("%d", cells);
    const char *const given[][2] = {
        {"degree", order},
        {"cells", count},
        {"domain", "0,2"},
        {"boundary-cut", "1e-4"},
        {"initial", "1+0.5*sin(pi*x)"},
        {"exact", "1+0.5*sin(pi*(x-t))"},
        {"end", "1"},
        {"threads", "1"},
        {"kernel", bench->kernel},
    };
    CUTDG_AUTOPTR(cutdg_settings) settings = cutdg_settings_new();
    const cutdg_measure *run;
    CUTDG_TRY(cutdg_measure_find("run", &run, error));
    for (size_t i = 0; i < sizeof given / sizeof given[0]; i++)
        CUTDG_TRY(cutdg_settings_set(settings, given[i][0], given[i][1], NULL, error));
    return run->take(settings, result, error);
}

cutdg_status cutdg_bench_work_precision(const cutdg_bench *bench, cutdg_error *error) {
    const double long_enough = bench->quick ? 1e-3 : 1e-2, round_off = 1e-13;
    for (int degree = 0; degree <= CUTDG_MAX_DEGREE; degree++) {
        json_t *points = add_curve(bench, "work_precision", "cutdg", degree);
        double seconds = 0, l2 = 1;
        for (int cells = 10; seconds < long_enough && l2 > round_off; cells *= 2) {
            seconds = INFINITY;
            for (int repeat = 0; repeat < 3; repeat++) {
                json_auto_t *result = NULL;
                CUTDG_TRY(run_smooth_advection(bench, degree, cells, &result, error));
                seconds = fmin(seconds, cutdg_json_to_number(json_object_get(result, "seconds")));
                l2 = cutdg_number_at(result, "error.l2");
            }
            json_array_append_new(points, json_pack("{si so so}", "cells", cells, "seconds",
                                                    cutdg_json_number(seconds), "l2",
                                                    cutdg_json_number(l2)));
        }
    }
    return CUTDG_OK;
}
