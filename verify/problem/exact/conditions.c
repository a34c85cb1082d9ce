#include "problem/exact/conditions.h"

#include "core/numerics/search.h"
#include <stdio.h>

/* The share by which a jump's speed, or the states of a system's jump, may be off. */
#define JUMP_TOLERANCE 1e-4

typedef struct {
    double x, t;
    cutdg_vector left, right; /* conserved */
} jump;

static double scalar_flux(const cutdg_audit *a, const jump *j, double u) {
    return cutdg_audit_flux(a, j->x, j->t, (cutdg_vector){{u}}).at[0];
}

/* Godunov's flux of f(u) - speed u, less its value at `trace`: zero if the Riemann problem, seen
 * from a frame of that speed, leaves this one of its two states standing. */
static double godunov_excess(const cutdg_audit *a, const jump *j, double speed, double trace) {
    const double left = j->left.at[0], right = j->right.at[0], own = scalar_flux(a, j, trace);
    double excess = 0;
    for (int i = 0; i <= 97; i++) {
        const double u = left + (right - left) * i / 97;
        const double difference = scalar_flux(a, j, u) - own - speed * (u - trace);
        excess = fmax(excess, left < right ? -difference : difference);
    }
    return excess;
}

/* Lax's condition, for a system: no family of waves leaves the jump on both sides. */
static bool is_expansion(const cutdg_audit *a, const jump *j, double speed) {
    if (a->count == 1)
        return godunov_excess(a, j, speed, j->left.at[0]) > 1e-6 * a->flux_size.at[0];
    const cutdg_vector left = cutdg_audit_speeds(a, j->x, j->t, j->left);
    const cutdg_vector right = cutdg_audit_speeds(a, j->x, j->t, j->right);
    const double margin = JUMP_TOLERANCE * (left.at[a->count - 1] - left.at[0]);
    for (int k = 0; k < a->count; k++)
        if (left.at[k] < speed - margin && right.at[k] > speed + margin)
            return true;
    return false;
}

/* The speed at which a jump conserves the quantity that jumps most for its size. Returns a quantity
 * that it then does not conserve, or -1. */
static int jump_speed(const cutdg_audit *a, const jump *j, double *speed, int *leading) {
    const cutdg_vector before = cutdg_audit_flux(a, j->x, j->t, j->left);
    const cutdg_vector after = cutdg_audit_flux(a, j->x, j->t, j->right);
    double most = -1;
    for (int c = 0; c < a->count; c++) {
        const double step = j->right.at[c] - j->left.at[c];
        const double share = fabs(step) / (a->size.at[c] + a->flux_size.at[c] / a->speed);
        if (share > most) {
            most = share;
            *leading = c;
            *speed = (after.at[c] - before.at[c]) / step;
        }
    }
    for (int c = 0; c < a->count; c++) {
        const double carried = *speed * (j->right.at[c] - j->left.at[c]);
        if (fabs(after.at[c] - before.at[c] - carried) >
            JUMP_TOLERANCE * (a->flux_size.at[c] + fabs(*speed) * a->size.at[c]))
            return c;
    }
    return -1;
}

static bool moves_at(const cutdg_audit *a, const jump *j, int c, double speed) {
    const double dt = 1e-8 * a->length / a->speed, there = j->x + speed * dt;
    const double slack = JUMP_TOLERANCE * a->speed * dt + 4 * cutdg_audit_blur(a, j->t);
    const double behind = cutdg_audit_state(a, there - slack, j->t + dt).at[c];
    const double ahead = cutdg_audit_state(a, there + slack, j->t + dt).at[c];
    return !(fabs(ahead - behind) < fabs(j->right.at[c] - j->left.at[c]) / 2);
}

