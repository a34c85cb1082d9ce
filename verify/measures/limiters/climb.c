/* A claim holds for every step up to the setup's, and a fault shows best in a short one: it grows
 * with the step, and the dissipation that hides it with the step's square. So most climbs take one
 * short step. They first favour strain too, lest they settle on flat data, where nothing fails and
 * nothing is far from failing. */
#include "measures/limiters/climb.h"
#include <string.h>

enum {
    CLIMB_LENGTH = 200, /* trials */
    SHARPENING = 150,   /* more of them, once a climb has failed, to make that plain */
};

typedef struct {
    cutdg_trial *trial;
    int degree;
    gsl_rng *random;
    int count, chosen;
    double *piece[2 * CUTDG_TRIAL_MOST_CELLS]; /* the modes of each */
} editor;

static double *piece_at(const editor *edit, int offset) {
    return edit->piece[(edit->chosen + offset + edit->count) % edit->count];
}

static int either_side(const editor *edit) {
    return (int)cutdg_draw_sign(edit->random, 1);
}

/* A change between a thousandth of the differences nearby and their whole size. */
static double nudge(const editor *edit) {
    const double *own = piece_at(edit, 0);
    const double nearby =
        fabs(own[0] - piece_at(edit, -1)[0]) + fabs(own[0] - piece_at(edit, 1)[0]) + fabs(own[1]);
    const double size = pow(10, -3 * pow(cutdg_draw_between(edit->random, 0, 1), 2));
    return cutdg_draw_sign(edit->random, size * (nearby > 0 ? nearby : 0.1));
}

static void nudge_mode(editor *edit) {
    piece_at(edit, 0)[cutdg_draw_whole(edit->random, 0, edit->degree)] += nudge(edit);
}

/* Changes one difference of means, and keeps those of the next few pieces. */
static void shift_stretch(editor *edit) {
    const int side = either_side(edit), length = cutdg_draw_whole(edit->random, 1, edit->count - 1);
    const double change = nudge(edit);
    for (int i = 0; i < length; i++)
        piece_at(edit, side * i)[0] += change;
}

/* An extremum that is a plateau does not decay, and so hides no growth elsewhere. */
static void level_stretch(editor *edit) {
    const int side = either_side(edit), length = cutdg_draw_whole(edit->random, 1, 3);
    const double mean = piece_at(edit, 0)[0];
    for (int i = 1; i <= length; i++)
        for (int k = 0; k <= edit->degree; k++)
            piece_at(edit, side * i)[k] = k ? 0 : mean;
}

/* A line that ends just short of a neighbour's mean is the steepest that minmod's test lets by. */
static void reach_neighbour(editor *edit) {
    const int side = either_side(edit);
    double *own = piece_at(edit, 0);
    const double share = 1 - pow(10, cutdg_draw_between(edit->random, -6, 0));
    for (int k = 1; k <= edit->degree; k++)
        own[k] = k == 1 ? share * side * (piece_at(edit, side)[0] - own[0]) : 0;
}

/* The same, with the piece moved half way between its neighbours, so that both ends may reach. */
static void make_ramp(editor *edit) {
    piece_at(edit, 0)[0] = (piece_at(edit, -1)[0] + piece_at(edit, 1)[0]) / 2;
    reach_neighbour(edit);
}

static cutdg_trial_cell *any_cell(const editor *edit) {
    return &edit->trial->cell[cutdg_draw_whole(edit->random, 0, edit->trial->cells - 1)];
}

static void recut(editor *edit) {
    cutdg_trial_cell *cell = any_cell(edit);
    if (cell->cut == 0) {
        memset(cell->modes[1], 0, sizeof cell->modes[1]);
        cell->modes[1][0] = cell->modes[0][0];
    }
    cell->cut =
        cell->cut != 0 && cutdg_draw_chance(edit->random, 0.7) ? 0 : cutdg_draw_cut(edit->random);
}

static void add_or_drop_cell(editor *edit) {
    cutdg_trial *trial = edit->trial;
    cutdg_trial_cell *cell = any_cell(edit), *end = trial->cell + trial->cells;
    if (trial->cells < CUTDG_TRIAL_MOST_CELLS && cutdg_draw_chance(edit->random, 0.6)) {
        memmove(cell + 1, cell, (size_t)(end - cell) * sizeof *cell);
        cell->cut = 0;
        trial->cells++;
    } else if (trial->cells > CUTDG_TRIAL_FEWEST_CELLS + 1) {
        memmove(cell, cell + 1, (size_t)(end - cell - 1) * sizeof *cell);
        trial->cells--;
    }
}

static void change_flow(editor *edit) {
    edit->trial->burgers = cutdg_draw_chance(edit->random, 0.25);
    edit->trial->speed = -edit->trial->speed;
}

