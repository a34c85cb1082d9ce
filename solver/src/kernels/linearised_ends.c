#include "kernels/linearised_ends.h"
#include <float.h>
#include <string.h>

/* A jump of this share of a state, or of the spread of its speeds, is not linearised. */
static const double strong = 0.03;

int cutdg_take_incoming(int components, const cutdg_fields *fields, int side, const double *other,
                        double *state) {
    double difference[CUTDG_MAX_VARIABLES] = {0}, strengths[CUTDG_MAX_VARIABLES] = {0};
    int incoming = 0;
    for (int c = 0; c < components; c++)
        difference[c] = other[c] - state[c];
    cutdg_fields_multiply(components, fields->to, difference, strengths);
    for (int f = 0; f < components; f++) {
        strengths[f] = cutdg_comes_in(side, fields->speeds[f]) ? strengths[f] : 0;
        incoming += cutdg_comes_in(side, fields->speeds[f]);
    }
    cutdg_fields_multiply(components, fields->from, strengths, difference);
    for (int c = 0; c < components; c++)
        state[c] = incoming == components ? other[c] : state[c] + difference[c];
    return incoming;
}

static double fastest_of(const cutdg_physics *physics, const cutdg_place *place,
                         const double *state) {
    double speeds[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->speeds, place, state, speeds);
    return cutdg_greater(speeds[physics->components - 1], -speeds[0]);
}

/* A linearisation may lead to a state that the law does not admit, or to one near a vacuum whose
 * waves would stall the run. `speed` is that of the states that it started from. */
static bool is_admitted(const cutdg_physics *physics, const cutdg_place *place, const double *state,
                        double speed) {
    return fastest_of(physics, place, state) <= 2 * speed &&
           cutdg_physics_negative(physics, place, state) < 0;
}

/* Some variables do not say how fast a supersonic inflow is, unless a velocity is among them. So
 * they do not make one, which a jump's overshoot would else do for good. */
static bool turns_supersonic(const cutdg_open_end *end, const cutdg_place *place,
                             const cutdg_fields *before, const double *state) {
    const cutdg_physics *physics = &end->scheme->physics;
    const int last = end->side == CUTDG_LEFT ? 0 : physics->components - 1; /* to enter */
    for (int v = 0; v < physics->components; v++)
        if (end->scheme->options.outer[end->side][v].call &&
            cutdg_variable_is_mirrored(physics->law->system, v))
            return false;
    double speeds[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->speeds, place, state, speeds);
    return cutdg_comes_in(end->side, speeds[last]) &&
           !cutdg_comes_in(end->side, before->speeds[last]);
}

/* How the variables `v` of a state change with the strength of each wave, as a matrix. */
static void find_slopes(const cutdg_physics *physics, const cutdg_place *place,
                        const cutdg_fields *fields, const double *state, const double *v,
                        double *slopes) {
    const int n = physics->components;
    const double fastest = fmax(-fields->speeds[0], fields->speeds[n - 1]);
    double flux[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->flux, place, state, flux);
    for (int k = 0; k < n; k++) {
        double step = 0, moved[CUTDG_MAX_VARIABLES] = {0}, there[CUTDG_MAX_VARIABLES] = {0};
        for (int c = 0; c < n; c++)
            step += 1e-7 * fabs(fields->to[k * n + c]) * (fabs(state[c]) + fabs(flux[c]) / fastest);
        step = step > 1e-150 ? step : 1e-7 * physics->scale;
        for (int c = 0; c < n; c++)
            moved[c] = state[c] + step * fields->from[c * n + k];
        cutdg_physics_term_at(physics, &physics->variables, place, moved, there);
        for (int c = 0; c < n; c++)
            slopes[c * n + k] = (there[c] - v[c]) / step;
    }
}

/* Newton's step for a state and a speed that Rankine and Hugoniot's conditions join to `inner`, and
 * whose variable c is `target`. The unknowns are the strengths of the state's own waves. Returns
 * the change of the speed. */
