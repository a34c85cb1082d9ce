/* Euler's equations, with the waves passing through a quarter of cut cells. */
#include "core/support/install.h"
#include "core/support/text.h"
#include "measures/limiters/exercise.h"
#include "measures/limiters/property.h"
#include "measures/limiters/studies.h"

enum {
    MOST_CELLS = 100,
    SAMPLES = 16, /* of an exact solution, in a cell */
    NEAR = 3,     /* cells by which an extremum may be out of place */
    PATIENCE =
        30, /* times the steps that the first speeds ask for; wild ones could take for ever */
};

typedef struct {
    const char *name;
    const char *table; /* the key of its means in gas-densities.json; NULL for a Riemann problem */
    const char *domain, *cuts, *boundary, *end, *data[3];
    int cells;
} gas_problem;

/* Those with a table take far more steps, and are run at one degree only. */
static const gas_problem problems[] = {
    {"Sod", NULL, "0,1", "0.55,0.8", "open", "0.2", {"x<0.5?1:0.125", "0", "x<0.5?1:0.1"}, 40},
    {"Lax",
     NULL,
     "0,1",
     "0.55,0.8",
     "open",
     "0.13",
     {"x<0.5?0.445:0.5", "x<0.5?0.698:0", "x<0.5?3.528:0.571"},
     40},
    {"near vacuum", NULL, "0,1", "0.55,0.8", "open", "0.1", {"1", "x<0.5?-2:2", "0.4"}, 40},
    {"Shu-Osher",
     "shu-osher",
     "-5,5",
     "-1,1.5",
     "open",
     "1.8",
     {"x<-4?3.857143:1+0.2*sin(5*x)", "x<-4?2.629369:0", "x<-4?10.33333:1"},
     100},
    {"blast waves",
     "blast-waves",
     "0,1",
     "0.6,0.84",
     "wall",
     "0.038",
     {"1", "0", "x<0.1?1000:x<0.9?0.01:100"},
     50},
};

static json_t *gas_settings(const cutdg_limiter_setup *setup, const gas_problem *gas) {
    json_t *settings = cutdg_limiter_setup_settings(setup);
    const char *const given[][2] = {{"law", "euler"},
                                    {"domain", gas->domain},
                                    {"boundary", gas->boundary},
                                    {"end", gas->end},
                                    {"cut-range", gas->cuts},
                                    {"cut-size", "1e-4"},
                                    {"initial-density", gas->data[0]},
                                    {"initial-velocity", gas->data[1]},
                                    {"initial-pressure", gas->data[2]}};
    for (size_t i = 0; i < sizeof given / sizeof *given; i++)
        cutdg_put(settings, given[i][0], "%s", given[i][1]);
    cutdg_put(settings, "cells", "%d", gas->cells);
    if (!gas->table)
        cutdg_put(settings, "exact", "entropy");
    return settings;
}

static cutdg_status read_table(const gas_problem *gas, double *means, cutdg_error *error) {
    CUTDG_AUTOFREE char *path = cutdg_resource("verify/measures/limiters/gas-densities.json");
    json_auto_t *tables = json_load_file(path, 0, NULL);
    const json_t *table = json_object_get(tables, gas->table);
    for (int i = 0; i < gas->cells; i++)
        means[i] = json_number_value(json_array_get(table, (size_t)i));
    return json_array_size(table) == (size_t)gas->cells
               ? CUTDG_OK
               : CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                            "%s is missing or damaged; install cutdg again", path);
}

/* The mean density in each background cell, and for a Riemann problem the exact one. */
static void find_means(const cutdg_problem *problem, double *found, double *exact) {
    for (size_t i = 0; i < cutdg_mesh_elements(problem->mesh); i++) {
        const cutdg_element element = cutdg_mesh_element(problem->mesh, i);
        double modes[CUTDG_MAX_VARIABLES * CUTDG_MAX_MODES];
        cutdg_solver_get(problem->solver, i, 1, modes);
        found[element.cell] += element.size * modes[0];
        for (int q = 0; q < SAMPLES && problem->exact.call; q++) {
            const double x = element.left + (element.right - element.left) * (q + 0.5) / SAMPLES;
            exact[element.cell] +=
                element.size / SAMPLES * problem->exact.call(x, problem->end, problem->exact.user);
        }
    }
}

/* The most by which a peak or a trough of the means goes beyond the true ones near it, over their
 * whole range. Smearing makes no extremum, and so does not count. */
static double overshoot(int cells, const double *found, const double *exact) {
    cutdg_range whole = CUTDG_EMPTY_RANGE;
    double most = 0;
    for (int i = 0; i < cells; i++) {
        cutdg_range_include(&whole, exact[i]);
        cutdg_range near = CUTDG_EMPTY_RANGE;
        for (int j = i > NEAR ? i - NEAR : 0; j <= i + NEAR && j < cells; j++)
            cutdg_range_include(&near, exact[j]);
        const double left = found[i - (i > 0)], right = found[i + (i + 1 < cells)];
        if (found[i] >= fmax(left, right))
            most = fmax(most, found[i] - near.upper);
        if (found[i] <= fmin(left, right))
            most = fmax(most, near.lower - found[i]);
    }
    return most / (whole.upper - whole.lower);
}

