/* No value in a cell is further from its mean than the sum of the higher modes' magnitudes. For a
 * system that says so, such as a gas or shallow water, the worst state in that box has the least of
 * what a wall does not mirror, and the most of what it does. If that state keeps 0.8 of each
 * positive variable, then c is from 0.89 to 1.23 times the mean's. So if its waves are faster by c
 * / 2 at most, no wave in the box is faster by c. */
#include "kernels/screen.h"
#include "kernels/survey.h"
#include "limiters/positivity.h"
#include "storage/places.h"

CUTDG_VECTORISED static void take_worst(const cutdg_scheme *scheme, const double *u, bool mirrored,
                                        int count, double *worst) {
    const double sign = mirrored ? 1 : -1;
    CUTDG_EACH (i, count)
        worst[i] = mirrored ? fabs(u[i]) : u[i];
    for (int k = 1; k <= scheme->degree; k++) {
        const double *row = u + k * scheme->stride;
        CUTDG_EACH (i, count)
            worst[i] += sign * fabs(row[i]);
    }
}

CUTDG_VECTORISED static void mark_low(int count, const double *mean, const double *worst,
                                      long *marks) {
    CUTDG_EACH (i, count)
        marks[i] |= !(worst[i] >= 0.8 * mean[i]);
}

/* The rows are those of the slowest and of the fastest wave. Returns whether any is marked. */
CUTDG_VECTORISED static bool mark_fast(int count, const double *slowest, const double *fastest,
                                       const double *worst, long *marks) {
    long any = 0;
    CUTDG_EACH (i, count) {
        /* What counts as empty has no speed, and tells nothing of the rest of the box. Nor does a
         * pressure that is lost in the round-off of the kinetic energy. */
        const double speed = cutdg_greater(-slowest[i], fastest[i]);
        const double spread = fastest[i] - slowest[i];
        marks[i] |= !((worst[i] <= speed + spread / 4) & (worst[i] > 0) & (spread > 1e-6 * speed));
        any |= marks[i];
    }
    return any;
}

static bool mark_by_corner(const cutdg_limiting *now, int first, int count, long *marks) {
    const cutdg_scheme *scheme = now->scheme;
    const cutdg_system *system = scheme->physics.law->system;
    const int n = scheme->components;
    double *of_mean[CUTDG_MAX_VARIABLES], *of_worst[CUTDG_MAX_VARIABLES];
    double *row =
        cutdg_take_scratch(cutdg_take_scratch(now->work->scratch, n, of_mean), n, of_worst);
    const cutdg_points means = cutdg_mean_states(scheme, now->block, now->u, first, count, now->t);
    cutdg_points worst = means;
    for (int c = 0; c < n; c++, row += CUTDG_ROW) {
        take_worst(scheme, means.u[c], system->mirrored[c], count, row);
        worst.u[c] = row;
    }
    cutdg_term_rows(&scheme->physics.variables, &means, of_mean);
    cutdg_term_rows(&scheme->physics.variables, &worst, of_worst);
    for (int c = 0; c < n; c++)
        if (system->positive[c])
            mark_low(count, of_mean[c], of_worst[c], marks);
    cutdg_term_rows(&scheme->physics.speeds, &means, of_mean);
    cutdg_term_rows(&scheme->physics.speeds, &worst, of_worst);
    return mark_fast(count, of_mean[0], of_mean[n - 1], of_worst[n - 1], marks);
}

typedef double rows[CUTDG_MAX_VARIABLES][CUTDG_ROW];

static void take_variables(const cutdg_physics *physics, const cutdg_points *points, rows values) {
    double *const *out = CUTDG_ROWS_OF(values);
    cutdg_term_rows(&physics->variables, points, out);
    if (physics->law->system->derived)
        cutdg_term_rows(&physics->derived, points, out + physics->components);
}

CUTDG_VECTORISED static void mark_above(int count, double sign, const double *row, double share,
                                        const double *bound, long *marks) {
    CUTDG_EACH (i, count)
        marks[i] |= !(sign * row[i] <= share * bound[i]);
}

/* The states that the limiter holds: at the points of the rule, at both ends, and the rest. */
static void take_held_state(const cutdg_scheme *scheme, const double *u, int point, int count,
                            double *values) {
    const int ends = scheme->rule.count;
    cutdg_take_values(scheme, u, point < ends + 2 ? point : ends, count, values);
    if (point < ends + 2)
        return;
    double right[CUTDG_ROW];
    cutdg_take_values(scheme, u, ends + 1, count, right);
    const double weight = cutdg_end_weight(scheme->degree);
    for (int i = 0; i < count; i++)
        values[i] = u[i] - weight / (1 - 2 * weight) * (values[i] + right[i] - 2 * u[i]);
}

/* Any other system is looked at in those states, and passes with room to spare. */
static bool mark_by_points(const cutdg_limiting *now, int first, int count, long *marks) {
    const cutdg_scheme *scheme = now->scheme;
    const cutdg_physics *physics = &scheme->physics;
    const int n = scheme->components, last = physics->last_speed;
    const cutdg_points means = cutdg_mean_states(scheme, now->block, now->u, first, count, now->t);
    CUTDG_ALIGNED rows of_mean, states, values;
    double cap[CUTDG_ROW];
    take_variables(physics, &means, of_mean);
    cutdg_term_rows(&physics->outer_speeds, &means, CUTDG_ROWS_OF(values));
    for (int i = 0; i < count; i++) {
        const double speed = cutdg_greater(-values[0][i], values[last][i]),
                     spread = values[last][i] - values[0][i];
        cap[i] = n == 1 ? INFINITY : spread > 1e-6 * speed ? speed + spread / 4 : NAN;
    }
    cutdg_points held = means;
    for (int point = 0; point < scheme->rule.count + 2 + (scheme->degree > 1); point++) {
        for (int c = 0; c < n; c++) {
            take_held_state(scheme, means.u[c], point, count, states[c]);
            held.u[c] = states[c];
        }
        take_variables(physics, &held, values);
        for (int v = 0; v < n + physics->law->system->derived; v++)
            if (physics->law->system->positive[v])
                mark_above(count, -1, values[v], -1e-2, of_mean[v], marks);
        const bool bounded = physics->speed_bound.rows;
        cutdg_term_rows(bounded ? &physics->speed_bound : &physics->outer_speeds, &held,
                        CUTDG_ROWS_OF(values));
        mark_above(count, -1, values[0], 1, cap, marks);
        mark_above(count, 1, values[bounded ? 0 : last], 1, cap, marks);
    }
    return true;
}

static bool mark_scalar(const cutdg_limiting *now, int first, int count, long *marks) {
    take_worst(now->scheme, now->u + first, false, count, now->work->scratch);
    mark_low(count, now->u + first, now->work->scratch, marks);
    return true;
}

int cutdg_screen_positivity(const cutdg_limiting *now) {
    const cutdg_law *law = now->scheme->physics.law;
    if (law->system ? !now->scheme->physics.has_positive : now->bounds[0] < 0)
        return 0;
    int suspects = 0;
    for (int first = 0, count; first < now->block->count; first += count) {
        count = cutdg_row_length(now->block->count - first);
        long marks[CUTDG_ROW] = {0};
        if (!(!law->system                    ? mark_scalar
              : law->system->has_worst_corner ? mark_by_corner
                                              : mark_by_points)(now, first, count, marks))
            continue;
        for (int i = 0; i < count; i++)
            if (marks[i])
                now->work->suspects[suspects++] = first + i;
    }
    return suspects;
}
