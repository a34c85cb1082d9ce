/* Trials go to the solver directly, as there are thousands. Each can be written as settings that
 * give the same run. */
#include "measures/limiters/trial.h"
#include "core/support/text.h"
#include "measures/limiters/image.h"
#include "measures/run/state.h"

enum {
    MOST_MODES = 2 * CUTDG_TRIAL_MOST_CELLS * CUTDG_MAX_MODES
};

int cutdg_trial_pieces(const cutdg_trial_cell *cell) {
    return cell->cut == 0 ? 1 : 2;
}

double cutdg_trial_piece_size(const cutdg_trial_cell *cell, int piece) {
    const bool measured = cell->cut != 0 && piece == (cell->cut < 0);
    return measured ? fabs(cell->cut) : 1 - fabs(cell->cut);
}

unsigned cutdg_trial_claims(cutdg_trial_kind kind) {
    static const unsigned claims[] = {[CUTDG_TRIAL_ROUGH] =
                                          CUTDG_CLAIM_CONSERVATIVE | CUTDG_BOUNDS_AND_TVD,
                                      [CUTDG_TRIAL_MIRROR] = CUTDG_CLAIM_SYMMETRIC,
                                      [CUTDG_TRIAL_CONSTANT] = CUTDG_CLAIM_CONSTANTS,
                                      [CUTDG_TRIAL_LINE] = CUTDG_CLAIM_LINES,
                                      [CUTDG_TRIAL_SCALED] = CUTDG_CLAIM_SCALE_INVARIANT,
                                      [CUTDG_TRIAL_SHIFTED] = CUTDG_CLAIM_SHIFT_INVARIANT};
    return claims[kind];
}

bool cutdg_trial_has_images(cutdg_trial_kind kind) {
    return kind == CUTDG_TRIAL_MIRROR || kind == CUTDG_TRIAL_SCALED || kind == CUTDG_TRIAL_SHIFTED;
}

static bool has_formula(const cutdg_trial *trial) {
    return trial->kind == CUTDG_TRIAL_CONSTANT || trial->kind == CUTDG_TRIAL_LINE;
}

static double line(double x, double t, void *user) {
    (void)t;
    const cutdg_trial *trial = user;
    return trial->level + trial->slope * x;
}

/* Lists the modes, element after element, and returns their number. */
static size_t list_modes(const cutdg_trial *trial, int degree, double *modes) {
    size_t count = 0;
    for (const cutdg_trial_cell *cell = trial->cell; cell < trial->cell + trial->cells; cell++)
        for (int piece = 0; piece < cutdg_trial_pieces(cell); piece++)
            for (int k = 0; k <= degree; k++)
                modes[count++] = cell->modes[piece][k];
    return count;
}

static cutdg_status make_mesh(const cutdg_trial *trial, const cutdg_image *image, cutdg_mesh **mesh,
                              cutdg_error *error) {
    cutdg_cut cuts[CUTDG_TRIAL_MOST_CELLS];
    cutdg_mesh_options options = {.left = image->x_shift,
                                  .right = ldexp(trial->cells, image->x_power) + image->x_shift,
                                  .cells = (size_t)trial->cells,
                                  .open = trial->kind == CUTDG_TRIAL_LINE,
                                  .cuts = cuts};
    const bool mirrored = image->property == CUTDG_SYMMETRIC;
    for (size_t i = 0; i < options.cells; i++) {
        const double cut = mirrored ? -trial->cell[options.cells - 1 - i].cut : trial->cell[i].cut;
        if (cut != 0)
            cuts[options.cut_count++] = (cutdg_cut){i, fabs(cut), cut < 0};
    }
    return cutdg_mesh_new(&options, mesh, error);
}

static const cutdg_image itself = {.name = "itself"};

