#include "problem/timing.h"
#include "core/input/bounds.h"
#include "problem/budget.h"
#include "problem/courant.h"
#include "problem/extent.h"
#include "problem/geometry.h"
#include "problem/time_scales.h"
#include <stdint.h>

/* Adaptive steps are looked at this often, to see whether they will ever arrive. */
static const size_t WATCHED_STEPS = 4096;

static const double FEWEST_DRIVEN_STEPS = 32; /* on the default mesh */

/* This many resolving steps, a fifth of a period, still integrate a sine to a thousandth. */
static const double COARSEST = 4;

/* For the default scheme on the default mesh. The solution may then change by a twentieth in a step
 * through its source, and third order errs by 1e-5 in the time that it takes to double. */
static const double STEP_TOLERANCE = 2e-5, LEAST_TOLERANCE = 1e-13, MOST_TOLERANCE = 1e-3;

/* Fixed steps allow for all the speed that a source could build up, unless they were this many. */
static const double MANY_STEPS = 1e5;

static bool is_adaptive(const cutdg_spec *spec) {
    const cutdg_data *data = &spec->data;
    if (spec->time.size != CUTDG_STEPS_BY_LAW)
        return spec->time.size == CUTDG_STEPS_ADAPTIVE;
    return isnan(spec->time.dt) && (data->law->system || data->law->depends.on_x ||
                                    data->law->depends.on_t || data->source.on_u);
}

static double default_cfl(const cutdg_spec *spec) {
    const cutdg_solver_options options = cutdg_spec_options(spec, NULL), *scheme = &options;
    const double usual = cutdg_default_cfl_on(scheme, &spec->mesh);
    const double positive =
        spec->positivity ? cutdg_positivity_cfl(scheme->stepper, scheme->degree) : 0;
    return positive > 0 ? fmin(positive, usual) : usual;
}

/* A step that is set by a source or a law in t shrinks with cfl h as any other does, so that orders
 * can be measured. This is that product, over its value for the default scheme and mesh. */
static double coarseness(const cutdg_spec *spec, double cfl) {
    const double usual =
        cutdg_default_cfl(&(cutdg_solver_options){.stepper = "ssprk3", .degree = 2}) / 40;
    return cfl / (double)spec->mesh.cells / usual;
}

static double resolving_dt(const cutdg_spec *spec, const cutdg_schedule *plan,
                           cutdg_time_scales scales) {
    return fmin(scales.step, scales.inner * coarseness(spec, plan->cfl));
}

/* Fixed steps of a given length, Courant number or count are taken as they are. */
static double step_tolerance(const cutdg_spec *spec, const cutdg_schedule *plan) {
    const cutdg_timing *asked = &spec->time;
    if (!(spec->data.source.rows || spec->data.law->depends.on_t) ||
        !(plan->adaptive || (isnan(asked->dt) && isnan(asked->cfl) && isnan(asked->steps))))
        return 0;
    const double tolerance = STEP_TOLERANCE * pow(coarseness(spec, plan->cfl), 3);
    return fmax(LEAST_TOLERANCE, fmin(tolerance, MOST_TOLERANCE));
}

/* Whether the steps would allow for a speed that the solution may never have. */
static bool is_too_wary(const cutdg_spec *spec, const cutdg_schedule *plan) {
    const cutdg_data *data = &spec->data;
    const cutdg_timing *asked = &spec->time;
    return asked->size == CUTDG_STEPS_BY_LAW && isnan(asked->dt) && isnan(asked->cfl) &&
           isnan(asked->steps) && data->source.rows && !data->law->linear &&
           (data->exact_kind != CUTDG_EXACT_FORMULA || data->limited) &&
           plan->end / plan->dt > MANY_STEPS;
}

static cutdg_status choose_dt(const cutdg_spec *spec, double end, cutdg_schedule *plan,
                              cutdg_time_scales *scales, cutdg_error *error) {
    const cutdg_timing *asked = &spec->time;
    const double h = cutdg_geometry_h(&spec->mesh);
    CUTDG_TRY(cutdg_largest_speed(&spec->data, end, &plan->speed, error));
    *scales = cutdg_time_scales_of(&spec->data, end);
    plan->cfl = isnan(asked->cfl) ? default_cfl(spec) : asked->cfl;
    plan->tolerance = step_tolerance(spec, plan);
    /* Where nothing moves, the step is that of speed 1. */
    plan->dt = plan->cfl * h / (plan->speed > 0 ? plan->speed : 1);
    plan->longest = INFINITY;
    plan->adaptive |= is_too_wary(spec, plan);
    if (plan->adaptive) {
        /* Where the speed passes through 0, steps set by it alone would shrink only as sqrt(h). */
        cutdg_time_scales bound = *scales;
        if ((spec->data.source.rows || spec->data.law->depends.on_t) && end > 0)
            bound.inner = fmin(bound.inner, end / FEWEST_DRIVEN_STEPS);
        plan->longest = isnan(asked->dt) ? resolving_dt(spec, plan, bound) : asked->dt;
        /* The few long steps there would else make most of the error, and the order erratic. */
        if (isnan(asked->dt) && spec->data.law->depends.on_t)
            plan->longest = fmin(plan->longest, fmax(plan->longest / 4, 4 * plan->dt));
        plan->dt = fmin(plan->speed > 0 ? plan->dt : fmax(plan->dt, end), plan->longest);
    } else if (!isnan(asked->dt)) {
        plan->dt = asked->dt;
        plan->cfl = plan->dt * plan->speed / h;
    } else if (isnan(asked->cfl) && plan->dt > COARSEST * scales->step) {
        plan->dt = resolving_dt(spec, plan, *scales);
        plan->cfl = plan->dt * plan->speed / h;
    }
    if (!isnormal(plan->dt))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the time step cfl * h / speed is %g; rescale the problem", plan->dt);
    return CUTDG_OK;
}

