#include "kernels/stencil.h"
#include "kernels/cell_waves.h"
#include "kernels/window.h"
#include "storage/places.h"
#include <string.h>

enum {
    AT_ENDS = CUTDG_NEEDS_SPEEDS | CUTDG_NEEDS_END_SPEEDS
};

static void describe(const cutdg_stencil *stencil, const double *conserved, cutdg_state *state) {
    const cutdg_whereabouts *where = stencil->solver;
    const cutdg_physics *physics = &where->scheme->physics;
    const cutdg_system *system = physics->law->system;
    cutdg_points point;
    cutdg_point_set(&point, &where->place, physics->components, conserved);
    double *speeds[CUTDG_MAX_VARIABLES], *variables[CUTDG_MAX_VARIABLES];
    for (int c = 0; c < CUTDG_MAX_VARIABLES; c++) {
        speeds[c] = &state->speeds[c];
        variables[c] = &state->variables[c];
        state->speeds[c] = state->variables[c] = 0;
    }
    cutdg_term_rows(&physics->speeds, &point, speeds);
    memcpy(state->positive,
           system ? system->positive : (bool[CUTDG_MAX_VARIABLES]){stencil->lower >= 0},
           sizeof state->positive);
    if (system)
        cutdg_term_rows(&physics->variables, &point, variables);
    else
        state->variables[0] = conserved[0];
    if (system && system->derived)
        cutdg_term_rows(&physics->derived, &point, variables + system->count);
}

cutdg_stencil cutdg_shared_stencil(const cutdg_limiting *now, const cutdg_pass *pass,
                                   const cutdg_whereabouts *where) {
    const cutdg_scheme *scheme = now->scheme;
    const cutdg_system *system = scheme->physics.law->system;
    const bool at_once =
        pass->limiter->needs & CUTDG_NEEDS_SYSTEM && pass->form != CUTDG_FORM_SLOPE;
    return (cutdg_stencil){.degree = scheme->degree,
                           .h = scheme->h,
                           .lower = now->bounds[0],
                           .upper = now->bounds[1],
                           .parameters = pass->parameters,
                           .patch_count = 1,
                           .t = now->t,
                           .dt = now->dt,
                           .inner_stage = now->inner_stage,
                           .indicated = pass->gated,
                           .components = at_once ? scheme->components : 1,
                           .points = scheme->rule.at,
                           .point_count = scheme->rule.count,
                           .describe = describe,
                           .solver = where,
                           .whole = now->whole,
                           .quantities = scheme->components,
                           .mirrored = system ? system->mirrored : NULL,
                           .user = pass->limiter->user};
}

/* The difference of means towards a neighbour. Beside a larger one it is scaled to this cell, so
 * that a straight line has r = 1; it is never scaled up, which would break Harten's condition. */
static double difference(cutdg_cell cell, cutdg_cell neighbour) {
    const double scale = 2 * cell.size / (cell.size + neighbour.size);
    return (neighbour.modes[0] - cell.modes[0]) * (scale < 1 ? scale : 1);
}

static double slope_rise(const cutdg_pass *pass, double behind, double ahead) {
    if (behind == 0)
        return 0;
    const double ratio = ahead / behind, largest = CUTDG_LARGEST_RATIO;
    const double r = fabs(ratio) > largest ? copysign(largest, ratio) : ratio;
    if (!pass->limiter->slope_rows)
        return behind / 2 * pass->limiter->slope(r, pass->parameters);
    double phi;
    cutdg_slope_rows(pass, 1, &r, &phi);
    return behind / 2 * phi;
}

static void limit_by_slope(const cutdg_pass *pass, const cutdg_stencil *stencil, double *modes) {
    double rise[2];
    if (!stencil->indicated && !cutdg_tvb_test(stencil, pass->m, rise))
        return;
    const double backward = -difference(stencil->cell, stencil->left);
    const double forward = difference(stencil->cell, stencil->right);
    rise[0] = slope_rise(pass, forward, backward);
    rise[1] = slope_rise(pass, backward, forward);
    cutdg_set_rises(stencil->degree, rise, modes);
}