/* Free the problem whatever the status. */
static cutdg_status start(const cutdg_limiter_setup *setup, const cutdg_trial *trial,
                          const cutdg_image *image, cutdg_problem *problem, cutdg_error *error) {
    *problem = (cutdg_problem){.steps = (size_t)trial->steps};
    CUTDG_TRY(make_mesh(trial, image, &problem->mesh, error));
    double own[MOST_MODES] = {0}, modes[MOST_MODES];
    cutdg_range range = CUTDG_EMPTY_RANGE;
    if (has_formula(trial)) {
        problem->exact = (cutdg_function){.call = line, .user = (void *)trial};
        cutdg_range_include(&range, trial->level);
        cutdg_range_include(&range, trial->level + trial->slope * trial->cells);
    } else {
        const size_t count = list_modes(trial, setup->degree, own);
        cutdg_image_modes(image, setup->degree, count, own, modes);
        for (size_t i = 0; i < count; i += (size_t)setup->degree + 1)
            cutdg_range_polynomial(&range, setup->degree, modes + i);
    }

    cutdg_solver_options options = setup->options;
    options.mesh = problem->mesh;
    options.law = trial->burgers ? &cutdg_law_burgers : &cutdg_law_advection;
    options.law_data.speed =
        ldexp(image->property == CUTDG_SYMMETRIC ? -trial->speed : trial->speed, image->x_power);
    options.lower = range.lower;
    options.upper = range.upper;
    const double speed =
        cutdg_law_max_speed(options.law, &options.law_data, range.lower, range.upper);
    problem->dt =
        trial->step_share * setup->cfl * cutdg_mesh_h(problem->mesh) / (speed > 0 ? speed : 1);
    problem->end = trial->steps * problem->dt;
    CUTDG_TRY(cutdg_solver_new(&options, &problem->solver, error));
    if (has_formula(trial))
        return cutdg_solver_project(problem->solver, problem->exact, true, error);
    cutdg_solver_set(problem->solver, modes);
    return CUTDG_OK;
}

static bool finish(const cutdg_problem *problem) {
    return problem->steps == 0 ||
           cutdg_solver_advance(problem->solver, problem->end, problem->dt, 0, NULL) == CUTDG_OK;
}

/* Like cutdg_range_excess, but below 0 for a range that keeps clear of the bounds. */
static double signed_excess(cutdg_range range, cutdg_range bounds) {
    return fmax(range.upper - bounds.upper, bounds.lower - range.lower);
}

static void find_margins(const cutdg_limiter_setup *setup, const cutdg_trial *trial,
                         const cutdg_problem *problem, const cutdg_cells *before,
                         cutdg_range points, cutdg_outcome *outcome) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    const cutdg_range data = {options->lower, options->upper};
    const double variation = history->tv_initial + 1e-9; /* which round-off cannot move */
    const double unit = variation * trial->step_share * setup->cfl * trial->steps;
    cutdg_cells after;
    cutdg_cells_read(problem, &after);
    /* Means must first come to a bound, and then go on: each counts alike. */
    const cutdg_range from = cutdg_cells_range(before), to = cutdg_cells_range(&after);
    outcome->margins[CUTDG_BOUNDED_MEANS] =
        fmax((from.upper - data.upper) / variation + (to.upper - from.upper) / unit,
             (data.lower - from.lower) / variation + (from.lower - to.lower) / unit);
    outcome->margins[CUTDG_BOUNDED_POINTS] = signed_excess(points, data) / variation;
    outcome->margins[CUTDG_TVD] = (history->tv - history->tv_initial) / unit;
    outcome->strain = cutdg_cells_strain(before) / variation;
}

static cutdg_status measure(const cutdg_limiter_setup *setup, const cutdg_trial *trial,
                            const cutdg_problem *problem, cutdg_outcome *outcome,
                            cutdg_error *error) {
    const double mass = cutdg_solver_mass(problem->solver);
    cutdg_cells before = {0};
    if (trial->kind == CUTDG_TRIAL_ROUGH)
        cutdg_cells_read(problem, &before);
    const bool finished = finish(problem);
    cutdg_survey survey;
    CUTDG_TRY(cutdg_state_survey(problem, &survey, error));
    outcome->diverged = !finished || !isfinite(survey.peak);
    if (outcome->diverged)
        return CUTDG_OK;
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    const cutdg_range data = {options->lower, options->upper};
    double *values = outcome->values;
    values[CUTDG_CONSERVATIVE] = fabs(cutdg_solver_mass(problem->solver) - mass);
    values[CUTDG_CONSTANTS] = values[CUTDG_LINES] = survey.linf;
    values[CUTDG_BOUNDED_MEANS] =
        cutdg_range_excess((cutdg_range){history->mean_min, history->mean_max}, data);
    values[CUTDG_BOUNDED_POINTS] = cutdg_range_excess(survey.points, data);
    values[CUTDG_TVD] = history->tv_max_rise;
    if (trial->kind == CUTDG_TRIAL_ROUGH)
        find_margins(setup, trial, problem, &before, survey.points, outcome);
    return CUTDG_OK;
}