static double step_along_locus(const cutdg_physics *physics, const cutdg_place *place,
                               const double *inner, int c, double target, double *state,
                               double *speed) {
    enum {
        MOST = CUTDG_MAX_VARIABLES
    };
    const int n = physics->components;
    const cutdg_fields fields = cutdg_physics_fields(physics, place, state);
    double v[MOST] = {0}, slopes[MOST * MOST] = {0}, f[2][MOST] = {{0}}, jump[MOST] = {0},
           waves[MOST] = {0};
    double matrix[(MOST + 1) * (MOST + 1)] = {0}, change[MOST + 1] = {0};
    cutdg_physics_term_at(physics, &physics->variables, place, state, v);
    cutdg_physics_term_at(physics, &physics->flux, place, inner, f[0]);
    cutdg_physics_term_at(physics, &physics->flux, place, state, f[1]);
    find_slopes(physics, place, &fields, state, v, slopes);
    for (int k = 0; k < n; k++) {
        jump[k] = state[k] - inner[k];
        f[0][k] += *speed * jump[k] - f[1][k];
    }
    cutdg_fields_multiply(n, fields.to, f[0], change);
    cutdg_fields_multiply(n, fields.to, jump, waves);
    for (ptrdiff_t k = 0; k < n; k++) {
        matrix[k * (n + 2)] = fields.speeds[k] - *speed;
        matrix[k * (n + 1) + n] = -waves[k];
        matrix[(ptrdiff_t)n * (n + 1) + k] = slopes[(ptrdiff_t)c * n + k];
    }
    change[n] = target - v[c];
    cutdg_fields_solve(n + 1, matrix, change);
    cutdg_fields_multiply(n, fields.from, change, jump);
    for (int k = 0; k < n; k++)
        state[k] += jump[k];
    *speed += change[n];
    return change[n];
}

/* Whether variable c pushes a strong shock of the outermost family into the mesh, as a high back
 * pressure does even against a supersonic flow. That shock is found by continuation from a weak
 * one, and `state` becomes the state behind it. */
static bool push_shock(const cutdg_open_end *end, const cutdg_place *place,
                       const cutdg_fields *fields, int c, double *state) {
    enum {
        STAGES = 10
    };
    const cutdg_physics *physics = &end->scheme->physics;
    const int n = physics->components, k = end->side == CUTDG_LEFT ? n - 1 : 0;
    double v[CUTDG_MAX_VARIABLES] = {0}, slopes[CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES] = {0};
    double behind[CUTDG_MAX_VARIABLES] = {0}, speeds[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->variables, place, state, v);
    find_slopes(physics, place, fields, state, v, slopes);
    for (int other = 0; other < n; other++)
        if (!(fabs(slopes[c * n + k]) > 1e-3 * fabs(slopes[c * n + other])))
            return false; /* such a wave leaves the variable alone, as it does a dye */
    const double rise = end->given[c] - v[c], first = ldexp(rise, -STAGES) / slopes[c * n + k];
    for (int i = 0; i < n; i++)
        behind[i] = state[i] + first * fields->from[i * n + k];
    cutdg_physics_term_at(physics, &physics->speeds, place, behind, speeds);
    const double slowing = speeds[k] - fields->speeds[k];
    const double spread = fields->speeds[n - 1] - fields->speeds[0], outward = 2 * end->side - 1;
    if (!(-outward * ldexp(slowing, STAGES) > strong * spread) ||
        !cutdg_comes_in(end->side, fields->speeds[k] + ldexp(slowing, STAGES + 1)))
        return false;
    double speed = fields->speeds[k] + slowing / 2, reached = ldexp(1, -STAGES), stride = reached;
    for (int shortenings = 0; reached < 1 && shortenings < 5;) {
        const double share = fmin(reached + stride, 1);
        double next[CUTDG_MAX_VARIABLES], next_speed = speed, change = INFINITY;
        memcpy(next, behind, sizeof next);
        for (int i = 0; i < 6 && !(fabs(change) < 1e-6 * spread); i++)
            change =
                step_along_locus(physics, place, state, c, v[c] + share * rise, next, &next_speed);
        if (!(fabs(change) < 1e-6 * spread) || !is_admitted(physics, place, next, DBL_MAX / 4) ||
            turns_supersonic(end, place, fields, next)) {
            stride /= 2;
            shortenings++;
            continue;
        }
        memcpy(behind, next, sizeof next);
        speed = next_speed;
        reached = share;
        stride *= shortenings ? 1 : 2;
    }
    const bool pushes = reached > ldexp(1, -STAGES) && cutdg_comes_in(end->side, speed);
    if (pushes)
        memcpy(state, behind, sizeof(double) * n);
    return pushes;
}

