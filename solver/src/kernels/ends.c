#include "kernels/ends.h"
#include "storage/places.h"
#include <string.h>

cutdg_place cutdg_end_place(const cutdg_open_end *end) {
    return cutdg_places_at(end->block->law, cutdg_face(end->scheme), end->side * end->block->count,
                           end->t);
}

/* Godunov's flux between the inner state and another. */
static double flux_towards(const cutdg_open_end *end, const cutdg_place *place, double inner,
                           double outer) {
    const cutdg_extremes f =
        cutdg_curve_extremes(&end->scheme->physics.flux_curve, place, inner, outer);
    return (end->side == CUTDG_LEFT) == (outer < inner) ? f.least : f.greatest;
}

/* The state that has Godunov's flux: one of the two, or a sonic one between them. That is the
 * boundary condition of Bardos, le Roux and Nedelec. */
static double scalar_state(const cutdg_open_end *end, double inner, double outer) {
    const cutdg_physics *physics = &end->scheme->physics;
    const cutdg_law *law = physics->law;
    if (inner == outer || isnan(inner + outer))
        return inner + (outer - inner);
    if (law->wave_speed && law->speed_turns && !law->speed_turns->count && !cutdg_law_varies(law)) {
        const bool enters = cutdg_comes_in(end->side, law->wave_speed(outer, &physics->data));
        if (enters == cutdg_comes_in(end->side, law->wave_speed(inner, &physics->data)))
            return enters ? outer : inner;
    }
    const cutdg_place place = cutdg_end_place(end);
    const double flux = flux_towards(end, &place, inner, outer);
    if (flux == cutdg_term_value(&physics->flux, &place, inner))
        return inner;
    if (flux == cutdg_term_value(&physics->flux, &place, outer))
        return outer;
    double near = inner;
    for (int halving = 0; halving < 32; halving++) {
        const double middle = (near + outer) / 2;
        const double miss = fabs(flux_towards(end, &place, inner, middle) - flux);
        *(miss <= 1e-15 * fabs(flux) ? &outer : &near) = middle;
    }
    return outer;
}

/* Over the patch at the end, since the mean of a small piece is little else than a trace. */
static void read_end_mean(const cutdg_open_end *end, double *mean) {
    const cutdg_block *block = end->block;
    const int last = end->side * (block->count - 1);
    cutdg_read_mean(end->scheme, end->u, last, mean);
    if (!block->patch_count)
        return;
    const cutdg_tied *patch =
        end->side == CUTDG_LEFT ? block->patches : &block->patches[block->patch_count - 1];
    if (patch->first + end->side * (patch->count - 1) != last)
        return;
    for (int c = 0; c < end->scheme->components; c++) {
        const double *means = end->u + cutdg_component(end->scheme, c);
        double length = 0, excess = 0;
        for (int i = patch->first; i < patch->first + patch->count; i++) {
            length += block->sizes[i];
            excess += block->sizes[i] * (means[i] - means[last]);
        }
        mean[c] += excess / length;
    }
}

/* A shock that stands in the last cell lets less out than the cell's mean lets in. Under a linear
 * law there is no such thing, and the scheme stays linear. */
static void keep_in_bounds(const cutdg_scheme *scheme, double *mean) {
    const double *bounds = scheme->options.bounds;
    if (bounds && !scheme->physics.law->linear)
        *mean = cutdg_lesser(bounds[1], cutdg_greater(bounds[0], *mean));
}

/* A polynomial that fed itself through the inner trace would grow without bound. So the waves that
 * enter with no data start from the cell's mean. */
static void leave_freely(const cutdg_open_end *end, const cutdg_place *place, double *state) {
    const cutdg_scheme *scheme = end->scheme;
    double mean[CUTDG_MAX_VARIABLES] = {0};
    read_end_mean(end, mean);
    const cutdg_fields fields = cutdg_physics_fields(&scheme->physics, place, mean);
    cutdg_take_incoming(scheme->components, &fields, end->side, mean, state);
    if (cutdg_physics_negative(&scheme->physics, place, state) >= 0)
        memcpy(state, mean, sizeof(double) * scheme->components);
}

/* For a linear law. Each given variable is mirrored in its value, as a
 * wall mirrors the velocity in 0. The face then has that value, and sound gains no energy there. */
