#include "kernels/survey.h"
#include "kernels/ghosts.h"
#include "storage/places.h"
#include <string.h>

static const cutdg_tally nothing = {0, INFINITY, -INFINITY};

void cutdg_tally_means(const cutdg_scheme *scheme, const cutdg_block *block,
                       const cutdg_workspace *work, cutdg_tally *tallies) {
    const int start = block->halo[CUTDG_LEFT], own = cutdg_block_own(block);
    const bool has_next = block->ends[CUTDG_RIGHT] == CUTDG_END_HALO;
    const int like = block->ends[CUTDG_RIGHT] == CUTDG_END_WRAPS ? 0 : block->count - 1;
    double *rows = block->u;
    if (scheme->physics.law->system) {
        rows = cutdg_work_rows(scheme, work, block, CUTDG_FACES);
        for (int first = start, end = start + own + has_next, count; first < end; first += count) {
            count = cutdg_row_length(end - first);
            const cutdg_points means = cutdg_mean_states(scheme, block, block->u, first, count, 0);
            double *out[CUTDG_MAX_VARIABLES] = {0};
            for (int c = 0; c < scheme->components; c++)
                out[c] = rows + c * scheme->stride + first;
            cutdg_term_rows(&scheme->physics.variables, &means, out);
        }
    }
    for (int c = 0; c < scheme->components; c++, rows += scheme->stride) {
        if (!has_next)
            rows[block->count] = rows[like];
        tallies[c] = scheme->routines.tally(rows + start, own);
    }
}

CUTDG_VECTORISED static void take_values(const cutdg_scheme *scheme, const double *u, int point,
                                         int count, double *values) {
    const int end = point - scheme->rule.count;
    if (scheme->degree == 0)
        memcpy(values, u, sizeof(double) * count);
    for (int k = 1; k <= scheme->degree; k++) {
        const double *row = u + k * scheme->stride, *sum = k > 1 ? values : u;
        const double basis = end < 0 ? scheme->rule.basis[k][point] : end == 0 && k % 2 ? -1 : 1;
        CUTDG_EACH (i, count)
            values[i] = sum[i] + basis * row[i];
    }
}

void cutdg_take_values(const cutdg_scheme *scheme, const double *u, int point, int count,
                       double *values) {
    take_values(scheme, u, point, count, values);
}

/* Widens a range by a row, which has room for one more number. A NaN shows in `tv`. */
static void widen(const cutdg_scheme *scheme, double *row, int count, cutdg_tally *range) {
    row[count] = row[count - 1];
    *range = cutdg_tally_join(*range, scheme->routines.tally(row, count));
}

void cutdg_measure_figures(const cutdg_scheme *scheme, const cutdg_block *block,
                           const cutdg_workspace *work, cutdg_figures *figures) {
    const int start = block->halo[CUTDG_LEFT], own = cutdg_block_own(block);
    double *values = cutdg_work_rows(scheme, work, block, CUTDG_FACES);
    for (int c = 0; c < scheme->components; c++) {
        const double *u = block->u + cutdg_component(scheme, c) + start;
        cutdg_tally range = nothing;
        for (int point = 0; point < scheme->rule.count + 2; point++) {
            take_values(scheme, u, point, own, values);
            widen(scheme, values, own, &range);
        }
        double sum = 0;
        for (int i = 0; i < own; i++)
            sum += block->sizes[start + i] * u[i];
        figures[c] = (cutdg_figures){sum / scheme->layout.mesh->length, range.min, range.max};
    }
}

/* An entropy solution passes through all states between its least and its greatest. */
static double speed_over_range(const cutdg_scheme *scheme, const cutdg_block *block,
                               const cutdg_update *update) {
    const int start = block->halo[CUTDG_LEFT], faces = cutdg_block_own(block) + 1;
    cutdg_tally range = scheme->routines.tally(update->from + start, faces - 1);
    for (int side = 0; side < 2; side++) {
        take_values(scheme, update->from + start - side, scheme->rule.count + side, faces,
                    update->faces);
        widen(scheme, update->faces, faces, &range);
    }
    if (!isfinite(range.tv))
        return NAN;
    const cutdg_extremes speeds = cutdg_curve_extremes(
        &scheme->physics.speed_curve, &(const cutdg_place){0}, range.min, range.max);
    return cutdg_greater(-speeds.least, speeds.greatest);
}

