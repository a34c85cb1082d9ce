/* Chooses the steps up to a time: of one length or by the wave speed, and shorter where the
 * estimate of their error asks for it. */
#include "history.h"
#include "limiters/positivity.h"
#include "registry_private.h"
#include "step.h"
#include "storage/blocks.h"

/* An adaptive step is taken again if it ends with a Courant number this much too large. */
static const double most_growth = 1.25;

/* A run has stalled if it would need this many steps more, and they have ceased to grow. */
static const double hopeless_steps = 1e9;

enum {
    MOST_RETRIES = 10, /* for the wave speed or for positivity */
    LAP_STEPS = 65536
};

size_t cutdg_step_count(double duration, double dt) {
    const double ratio = duration / dt, count = ceil(ratio - fmin(1e-10 * ratio, 1e-6));
    if (!(count > 0))
        return 0;
    return count < (double)SIZE_MAX ? (size_t)count : SIZE_MAX;
}

static cutdg_status check_end(const cutdg_solver *solver, double end, cutdg_error *error) {
    if (!(end >= solver->history.time && end < INFINITY))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "cannot advance from t = %g to %g",
                          solver->history.time, end);
    return CUTDG_OK;
}

static cutdg_status conclude(cutdg_solver *solver, bool arrived, cutdg_error *error) {
    if (arrived && !solver->history.diverged)
        cutdg_history_close(solver);
    return solver->history.diverged ? cutdg_history_report(solver, error) : CUTDG_OK;
}

/* A step this short stands whatever its estimate: it holds a jump in t to round-off, or starts a
 * solution from nothing. */
static double shortest_step(const cutdg_solver *solver, double end) {
    return fmax(1e-14 * solver->history.time, 1e-16 * end);
}

/* Whether a step of this length is accurate enough. It sets the length that the next may have,
 * unless this one was cut short to land and so tells little. The estimate is of third order. */
static bool is_accurate(cutdg_solver *solver, const cutdg_step_survey *found, double dt,
                        bool landed, double end) {
    if (!cutdg_is_controlled(&solver->scheme))
        return true;
    const double excess = found->exchange.error / solver->scheme.options.step_tolerance;
    const double shortest = shortest_step(solver, end);
    const bool accurate = excess <= 1 || dt < 2 * shortest;
    /* The estimate may leap at some length, as where a source turns stiff. So the step is at first
     * only halved, and then grows back gently. */
    const double factor = fmax(0.9 / cbrt(fabs(excess)), solver->accurate_steps ? 0.5 : 0.1);
    solver->accurate_steps = accurate ? solver->accurate_steps + 1 : 0;
    const double growth = fmin(1 + 0.02 * solver->accurate_steps, 2);
    if (!(accurate && landed))
        solver->accurate_dt = fmax(fmin(factor * dt, growth * solver->accurate_dt), shortest);
    return accurate;
}

static cutdg_status check_progress(cutdg_solver *solver, double end, cutdg_error *error) {
    const cutdg_history *history = &solver->history;
    if (!cutdg_is_controlled(&solver->scheme) || history->steps % LAP_STEPS)
        return CUTDG_OK;
    const double span = history->time - solver->lap.time, before = solver->lap.span;
    solver->lap.time = history->time;
    solver->lap.span = span;
    if (span > 1.1 * before || (end - history->time) * LAP_STEPS < hopeless_steps * span)
        return CUTDG_OK;
    cutdg_history_report(solver, NULL);
    return CUTDG_FAIL(error, CUTDG_FAILED,
                      "the run stalled at t = %g (step %zu): the %s leaves steps of %.3g",
                      history->time, history->steps, solver->scheme.source.rows ? "source" : "law",
                      span / LAP_STEPS);
}

/* Takes the leg's next step, or an equal part of what is left of it. */
static void take_fixed_step(cutdg_solver *solver) {
    cutdg_history *history = &solver->history;
    const size_t number = solver->leg.taken + 1;
    const bool last = number == solver->leg.count;
    const double until =
        last ? solver->leg.end : solver->leg.start + (double)number * solver->leg.dt;
    const double rest = last || solver->leg.divided ? until - history->time : solver->leg.dt;
    for (;; history->retries++) {
        const bool divided = rest > solver->accurate_dt;
        const double dt = divided ? rest / ceil(rest / solver->accurate_dt) : rest;
        const cutdg_step_survey *found = cutdg_step(solver, dt, solver->fixed_speed, false);
        if (is_accurate(solver, found, dt, last && !divided, solver->leg.end)) {
            solver->leg.divided = divided;
            solver->leg.taken += !divided;
            cutdg_history_add(solver, found, divided ? history->time + dt : until);
            return;
        }
        cutdg_step_back(solver);
    }
}