static void mirror_in_data(const cutdg_open_end *end, double *v) {
    const cutdg_system *system = end->scheme->physics.law->system;
    const double *given = end->given;
    for (int c = 0; c < system->count; c++)
        if (end->scheme->options.outer[end->side][c].call)
            v[c] = system->positive[c] && v[c] > given[c] ? given[c] * given[c] / v[c]
                                                          : given[c] + (given[c] - v[c]);
}

static bool lacks_data(const cutdg_open_end *end, const cutdg_place *place, const double *state) {
    const cutdg_scheme *scheme = end->scheme;
    double speeds[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(&scheme->physics, &scheme->physics.speeds, place, state, speeds);
    int lacking = 0;
    for (int c = 0; c < scheme->components; c++)
        lacking +=
            cutdg_comes_in(end->side, speeds[c]) - !!scheme->options.outer[end->side][c].call;
    return lacking > 0;
}

static void take_part(const cutdg_open_end *end, const cutdg_place *place, double *state) {
    const cutdg_physics *physics = &end->scheme->physics;
    const cutdg_system *system = physics->law->system;
    double inner[CUTDG_MAX_VARIABLES] = {0}, v[CUTDG_MAX_VARIABLES] = {0};
    if (lacks_data(end, place, state))
        leave_freely(end, place, state);
    if (!system->at_end && !physics->law->linear) {
        cutdg_linearised_part(end, place, state);
        return;
    }
    cutdg_physics_term_at(physics, &physics->variables, place, state, system->at_end ? inner : v);
    if (system->at_end) {
        double given[CUTDG_MAX_VARIABLES] = {0};
        for (int c = 0; c < system->count; c++)
            given[c] = end->scheme->options.outer[end->side][c].call ? end->given[c] : NAN;
        system->at_end(&physics->data, 2 * end->side - 1, inner, given, v);
    } else {
        mirror_in_data(end, v);
    }
    for (int c = 0; c < system->count; c++)
        v[0] += cutdg_taint(end->given[c]);
    cutdg_physics_apply(physics, system->to_conserved, place, v, system->count, state);
}

static void take_whole(const cutdg_open_end *end, double *state) {
    const cutdg_physics *physics = &end->scheme->physics;
    const cutdg_system *system = physics->law->system;
    bool same = true;
    for (int c = 0; c < system->count; c++)
        same &= fabs(state[c] - end->given[c]) <= 1e-14 * fabs(state[c]);
    if (same) {
        memcpy(state, end->given, sizeof(double) * system->count);
        return;
    }
    const cutdg_place place = cutdg_end_place(end);
    if (!system->at_end) {
        cutdg_linearised_whole(end, &place, state);
        return;
    }
    double inner[CUTDG_MAX_VARIABLES] = {0}, given[CUTDG_MAX_VARIABLES] = {0};
    double v[CUTDG_MAX_VARIABLES] = {0};
    cutdg_physics_term_at(physics, &physics->variables, &place, state, inner);
    cutdg_physics_term_at(physics, &physics->variables, &place, end->given, given);
    system->at_end(&physics->data, 2 * end->side - 1, inner, given, v);
    for (int c = 0; c < system->count; c++)
        v[0] += cutdg_taint(end->given[c]);
    cutdg_physics_apply(physics, system->to_conserved, &place, v, system->count, state);
}

double cutdg_scalar_outer_state(const cutdg_open_end *end) {
    if (end->scheme->outer[end->side] == CUTDG_OUTER_GIVEN)
        return *end->given;
    double outer[CUTDG_MAX_VARIABLES] = {0};
    read_end_mean(end, outer);
    keep_in_bounds(end->scheme, outer);
    return *outer;
}

void cutdg_end_state(const cutdg_open_end *end, double *state) {
    const cutdg_scheme *scheme = end->scheme;
    const cutdg_system *system = scheme->physics.law->system;
    const cutdg_outer kind = scheme->outer[end->side];
    if (!system) {
        *state = scalar_state(end, *state, cutdg_scalar_outer_state(end));
    } else if (kind == CUTDG_OUTER_WALL) {
        for (int c = 0; c < system->count; c++)
            state[c] = system->mirrored[c] ? -state[c] : state[c];
    } else if (kind == CUTDG_OUTER_GIVEN) {
        take_whole(end, state);
    } else {
        const cutdg_place place = cutdg_end_place(end);
        (kind == CUTDG_OUTER_FREE ? leave_freely : take_part)(end, &place, state);
    }
}
