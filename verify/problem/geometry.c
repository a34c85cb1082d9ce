#include "problem/geometry.h"
#include "core/support/text.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

size_t cutdg_settings_cells(const cutdg_settings *settings) {
    return (size_t)strtod(cutdg_settings_text(settings, "cells"), NULL);
}

bool cutdg_settings_interval(const cutdg_settings *settings, const char *key, double interval[2]) {
    size_t count = 0;
    CUTDG_AUTOFREE double *ends = cutdg_settings_numbers(settings, key, &count);
    if (count == 2)
        memcpy(interval, ends, 2 * sizeof *ends);
    return count == 2;
}

double cutdg_geometry_h(const cutdg_mesh_options *mesh) {
    const double whole_cells = (double)(mesh->cells - 1);
    return (mesh->right - mesh->left) /
           (whole_cells + (mesh->has_boundary_cut ? mesh->boundary_cut : 1));
}

static cutdg_cut *listed_cuts(const cutdg_settings *settings, size_t *count) {
    CUTDG_AUTOFREE double *pairs = cutdg_settings_numbers(settings, "cuts", count);
    *count /= 2;
    cutdg_cut *cuts = cutdg_must(calloc(*count + 1, sizeof *cuts));
    for (size_t i = 0; i < *count; i++)
        cuts[i] = (cutdg_cut){.cell = (size_t)pairs[2 * i],
                              .size = fabs(pairs[2 * i + 1]),
                              .from_right = pairs[2 * i + 1] < 0};
    return cuts;
}

static cutdg_status check_points(const cutdg_settings *settings, const char *key,
                                 const double *points, size_t count, const cutdg_mesh_options *mesh,
                                 cutdg_error *error) {
    for (size_t i = 0; i < count; i++)
        if (points[i] < mesh->left || points[i] > mesh->right) {
            cutdg_error_set(error, "%g is outside the domain %g,%g", points[i], mesh->left,
                            mesh->right);
            return cutdg_settings_blame(settings, key, CUTDG_BAD_INPUT, error);
        }
    return CUTDG_OK;
}

/* The solver checks these too, but cannot say which line of a file is at fault. */
static cutdg_status check_cuts(const cutdg_settings *settings, const cutdg_mesh_options *mesh,
                               cutdg_error *error) {
    CUTDG_TRY(check_points(settings, "cut-at", mesh->cut_at, mesh->cut_at_count, mesh, error));
    CUTDG_TRY(
        check_points(settings, "interface", mesh->interfaces, mesh->interface_count, mesh, error));
    if (mesh->has_cut_range &&
        (mesh->cut_range[1] < mesh->left || mesh->cut_range[0] > mesh->right)) {
        cutdg_error_set(error, "%g,%g is outside the domain %g,%g", mesh->cut_range[0],
                        mesh->cut_range[1], mesh->left, mesh->right);
        return cutdg_settings_blame(settings, "cut-range", CUTDG_BAD_INPUT, error);
    }
    for (size_t i = 0; i < mesh->cut_count; i++)
        if (mesh->cuts[i].cell >= mesh->cells) {
            cutdg_error_set(error, "there is no cell %zu; the cells are 0 to %zu",
                            mesh->cuts[i].cell, mesh->cells - 1);
            return cutdg_settings_blame(settings, "cuts", CUTDG_BAD_INPUT, error);
        }
    return CUTDG_OK;
}

cutdg_status cutdg_geometry_read(const cutdg_settings *settings, cutdg_mesh_options *mesh,
                                 cutdg_error *error) {
    double domain[2] = {0};
    cutdg_settings_interval(settings, "domain", domain);
    const double boundary_cut = cutdg_settings_number(settings, "boundary-cut");
    *mesh = (cutdg_mesh_options){
        .left = domain[0],
        .right = domain[1],
        .cells = cutdg_settings_cells(settings),
        .open = !cutdg_settings_is(settings, "boundary", "periodic"),
        .has_boundary_cut = !isnan(boundary_cut),
        .boundary_cut = isnan(boundary_cut) ? 0 : boundary_cut,
        .cut_size = cutdg_settings_number(settings, "cut-size"),
        /* To the solver, a spread of exactly 0 means its default. */
        .cut_spread = fmax(cutdg_settings_number(settings, "cut-spread"), DBL_MIN),
        .seed = (unsigned long)cutdg_settings_number(settings, "seed"),
        .from_right = cutdg_settings_is(settings, "cut-side", "right"),
    };
    mesh->has_cut_range = cutdg_settings_interval(settings, "cut-range", mesh->cut_range);
    mesh->cut_at = cutdg_settings_numbers(settings, "cut-at", &mesh->cut_at_count);
    mesh->interfaces = cutdg_settings_numbers(settings, "interface", &mesh->interface_count);
    mesh->cuts = listed_cuts(settings, &mesh->cut_count);
    return check_cuts(settings, mesh, error);
}

void cutdg_geometry_free(cutdg_mesh_options *mesh) {
    free((void *)mesh->cut_at);
    free((void *)mesh->cuts);
    free((void *)mesh->interfaces);
}
