#include "exact/consistency.h"

#include <float.h>
#include <math.h>

/* A relative mismatch below this goes unreported. */
#define NEGLIGIBLE 1e-8

#define FAULT(a, ...) (cutdg_error_set((a)->fault, __VA_ARGS__), false)

typedef struct {
    const cutdg_entropy_problem *problem;
    cutdg_function source, exact;
    cutdg_error *fault;
    double length, reach; /* of the domain, and its largest |x| */
    double size, range;   /* of the solution */
    double flux_size;     /* likewise of f(u) */
    double speed;         /* of the waves, or the domain's length over the duration if more */
} audit;

/* Points of a low-discrepancy sequence, which favour no round number where a jump might be. */
static double sample_x(const audit *a, int i) {
    return a->problem->domain[0] + a->length * (0.001 + 0.998 * fmod(0.3 + i * 0.7548776662, 1));
}

static double sample_t(const audit *a, int i) {
    return a->problem->end * (0.001 + 0.998 * fmod(0.9 + i * 0.5698402910, 1));
}

static double call(cutdg_function function, double x, double t) {
    return function.call ? function.call(x, t, function.user) : 0;
}

static double flux(const audit *a, double u) {
    return a->problem->law->flux(u, &a->problem->law_data);
}

/* How far round-off may move a point, or a feature that has travelled for the time t. */
static double blur(const audit *a, double t) {
    return 16 * DBL_EPSILON * (a->reach + a->speed * t);
}

/* Also finds whether the solution is finite. */
static bool measure_scales(audit *a) {
    const double *domain = a->problem->domain;
    a->length = domain[1] - domain[0];
    a->reach = fmax(-domain[0], domain[1]);
    double lower = INFINITY, upper = -INFINITY;
    for (int i = 0; i < 128; i++) {
        const double x = sample_x(a, i), t = sample_t(a, i), u = call(a->exact, x, t);
        if (!isfinite(u))
            return FAULT(a, "'exact' is not finite at x = %.6g, t = %.6g", x, t);
        lower = fmin(lower, u);
        upper = fmax(upper, u);
        a->flux_size = fmax(a->flux_size, fabs(flux(a, u)));
    }
    a->size = fmax(-lower, upper);
    a->range = upper - lower;
    a->speed = a->length / a->problem->end;
    for (int i = 0; i < 16 && a->range > 1e-9 * a->size; i++) {
        const double step = a->range / 16, u = lower + i * step;
        a->speed = fmax(a->speed, fabs(flux(a, u + step) - flux(a, u)) / step);
    }
    return true;
}

static bool starts_from_initial_data(const audit *a) {
    for (int i = 0; i < 128 && a->problem->initial.call; i++) {
        const double x = sample_x(a, i);
        const double u = call(a->exact, x, 0), initial = call(a->problem->initial, x, 0);
        /* A fan such as x/t is NaN at t = 0, and passes. */
        if (isfinite(u) && fabs(u - initial) > NEGLIGIBLE * fmax(a->size, fabs(u)))
            return FAULT(a,
                         "'exact' does not start from 'initial': at x = %.6g it is %.9g, not %.9g",
                         x, u, initial);
    }
    return true;
}

/* u_t + f(u)_x by differences of fourth order, and a bound on its round-off. */
static double left_side(const audit *a, double x, double t, double dx, double *noise) {
    static const double weights[] = {8.0 / 12, -1.0 / 12};
    const double dt = dx / a->speed;
    double u_t = 0, f_x = 0;
    for (int k = 1; k <= 2; k++) {
        u_t +=
            weights[k - 1] * (call(a->exact, x, t + k * dt) - call(a->exact, x, t - k * dt)) / dt;
        f_x += weights[k - 1] *
               (flux(a, call(a->exact, x + k * dx, t)) - flux(a, call(a->exact, x - k * dx, t))) /
               dx;
    }
    *noise =
        DBL_EPSILON * ((a->size + t * fabs(u_t)) / dt + (a->flux_size + a->reach * fabs(f_x)) / dx);
    *noise = 30 * *noise + NEGLIGIBLE * (fabs(u_t) + fabs(f_x));
    return u_t + f_x;
}

