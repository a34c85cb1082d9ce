#include "measures/run/run.h"
#include "core/support/progress.h"
#include "core/support/text.h"
#include "measures/run/findings.h"
#include "measures/run/recorder.h"
#include "measures/run/series.h"
#include "measures/run/state.h"
#include "measures/run/warnings.h"
#include "problem/finer.h"
#include <float.h>
#include <string.h>

/* A batch of steps doubles until it takes this long, so that progress shows and costs nothing. */
static const double BATCH_SECONDS = 0.1;
static const size_t FIRST_BATCH_UNKNOWNS = 1000000;

/* Without a source the solution stays in the range of its data. One that ends this many times
 * larger has blown up, though not yet so far that the solver stopped it. */
static const double BLOWN_UP = 1e3;

typedef struct {
    const cutdg_problem *problem;
    const cutdg_history *history;
    cutdg_recorder *recorder;
    cutdg_progress progress;
    size_t batch;
    double seconds, diverged_x;
    cutdg_error stall; /* why the steps gave up, or how the law broke down; else empty */
    cutdg_findings findings;
} runner;

/* Steps towards the time `until`, but not beyond step `most`. */
static cutdg_status step_to(runner *run, double until, size_t most, cutdg_error *error) {
    while (run->history->time < until && run->history->steps < most) {
        const size_t left = most - run->history->steps;
        const size_t count = run->batch < left ? run->batch : left;
        const double started = cutdg_seconds();
        const cutdg_status status = cutdg_problem_advance(run->problem, until, count, error);
        const double taken = cutdg_seconds() - started;
        run->seconds += taken;
        if (run->recorder)
            cutdg_recorder_note(run->recorder);
        else if (taken < BATCH_SECONDS && run->history->time < until)
            run->batch = 2 * count;
        cutdg_progress_update(&run->progress, (size_t)(run->history->time / run->problem->dt));
        CUTDG_TRY(status);
    }
    return CUTDG_OK;
}

static cutdg_status check_stops(const cutdg_problem *problem, const cutdg_stops *stops,
                                cutdg_error *error) {
    for (size_t i = 0; i < stops->count; i++)
        if (!(stops->times[i] >= (i ? stops->times[i - 1] : 0) &&
              stops->times[i] <= problem->reached))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "cannot stop at t = %g: times must rise from 0 to the end, %g",
                              stops->times[i], problem->reached);
    return CUTDG_OK;
}

static cutdg_status step(runner *run, const cutdg_stops *stops, cutdg_error *error) {
    const cutdg_problem *problem = run->problem;
    if (!stops || !stops->count)
        return step_to(run, problem->end, problem->plan.most_steps, error);
    CUTDG_TRY(check_stops(problem, stops, error));
    /* Fixed steps end at a known time, and each stop on the way may cost one more. */
    const size_t most = problem->plan.adaptive ? problem->plan.most_steps : SIZE_MAX;
    for (size_t i = 0; i < stops->count; i++) {
        CUTDG_TRY(step_to(run, stops->times[i], most, error));
        if (run->history->time < stops->times[i])
            return CUTDG_OK;
        CUTDG_TRY(stops->look(problem, stops->user, error));
    }
    return step_to(run, problem->reached, most, error);
}