static void widen_by_faces(const cutdg_scheme *scheme, const cutdg_block *block,
                           const cutdg_update *update, cutdg_tally *range) {
    const int start = block->halo[CUTDG_LEFT], end = start + cutdg_block_own(block) + 1;
    for (int first = start, count; first < end; first += count) {
        count = cutdg_row_length(end - first);
        cutdg_faces faces = {.physics = &scheme->physics};
        for (int side = 0; side < 2; side++) {
            faces.sides[side] =
                cutdg_places_row(block->law, cutdg_face(scheme), first, count, update->time);
            for (int c = 0; c < scheme->components; c++) {
                double *traces = update->scratch + (ptrdiff_t)(2 * c + side) * CUTDG_ROW;
                take_values(scheme, update->from + cutdg_component(scheme, c) + first - !side,
                            scheme->rule.count + !side, count, traces);
                faces.sides[side].u[c] = traces;
            }
        }
        cutdg_faces_max_speeds(&faces, update->faces + first);
    }
    /* There each side has a law of its own. */
    for (int j = 0; j < block->junction_count; j++) {
        const cutdg_junction_face *junction = &block->junctions[j];
        double largest = 0, state[CUTDG_MAX_VARIABLES], speeds[CUTDG_MAX_VARIABLES];
        for (int side = 0; side < 2; side++) {
            cutdg_place place = junction->sides.places[side];
            place.t = update->time;
            cutdg_read_trace(scheme, update->from, junction->face - !side, !side, state);
            cutdg_physics_term_at(&scheme->physics, &scheme->physics.speeds, &place, state, speeds);
            for (int c = 0; c < scheme->components; c++)
                largest = fmax(largest, fabs(speeds[c])) + cutdg_taint(speeds[c]);
        }
        update->faces[junction->face] = largest;
    }
    widen(scheme, update->faces + start, end - start, range);
}

static void widen_by_centres(const cutdg_scheme *scheme, const cutdg_block *block,
                             const cutdg_update *update, cutdg_tally *range) {
    const int start = block->halo[CUTDG_LEFT], end = start + cutdg_block_own(block);
    const cutdg_physics *physics = &scheme->physics;
    const int rows = physics->speed_bound.rows ? 1 : physics->last_speed + 1;
    for (int first = start, count; first < end; first += count) {
        count = cutdg_row_length(end - first);
        const cutdg_points means =
            cutdg_mean_states(scheme, block, update->from, first, count, update->time);
        double *out[CUTDG_MAX_VARIABLES] = {0};
        for (int c = 0; c < scheme->components; c++)
            out[c] = update->faces + c * scheme->stride + first;
        cutdg_term_rows(physics->speed_bound.rows ? &physics->speed_bound : &physics->outer_speeds,
                        &means, out);
    }
    for (int c = 0; c < rows; c++)
        widen(scheme, update->faces + c * scheme->stride + start, end - start, range);
}

double cutdg_measure_speed(const cutdg_scheme *scheme, const cutdg_block *block,
                           const cutdg_update *update) {
    cutdg_set_outer_states(scheme, block, update);
    if (!scheme->physics.speed_is_measured)
        return speed_over_range(scheme, block, update);
    cutdg_tally range = nothing;
    widen_by_faces(scheme, block, update, &range);
    widen_by_centres(scheme, block, update, &range);
    return fmax(-range.min, range.max) + cutdg_taint(range.tv);
}

/* Looks at the mean of cell i, for a `point` of 0, or at its left or right end. */
static bool breaks_down(const cutdg_scheme *scheme, const cutdg_block *block, const double *u,
                        double t, int i, int point, bool checked, cutdg_negative *negative) {
    const cutdg_physics *physics = &scheme->physics;
    double *state = negative->state;
    if (point == 0)
        cutdg_read_mean(scheme, u, i, state);
    else
        cutdg_read_trace(scheme, u, i, point - 1, state);
    const cutdg_place place = cutdg_places_at(block->law, cutdg_centre(scheme), i, t);
    const int variable = cutdg_physics_negative(physics, &place, state);
    if (variable < 0) {
        cutdg_points here;
        cutdg_point_set(&here, &place, scheme->components, state);
        if (!checked || physics->law->system->check(&here, &physics->data, NULL))
            return false;
    }
    negative->variable = variable < 0 ? "" : physics->law->system->variables[variable];
    negative->time = t;
    negative->place = place.x;
    negative->x = cutdg_layout_position(&scheme->layout, cutdg_block_cell(scheme, block, i),
                                        point ? 2 * point - 3 : 0);
    return true;
}

/* A negative variable is the better explanation, so all points are first searched for that. */
void cutdg_find_negative(const cutdg_scheme *scheme, const cutdg_block *block, const double *u,
                         double t, cutdg_negative *negative) {
    const int start = block->halo[CUTDG_LEFT], end = start + cutdg_block_own(block);
    const cutdg_system *system = scheme->physics.law->system;
    for (int pass = 0; system && pass < (system->check ? 6 : 3); pass++)
        for (int i = start; i < end; i++)
            if (breaks_down(scheme, block, u, t, i, pass % 3, pass >= 3, negative))
                return;
}

void cutdg_check_means(const cutdg_scheme *scheme, const cutdg_block *block, double t,
                       cutdg_negative *negative) {
    const cutdg_physics *physics = &scheme->physics;
    const cutdg_system *system = physics->law->system;
    const int start = block->halo[CUTDG_LEFT], end = start + cutdg_block_own(block);
    bool broken = false;
    for (int first = start, count; first < end && !broken; first += count) {
        count = cutdg_row_length(end - first);
        const cutdg_points means = cutdg_mean_states(scheme, block, block->u, first, count, t);
        double derived[CUTDG_MAX_VARIABLES][CUTDG_ROW];
        if (system->derived)
            cutdg_term_rows(&physics->derived, &means, CUTDG_ROWS_OF(derived));
        for (int i = 0; i < system->derived * count; i++)
            broken |= derived[i / count][i % count] < 0;
        broken |= system->check && system->check(&means, &physics->data, NULL) < means.count;
    }
    if (broken)
        cutdg_find_negative(scheme, block, block->u, t, negative);
}