static void list_pieces(editor *edit) {
    edit->count = 0;
    for (int i = 0; i < edit->trial->cells; i++)
        for (int piece = 0; piece < cutdg_trial_pieces(&edit->trial->cell[i]); piece++)
            edit->piece[edit->count++] = edit->trial->cell[i].modes[piece];
}

/* The bounds on the properties are for data of size 1. */
static void keep_in_range(const editor *edit) {
    double largest = 1;
    for (int i = 0; i < edit->count; i++)
        for (int k = 0; k <= edit->degree; k++)
            largest = fmax(largest, fabs(edit->piece[i][k]));
    for (int i = 0; i < edit->count; i++)
        for (int k = 0; k <= edit->degree; k++)
            edit->piece[i][k] /= largest;
}

static void mutate(cutdg_trial *trial, int degree, gsl_rng *random) {
    static void (*const moves[])(editor *) = {
        nudge_mode,      nudge_mode,    nudge_mode,       nudge_mode, shift_stretch,
        shift_stretch,   level_stretch, level_stretch,    make_ramp,  reach_neighbour,
        reach_neighbour, recut,         add_or_drop_cell, change_flow};
    editor edit = {trial, degree, random, .count = 0};
    list_pieces(&edit);
    do {
        edit.chosen = cutdg_draw_whole(random, 0, edit.count - 1);
        moves[cutdg_draw_whole(random, 0, sizeof moves / sizeof *moves - 1)](&edit);
        list_pieces(&edit);
    } while (cutdg_draw_chance(random, 0.4));
    keep_in_range(&edit);
}

typedef struct {
    const cutdg_limiter_setup *setup;
    cutdg_property property;
    gsl_rng *random;
    cutdg_summit *summit;
} ascent;

static bool has_failed(const ascent *way) {
    return !cutdg_property_holds(way->property, way->setup->degree, way->summit->value);
}

static cutdg_status attempt(const ascent *way, const cutdg_trial *trial, cutdg_outcome *outcome,
                            cutdg_error *error) {
    CUTDG_TRY(cutdg_trial_run(way->setup, trial, outcome, error));
    cutdg_summit *summit = way->summit;
    const double value = outcome->values[way->property];
    summit->diverged |= outcome->diverged;
    summit->trials++;
    if (!outcome->refused && cutdg_property_worse(way->property, value, summit->value)) {
        summit->value = value;
        summit->trial = *trial;
    }
    return CUTDG_OK;
}

static cutdg_status climb_from(const ascent *way, cutdg_trial here, cutdg_error *error) {
    here.steps = 1;
    here.step_share = cutdg_draw_chance(way->random, 0.25) ? 1 : 1e-4;
    const double first_weight = pow(10, cutdg_draw_between(way->random, -0.5, 1));
    cutdg_outcome reached, outcome;
    CUTDG_TRY(attempt(way, &here, &reached, error));
    for (int left = CLIMB_LENGTH - 1; left > 0 && !has_failed(way); left--) {
        cutdg_trial next = here;
        mutate(&next, way->setup->degree, way->random);
        CUTDG_TRY(attempt(way, &next, &outcome, error));
        const double gain = outcome.margins[way->property] - reached.margins[way->property];
        const double weight = first_weight * left / CLIMB_LENGTH;
        if (gain + weight * (outcome.strain - reached.strain) > -1e-9) {
            here = next;
            reached = outcome;
        }
    }
    return CUTDG_OK;
}

/* From the first faint failure on, the value itself is the guide, and the step may grow. */
static cutdg_status sharpen(const ascent *way, cutdg_error *error) {
    for (int i = 0; i < SHARPENING && !way->summit->diverged; i++) {
        cutdg_trial next = way->summit->trial;
        cutdg_outcome outcome;
        if (i % 8 == 0)
            next.step_share = fmin(1, 10 * next.step_share);
        else
            mutate(&next, way->setup->degree, way->random);
        CUTDG_TRY(attempt(way, &next, &outcome, error));
    }
    return CUTDG_OK;
}

cutdg_status cutdg_climb(const cutdg_limiter_setup *setup, cutdg_property property,
                         const cutdg_trial *starts, size_t start_count, size_t budget,
                         gsl_rng *random, cutdg_summit *summit, cutdg_error *error) {
    *summit = (cutdg_summit){0};
    const ascent way = {setup, property, random, summit};
    for (size_t i = 0; summit->trials < budget && !has_failed(&way); i++)
        CUTDG_TRY(climb_from(&way, starts[i % start_count], error));
    return has_failed(&way) ? sharpen(&way, error) : CUTDG_OK;
}
