/* Greedy shrinking: try each simplification, and keep it if the trial still clearly fails. */
#include "measures/limiters/shrink.h"
#include <stdlib.h>
#include <string.h>

enum {
    MOST_PASSES = 6
};

typedef struct {
    const cutdg_limiter_setup *setup;
    cutdg_property property;
    cutdg_trial best;
    double value;
    double clear; /* what still counts as failing: a shrunk failure should not be a faint one */
    int kept;
} shrinker;

static bool attempt(shrinker *state, const cutdg_trial *simpler) {
    cutdg_outcome outcome;
    if (cutdg_trial_run(state->setup, simpler, &outcome, NULL) != CUTDG_OK || outcome.refused ||
        outcome.values[state->property] < state->clear)
        return false;
    state->best = *simpler;
    state->value = outcome.values[state->property];
    state->kept++;
    return true;
}

/* Tries another value for a number within state->best. True if the number has that value now. */
static bool attempt_number(shrinker *state, double *number, double plainer) {
    const double before = *number;
    if (before == plainer)
        return true;
    *number = plainer;
    const cutdg_trial simpler = state->best;
    *number = before;
    return attempt(state, &simpler);
}

static double to_digits(double value, int digits) {
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL);
}

static void round_number(shrinker *state, double *number) {
    if (attempt_number(state, number, 0) || attempt_number(state, number, round(*number)))
        return;
    for (int digits = 1; digits <= 4; digits++)
        if (attempt_number(state, number, to_digits(*number, digits)))
            return;
}

static void simplify_run(shrinker *state) {
    for (int steps = state->best.kind == CUTDG_TRIAL_ROUGH; steps < state->best.steps; steps++) {
        cutdg_trial simpler = state->best;
        simpler.steps = steps;
        attempt(state, &simpler);
    }
    for (int speed = 1; speed >= -1 && state->best.burgers; speed -= 2) {
        cutdg_trial simpler = state->best;
        simpler.burgers = false;
        simpler.speed = speed;
        attempt(state, &simpler);
    }
    attempt_number(state, &state->best.speed, 1);
    for (int power = 0; pow(10, power) > 2 * state->best.step_share; power--)
        attempt_number(state, &state->best.step_share, pow(10, power));
}

static void drop_cells(shrinker *state) {
    for (int i = state->best.cells - 1; i >= 0 && state->best.cells > CUTDG_TRIAL_FEWEST_CELLS;
         i--) {
        cutdg_trial simpler = state->best;
        simpler.cells--;
        memmove(&simpler.cell[i], &simpler.cell[i + 1], (simpler.cells - i) * sizeof *simpler.cell);
        attempt(state, &simpler);
    }
}

static void drop_cuts(shrinker *state) {
    for (int i = 0; i < state->best.cells; i++)
        for (int piece = 0; piece < 2 && state->best.cell[i].cut != 0; piece++) {
            cutdg_trial simpler = state->best;
            cutdg_trial_cell *cell = &simpler.cell[i];
            cell->cut = 0;
            memmove(cell->modes[0], cell->modes[piece], sizeof cell->modes[0]);
            attempt(state, &simpler);
        }
}

/* A cut that only serves to make one more element gives way to two whole cells. */
static void widen_pieces(shrinker *state) {
    for (int i = state->best.cells - 1; i >= 0 && state->best.cells < CUTDG_TRIAL_MOST_CELLS; i--) {
        if (state->best.cell[i].cut == 0)
            continue;
        cutdg_trial simpler = state->best;
        cutdg_trial_cell *cell = &simpler.cell[i];
        cell->cut = 0;
        memmove(cell + 1, cell, (simpler.cells++ - i) * sizeof *cell);
        memcpy(cell[1].modes[0], cell->modes[1], sizeof cell->modes[0]);
        attempt(state, &simpler);
    }
}

/* The largest plain size that still fails says most about where the fault begins. */
static void round_cut(shrinker *state, double *cut) {
    static const double sizes[] = {0.1, 0.25, 0.5, 1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12};
    for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++)
        if (attempt_number(state, cut, copysign(sizes[k], *cut)))
            return;
    attempt_number(state, cut, to_digits(*cut, 2));
}

static void round_numbers(shrinker *state) {
    round_number(state, &state->best.level);
    round_number(state, &state->best.slope);
    for (int k = state->setup->degree; k >= 0; k--)
        for (int i = 0; i < state->best.cells; i++)
            for (int piece = 0; piece < cutdg_trial_pieces(&state->best.cell[i]); piece++)
                round_number(state, &state->best.cell[i].modes[piece][k]);
    for (int i = 0; i < state->best.cells; i++)
        if (state->best.cell[i].cut != 0)
            round_cut(state, &state->best.cell[i].cut);
}

void cutdg_trial_shrink(const cutdg_limiter_setup *setup, cutdg_trial *trial,
                        cutdg_property property, double *value) {
    const double faint = 10 * cutdg_property_bound(property, setup->degree);
    shrinker state = {.setup = setup, .property = property, .best = *trial, .value = *value};
    state.clear = fmin(*value, fmax(faint, fmin(*value / 20, 1e-2)));
    for (int pass = 0, before = -1; pass < MOST_PASSES && state.kept > before; pass++) {
        before = state.kept;
        drop_cells(&state);
        drop_cuts(&state);
        widen_pieces(&state);
        simplify_run(&state);
        if (state.kept == before || pass > 1)
            round_numbers(&state);
    }
    *trial = state.best;
    *value = state.value;
}
