#include "end_watch.h"
#include "kernels/ends.h"
#include <string.h>

/* Shares of a quantity's size. Initial data are flat or not; later the scheme's own ripples come.
 */
static const double flat_at_first = 1e-8, flat_later = 1e-3, like_the_data = 0.02;

/* Of the fastest wave's speed. A slower one brings in next to nothing. */
static const double standing = 1e-3;

typedef struct {
    cutdg_open_end end;
    cutdg_place place;
    double state[CUTDG_MAX_VARIABLES]; /* at the end */
    cutdg_fields fields;               /* of that state, with no speed where a wave stands */
    double slope[CUTDG_MAX_VARIABLES]; /* the last cell's mean less that of the one before */
    double sizes[CUTDG_MAX_VARIABLES];
    int entering;
} view;

static void look(const cutdg_solver *solver, view *v) {
    const cutdg_scheme *scheme = &solver->scheme;
    const cutdg_physics *physics = &scheme->physics;
    const int n = scheme->components, side = v->end.side, last = side * (v->end.block->count - 1);
    double before[CUTDG_MAX_VARIABLES] = {0}, flux[CUTDG_MAX_VARIABLES] = {0};
    v->place = cutdg_end_place(&v->end);
    cutdg_read_trace(scheme, v->end.u, last, side, v->state);
    cutdg_end_state(&v->end, v->state);
    v->fields = cutdg_physics_fields(physics, &v->place, v->state);
    cutdg_physics_term_at(physics, &physics->flux, &v->place, v->state, flux);
    cutdg_read_mean(scheme, v->end.u, last, v->slope);
    cutdg_read_mean(scheme, v->end.u, v->end.block->count > 1 ? last + 1 - 2 * side : last, before);
    const double fastest = fmax(-v->fields.speeds[0], v->fields.speeds[n - 1]);
    for (int c = 0; c < n; c++) {
        if (fabs(v->fields.speeds[c]) <= standing * fastest)
            v->fields.speeds[c] = 0;
        v->entering += (1 - 2 * side) * v->fields.speeds[c] > 0;
        v->slope[c] -= before[c];
        v->sizes[c] = fmax(fmax(solver->sizes[c], fabs(v->state[c])),
                           n > 1 && fastest > 0 ? fabs(flux[c]) / fastest : 0);
    }
}

static double share_of(const view *v, const double *change) {
    double share = 0;
    for (int c = 0; c < v->end.scheme->components; c++)
        share = fmax(share, fabs(change[c]) / v->sizes[c]);
    return share;
}

/* A free end lets nothing new in. That is what was meant if the solution there is flat in the waves
 * that enter, or if those are only the echo of what leaves. */
static bool lacks_data(const view *v, int given, bool at_first) {
    const int n = v->end.scheme->components;
    if (given)
        return v->entering > given;
    double incoming[CUTDG_MAX_VARIABLES] = {0};
    cutdg_take_incoming(n, &v->fields, v->end.side, v->slope, incoming);
    const double share = share_of(v, incoming);
    return share > share_of(v, v->slope) / 4 &&
           (at_first ? share > flat_at_first : share > flat_later && 2 * v->entering > n);
}

/* Without a source, what enters a scalar law's free end is known only while it is the first value
 * there. The flow may turn, and be flat again, between two looks. */
static bool has_strayed(const view *v, double first) {
    const cutdg_scheme *scheme = v->end.scheme;
    return scheme->components == 1 && scheme->outer[v->end.side] == CUTDG_OUTER_FREE &&
           !scheme->source.rows && !scheme->physics.law->depends.on_x && v->entering &&
           fabs(v->state[0] - first) > flat_later * v->sizes[0];
}

static bool misses_datum(const view *v, int variable) {
    const cutdg_physics *physics = &v->end.scheme->physics;
    const cutdg_system *system = physics->law->system;
    const bool whole = v->end.scheme->outer[v->end.side] == CUTDG_OUTER_GIVEN;
    double met[CUTDG_MAX_VARIABLES] = {v->end.given[0]};
    if (system && !whole && !system->at_end && physics->law->linear)
        return false;
    if (system) {
        double given[CUTDG_MAX_VARIABLES] = {0}, variables[CUTDG_MAX_VARIABLES] = {0};
        memcpy(given, v->end.given, sizeof given);
        if (whole)
            cutdg_physics_term_at(physics, &physics->variables, &v->place, v->end.given, given);
        cutdg_physics_term_at(physics, &physics->variables, &v->place, v->state, variables);
        variables[variable] = given[variable];
        cutdg_physics_apply(physics, system->to_conserved, &v->place, variables, system->count,
                            met);
    }
    for (int c = 0; c < physics->components; c++)
        met[c] -= v->state[c];
    /* What the mesh does not resolve is no sign of a conflict. */
    return share_of(v, met) > like_the_data + share_of(v, v->slope);
}

static void note(cutdg_spell *spell, const view *v, double duration) {
    if (!spell->seen)
        *spell = (cutdg_spell){.seen = true, .from = v->end.t, .entering = v->entering};
    spell->duration += duration;
}

void cutdg_watch_ends(cutdg_solver *solver) {
    const cutdg_scheme *scheme = &solver->scheme;
    cutdg_history *history = &solver->history;
    const double duration = history->time - solver->watched;
    solver->watched = history->time;
    for (int side = 0; side < 2 && !history->diverged; side++) {
        const cutdg_block *block = &scheme->blocks[side * (scheme->block_count - 1)];
        if (block->ends[side] != CUTDG_END_OPEN || scheme->outer[side] == CUTDG_OUTER_WALL)
            continue;
        double data[CUTDG_MAX_VARIABLES] = {0};
        if (cutdg_is_given(scheme, side))
            cutdg_inflow_at(scheme, side, history->time, data);
        view v = {.end = {scheme, block, block->u, data, side, history->time}};
        look(solver, &v);
        int given = 0;
        for (int c = 0; c < scheme->components; c++) {
            if (scheme->outer[side] != CUTDG_OUTER_GIVEN && !scheme->options.outer[side][c].call)
                continue;
            given++;
            if (misses_datum(&v, c))
                note(&history->not_imposed[side][c], &v, duration);
        }
        if (solver->end_memory[side].known && !solver->end_memory[side].solved)
            note(&history->linearised[side], &v, duration);
        if (history->steps == 0)
            solver->first_at_ends[side] = v.state[0];
        if (lacks_data(&v, given, history->steps == 0) ||
            has_strayed(&v, solver->first_at_ends[side]))
            note(&history->lacking[side], &v, duration);
    }
}
