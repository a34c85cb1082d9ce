#include "kernels/stencil.h"
#include "kernels/cell_waves.h"
#include "kernels/window.h"
#include "storage/places.h"

static void describe(const cutdg_stencil *stencil, const double *conserved, cutdg_state *state) {
    const cutdg_whereabouts *where = stencil->solver;
    const cutdg_physics *physics = &where->scheme->physics;
    const cutdg_system *system = physics->law->system;
    *state = (cutdg_state){.variables = {conserved[0]}, .positive = {stencil->lower >= 0}};
    cutdg_physics_term_at(physics, &physics->speeds, &where->place, conserved, state->speeds);
    if (!system)
        return;
    cutdg_physics_variables(physics, &where->place, conserved, state->variables);
    for (int c = 0; c < system->count + system->derived; c++)
        state->positive[c] = system->positive[c];
}

cutdg_stencil cutdg_shared_stencil(const cutdg_limiting *now, const cutdg_pass *pass,
                                   const cutdg_whereabouts *where) {
    const cutdg_scheme *scheme = now->scheme;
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
                           .components = pass->limiter->needs & CUTDG_NEEDS_SYSTEM &&
                                                 pass->form != CUTDG_FORM_SLOPE
                                             ? scheme->components
                                             : 1,
                           .points = scheme->rule.at,
                           .point_count = scheme->rule.count,
                           .describe = describe,
                           .solver = where,
                           .whole = now->whole};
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
    const cutdg_limiter *limiter = pass->limiter;
    const double ratio = ahead / behind, largest = CUTDG_LARGEST_RATIO;
    const double r = fabs(ratio) > largest ? copysign(largest, ratio) : ratio;
    if (!limiter->slope_rows)
        return behind / 2 * limiter->slope(r, pass->parameters);
    double phi;
    limiter->slope_rows(&(cutdg_points){.count = 1, .u = {&r}},
                        &(cutdg_law_data){.user = limiter->user}, (double *const[]){&phi});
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
    bool indicates;
    cutdg_whereabouts where;
    cutdg_stencil stencil;
    cutdg_window window;
    const cutdg_cell_waves *waves;
    int in_run;          /* the cell's place among those of `waves` */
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
    if (v->indicates)
        v->troubled = v->troubled || limiter->troubled(stencil);
    else if (limiter->limit)
        limiter->limit(stencil, modes);
    else
        limit_by_slope(v->pass, stencil, modes);
    for (int k = 0; k < count; k++)
        v->change = cutdg_greater(fabs(modes[k] - own->modes[k]), v->change);
}

/* The speeds of the fields `low` and `high`, averaged. */
static void set_speeds(visit *v, int low, int high) {
    for (int point = 0; point < 3; point++)
        v->stencil.speeds[point] =
            (v->waves->speeds[point][low][v->in_run] + v->waves->speeds[point][high][v->in_run]) /
            2;
}

static void show_speeds(visit *v) {
    const int n = v->now->scheme->components;
    v->stencil.max_speed =
        cutdg_greater(-v->waves->speeds[1][0][v->in_run], v->waves->speeds[1][n - 1][v->in_run]);
    v->stencil.to_fields = v->fields.to;
    v->stencil.from_fields = v->fields.from;
    set_speeds(v, (n - 1) / 2, n / 2);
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
        cutdg_cell cells[CUTDG_MAX_WINDOW] = {0};
        for (int w = 0; w < window->count; w++)
            cells[w] = (cutdg_cell){fields[f][w], window->cells[w].size};
        const cutdg_figures whole = field_figures(n, v->fields.to + f * n, v->now->whole);
        v->stencil.whole = &whole;
        if (v->pass->limiter->needs & CUTDG_NEEDS_SPEEDS)
            set_speeds(v, (int)f, (int)f);
        double limited[CUTDG_MAX_MODES] = {0};
        show(v, cells, limited);
        const double *own = fields[f][window->own];
        for (int k = 0; k < modes; k++)
            for (ptrdiff_t c = 0; c < n && limited[k] != own[k]; c++)
                v->modes[c * modes + k] += v->fields.from[c * n + f] * (limited[k] - own[k]);
    }
    v->stencil.whole = v->now->whole;
}

static void visit_cell(visit *v, int i) {
    const cutdg_limiting *now = v->now;
    const cutdg_scheme *scheme = now->scheme;
    const unsigned needs = v->pass->limiter->needs;
    const bool by_fields = v->stencil.components < scheme->components;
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
    if (scheme->physics.law->system && (by_fields || needs & CUTDG_NEEDS_SPEEDS)) {
        for (int e = 0, entries = scheme->components * scheme->components; e < entries; e++) {
            v->fields.to[e] = v->waves->entries[e][v->in_run];
            v->fields.from[e] = v->waves->entries[entries + e][v->in_run];
        }
    }
    if (needs & CUTDG_NEEDS_SPEEDS)
        show_speeds(v);
    if (by_fields)
        show_fields(v);
    else
        show(v, v->window.cells, v->modes);
}

void cutdg_limit_suspects(const cutdg_limiting *now, const cutdg_pass *pass, int count,
                          const double *before, const double *changes) {
    const cutdg_scheme *scheme = now->scheme;
    cutdg_cell_waves waves;
    waves.cells = (cutdg_run){0};
    visit v = {.now = now,
               .pass = pass,
               .indicates = pass == &scheme->indicator,
               .where = {scheme, {.t = now->t}},
               .waves = &waves,
               .fields = {.to = {1}, .from = {1}}};
    v.stencil = cutdg_shared_stencil(now, pass, &v.where);
    const bool speeds = pass->limiter->needs & CUTDG_NEEDS_SPEEDS;
    const bool asks = speeds || v.stencil.components < scheme->components;
    cutdg_windows_copy(now, pass->reach, count, before);
    for (int s = 0; s < count; s++) {
        const int i = now->work->suspects[s];
        if (asks && i >= waves.cells.first + waves.cells.count)
            cutdg_cell_waves_find(now, before, now->work->suspects + s, count - s, speeds, &waves);
        v.in_run = i - waves.cells.first;
        v.change = changes[i];
        v.troubled = false;
        visit_cell(&v, i);
        if (v.indicates) {
            now->work->indicated[i] = v.troubled;
        } else {
            cutdg_block_changes(scheme, now->block)[i] = v.change;
            cutdg_write_cell(scheme, now->u, i, v.modes);
        }
    }
}
