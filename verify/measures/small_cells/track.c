#include "measures/small_cells/track.h"
#include "core/support/text.h"
#include "measures/spectrum/linear.h"
#include "problem/geometry.h"
#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>

static cutdg_status lay_track(const cutdg_problem *problem, cutdg_mesh_options mesh,
                              const cutdg_function *inflow, cutdg_track *track,
                              cutdg_error *error) {
    mesh.open = inflow != NULL;
    CUTDG_TRY(cutdg_mesh_new(&mesh, &track->mesh, error));
    cutdg_solver_options options = *cutdg_solver_get_options(problem->solver);
    track->direction = options.law_data.speed < 0 ? -1 : 1;
    track->origin = track->direction < 0 ? mesh.right : mesh.left;
    track->h = cutdg_mesh_h(track->mesh);
    track->length = (mesh.right - mesh.left) / track->h;
    options.mesh = track->mesh;
    options.law_data.speed = track->direction * track->h;
    options.max_speed = 0;
    options.lower = -1;
    options.upper = 1;
    options.left = options.right = (cutdg_function){0};
    if (inflow)
        *(track->direction < 0 ? &options.right : &options.left) = *inflow;
    CUTDG_TRY(cutdg_solver_new(&options, &track->solver, error));
    track->degree = options.degree;
    track->modes = options.degree + 1;
    track->elements = cutdg_mesh_elements(track->mesh);
    track->unknowns = cutdg_solver_unknowns(track->solver);
    track->u = cutdg_must(calloc(track->unknowns, sizeof *track->u));
    cutdg_solver_set(track->solver, track->u);
    return CUTDG_OK;
}

/* Writes the cuts of a mesh once for each copy of it, and returns their number. */
static size_t repeat_cuts(const cutdg_mesh *mesh, size_t cells, size_t copies, cutdg_cut *cuts) {
    size_t count = 0;
    for (size_t copy = 0; copy < copies; copy++)
        for (size_t e = 1; e < cutdg_mesh_elements(mesh); e++) {
            const cutdg_element left = cutdg_mesh_element(mesh, e - 1);
            const cutdg_element right = cutdg_mesh_element(mesh, e);
            if (left.cell == right.cell)
                cuts[count++] = (cutdg_cut){copy * cells + left.cell, fmin(left.size, right.size),
                                            right.size < left.size};
        }
    return count;
}

cutdg_status cutdg_tracks_new(const cutdg_problem *problem, cutdg_track_options wanted,
                              cutdg_tracks *tracks, cutdg_error *error) {
    *tracks = (cutdg_tracks){0};
    const cutdg_mesh_options given = problem->spec->mesh;
    const bool repeats =
        wanted.least_cells > given.cells && !given.has_boundary_cut && !given.interface_count;
    const size_t copies = repeats ? (wanted.least_cells + given.cells - 1) / given.cells : 1;
    cutdg_mesh_options mesh = {.left = given.left,
                               .right = given.left + (given.right - given.left) * (double)copies,
                               .cells = given.cells * copies};
    CUTDG_TRY(lay_track(problem, mesh, wanted.inflow, &tracks->uncut, error));
    if (!repeats)
        return lay_track(problem, given, wanted.inflow, &tracks->cut, error);
    CUTDG_AUTOFREE cutdg_cut *cuts = cutdg_must(calloc(mesh.cells, sizeof *cuts));
    mesh.cuts = cuts;
    mesh.cut_count = repeat_cuts(problem->mesh, given.cells, copies, cuts);
    return lay_track(problem, mesh, wanted.inflow, &tracks->cut, error);
}

static void free_track(const cutdg_track *track) {
    cutdg_solver_free(track->solver);
    cutdg_mesh_free(track->mesh);
    free(track->u);
}

void cutdg_tracks_free(cutdg_tracks *tracks) {
    free_track(&tracks->cut);
    free_track(&tracks->uncut);
    *tracks = (cutdg_tracks){0};
}

cutdg_status cutdg_track_advance(const cutdg_track *track, double distance, double cfl,
                                 cutdg_error *error) {
    if (cutdg_solver_advance(track->solver, distance, cfl, 0, NULL) != CUTDG_OK)
        return CUTDG_FAIL(
            error, CUTDG_FAILED,
            "a wave diverged at the Courant number %.6g; 'cutdg spectrum' gives the limit", cfl);
    cutdg_solver_get(track->solver, 0, track->elements, track->u);
    return CUTDG_OK;
}

/* A step that counts as diverged still leaves its result. */
void cutdg_track_step(const cutdg_track *track, const double *from, double cfl, double *to) {
    cutdg_solver_set(track->solver, from);
    cutdg_solver_advance(track->solver, cfl, cfl, 1, NULL);
    cutdg_solver_get(track->solver, 0, track->elements, to);
}