static bool is_entropy_shock(const cutdg_audit *a, int variable, double x, double t) {
    /* From a little way off, since a formula may take a third value on the jump itself. */
    const double off = 5 * cutdg_audit_blur(a, t);
    const jump j = {x, t, cutdg_audit_state(a, x - off, t), cutdg_audit_state(a, x + off, t)};
    char setting[48], what[256];
    snprintf(what, sizeof what, "'%s' has a jump from %.6g to %.6g at x = %.6g, t = %.6g",
             cutdg_ibvp_setting(a->ibvp, "exact", variable, setting),
             cutdg_audit_variables(a, x - off, t).at[variable],
             cutdg_audit_variables(a, x + off, t).at[variable], x, t);
    double speed = NAN;
    int leading = 0;
    const int lost = jump_speed(a, &j, &speed, &leading);
    if (!isfinite(speed)) /* as of the velocity in a vacuum: nothing that is conserved jumps */
        return true;
    if (lost >= 0 && a->ibvp->law->system)
        return CUTDG_FAULT(
            a, "%s that meets the Rankine-Hugoniot conditions of %s and %s at no speed", what,
            a->ibvp->law->system->conserved[leading], a->ibvp->law->system->conserved[lost]);
    if (fabs(j.right.at[leading] - j.left.at[leading]) < 1e-7 * a->size.at[leading])
        return true;
    if (!moves_at(a, &j, leading, speed))
        return CUTDG_FAULT(a, "%s that does not move at the Rankine-Hugoniot speed, %.6g", what,
                           speed);
    if (is_expansion(a, &j, speed))
        return CUTDG_FAULT(
            a,
            "%s that violates the entropy condition; 'exact = entropy' computes the right solution",
            what);
    return true;
}

static bool is_on_border(const cutdg_audit *a, double x, double t) {
    const double near = 16 * cutdg_audit_blur(a, t) + 2e-8 * a->length;
    for (size_t i = 0; i < a->ibvp->interface_count; i++)
        if (fabs(x - a->ibvp->interfaces[i]) < near)
            return true;
    return x - a->ibvp->domain[0] < near || a->ibvp->domain[1] - x < near;
}

/* True also if the interval holds no jump. */
static bool holds_right_shock(const cutdg_audit *a, int variable, double t, double from,
                              double to) {
    cutdg_profile u = {a->exact[variable], t};
    cutdg_bracket b = {{from, to},
                       {cutdg_call(u.function, from, t), cutdg_call(u.function, to, t)}};
    const double least = fmax(fabs(b.value[1] - b.value[0]) / 4,
                              1e-3 * a->variable_range.at[variable] +
                                  CUTDG_NEGLIGIBLE * a->variable_size.at[variable]);
    return least == 0 ||
           !cutdg_bracket_jump(cutdg_profile_value, &u, &b, cutdg_audit_blur(a, t), least) ||
           is_on_border(a, b.x[0], t) || is_entropy_shock(a, variable, b.x[0], t);
}

bool cutdg_audit_shocks(const cutdg_audit *a, double t, const cutdg_features *features) {
    enum {
        INTERVALS = 200
    };
    const double h = 0.998 * a->length / INTERVALS, first = a->ibvp->domain[0] + 0.2137 * h;
    const double around = 4096 * cutdg_audit_blur(a, t);
    for (int v = 0; v < a->count; v++) {
        for (int i = 0; i < INTERVALS; i++)
            if (!holds_right_shock(a, v, t, first + i * h, first + (i + 1) * h))
                return false;
        for (size_t i = 1; i + 1 < features->count; i += 1 + features->count / 512)
            if (!holds_right_shock(a, v, t, features->at[i] - around,
                                   features->at[i] + 0.9 * around))
                return false;
    }
    return true;
}

/* The solution next to a point, on the side -1 or 1 of it. */
typedef struct {
    double x;
    cutdg_vector variables, state, flux;
    cutdg_vector tolerance; /* the least mismatch in the flux that the blur does not explain */
} trace;