/* One pass, and the cell in hand. */
typedef struct {
    const cutdg_limiting *now;
    const cutdg_pass *pass;
    cutdg_whereabouts where;
    cutdg_stencil stencil;
    cutdg_window window;
    const double *speeds; /* its place in the scratch rows of cell_waves.h */
    bool has_matrices;
    cutdg_fields fields; /* the matrices at its mean state */

    double modes[CUTDG_MAX_CELL_MODES]; /* the result */
    double change;
    bool troubled;
} visit;

/* Shows these cells, which stand for the window's, and writes the own cell's new modes. */
static void show(visit *v, const cutdg_cell *cells, double *modes) {
    cutdg_stencil *stencil = &v->stencil;
    const cutdg_limiter *limiter = v->pass->limiter;
    const cutdg_cell *own = cells + v->window.own;
    const int count = stencil->components * (stencil->degree + 1);
    stencil->patch = cells + v->window.patch.first;
    stencil->patch_count = v->window.patch.count;
    stencil->patch_index = v->window.own - v->window.patch.first;
    stencil->left = own[-1];
    stencil->cell = own[0];
    stencil->right = own[1];
    if (v->pass->reach > 1) {
        stencil->far_left = own[-2];
        stencil->far_right = own[2];
    }
    for (int k = 0; k < count; k++)
        modes[k] = own->modes[k];
    if (v->pass == &v->now->scheme->indicator)
        v->troubled = v->troubled || limiter->troubled(stencil);
    else if (limiter->limit)
        limiter->limit(stencil, modes);
    else
        limit_by_slope(v->pass, stencil, modes);
    for (int k = 0; k < count; k++)
        v->change = cutdg_greater(fabs(modes[k] - own->modes[k]), v->change);
}

static double speed(const visit *v, ptrdiff_t point, int field) {
    return v->speeds[(point * v->stencil.quantities + field) * CUTDG_ROW];
}

/* The speeds of the fields `low` and `high`, averaged. */
static void set_speeds(visit *v, int low, int high) {
    for (int point = 0; point < 3 && v->pass->limiter->needs & AT_ENDS; point++)
        v->stencil.speeds[point] = (speed(v, point, low) + speed(v, point, high)) / 2;
}

/* Bounds on a field of this cell, from those of the components. */
static cutdg_figures field_figures(int n, const double *weights, const cutdg_figures *whole) {
    cutdg_figures sum = {0};
    for (int c = 0; c < n; c++) {
        sum.mean += weights[c] * whole[c].mean;
        sum.min += weights[c] * (weights[c] > 0 ? whole[c].min : whole[c].max);
        sum.max += weights[c] * (weights[c] > 0 ? whole[c].max : whole[c].min);
    }
    return sum;
}

/* Only the changes are taken back from the fields, so a cell that is left alone keeps its bits. */
static void show_fields(visit *v) {
    const int n = v->now->scheme->components, modes = v->stencil.degree + 1;
    const cutdg_window *window = &v->window;
    double fields[CUTDG_MAX_VARIABLES][CUTDG_MAX_WINDOW][CUTDG_MAX_MODES], largest = 0;
    for (int f = 0; f < n; f++) {
        for (int w = 0; w < window->count; w++) {
            double bound = 0;
            for (int k = 0; k < modes; k++) {
                double sum = 0;
                for (int c = 0; c < n; c++)
                    sum += v->fields.to[f * n + c] * window->cells[w].modes[c * modes + k];
                fields[f][w][k] = sum;
                bound += fabs(sum);
            }
            largest = cutdg_greater(bound, largest);
        }
    }
    v->stencil.upper = 4 * largest;
    v->stencil.lower = -v->stencil.upper;
    for (int k = 0; k < n * modes; k++)
        v->modes[k] = window->cells[window->own].modes[k];
    for (ptrdiff_t f = 0; f < n; f++) {
        cutdg_cell cells[CUTDG_MAX_WINDOW];
        for (int w = 0; w < window->count; w++)
            cells[w] = (cutdg_cell){fields[f][w], window->cells[w].size};
        const cutdg_figures whole = field_figures(n, v->fields.to + f * n, v->now->whole);
        v->stencil.whole = &whole;
        set_speeds(v, (int)f, (int)f);
        double limited[CUTDG_MAX_MODES] = {0};
        show(v, cells, limited);
        const double *own = fields[f][window->own];
        for (int k = 0; k < modes; k++)
            for (ptrdiff_t c = 0; c < n && limited[k] != own[k]; c++)
                v->modes[c * modes + k] += v->fields.from[c * n + f] * (limited[k] - own[k]);
    }
}