/* Next to a jump or a kink, differences of unlike steps disagree, and the point does not count. */
static bool satisfies_equation(const audit *a) {
    double worst = 0, worst_x = 0, worst_t = 0, worst_side = 0;
    for (int i = 0; i < 48; i++) {
        const double x = sample_x(a, i), t = sample_t(a, i), dx = 1e-4 * a->length;
        double noise;
        const double side = left_side(a, x, t, dx, &noise);
        const double residual = fabs(side - call(a->source, x, t));
        if (!(residual > fmax(noise, worst)))
            continue;
        const double doubt = fabs(left_side(a, x, t, 0.61 * dx, &noise) - side) +
                             fabs(left_side(a, x, t, 0.29 * dx, &noise) - side);
        if (residual > 100 * doubt) {
            worst = residual;
            worst_x = x;
            worst_t = t;
            worst_side = side;
        }
    }
    if (worst == 0)
        return true;
    return FAULT(a,
                 "'exact'%s not satisfy the equation: at x = %.6g, t = %.6g, u_t + f(u)_x is %.9g "
                 "but the source is %.9g; 'cutdg manufacture' derives the source",
                 a->source.call ? " and 'source' do" : " does", worst_x, worst_t, worst_side,
                 call(a->source, worst_x, worst_t));
}

/* Godunov's flux of f(u) - speed u, less its value at `trace`: zero if the Riemann problem, seen
 * from a frame of that speed, leaves this one of its two states standing. */
static double godunov_excess(const audit *a, double left, double right, double speed,
                             double trace) {
    double excess = 0;
    for (int i = 0; i <= 32; i++) {
        const double u = left + (right - left) * i / 32;
        const double difference = flux(a, u) - flux(a, trace) - speed * (u - trace);
        excess = fmax(excess, left < right ? -difference : difference);
    }
    return excess;
}

static bool is_entropy_shock(const audit *a, double x, double t, double left, double right) {
    const double speed = (flux(a, left) - flux(a, right)) / (left - right);
    const double dt = 1e-8 * a->length / a->speed, there = x + speed * dt;
    const double slack = 1e-12 * a->length + 4 * blur(a, t);
    const double behind = call(a->exact, there - slack, t + dt);
    const double ahead = call(a->exact, there + slack, t + dt);
    if (fabs(ahead - behind) < fabs(right - left) / 2)
        return FAULT(
            a,
            "'exact' has a jump from %.6g to %.6g at x = %.6g, t = %.6g that does not move "
            "at the Rankine-Hugoniot speed, %.6g",
            left, right, x, t, speed);
    if (godunov_excess(a, left, right, speed, left) > 1e-6 * a->flux_size)
        return FAULT(a,
                     "'exact' has a jump from %.6g to %.6g at x = %.6g, t = %.6g that violates the "
                     "entropy condition; 'exact = entropy' computes the right solution",
                     left, right, x, t);
    return true;
}

/* Follows the steeper half of an interval down to round-off, unless the step in it fades. */
static bool find_jump(const audit *a, double t, double x[2]) {
    double u[2] = {call(a->exact, x[0], t), call(a->exact, x[1], t)};
    const double least = fmax(fabs(u[1] - u[0]) / 4, 1e-3 * a->range + NEGLIGIBLE * a->size);
    while (fabs(u[1] - u[0]) > least) {
        if (x[1] - x[0] < blur(a, t))
            return true;
        const double middle = (x[0] + x[1]) / 2, value = call(a->exact, middle, t);
        const int moved = fabs(value - u[0]) > fabs(u[1] - value);
        x[moved] = middle;
        u[moved] = value;
    }
    return false;
}

static bool has_right_shocks(const audit *a, double t) {
    enum {
        INTERVALS = 200
    };
    const double h = 0.998 * a->length / INTERVALS, first = a->problem->domain[0] + 0.2137 * h;
    for (int i = 0; i < INTERVALS; i++) {
        double x[2] = {first + i * h, first + (i + 1) * h};
        /* From a little way off, since a formula may take a third value on the jump itself. */
        if (find_jump(a, t, x) &&
            !is_entropy_shock(a, x[0], t, call(a->exact, x[0] - 4 * blur(a, t), t),
                              call(a->exact, x[1] + 4 * blur(a, t), t)))
            return false;
    }
    return true;
}