static trace trace_at(const cutdg_audit *a, double x, int side, double t) {
    const double blur = side * fmax(cutdg_audit_blur(a, t), cutdg_ibvp_margin(a->ibvp));
    trace near = {.x = x + blur, .variables = cutdg_audit_variables(a, x + blur, t)};
    near.state = cutdg_audit_conserved(a, near.x, near.variables);
    near.flux = cutdg_audit_flux(a, near.x, t, near.state);
    const cutdg_vector deeper =
        cutdg_audit_flux(a, near.x + blur, t, cutdg_audit_state(a, near.x + blur, t));
    for (int c = 0; c < a->count; c++)
        near.tolerance.at[c] =
            CUTDG_NEGLIGIBLE * a->flux_size.at[c] + 4 * fabs(deeper.at[c] - near.flux.at[c]);
    return near;
}

/* A component whose flux differs between two traces, or -1. */
static int flux_mismatch(const cutdg_audit *a, const trace *one, const trace *other) {
    for (int c = 0; c < a->count; c++)
        if (fabs(one->flux.at[c] - other->flux.at[c]) >
            one->tolerance.at[c] + other->tolerance.at[c])
            return c;
    return -1;
}

static const char *quantity(const cutdg_audit *a, int c) {
    return a->ibvp->law->system ? a->ibvp->law->system->conserved[c] : "u";
}

static bool fits_interface(const cutdg_audit *a, double x, double t) {
    const double blur = cutdg_audit_blur(a, t);
    if (x - a->ibvp->domain[0] < blur || a->ibvp->domain[1] - x < blur)
        return true; /* the seam */
    const trace left = trace_at(a, x, -1, t), right = trace_at(a, x, 1, t);
    const int c = flux_mismatch(a, &left, &right);
    if (c < 0)
        return true;
    return CUTDG_FAULT(
        a,
        "'exact' does not keep the flux of %s continuous across the interface at x = "
        "%.6g: at t = %.6g it is %.9g on the left and %.9g on the right",
        quantity(a, c), x, t, left.flux.at[c], right.flux.at[c]);
}

/* The two traces may differ by a standing shock, or by a jump of the law. */
static bool fits_seam(const cutdg_audit *a, double t) {
    const trace first = trace_at(a, a->ibvp->domain[0], 1, t);
    const trace last = trace_at(a, a->ibvp->domain[1], -1, t);
    const jump j = {first.x, t, last.state, first.state};
    if (flux_mismatch(a, &first, &last) < 0 &&
        (a->ibvp->law->depends.on_x || !is_expansion(a, &j, 0)))
        return true;
    int v = 0;
    for (int k = 1; k < a->count; k++)
        if (fabs(first.variables.at[k] - last.variables.at[k]) * a->variable_size.at[v] >=
                fabs(first.variables.at[v] - last.variables.at[v]) * a->variable_size.at[k] &&
            first.variables.at[k] != last.variables.at[k])
            v = k;
    char setting[48];
    cutdg_ibvp_setting(a->ibvp, "exact", v, setting);
    if (fabs(first.variables.at[v] - last.variables.at[v]) <=
        CUTDG_NEGLIGIBLE * a->variable_size.at[v])
        return CUTDG_FAULT(a,
                           "the law is not periodic, and '%s' does not keep the flux continuous "
                           "where the ends are joined: at t = %.6g; set 'boundary = open'",
                           setting, t);
    return CUTDG_FAULT(
        a,
        "'%s' is not periodic: at t = %.6g it is %.9g at the left end and %.9g at the "
        "right; wrap it with mod, or set 'boundary = open'",
        setting, t, first.variables.at[v], last.variables.at[v]);
}

/* The flux of a system's Riemann problem. */
static cutdg_vector riemann_flux(const cutdg_audit *a, const jump *j) {
    const cutdg_law *law = a->ibvp->law;
    cutdg_points left = {.count = 1, .x = &j->x, .t = j->t};
    double stored[CUTDG_MAX_STORED], *rows[CUTDG_MAX_STORED];
    for (int k = 0; k < CUTDG_MAX_STORED; k++)
        left.stored[k] = rows[k] = &stored[k];
    if (law->depends.store)
        law->depends.store(&left, &a->ibvp->law_data, rows);
    cutdg_points right = left;
    cutdg_vector flux = {{0}};
    for (int c = 0; c < CUTDG_MAX_VARIABLES; c++) {
        left.u[c] = &j->left.at[c];
        right.u[c] = &j->right.at[c];
        rows[c] = &flux.at[c];
    }
    law->system->riemann(&left, &right, &a->ibvp->law_data, rows);
    return flux;
}