typedef struct {
    double least, error, overshoot; /* all NaN if the run stops, and the last two if it stalls */
} figures;

static cutdg_status read_figures(const gas_problem *gas, const cutdg_problem *problem,
                                 const json_t *result, figures *out, cutdg_error *error) {
    double found[MOST_CELLS] = {0}, exact[MOST_CELLS] = {0};
    out->least = fmin(cutdg_reading(result, "fields.density.min"),
                      cutdg_reading(result, "fields.pressure.min"));
    if (cutdg_solver_history(problem->solver)->steps >= problem->plan.most_steps)
        return CUTDG_OK;
    find_means(problem, found, exact);
    out->error = gas->table ? 0 : cutdg_reading(result, "error.l1");
    if (gas->table)
        CUTDG_TRY(read_table(gas, exact, error));
    for (int i = 0; i < gas->cells && gas->table; i++)
        out->error += fabs(found[i] - exact[i]) * cutdg_mesh_h(problem->mesh);
    out->overshoot = overshoot(gas->cells, found, exact);
    return CUTDG_OK;
}

static cutdg_status run(const gas_problem *gas, const json_t *settings, figures *out,
                        cutdg_error *error) {
    *out = (figures){NAN, NAN, NAN};
    CUTDG_AUTO(cutdg_problem) problem = {0};
    json_auto_t *result = NULL;
    CUTDG_TRY(cutdg_problem_of(settings, &problem, error));
    problem.plan.most_steps = PATIENCE * problem.plan.steps;
    CUTDG_TRY(cutdg_problem_run_with(&problem, NULL, &result, error));
    if (cutdg_result_status(result, NULL) == CUTDG_OK)
        CUTDG_TRY(read_figures(gas, &problem, result, out, error));
    return CUTDG_OK;
}

/* False if the chain has no room for `positivity`, or ends with it already. */
static bool assist(const cutdg_limiter_setup *setup, json_t *settings) {
    const char *chain = cutdg_get_text(settings, "limiter");
    if (setup->options.limiters[CUTDG_MAX_CHAIN - 1].limiter ||
        cutdg_ends_with(chain, "positivity"))
        return false;
    cutdg_put(settings, "limiter", "%s+positivity", chain);
    return true;
}

/* A limiter that `positivity` could not save once would only crawl through the longer problems. */
static bool is_beyond_help(const json_t *rows) {
    CUTDG_EACH_ITEM (row, rows)
        if (isnan(cutdg_number_at(row, "error")))
            return true;
    return false;
}

/* Without an array "euler" in the study, positivity alone is judged. */
static cutdg_status sit(const cutdg_limiter_setup *setup, const gas_problem *gas, json_t *study,
                        cutdg_error *error) {
    json_auto_t *settings = gas_settings(setup, gas);
    json_t *rows = json_object_get(study, "euler");
    figures found;
    cutdg_status status = run(gas, settings, &found, error);
    const bool positive = cutdg_property_holds(CUTDG_POSITIVE, setup->degree, found.least);
    if (status == CUTDG_OK)
        json_array_append_new(json_object_get(study, "findings"),
                              cutdg_finding(CUTDG_POSITIVE, setup->degree, found.least, gas->name,
                                            json_copy(settings)));
    if (status == CUTDG_OK && rows && !positive && !is_beyond_help(rows) && assist(setup, settings))
        status = run(gas, settings, &found, error);
    if (status == CUTDG_OK && rows)
        json_array_append_new(rows, json_pack("{s:s, s:b, s:b, s:o, s:o}", "problem", gas->name,
                                              "positive", positive, "assisted",
                                              !positive && !isnan(found.error), "error",
                                              cutdg_json_number(found.error), "overshoot",
                                              cutdg_json_number(found.overshoot)));
    if (status == CUTDG_BAD_INPUT)
        cutdg_study_skip(study, gas->name, cutdg_layouts[CUTDG_PAPER_CUTS].name, error);
    return status == CUTDG_BAD_INPUT ? CUTDG_OK : status;
}

static bool is_set(const cutdg_limiter_setup *setup, const gas_problem *gas) {
    return !gas->table || setup->degree == cutdg_main_degree(setup->entrant);
}

cutdg_status cutdg_study_euler(const cutdg_limiter_setup *setup, json_t **result,
                               cutdg_error *error) {
    json_auto_t *study = cutdg_must(json_pack("{s:[], s:[]}", "findings", "euler"));
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++)
        if (is_set(setup, &problems[i]))
            CUTDG_TRY(sit(setup, &problems[i], study, error));
    *result = json_incref(study);
    return CUTDG_OK;
}

cutdg_status cutdg_study_positivity(const cutdg_limiter_setup *setup, json_t **result,
                                    cutdg_error *error) {
    json_auto_t *study = cutdg_must(json_pack("{s:[]}", "findings"));
    for (size_t i = sizeof problems / sizeof *problems; i-- > 0;)
        if (is_set(setup, &problems[i]) &&
            !json_is_false(cutdg_json_path(study, "findings.-1.holds")))
            CUTDG_TRY(sit(setup, &problems[i], study, error));
    *result = json_incref(study);
    return CUTDG_OK;
}
