/* The mesh that the settings describe. */
#ifndef CUTDG_PROBLEM_GEOMETRY_H
#define CUTDG_PROBLEM_GEOMETRY_H

#include "core/input/settings.h"
#include "cutdg/mesh.h"

/* The number of background cells: the first, if `cells` is a list. */
size_t cutdg_settings_cells(const cutdg_settings *settings);

/* Copies out `domain` or `cut-range`, and returns whether it has a value. */
bool cutdg_settings_interval(const cutdg_settings *settings, const char *key, double interval[2]);

/* Free the options whatever the status. */
cutdg_status cutdg_geometry_read(const cutdg_settings *settings, cutdg_mesh_options *mesh,
                                 cutdg_error *error);
void cutdg_geometry_free(cutdg_mesh_options *mesh);

/* The length of a background cell, known before the mesh is built. */
double cutdg_geometry_h(const cutdg_mesh_options *mesh);

#endif
