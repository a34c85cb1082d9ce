/* Condition number, eigenvalues and stable time step of a solver. */
#ifndef CUTDG_SPECTRUM_H
#define CUTDG_SPECTRUM_H

#include "cutdg/solver.h"

typedef struct {
    size_t count;
    double *real, *imag;      /* the eigenvalues of the operator of cutdg_solver_rate */
    double max_abs, max_real; /* over them */
    /* The largest |speed| dt / h up to which the solver's stepper is stable on this mesh. */
    double mesh_cfl;
    /* The stepper amplifies resolved waves faster than this degree damps them, so that mesh_cfl
     * tends to 0 with h: Euler from degree 1 on, second-order steppers from degree 2 on. */
    bool weakly_unstable;
    double max_cfl; /* mesh_cfl, or 0 if weakly unstable */

    double speed; /* the largest of the operator, to which the Courant numbers refer */
    /* The treatment maps the state after each stage, so that no operator describes a step. The
     * eigenvalues are then those of (G - 1) / dt, for the matrix G of a whole step of `dt`. */
    bool whole_step;
    double dt;
} cutdg_spectrum;

/* The 2-norm condition number of the stabilised mass matrix, in the monic Legendre basis of the
 * background cells. Takes time linear in the mesh. */
cutdg_status cutdg_solver_condition(const cutdg_solver *solver, double *condition,
                                    cutdg_error *error);

/* Dense: time grows as the cube of the unknowns. The law must be linear, and one in t is taken at
 * time 0. Give an open mesh outer states. Merged patches have the eigenvalues of one cell. */
cutdg_status cutdg_spectrum_compute(cutdg_solver *solver, cutdg_spectrum *spectrum,
                                    cutdg_error *error);

/* The same for any law, frozen at a constant state of its conserved quantities; the eigenvalues
 * then have about eight digits. A linear law needs no state. `dt` is the step of a whole-step
 * spectrum, and 0 takes the largest stable one. */
cutdg_status cutdg_spectrum_compute_at(cutdg_solver *solver, const double *state, double dt,
                                       cutdg_spectrum *spectrum, cutdg_error *error);
/* The same at constant variables, which under a law in x is the likelier to be a steady state. */
cutdg_status cutdg_spectrum_compute_at_variables(cutdg_solver *solver, const double *variables,
                                                 double dt, cutdg_spectrum *spectrum,
                                                 cutdg_error *error);
void cutdg_spectrum_free(cutdg_spectrum *spectrum);

/* |R(z)| at z = real + i imag, for the stability function R of the stepper at an index of
 * CUTDG_STEPPERS. */
double cutdg_stepper_amplification(size_t stepper, double real, double imag);

#endif