/* The left eigenvectors, and then the right ones. */
typedef struct {
    double at[2 * CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES];
} eigenvectors;

static eigenvectors fields_at(const cutdg_audit *a, double x, double t, cutdg_vector state) {
    const cutdg_law *law = a->ibvp->law;
    eigenvectors fields = {{1}};
    if (law->system)
        cutdg_row_at(law->system->fields, &law->depends, &a->ibvp->law_data, x, t, a->count,
                     state.at, 2 * a->count * a->count, fields.at);
    return fields;
}

/* What the waves that enter from a jump at an end add to the inner flux, by the law linearised
 * about one state. */
static cutdg_vector entering_flux(const cutdg_audit *a, int end, const jump *j,
                                  cutdg_vector about) {
    const int n = a->count;
    const eigenvectors fields = fields_at(a, j->x, j->t, about);
    const cutdg_vector speeds = cutdg_audit_speeds(a, j->x, j->t, about);
    cutdg_vector added = {{0}};
    for (int k = 0; k < n; k++) {
        double strength = 0;
        for (int c = 0; c < n; c++)
            strength += fields.at[k * n + c] * (j->left.at[c] - j->right.at[c]);
        for (int c = 0; c < n; c++)
            added.at[c] +=
                fmax((end ? -1 : 1) * speeds.at[k], 0) * strength * fields.at[(n + c) * n + k];
    }
    return added;
}

/* An outer state counts only where its waves enter: the Riemann problem against it must leave the
 * inner one standing. */
static bool stands_against(const cutdg_audit *a, int end, double t, const trace *inner,
                           cutdg_vector outer) {
    const jump j = {inner->x, t, end ? inner->state : outer, end ? outer : inner->state};
    if (a->count == 1)
        return !(godunov_excess(a, &j, 0, inner->state.at[0]) > inner->tolerance.at[0]);
    const bool solved = a->ibvp->law->system && a->ibvp->law->system->riemann;
    const cutdg_vector flux =
        solved ? riemann_flux(a, &j) : entering_flux(a, end, &j, inner->state);
    /* A linearisation is as doubtful as those about the two states are apart. At a wall there is no
     * doubt, as any jump sends a wave in. */
    const cutdg_vector other =
        solved || a->ibvp->wall[end] ? flux : entering_flux(a, end, &j, outer);
    const cutdg_vector speeds = cutdg_audit_speeds(a, inner->x, t, inner->state);
    const double sound = speeds.at[a->count - 1] - speeds.at[0];
    double share = CUTDG_NEGLIGIBLE, mismatch = 0;
    for (int c = 0; c < a->count; c++) {
        /* A gas at rest has no flux of mass to be judged by. */
        const double scale = a->flux_size.at[c] + sound * a->size.at[c];
        if (a->flux_size.at[c] > 0)
            share = fmax(share, inner->tolerance.at[c] / a->flux_size.at[c]);
        if (scale > 0)
            share = fmax(share, fabs(flux.at[c] - other.at[c]) / (2 * scale));
        mismatch = fmax(mismatch, fabs(flux.at[c] - (solved ? inner->flux.at[c] : 0)) / scale);
    }
    return mismatch <= 4 * share;
}

static bool fits_wall(const cutdg_audit *a, int end, double t, const trace *inner) {
    cutdg_vector mirror = inner->state;
    int moving = 0;
    for (int c = 0; c < a->count; c++) {
        mirror.at[c] *= a->ibvp->law->system->mirrored[c] ? -1 : 1;
        moving = cutdg_variable_is_mirrored(a->ibvp->law->system, c) ? c : moving;
    }
    char setting[48];
    return stands_against(a, end, t, inner, mirror) ||
           CUTDG_FAULT(a, "'%s' passes through the %s wall: at t = %.6g it is %.9g there",
                       cutdg_ibvp_setting(a->ibvp, "exact", moving, setting), cutdg_end_name(end),
                       t, inner->variables.at[moving]);
}