static void describe_scheme(const runner *run, json_t *result) {
    const cutdg_problem *problem = run->problem;
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    json_object_set_new(result, "law", json_string(options->law->name));
    json_object_set_new(result, "stepper", json_string(options->stepper));
    cutdg_put_text(result, "flux", options->flux);
    if (options->limiters[0].limiter)
        cutdg_put_text(result, "cut_limiting", options->cut_limiting);
    cutdg_put_text(result, "step_size", problem->plan.adaptive ? "adaptive" : "fixed");
    cutdg_result_count(result, "degree", (size_t)options->degree);
    cutdg_result_count(result, "cells", problem->spec->mesh.cells);
    cutdg_result_count(result, "elements", cutdg_mesh_elements(problem->mesh));
    cutdg_result_count(result, "unknowns", cutdg_solver_unknowns(problem->solver));
    cutdg_result_number(result, "h", cutdg_mesh_h(problem->mesh));
    const cutdg_history *history = run->history;
    const bool measured = problem->plan.adaptive && history->steps;
    cutdg_result_number(result, "speed", measured ? history->speed_max : problem->speed);
    cutdg_result_number(result, "cfl", problem->cfl);
    cutdg_result_number(result, "dt", measured ? history->dt_min : problem->dt);
    if (problem->plan.adaptive) {
        cutdg_result_number(result, "dt_min", history->dt_min);
        cutdg_result_number(result, "dt_max", history->dt_max);
    }
    if (problem->plan.adaptive || history->retries)
        cutdg_result_count(result, "retries", history->retries);
    if (cutdg_finer_cells(problem->exact))
        cutdg_result_count(result, "finer_cells", cutdg_finer_cells(problem->exact));
    cutdg_result_count(result, "steps", run->history->steps);
    cutdg_result_count(result, "stages", run->history->stages);
    cutdg_result_number(result, "time", run->history->time);
    cutdg_result_number(result, "seconds", run->seconds);
}

static json_t *negative_message(const runner *run) {
    const cutdg_spec *spec = run->problem->spec;
    const char *advice =
        !spec->scheme.degree ? "at degree 0 that needs a step that is too long, or a source that "
                               "takes more than there is"
        : !spec->positivity
            ? "add the limiter positivity, as in tvb+positivity"
            : "the limiter positivity is proven for the rusanov flux under cut-limiting "
              "= macro, with adaptive steps at its default cfl and no source";
    return json_sprintf("the %s became negative at t = %.6g (step %zu) near x = %.6g; %s",
                        run->history->negative, run->history->negative_time, run->history->steps,
                        run->diverged_x, advice);
}

static void describe_divergence(const runner *run, json_t *result) {
    const cutdg_history *history = run->history;
    json_t *group = cutdg_result_group(result, "diverged");
    cutdg_result_number(group, "time",
                        history->negative || history->broke_down ? history->negative_time
                                                                 : history->time);
    cutdg_result_number(group, "x", run->diverged_x);
    const cutdg_data *data = &run->problem->spec->data;
    const char *growth = !data->law->system && data->source.on_u
                             ? "; with a source in u, the equation itself may blow up"
                             : "";
    char planned[32] = "";
    if (!run->problem->plan.adaptive && !history->retries)
        snprintf(planned, sizeof planned, " of %zu", run->problem->steps);
    if (history->negative)
        cutdg_put_text(group, "variable", history->negative);
    if (history->broke_down)
        cutdg_put_text(group, "cause", "law");
    json_object_set_new(
        result, "message",
        history->negative ? negative_message(run)
        : *run->stall.message
            ? cutdg_json_text(run->stall.message)
            : json_sprintf("the run diverged at t = %.6g (step %zu%s) near x = %.6g%s",
                           history->time, history->steps, planned, run->diverged_x, growth));
}

static json_t *describe(const runner *run) {
    const cutdg_problem *problem = run->problem;
    const cutdg_spec *spec = problem->spec;
    json_t *result = json_pack("{ss}", "status", run->findings.diverged ? "diverged" : "ok");
    if (run->findings.diverged)
        describe_divergence(run, result);
    cutdg_error fault;
    if (!problem->trusted && cutdg_data_exact_fault(&spec->data, problem->reached, &fault))
        json_object_set_new(result, "exact_fault", json_string(fault.message));
    cutdg_result_add_warnings(result, spec->data.warnings);
    cutdg_warn_of_run(problem, result);
    describe_scheme(run, result);
    cutdg_findings_describe(&run->findings, &spec->data, result);
    if (!run->findings.diverged)
        cutdg_audit_balance(problem->solver, run->findings.surveys, result);
    if (problem->exact.call)
        cutdg_result_number(result, "error_constant",
                            cutdg_number_at(result, "error.l2") /
                                pow(cutdg_mesh_h(problem->mesh), spec->scheme.degree + 1));
    if (spec->keep.profile)
        json_object_set_new(result, "profile", cutdg_series_profile(problem));
    if (spec->keep.mesh)
        json_object_set_new(result, "mesh", cutdg_series_mesh(problem->mesh));
    return result;
}