/* The waves that enter get the strengths that bring the given variables nearest to their values, by
 * Gauss and Newton's method. Each variable counts in units of what all the waves do to it. */
void cutdg_linearised_part(const cutdg_open_end *end, const cutdg_place *place, double *state) {
    const cutdg_physics *physics = &end->scheme->physics;
    const int n = physics->components;
    const cutdg_fields fields = cutdg_physics_fields(physics, place, state);
    int entering = 0, given = 0, last = 0;
    for (int c = 0; c < n; c++) {
        entering += cutdg_comes_in(end->side, fields.speeds[c]);
        if (end->scheme->options.outer[end->side][c].call)
            given++, last = c;
    }
    if ((entering == 0 || (entering == 1 && given == 1)) &&
        push_shock(end, place, &fields, last, state))
        return;
    /* The slopes stay those of the start, so that a wave that changes no given variable stays out.
     */
    double v[CUTDG_MAX_VARIABLES] = {0}, slopes[CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->variables, place, state, v);
    find_slopes(physics, place, &fields, state, v, slopes);
    for (int iteration = 0; iteration < 3 && entering; iteration++) {
        double strengths[CUTDG_MAX_VARIABLES] = {0}, next[CUTDG_MAX_VARIABLES] = {0},
               change[CUTDG_MAX_VARIABLES] = {0};
        double normal[CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES] = {0};
        cutdg_physics_term_at(physics, &physics->variables, place, state, v);
        for (int c = 0; c < n; c++) {
            double row[CUTDG_MAX_VARIABLES] = {0}, unit = 0;
            for (int k = 0; k < n; k++) {
                unit += slopes[c * n + k] * slopes[c * n + k];
                row[k] = slopes[c * n + k] * cutdg_comes_in(end->side, fields.speeds[k]);
            }
            for (int k = 0; k < n; k++)
                row[k] = row[k] * row[k] > 1e-8 * unit ? row[k] : 0;
            /* Where the data leave a choice, a contact carries them and sound does not. */
            normal[c * n + c] += c == 0 || c == n - 1 ? 1e-3 : 1e-6;
            for (int e = 0; e < n * n && end->scheme->options.outer[end->side][c].call && unit > 0;
                 e++) {
                normal[e] += row[e / n] * row[e % n] / unit;
                strengths[e / n] += e % n ? 0 : row[e / n] * (end->given[c] - v[c]) / unit;
            }
        }
        cutdg_fields_solve(n, normal, strengths);
        cutdg_fields_multiply(n, fields.from, strengths, change);
        for (int halving = 0; halving < 8; halving++) {
            for (int c = 0; c < n; c++)
                next[c] = state[c] + ldexp(change[c], -halving);
            if (is_admitted(physics, place, next, fmax(-fields.speeds[0], fields.speeds[n - 1])) &&
                !turns_supersonic(end, place, &fields, next)) {
                memcpy(state, next, sizeof(double) * n);
                break;
            }
        }
    }
    for (int c = 0; c < n; c++)
        state[0] += cutdg_taint(end->given[c]);
}