/* The solution this fraction of the domain in from an end, and never on the end itself. */
static double trace(const audit *a, int end, double fraction, double t) {
    const double inset = fraction * a->length + blur(a, t);
    return call(a->exact, a->problem->domain[end] + (end ? -inset : inset), t);
}

/* The least mismatch in the flux at an end that the blur of its trace does not explain. */
static double end_tolerance(const audit *a, int end, double t) {
    const double doubt =
        flux(a, trace(a, end, blur(a, t) / a->length, t)) - flux(a, trace(a, end, 0, t));
    return NEGLIGIBLE * a->flux_size + 4 * fabs(doubt);
}

/* The two traces may differ by a standing shock. */
static bool fits_periodic_ends(const audit *a, double t) {
    const double first = trace(a, 0, 0, t), last = trace(a, 1, 0, t);
    if (!(fmax(godunov_excess(a, last, first, 0, first), godunov_excess(a, last, first, 0, last)) >
          end_tolerance(a, 0, t) + end_tolerance(a, 1, t)))
        return true;
    return FAULT(a,
                 "'exact' is not periodic: at t = %.6g it is %.9g at the left end and %.9g at the "
                 "right; wrap it with mod, or set 'boundary = open'",
                 t, first, last);
}

/* The outer state counts only where its waves enter. */
static bool fits_open_end(const audit *a, int end, double t) {
    const char *name = end ? "right" : "left";
    const cutdg_function given = end ? a->problem->right : a->problem->left;
    const double inner = trace(a, end, 0, t);
    if (given.call) {
        const double outer = call(given, a->problem->domain[end], t);
        if (godunov_excess(a, end ? inner : outer, end ? outer : inner, 0, inner) >
            end_tolerance(a, end, t))
            return FAULT(a,
                         "'exact' does not take the state '%s': at t = %.6g it is %.9g, not %.9g",
                         name, t, inner, outer);
        return true;
    }
    const double deeper = trace(a, end, 1e-6, t);
    const double speed = (flux(a, deeper) - flux(a, inner)) / (deeper - inner);
    if (fabs(deeper - inner) > 1e-9 * a->size && (end ? -speed : speed) > 1e-3 * a->speed)
        return FAULT(a,
                     "'exact' has waves entering at the %s end at t = %.6g; say what enters with "
                     "the setting '%s'",
                     name, t, name);
    return true;
}

static bool fits_ends(const audit *a) {
    for (int i = 0; i < 24; i++) {
        const double t = sample_t(a, i);
        if (a->problem->open ? !fits_open_end(a, 0, t) || !fits_open_end(a, 1, t)
                             : !fits_periodic_ends(a, t))
            return false;
    }
    return true;
}

bool cutdg_exact_is_consistent(const cutdg_entropy_problem *problem, cutdg_function source,
                               cutdg_function exact, cutdg_error *fault) {
    audit a = {.problem = problem, .source = source, .exact = exact, .fault = fault};
    if (!measure_scales(&a) || !starts_from_initial_data(&a))
        return false;
    return problem->end == 0 || (satisfies_equation(&a) && has_right_shocks(&a, sample_t(&a, 0)) &&
                                 has_right_shocks(&a, sample_t(&a, 4)) && fits_ends(&a));
}

bool cutdg_exact_is_periodic(const cutdg_entropy_problem *problem, cutdg_function exact) {
    audit a = {.problem = problem, .exact = exact};
    if (!measure_scales(&a))
        return false;
    for (int i = 0; i < 128; i++) {
        const double x = problem->domain[0] + a.length * (i % 8) / 97, t = sample_t(&a, i);
        if (!(fabs(call(exact, x + a.length, t) - call(exact, x, t)) <= 1e-12 * a.size))
            return false;
    }
    return true;
}
