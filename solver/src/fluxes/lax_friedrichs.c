#include "fluxes/flux.h"

static void rows(const cutdg_faces *faces, double *const *out) {
    CUTDG_ALIGNED double viscosity[CUTDG_ROW];
    /* The local speeds are what shows a state that the law does not admit. */
    const bool watched = faces->physics->may_break_down;
    if (watched)
        cutdg_faces_max_speeds(faces, viscosity);
    CUTDG_EACH (i, faces->sides[0].count)
        viscosity[i] = faces->max_speed + (watched ? cutdg_taint(viscosity[i]) : 0);
    cutdg_faces_viscous(faces, viscosity, out);
}

const cutdg_flux cutdg_flux_lax_friedrichs = {
    .name = "lax-friedrichs",
    .summary = "central, with the largest wave speed over the data as viscosity",
    .rows = rows,
};