/* The largest difference of two states, in units of `sizes`. */
static double distance(int n, const double *a, const double *b, const double *sizes) {
    double largest = 0;
    for (int c = 0; c < n; c++)
        largest = fmax(largest, fabs(a[c] - b[c]) / sizes[c]);
    return largest;
}

static void solve_again(const cutdg_open_end *end, const cutdg_place *place, const double *inner,
                        cutdg_end_memory *memory) {
    const cutdg_physics *physics = &end->scheme->physics;
    double sides[2][CUTDG_MAX_VARIABLES] = {{0}}, found[CUTDG_MAX_VARIABLES] = {0};
    *memory = (cutdg_end_memory){.known = true, .t = end->t};
    memcpy(memory->inner, inner, sizeof(double) * physics->components);
    memcpy(memory->given, end->given, sizeof(double) * physics->components);
    cutdg_physics_term_at(physics, &physics->variables, place, end->given, sides[end->side]);
    cutdg_physics_term_at(physics, &physics->variables, place, inner, sides[!end->side]);
    memory->solved =
        end->scheme->options.solve_at_end &&
        end->scheme->options.solve_at_end(physics->law, &physics->data, sides[0], sides[1], found);
    if (memory->solved)
        cutdg_physics_apply(physics, physics->law->system->to_conserved, place, found,
                            physics->components, memory->state);
}

/* Linearising across a jump errs by its cube, on any mesh. So a distant outer state is replaced by
 * the state at the end in their exact Riemann problem, which is near the inner one. That is found
 * again once a wave has crossed a few cells, or sooner if either has moved. */
static const double *nearby_outer_state(const cutdg_open_end *end, const cutdg_place *place,
                                        const double *inner) {
    static const double moved = 0.01;
    const cutdg_physics *physics = &end->scheme->physics;
    const int n = physics->components;
    cutdg_end_memory *memory = &end->scheme->end_memory[end->side];
    const double speed = fastest_of(physics, place, end->given);
    double sizes[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->flux, place, end->given, sizes);
    for (int c = 0; c < n; c++)
        sizes[c] = fabs(inner[c]) + fabs(end->given[c]) + fabs(sizes[c]) / speed;
    if (!(distance(n, inner, end->given, sizes) > strong)) {
        memory->known = false;
        return end->given;
    }
    const double change = fmax(distance(n, inner, memory->inner, sizes),
                               distance(n, end->given, memory->given, sizes));
    const double crossed = fabs(end->t - memory->t) * speed / end->scheme->h;
    const double wait = !memory->solved ? 16 : change > moved ? 0.5 : 4; /* a failure is dearest */
    if (!memory->known || (change > 1e-12 && crossed > wait))
        solve_again(end, place, inner, memory);
    memory->brings_shock = distance(n, inner, memory->state, sizes) > strong;
    return memory->solved ? memory->state : end->given;
}

void cutdg_linearised_whole(const cutdg_open_end *end, const cutdg_place *place, double *state) {
    const cutdg_physics *physics = &end->scheme->physics;
    const double *outer = physics->law->linear ? end->given : nearby_outer_state(end, place, state);
    if (outer != end->given && end->scheme->end_memory[end->side].brings_shock) {
        memcpy(state, outer, sizeof(double) * physics->components);
        return;
    }
    /* The waves are those of the law linearised halfway. */
    double halfway[CUTDG_MAX_VARIABLES] = {0};
    for (int c = 0; c < physics->components; c++)
        halfway[c] = (state[c] + outer[c]) / 2;
    const cutdg_fields fields = cutdg_physics_fields(physics, place, halfway);
    cutdg_take_incoming(physics->components, &fields, end->side, outer, state);
    if (!physics->law->linear &&
        !is_admitted(physics, place, state, fastest_of(physics, place, halfway)))
        memcpy(state, outer, sizeof(double) * physics->components);
}