typedef struct {
    double origin, number, amplitude;
} cosine;

static double cosine_at(double x, double t, void *user) {
    (void)t;
    const cosine *wave = user;
    return wave->amplitude * cos(wave->number * (x - wave->origin));
}

cutdg_status cutdg_track_start(const cutdg_track *track, int waves, double amplitude,
                               cutdg_error *error) {
    cosine wave = {track->origin, 2 * M_PI * waves / (track->length * track->h), amplitude};
    return cutdg_solver_project(track->solver, (cutdg_function){cosine_at, &wave}, true, error);
}

/* exp(i z xi) is the sum of (2k + 1) i^k j_k(z) P_k(xi), with the spherical Bessel functions. */
void cutdg_track_wave(const cutdg_track *track, int waves, size_t element, double complex *modes) {
    const cutdg_element e = cutdg_mesh_element(track->mesh, element);
    const double number = 2 * M_PI * waves / track->length;
    const double centre = track->direction * ((e.left + e.right) / 2 - track->origin) / track->h;
    double complex factor = cexp(I * number * centre);
    for (int k = 0; k <= track->degree; k++, factor *= I * track->direction)
        modes[k] = (2 * k + 1) * factor * gsl_sf_bessel_jl(k, number * e.size / 2);
}

double cutdg_track_weight(const cutdg_track *track, size_t unknown) {
    return cutdg_mesh_element(track->mesh, unknown / track->modes).size /
           ((double)(2 * (unknown % track->modes) + 1) * track->length);
}

static cutdg_status check_size(double unknowns, size_t most, cutdg_error *error) {
    if (unknowns <= (double)most)
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "this measure takes up to %zu unknowns, not %.0f; use fewer cells", most,
                      unknowns);
}

static cutdg_status check(const cutdg_linear *linear, size_t most_unknowns, cutdg_error *error) {
    const cutdg_problem *problem = &linear->problem;
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    if (linear->frozen || !cutdg_law_is_uniform_advection(options->law) ||
        options->law_data.speed == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this measure is for advection at one speed other than 0");
    if (!cutdg_mesh_periodic(problem->mesh))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this measure sends waves round the domain; set boundary to periodic");
    return check_size((double)cutdg_solver_unknowns(problem->solver), most_unknowns, error);
}

static double smallest_piece(const cutdg_mesh *mesh) {
    double smallest = 1;
    for (size_t e = 0; e < cutdg_mesh_elements(mesh); e++)
        smallest = fmin(smallest, cutdg_mesh_element(mesh, e).size);
    return smallest;
}

static cutdg_status take(const cutdg_problem *problem, cutdg_track_study *study, json_t **result,
                         cutdg_error *error) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    *result = json_pack("{ss ss si ss}", "status", "ok", "treatment", options->treatment, "degree",
                        options->degree, "stepper", options->stepper);
    cutdg_result_count(*result, "cells", problem->spec->mesh.cells);
    cutdg_result_number(*result, "cfl", problem->cfl);
    cutdg_result_number(*result, "smallest_piece", smallest_piece(problem->mesh));
    cutdg_error cause = {{0}};
    CUTDG_AUTO(cutdg_tracks) rings = {0};
    cutdg_status status = cutdg_tracks_new(problem, (cutdg_track_options){0}, &rings, &cause);
    if (status == CUTDG_OK)
        status = study(problem, &rings, *result, &cause);
    if (status == CUTDG_FAILED) {
        cutdg_put_text(*result, "status", "diverged");
        cutdg_put_text(*result, "message", cause.message);
    } else if (status != CUTDG_OK) {
        json_decref(*result);
        *result = NULL;
        return CUTDG_FAIL(error, status, "%s", cause.message);
    }
    return CUTDG_OK;
}

cutdg_status cutdg_track_measure(const cutdg_settings *settings, size_t most_unknowns,
                                 cutdg_track_study *study, json_t **result, cutdg_error *error) {
    CUTDG_TRY(check_size((double)cutdg_settings_cells(settings) *
                             (cutdg_settings_number(settings, "degree") + 1),
                         most_unknowns, error));
    if (!cutdg_settings_is(settings, "limiter", "none") ||
        cutdg_settings_text(settings, "slope-function"))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "this measure is of the linear scheme; set limiter to none");
    CUTDG_AUTO(cutdg_linear) linear = {0};
    CUTDG_TRY(cutdg_linear_new(settings, &linear, error));
    CUTDG_TRY(check(&linear, most_unknowns, error));
    return take(&linear.problem, study, result, error);
}
