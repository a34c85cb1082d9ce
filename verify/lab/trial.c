/* Trials go to the solver directly, as there are thousands. Each can be written as settings that
 * give the same run. */
#include "lab/trial.h"
#include "lab/mirror.h"
#include "measures/state.h"
#include "support/text.h"
#include <stdlib.h>
#include <string.h>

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
                                      [CUTDG_TRIAL_LINE] = CUTDG_CLAIM_LINES};
    return claims[kind];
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

static cutdg_status make_mesh(const cutdg_trial *trial, cutdg_mesh **mesh, cutdg_error *error) {
    cutdg_cut cuts[CUTDG_TRIAL_MOST_CELLS];
    cutdg_mesh_options options = {.right = trial->cells,
                                  .cells = (size_t)trial->cells,
                                  .open = trial->kind == CUTDG_TRIAL_LINE,
                                  .cuts = cuts};
    for (size_t i = 0; i < options.cells; i++)
        if (trial->cell[i].cut != 0)
            cuts[options.cut_count++] =
                (cutdg_cut){i, fabs(trial->cell[i].cut), trial->cell[i].cut < 0};
    return cutdg_mesh_new(&options, mesh, error);
}

/* Free the problem whatever the status. */
static cutdg_status start(const cutdg_rig *rig, const cutdg_trial *trial, cutdg_problem *problem,
                          cutdg_error *error) {
    *problem = (cutdg_problem){.steps = (size_t)trial->steps};
    CUTDG_TRY(make_mesh(trial, &problem->mesh, error));
    double modes[MOST_MODES];
    cutdg_range range = CUTDG_EMPTY_RANGE;
    if (has_formula(trial)) {
        problem->exact = (cutdg_function){line, (void *)trial};
        cutdg_range_include(&range, trial->level);
        cutdg_range_include(&range, trial->level + trial->slope * trial->cells);
    } else {
        const size_t count = list_modes(trial, rig->degree, modes);
        for (size_t i = 0; i < count; i += (size_t)rig->degree + 1)
            cutdg_range_polynomial(&range, rig->degree, modes + i);
    }

    cutdg_solver_options options = rig->options;
    options.mesh = problem->mesh;
    options.law = trial->burgers ? &cutdg_law_burgers : &cutdg_law_advection;
    options.law_data.speed = trial->speed;
    options.lower = range.lower;
    options.upper = range.upper;
    const double speed =
        cutdg_law_max_speed(options.law, &options.law_data, range.lower, range.upper);
    problem->dt = rig->cfl / (speed > 0 ? speed : 1);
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

static cutdg_status measure(const cutdg_problem *problem, double *values, cutdg_error *error) {
    const double mass = cutdg_solver_mass(problem->solver);
    const bool finished = finish(problem);
    cutdg_survey survey;
    CUTDG_TRY(cutdg_state_survey(problem, &survey, error));
    if (!finished || !isfinite(survey.peak))
        return CUTDG_OK;
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    const cutdg_range data = {options->lower, options->upper};
    values[CUTDG_CONSERVATIVE] = fabs(cutdg_solver_mass(problem->solver) - mass);
    values[CUTDG_CONSTANTS] = values[CUTDG_LINES] = survey.linf;
    values[CUTDG_BOUNDED_MEANS] =
        cutdg_range_excess((cutdg_range){history->mean_min, history->mean_max}, data);
    values[CUTDG_BOUNDED_POINTS] = cutdg_range_excess(survey.points, data);
    values[CUTDG_TVD] = history->tv_max_rise;
    return CUTDG_OK;
}

static cutdg_trial mirrored(const cutdg_trial *trial) {
    cutdg_trial image = *trial;
    for (int i = 0; i < trial->cells; i++) {
        const cutdg_trial_cell *from = &trial->cell[trial->cells - 1 - i];
        const int pieces = cutdg_trial_pieces(from);
        image.cell[i].cut = -from->cut;
        for (int piece = 0; piece < pieces; piece++)
            for (int k = 0; k < CUTDG_MAX_MODES; k++)
                image.cell[i].modes[piece][k] =
                    (k % 2 ? -1 : 1) * from->modes[pieces - 1 - piece][k];
    }
    return image;
}

static cutdg_status compare_with_image(const cutdg_rig *rig, const cutdg_trial *trial,
                                       const cutdg_problem *problem, double *difference,
                                       cutdg_error *error) {
    const cutdg_trial image = mirrored(trial);
    cutdg_problem other;
    const cutdg_status status = start(rig, &image, &other, error);
    if (status == CUTDG_OK)
        *difference = cutdg_mirror_difference(problem, &other);
    cutdg_problem_free(&other);
    return status;
}

cutdg_status cutdg_trial_run(const cutdg_rig *rig, const cutdg_trial *trial,
                             double values[CUTDG_PROPERTIES], cutdg_error *error) {
    for (int p = 0; p < CUTDG_PROPERTIES; p++)
        values[p] = NAN;
    cutdg_problem problem;
    cutdg_status status = start(rig, trial, &problem, error);
    if (status == CUTDG_OK)
        status = trial->kind == CUTDG_TRIAL_MIRROR
                     ? compare_with_image(rig, trial, &problem, &values[CUTDG_SYMMETRIC], error)
                     : measure(&problem, values, error);
    cutdg_problem_free(&problem);
    return status;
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

json_t *cutdg_trial_finding(const cutdg_rig *rig, const cutdg_trial *trial, cutdg_property property,
                            double value) {
    json_t *settings = cutdg_rig_settings(rig);
    if (trial->burgers)
        cutdg_put(settings, "law", "burgers");
    else
        cutdg_put_shortest(settings, "speed", trial->speed);
    cutdg_put(settings, "domain", "0,%d", trial->cells);
    cutdg_put(settings, "cells", "%d", trial->cells);
    put_cuts(settings, trial);
    put_data(settings, trial, rig->degree);
    cutdg_put(settings, "steps", "%d", trial->steps);

    int cuts = 0;
    for (int i = 0; i < trial->cells; i++)
        cuts += trial->cell[i].cut != 0;
    char where[96];
    snprintf(where, sizeof where, "%d cells with %d cut%s, %s", trial->cells, cuts,
             cuts == 1 ? "" : "s",
             trial->steps == 0  ? "limited once"
             : trial->burgers   ? "Burgers"
             : trial->speed > 0 ? "rightward"
                                : "leftward");
    return cutdg_finding(property, rig->degree, value, where, settings);
}