/* Call before the first step. The means show a spike that the samples of the data missed. */
static double largest_sound_value(const runner *run) {
    const cutdg_data *data = &run->problem->spec->data;
    if (cutdg_data_unbounded_by(data))
        return DBL_MAX;
    return BLOWN_UP * fmax(fmax(-data->range.lower, data->range.upper),
                           fmax(-run->history->mean_min, run->history->mean_max));
}

/* The solver has these already, and under `macro` it knows the means of the patches. */
static cutdg_tallies tallies_of(const runner *run) {
    cutdg_tallies tallies = {.tv = run->history->tv};
    for (int c = 0; c < cutdg_law_components(run->problem->spec->data.law); c++)
        tallies.totals[c] = cutdg_solver_total(run->problem->solver, c);
    return tallies;
}

static cutdg_status conclude(runner *run, double sound, cutdg_error *error) {
    const cutdg_history *history = run->history;
    cutdg_findings *findings = &run->findings;
    findings->final = tallies_of(run);
    findings->final.means[0] = cutdg_state_means(run->problem);
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++)
        findings->means[v] = (cutdg_range){history->variable_min[v], history->variable_max[v]};
    findings->tv_max_rise = history->tv_max_rise;
    const cutdg_solution solution = cutdg_solution_of(run->problem->solver);
    const bool stopped = history->diverged || *run->stall.message;
    /* A run that was stopped has no errors, and a finer one would only stop too. */
    cutdg_data data = run->problem->spec->data;
    if (stopped && data.exact_kind == CUTDG_EXACT_FINER)
        memset(data.exacts, 0, sizeof data.exacts);
    CUTDG_TRY(cutdg_solution_survey(&solution, &data, findings->surveys, error));
    /* The solver watches the means, so a NaN in a higher mode may be seen only here. */
    findings->diverged = stopped || !(findings->surveys[0].peak <= sound);
    run->diverged_x = history->diverged ? history->diverged_x : findings->surveys[0].peak_x;
    return CUTDG_OK;
}

static cutdg_status solve(runner *run, const cutdg_stops *stops, cutdg_error *error) {
    run->findings.initial = tallies_of(run);
    const double sound = largest_sound_value(run);
    run->progress = cutdg_progress_start("steps", run->problem->steps);
    cutdg_error cause = {""};
    const cutdg_status stepped = step(run, stops, &cause);
    cutdg_progress_clear(&run->progress);
    if (stepped == CUTDG_FAILED &&
        (run->history->broke_down || strstr(cause.message, "the run stalled")))
        run->stall = cause;
    else if (stepped != CUTDG_OK && !run->history->diverged)
        return CUTDG_FAIL(error, stepped, "%s", cause.message);
    return conclude(run, sound, error);
}

cutdg_status cutdg_problem_run_with(const cutdg_problem *problem, const cutdg_stops *stops,
                                    json_t **result, cutdg_error *error) {
    runner run = {.problem = problem,
                  .history = cutdg_solver_history(problem->solver),
                  .recorder = cutdg_recorder_new(problem->spec->settings, problem)};
    run.batch =
        run.recorder ? 1 : FIRST_BATCH_UNKNOWNS / cutdg_solver_unknowns(problem->solver) + 2;
    const cutdg_status status = solve(&run, stops, error);
    json_auto_t *described = status == CUTDG_OK ? describe(&run) : json_object();
    if (run.recorder)
        cutdg_recorder_finish(run.recorder, described);
    if (status == CUTDG_OK)
        *result = json_incref(described);
    return status;
}

cutdg_status cutdg_run_once(const cutdg_settings *settings, bool trusted, json_t **result,
                            cutdg_error *error) {
    CUTDG_AUTO(cutdg_problem) problem = {0};
    CUTDG_TRY(cutdg_problem_new(settings, &problem, error));
    problem.trusted = trusted;
    return cutdg_problem_run_with(&problem, NULL, result, error);
}

static cutdg_status take(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    return cutdg_run_once(settings, false, result, error);
}

const cutdg_measure cutdg_measure_run = {
    .name = "run",
    .summary = "one run: errors, mass, total variation and overshoot",
    .take = take,
};
