#include "measures/run/warnings.h"
#include "core/input/law.h"
#include "core/support/text.h"
#include "measures/run/measure.h"
#include "measures/run/warnings.h"
#include "problem/courant.h"
#include <stdlib.h>

/* The estimate for a step that is a third of the source's time of decay. */
static const double LARGE_STEP_ERROR = 3e-3;

static const double LARGE_LAG = 1e-4; /* on average over the run */

static void warn(json_t *result, char *text) {
    cutdg_result_warn(result, text);
    free(text);
}

/* Adaptive steps shrink as an instability grows, which may keep it from ever diverging. Fixed ones
 * were chosen for the data, which the solution may have outrun. */
static void check_courant(const cutdg_problem *problem, json_t *result) {
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    const double h = cutdg_mesh_h(problem->mesh);
    const bool adaptive = problem->plan.adaptive;
    if (!history->steps || !(adaptive || cutdg_data_unbounded_by(&problem->spec->data)))
        return;
    const double speed = adaptive ? history->speed_max : cutdg_solver_speed(problem->solver);
    const double cfl =
        adaptive ? fmin(problem->cfl, speed * history->dt_max / h) : speed * problem->dt / h;
    if (!(cfl > cutdg_default_cfl(cutdg_solver_get_options(problem->solver))) ||
        (!adaptive && (history->diverged || speed < 1.05 * problem->speed)))
        return;
    const double stable = cutdg_stable_cfl(problem->solver);
    if (!(cfl > 1.01 * stable))
        return;
    if (adaptive)
        warn(result,
             cutdg_format("cfl %g is above %.3g, the largest at which this scheme is stable "
                          "for advection; adaptive steps may hide the growth",
                          problem->cfl, stable));
    else
        warn(result, cutdg_format("the wave speed grew from %.3g to %.3g, and the Courant number "
                                  "beyond the stable %.3g; set step-size = adaptive",
                                  problem->speed, speed, stable));
}

static void check_step_error(const cutdg_problem *problem, json_t *result) {
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    if (history->step_error > LARGE_STEP_ERROR)
        warn(result, cutdg_format(
                         "the step of %.3g is too long for the %s at t = %.6g, where it may err by "
                         "%.2g of the solution; %s",
                         problem->dt, problem->spec->data.source.rows ? "source" : "law",
                         history->step_error_time, history->step_error,
                         !isnan(problem->spec->time.dt)    ? "lower dt, or leave it out"
                         : !isnan(problem->spec->time.cfl) ? "lower cfl, or leave it out"
                                                           : "give end in place of steps"));
}

static void check_lag(const cutdg_problem *problem, json_t *result) {
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    /* A passing lag stays, on average, far below what a step may have. */
    const double lasting = fmax(LARGE_LAG, cbrt(problem->plan.tolerance) / 100);
    if (history->lag_integral > lasting * history->time)
        warn(result,
             cutdg_format("the source holds the solution at a state where it switches off; "
                          "the steps lag behind that by %.2g of the solution, so it creeps, "
                          "and the order is 1; lower cfl to see how much that matters",
                          history->lag_integral / history->time));
}

/* Ringing at a jump stays within one range of the data's own. */
static void check_maximum_principle(const cutdg_problem *problem, json_t *result) {
    const cutdg_data *data = &problem->spec->data;
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    const cutdg_range range = data->range, means = {history->mean_min, history->mean_max};
    const double allowed = range.upper - range.lower + 1e-10 * fmax(-range.lower, range.upper);
    if (!history->diverged && !cutdg_data_unbounded_by(data) &&
        cutdg_range_excess(means, range) > allowed)
        warn(result,
             cutdg_format("the means went from %.3g to %.3g, though the solution stays "
                          "between %.3g and %.3g, so the scheme may be unstable; lower cfl, "
                          "or at tiny cuts limit with cut-limiting = macro",
                          means.lower, means.upper, range.lower, range.upper));
}

/* Brief spells come with any wave that passes an end. */
static bool lasts(const cutdg_spell *spell, const cutdg_history *history) {
    return spell->duration > history->time / 20;
}

static const char *waves_of(const cutdg_spell *spell, char text[32]) {
    if (spell->entering < 2)
        return spell->entering ? "one wave enters" : "no wave enters";
    snprintf(text, 32, "%d waves enter", spell->entering);
    return text;
}

static void check_end(const cutdg_problem *problem, int end, json_t *result) {
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    const cutdg_data *data = &problem->spec->data;
    const char *name = cutdg_end_name(end);
    const cutdg_spell *spell = &history->lacking[end];
    bool any = false;
    for (int v = 0; v < cutdg_law_components(data->law); v++)
        any |= data->outer[end][v].call != NULL;
    if (spell->seen && history->steps && !any)
        warn(result, cutdg_format("waves enter at the %s end from t = %.3g, but it has no data, so "
                                  "they carry the mean of the cell there; set %s%s",
                                  name, spell->from, cutdg_variable_key(data->law, name, 0).text,
                                  data->law->system ? " or another of its variables" : ""));
    else if (lasts(spell, history))
        warn(result, cutdg_format("the %s end has too few data from t = %.3g, when %s there; give "
                                  "it as many variables, as the rest is taken from the cell there",
                                  name, spell->from, waves_of(spell, (char[32]){0})));
    if (lasts(&history->linearised[end], history))
        warn(result,
             cutdg_format("the outer state at the %s end is far from the solution from t = %.3g, "
                          "and their Riemann problem is only linearised, so what enters may be off "
                          "by several percent on any mesh; lengthen the domain to hold that jump",
                          name, history->linearised[end].from));
    for (int v = 0; v < cutdg_law_components(data->law); v++) {
        spell = &history->not_imposed[end][v];
        if (lasts(spell, history))
            warn(result,
                 cutdg_format("%s cannot be imposed from t = %.3g, when %s at that end; the "
                              "solution there does not take the value given",
                              cutdg_variable_key(data->law, name, v).text, spell->from,
                              waves_of(spell, (char[32]){0})));
    }
}

void cutdg_warn_of_run(const cutdg_problem *problem, json_t *result) {
    check_courant(problem, result);
    check_step_error(problem, result);
    check_maximum_principle(problem, result);
    check_lag(problem, result);
    cutdg_check_fronts(problem, result);
    for (int end = 0; end < 2; end++)
        check_end(problem, end, result);
}