static bool fits_outer_state(const cutdg_audit *a, int end, double t, const trace *inner) {
    cutdg_vector outer = inner->variables;
    int worst = 0;
    double most = -1;
    for (int v = 0; v < a->count; v++) {
        if (!a->ibvp->outer[end][v].call)
            continue;
        outer.at[v] = cutdg_ibvp_outer(a->ibvp, end, v, t);
        const double gap = fabs(outer.at[v] - inner->variables.at[v]);
        const double share = gap > 0 ? gap / (gap + a->variable_size.at[v]) : 0;
        if (share > most) {
            most = share;
            worst = v;
        }
    }
    char exact[48], given[48];
    return stands_against(a, end, t, inner, cutdg_audit_conserved(a, inner->x, outer)) ||
           CUTDG_FAULT(a, "'%s' does not take the state '%s': at t = %.6g it is %.9g, not %.9g",
                       cutdg_ibvp_setting(a->ibvp, "exact", worst, exact),
                       cutdg_ibvp_setting(a->ibvp, cutdg_end_name(end), worst, given), t,
                       inner->variables.at[worst], outer.at[worst]);
}

/* An end with no state copies the inner trace, so each wave that enters must be flat there. */
static bool fits_free_end(const cutdg_audit *a, int end, double t, const trace *inner) {
    const cutdg_law *law = a->ibvp->law;
    const double inwards = end ? -1 : 1;
    const cutdg_vector deeper = cutdg_audit_conserved(
        a, inner->x, cutdg_audit_variables(a, inner->x + inwards * 1e-6 * a->length, t));
    cutdg_vector speeds = cutdg_audit_speeds(a, inner->x, t, inner->state);
    const eigenvectors fields = fields_at(a, inner->x, t, inner->state);
    if (!law->system)
        speeds.at[0] = (cutdg_audit_flux(a, inner->x, t, deeper).at[0] - inner->flux.at[0]) /
                       (deeper.at[0] - inner->state.at[0]);
    for (int k = 0; k < a->count; k++) {
        double change = 0, size = 0;
        for (int c = 0; c < a->count; c++) {
            change += fields.at[k * a->count + c] * (deeper.at[c] - inner->state.at[c]);
            size += fabs(fields.at[k * a->count + c]) *
                    (1e-9 * a->size.at[c] + 1e-3 * fabs(deeper.at[c] - inner->state.at[c]));
        }
        char setting[48];
        if (fabs(change) > size && inwards * speeds.at[k] > 1e-3 * a->speed)
            return CUTDG_FAULT(a,
                               "'exact' has waves entering at the %s end at t = %.6g; say what "
                               "enters with the setting '%s'%s",
                               cutdg_end_name(end), t,
                               cutdg_ibvp_setting(a->ibvp, cutdg_end_name(end), 0, setting),
                               law->system ? " and its like" : "");
    }
    return true;
}

static bool fits_open_end(const cutdg_audit *a, int end, double t) {
    const trace inner = trace_at(a, a->ibvp->domain[end], end ? -1 : 1, t);
    if (a->ibvp->wall[end] && a->ibvp->law->system)
        return fits_wall(a, end, t, &inner);
    return cutdg_ibvp_given(a->ibvp, end) ? fits_outer_state(a, end, t, &inner)
                                          : fits_free_end(a, end, t, &inner);
}

bool cutdg_audit_borders(const cutdg_audit *a, double t) {
    for (size_t i = 0; i < a->ibvp->interface_count; i++)
        if (!fits_interface(a, a->ibvp->interfaces[i], t))
            return false;
    return a->ibvp->open ? fits_open_end(a, 0, t) && fits_open_end(a, 1, t) : fits_seam(a, t);
}