static cutdg_status compare_with_images(const cutdg_limiter_setup *setup, const cutdg_trial *trial,
                                        const cutdg_problem *problem, cutdg_outcome *outcome,
                                        cutdg_error *error) {
    const int property = __builtin_ctz(cutdg_trial_claims(trial->kind));
    outcome->diverged = !finish(problem);
    cutdg_range differences = {0, 0};
    for (const cutdg_image *image = cutdg_images; image->name; image++) {
        if ((int)image->property != property || outcome->diverged)
            continue;
        CUTDG_AUTO(cutdg_problem) other = {0};
        CUTDG_TRY(start(setup, trial, image, &other, error));
        cutdg_range_include(&differences,
                            finish(&other) ? cutdg_image_difference(image, problem, &other) : NAN);
        outcome->values[property] = differences.upper;
    }
    return CUTDG_OK;
}

cutdg_status cutdg_trial_run(const cutdg_limiter_setup *setup, const cutdg_trial *trial,
                             cutdg_outcome *outcome, cutdg_error *error) {
    *outcome = (cutdg_outcome){.strain = NAN};
    for (int p = 0; p < CUTDG_PROPERTIES; p++)
        outcome->values[p] = outcome->margins[p] = NAN;
    CUTDG_AUTO(cutdg_problem) problem = {0};
    cutdg_status status = start(setup, trial, &itself, &problem, error);
    outcome->refused = status == CUTDG_BAD_INPUT && problem.mesh && !problem.solver;
    if (status == CUTDG_OK)
        status = cutdg_trial_has_images(trial->kind)
                     ? compare_with_images(setup, trial, &problem, outcome, error)
                     : measure(setup, trial, &problem, outcome, error);
    return outcome->refused ? CUTDG_OK : status;
}

static void put_cuts(json_t *settings, const cutdg_trial *trial) {
    char list[CUTDG_TRIAL_MOST_CELLS * 40] = "", number[32];
    for (int i = 0, length = 0; i < trial->cells; i++)
        if (trial->cell[i].cut != 0)
            length += sprintf(list + length, "%s%d:%s", length ? "," : "", i,
                              cutdg_shortest(trial->cell[i].cut, number));
    if (*list)
        cutdg_put(settings, "cuts", "%s", list);
}

static void put_data(json_t *settings, const cutdg_trial *trial, int degree) {
    char level[32], slope[32];
    cutdg_shortest(trial->level, level);
    if (trial->kind == CUTDG_TRIAL_CONSTANT) {
        cutdg_put(settings, "exact", "%s", level);
    } else if (trial->kind == CUTDG_TRIAL_LINE) {
        cutdg_put(settings, "boundary", "open");
        cutdg_put(settings, "exact", "%s+(%s)*x", level, cutdg_shortest(trial->slope, slope));
    } else {
        double modes[MOST_MODES];
        cutdg_put_modes(settings, degree, modes, list_modes(trial, degree, modes));
    }
}

json_t *cutdg_trial_finding(const cutdg_limiter_setup *setup, const cutdg_trial *trial,
                            cutdg_property property, double value) {
    cutdg_limiter_setup shortened = *setup;
    shortened.cfl *= trial->step_share;
    json_t *settings = cutdg_limiter_setup_settings(&shortened);
    if (trial->burgers)
        cutdg_put(settings, "law", "burgers");
    else
        cutdg_put_shortest(settings, "speed", trial->speed);
    cutdg_put(settings, "domain", "0,%d", trial->cells);
    cutdg_put(settings, "cells", "%d", trial->cells);
    put_cuts(settings, trial);
    put_data(settings, trial, setup->degree);
    cutdg_put(settings, "steps", "%d", trial->steps);

    int cuts = 0;
    for (int i = 0; i < trial->cells; i++)
        cuts += trial->cell[i].cut != 0;
    char where[96];
    snprintf(where, sizeof where, "%d cells with %d cut%s, %s%s", trial->cells, cuts,
             cuts == 1 ? "" : "s",
             trial->steps == 0  ? "limited once"
             : trial->burgers   ? "Burgers"
             : trial->speed > 0 ? "rightward"
                                : "leftward",
             trial->step_share < 1 ? ", a short step" : "");
    return cutdg_finding(property, setup->degree, value, where, settings);
}