static void visit_cell(visit *v, int i, int in_run) {
    const cutdg_limiting *now = v->now;
    const cutdg_scheme *scheme = now->scheme;
    const unsigned needs = v->pass->limiter->needs;
    const int n = scheme->components;
    const bool by_fields = v->stencil.components < n;
    cutdg_window_move(now, v->pass->reach, i, &v->window);
    if (now->block->law)
        v->where.place = cutdg_places_at(now->block->law, cutdg_centre(scheme), i, now->t);
    if (needs & CUTDG_NEEDS_PLACE)
        v->stencil.x =
            cutdg_layout_position(&scheme->layout, cutdg_block_cell(scheme, now->block, i), 0);
    for (int side = 0; side < 2 && needs & CUTDG_NEEDS_ENDS; side++)
        v->stencil.open_end[side] = i == side * (now->block->count - 1) &&
                                    now->block->ends[side] == CUTDG_END_OPEN &&
                                    scheme->outer[side] != CUTDG_OUTER_WALL;
    const double *entry = now->work->scratch + in_run;
    for (ptrdiff_t e = 0, entries = (ptrdiff_t)n * n; e < entries && v->has_matrices; e++) {
        v->fields.to[e] = entry[e * CUTDG_ROW];
        v->fields.from[e] = entry[(entries + e) * CUTDG_ROW];
    }
    v->speeds = cutdg_speed_rows(now) + in_run;
    if (needs & CUTDG_NEEDS_ANY_SPEED)
        v->stencil.max_speed = cutdg_greater(-speed(v, 1, 0), speed(v, 1, n - 1));
    if (by_fields) {
        show_fields(v);
    } else {
        set_speeds(v, (n - 1) / 2, n / 2);
        show(v, v->window.cells, v->modes);
    }
}

void cutdg_limit_suspects(const cutdg_limiting *now, const cutdg_pass *pass, int count,
                          const double *before, const double *changes) {
    const cutdg_scheme *scheme = now->scheme;
    const unsigned needs = pass->limiter->needs;
    const int *suspects = now->work->suspects;
    visit v; /* too large to clear at every call */
    v.now = now;
    v.pass = pass;
    v.where = (cutdg_whereabouts){scheme, {.t = now->t}};
    v.stencil = cutdg_shared_stencil(now, pass, &v.where);
    v.window.next_patch = 0;
    v.fields.to[0] = v.fields.from[0] = 1;
    v.has_matrices = scheme->physics.law->system &&
                     (v.stencil.components < scheme->components || needs & CUTDG_NEEDS_SPEEDS);
    if (needs & CUTDG_NEEDS_SPEEDS) {
        v.stencil.to_fields = v.fields.to;
        v.stencil.from_fields = v.fields.from;
    }
    cutdg_windows_copy(now, pass->reach, count, before);
    cutdg_run run = {0}; /* of suspects side by side, whose waves are found together */
    for (int s = 0; s < count; s++) {
        const int i = suspects[s];
        if (i >= run.first + run.count) {
            run = (cutdg_run){i, 1};
            while (run.count < cutdg_row_length(count - s) &&
                   suspects[s + run.count] == i + run.count)
                run.count++;
            if (v.has_matrices)
                cutdg_find_matrices(now, before, run);
            if (needs & CUTDG_NEEDS_ANY_SPEED)
                cutdg_find_speeds(now, before, run, needs & AT_ENDS);
        }
        v.change = changes[i];
        v.troubled = false;
        visit_cell(&v, i, i - run.first);
        if (pass == &scheme->indicator) {
            now->work->indicated[i] = v.troubled;
        } else {
            cutdg_block_changes(scheme, now->block)[i] = v.change;
            cutdg_write_cell(scheme, now->u, i, v.modes);
        }
    }
}
