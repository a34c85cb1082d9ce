/* Carries a sine wave across a cut cell with libcutdg, and checks that the mass is kept. */
#include <cutdg/cutdg.h>
#include <math.h>
#include <stdio.h>

static double wave(double x, double t, void *user) {
    (void)user;
    return 1 + 0.5 * sin(acos(-1) * (x - t));
}

static cutdg_status advect(const cutdg_mesh *mesh, double *mass, cutdg_error *error) {
    cutdg_solver_options options = cutdg_solver_defaults(mesh, 2);
    options.lower = 0.5;
    options.upper = 1.5;
    cutdg_solver *solver;
    CUTDG_TRY(cutdg_solver_new(&options, &solver, error));
    cutdg_status status = cutdg_solver_project(solver, (cutdg_function){wave, NULL}, true, error);
    if (status == CUTDG_OK)
        status = cutdg_solver_advance(solver, 1, 0.1 * cutdg_mesh_h(mesh), 0, error);
    *mass = cutdg_solver_mass(solver);
    cutdg_solver_free(solver);
    return status;
}

int main(void) {
    const cutdg_mesh_options options = {
        .left = 0, .right = 2, .cells = 40, .has_boundary_cut = true, .boundary_cut = 1e-8};
    cutdg_mesh *mesh = NULL;
    cutdg_error error;
    double mass = 0;
    cutdg_status status = cutdg_mesh_new(&options, &mesh, &error);
    if (status == CUTDG_OK)
        status = advect(mesh, &mass, &error);
    cutdg_mesh_free(mesh);
    if (status != CUTDG_OK) {
        fprintf(stderr, "%s\n", error.message);
        return (int)status;
    }
    printf("libcutdg %s: the mass is %.15g\n", cutdg_version(), mass);
    return fabs(mass - 2) < 1e-12 ? 0 : 1;
}