cutdg_status cutdg_solver_advance(cutdg_solver *solver, double end, double dt, size_t max_steps,
                                  cutdg_error *error) {
    const cutdg_history *history = &solver->history;
    if (!(dt > 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the time step %g is not positive", dt);
    CUTDG_TRY(check_end(solver, end, error));
    if (end != solver->leg.end || dt != solver->leg.dt) {
        solver->leg.start = history->time;
        solver->leg.end = end;
        solver->leg.dt = dt;
        solver->leg.count = cutdg_step_count(end - history->time, fmin(dt, end - history->time));
        solver->leg.taken = 0;
        solver->leg.divided = false;
    }
    if (cutdg_is_controlled(&solver->scheme))
        CUTDG_TRY(cutdg_blocks_reserve(&solver->scheme, error));
    solver->speed = NAN;
    for (size_t n = max_steps ? max_steps : SIZE_MAX;
         n && solver->leg.taken < solver->leg.count && !history->diverged; n--) {
        take_fixed_step(solver);
        CUTDG_TRY(check_progress(solver, end, error));
    }
    return conclude(solver, solver->leg.taken == solver->leg.count, error);
}

double cutdg_solver_speed(cutdg_solver *solver) {
    if (!isnan(solver->speed))
        return solver->speed;
    solver->speed = 0;
    for (size_t b = 0; b < solver->scheme.block_count && !isnan(solver->speed); b++) {
        const cutdg_block *block = &solver->scheme.blocks[b];
        solver->speed = cutdg_greater(
            solver->speed, cutdg_block_speed(solver, block, block->u, solver->history.time));
    }
    return solver->speed;
}

/* Without `positivity`, a state that the law does not admit would come at any step. */
static bool may_be_mended(const cutdg_scheme *scheme) {
    bool guarded = !scheme->physics.may_break_down || scheme->degree == 0;
    for (int i = 0; i < CUTDG_MAX_CHAIN && scheme->options.limiters[i].limiter; i++)
        guarded |= scheme->options.limiters[i].limiter->traits & CUTDG_TRAIT_POSITIVE;
    return guarded;
}

/* The share of a step with which to try again, or 1 if it stands. `reach` is cfl h. */
static double judge(const cutdg_scheme *scheme, const cutdg_step_survey *found, double dt,
                    double reach) {
    if (found->negative.variable || !isfinite(found->speed))
        return may_be_mended(scheme) ? 0.25 : 1;
    const double excess = found->speed * dt / reach;
    return excess > most_growth ? fmax(1 / excess, 1.0 / 16) : 1;
}

static cutdg_status take_adaptive_step(cutdg_solver *solver, double end, double reach,
                                       double max_dt, cutdg_error *error) {
    cutdg_history *history = &solver->history;
    const double speed = cutdg_solver_speed(solver), rest = end - history->time;
    if (isnan(speed)) {
        cutdg_history_close(solver);
        return cutdg_history_report(solver, error);
    }
    double dt = fmin(reach / speed, max_dt);
    if (!(dt > 1e-14 * end)) {
        cutdg_history_report(solver, NULL);
        return CUTDG_FAIL(
            error, CUTDG_FAILED,
            "the run stalled at t = %g (step %zu): a wave speed of %.3g leaves a step "
            "of %.3g",
            history->time, history->steps, speed, dt);
    }
    for (int retries = 0;; history->retries++) {
        dt = fmin(dt, solver->accurate_dt);
        const bool last = cutdg_step_count(rest, dt) <= 1;
        const double taken = last ? rest : dt;
        const cutdg_step_survey *found = cutdg_step(solver, taken, speed, true);
        const double share =
            retries < MOST_RETRIES ? judge(&solver->scheme, found, taken, reach) : 1;
        if (share == 1 && is_accurate(solver, found, fmin(dt, rest), last, end)) {
            dt = isfinite(dt) ? dt : rest;
            history->dt_min = history->dt_min > 0 ? fmin(history->dt_min, dt) : dt;
            history->dt_max = fmax(history->dt_max, dt);
            history->speed_max = fmax(history->speed_max, speed);
            solver->speed = found->speed;
            cutdg_history_add(solver, found, last ? end : history->time + dt);
            return check_progress(solver, end, error);
        }
        cutdg_step_back(solver);
        retries += share < 1;
        dt = share * fmin(dt, rest);
    }
}

cutdg_status cutdg_solver_advance_adaptive(cutdg_solver *solver, double end, double cfl,
                                           double max_dt, size_t max_steps, cutdg_error *error) {
    const cutdg_history *history = &solver->history;
    if (!(cfl > 0 && cfl < INFINITY && max_dt > 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the Courant number %g and the longest step %g must both be positive",
                          cfl, max_dt);
    CUTDG_TRY(check_end(solver, end, error));
    CUTDG_TRY(cutdg_blocks_reserve(&solver->scheme, error));
    solver->leg.dt = 0;
    for (size_t n = 0; (!max_steps || n < max_steps) && history->time < end && !history->diverged;
         n++)
        CUTDG_TRY(take_adaptive_step(solver, end, cfl * solver->scheme.h, max_dt, error));
    return conclude(solver, history->time == end, error);
}

/* The bound of limiters/positivity.c, for a cell of h / 2. */
double cutdg_positivity_cfl(const char *stepper, int degree) {
    const cutdg_stepper *found =
        cutdg_registry_named(CUTDG_STEPPERS, stepper ? stepper : cutdg_default_stepper(degree));
    return found ? found->ssp * cutdg_end_weight(degree) / 2 : 0;
}