static void check_time_scales(cutdg_spec *spec, const cutdg_schedule *plan,
                              cutdg_time_scales scales) {
    const double step = fmin(plan->adaptive ? plan->longest : plan->dt, plan->end);
    if (step > COARSEST * scales.step && plan->steps)
        cutdg_data_warn(&spec->data,
                        "the step of %.3g does not follow %s, which needs %.3g or less; lower %s, "
                        "or leave it out",
                        step, scales.what, scales.step, isnan(spec->time.dt) ? "cfl" : "dt");
}

static cutdg_status count_steps(const cutdg_spec *spec, cutdg_schedule *plan,
                                cutdg_time_scales scales, cutdg_error *error) {
    const double most = spec->time.steps;
    /* A source widens the range by all that it could add, which adaptive steps need not meet. */
    const double dt = plan->adaptive && spec->data.source.rows ? plan->longest : plan->dt;
    const cutdg_status status = cutdg_budget_steps(spec, fmin(most, plan->end / dt), dt, error);
    if (status != CUTDG_OK && dt <= scales.step && scales.step < 1e-6 * plan->end && error)
        cutdg_error_set(error, "%s needs steps of %.3g; %s", scales.what, scales.step,
                        error->message);
    CUTDG_TRY(status);
    const size_t whole = cutdg_step_count(plan->end, plan->dt);
    plan->steps = (size_t)fmin(fmin(most, (double)whole), CUTDG_MAX_STEPS);
    const bool counted = !plan->adaptive && !plan->tolerance;
    plan->most_steps = counted ? plan->steps : isnan(most) ? SIZE_MAX : (size_t)most;
    plan->reached = plan->most_steps < whole && !plan->adaptive ? (double)plan->steps * plan->dt
                    : plan->most_steps                          ? plan->end
                                                                : 0;
    if (!whole)
        plan->reached = plan->end;
    return CUTDG_OK;
}

cutdg_status cutdg_schedule_choose(cutdg_spec *spec, cutdg_schedule *plan, cutdg_error *error) {
    const double most = spec->time.steps;
    *plan = (cutdg_schedule){.adaptive = is_adaptive(spec), .end = spec->time.end};
    cutdg_time_scales scales;
    CUTDG_TRY(choose_dt(spec, most == 0 ? 0 : plan->end, plan, &scales, error));
    if (!isnan(most) && !spec->time.end_given) {
        /* Later boundary data may be faster. The step then shrinks, and the run ends sooner. */
        if (most * plan->dt > plan->end) {
            CUTDG_TRY(cutdg_data_find_range(&spec->data, most * plan->dt, error));
            CUTDG_TRY(choose_dt(spec, most * plan->dt, plan, &scales, error));
        }
        plan->end = most * plan->dt;
        plan->longest = plan->dt;
    }
    CUTDG_TRY(count_steps(spec, plan, scales, error));
    check_time_scales(spec, plan, scales);
    return CUTDG_OK;
}

cutdg_status cutdg_schedule_advance(const cutdg_schedule *plan, cutdg_solver *solver, double until,
                                    size_t most, cutdg_error *error) {
    if (!plan->adaptive)
        return cutdg_solver_advance(solver, until, plan->dt, most, error);
    const cutdg_history *history = cutdg_solver_history(solver);
    const double h = cutdg_mesh_h(cutdg_solver_get_options(solver)->mesh);
    const size_t last = most && most < SIZE_MAX - history->steps ? history->steps + most : SIZE_MAX;
    do {
        const size_t watch = WATCHED_STEPS - history->steps % WATCHED_STEPS;
        const size_t count = last - history->steps < watch ? last - history->steps : watch;
        CUTDG_TRY(
            cutdg_solver_advance_adaptive(solver, until, plan->cfl, plan->longest, count, error));
        if (history->steps % WATCHED_STEPS || plan->most_steps < SIZE_MAX)
            continue;
        const double speed = cutdg_solver_speed(solver);
        const double left = (plan->end - history->time) * speed / (plan->cfl * h);
        if ((double)history->steps + left > CUTDG_MAX_STEPS)
            return CUTDG_FAIL(error, CUTDG_FAILED,
                              "the run stalled at t = %g (step %zu): at a wave speed of %.3g it "
                              "needs %.3g more steps, over the limit of %d",
                              history->time, history->steps, speed, left, CUTDG_MAX_STEPS);
    } while (history->time < until && history->steps < last);
    return CUTDG_OK;
}
