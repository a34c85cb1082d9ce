/* The seam between the scheme and its treatment of small cells.
 *
 * On a patch the scheme reads  h (M + added_mass) du/dt = residual - a damping u,  for each
 * conserved quantity, with M the mass matrix of the patch's elements over h, and a the largest wave
 * speed. A treatment may merge the patch, supply the two matrices, amend the residual of elements,
 * or map the patch's modes after each stage. What it leaves out is plain DG. Where patches are
 * merged, also by the cut limiting `macro`, only `check` is called. */
#ifndef CUTDG_TREATMENT_H
#define CUTDG_TREATMENT_H

#include "cutdg/solver.h"
#include "fluxes/flux.h"
#include "mesh/mesh.h"
#include "mesh/quadrature.h"

enum {
    CUTDG_MAX_PATCH_UNKNOWNS = CUTDG_MAX_PATCH * CUTDG_MAX_MODES
};

/* Row by row and without gaps, over the unknowns element * (degree + 1) + k. Extended precision,
 * because at degree 6 inverting the mass matrix costs six digits. */
typedef long double cutdg_patch_matrix[CUTDG_MAX_PATCH_UNKNOWNS * CUTDG_MAX_PATCH_UNKNOWNS];

/* The most elements on one side that an amended residual may read. */
enum {
    CUTDG_MAX_REACH = 4
};

/* What `amend` is given, for a scalar law. */
typedef struct {
    const cutdg_solver_options *options;
    const cutdg_rule *rule;
    const cutdg_physics *physics;
    const cutdg_flux *flux;
    double max_speed; /* that the flux takes in this step */
    size_t element;
    /* The plain fluxes through its left and right faces. One that replaces the flux through an
     * open end writes its own here, for the balance. */
    double *faces;
    /* modes[j][k], for j from -reads to reads: the stage's input on element + j, round the seam if
     * the mesh is periodic. Just beyond an open end stands the outer state, as a constant. */
    const double (*modes)[CUTDG_MAX_MODES];
} cutdg_surroundings;

typedef struct {
    const char *name, *summary;
    /* Refuses a mesh, law or degree with the reason. The options have their defaults filled in. */
    cutdg_status (*check)(const cutdg_solver_options *options, cutdg_error *error);

    bool merges; /* each patch is one cell */

    /* Fills both symmetric matrices, neither of which may act on a constant, for `count` elements
     * of these sizes over h. */
    void (*assemble)(const cutdg_solver_options *options, int degree, const double *sizes,
                     int count, long double *added_mass, long double *damping);
    /* The number s with damping = s * added_mass, or NaN if there is none. */
    double (*damping_ratio)(const cutdg_solver_options *options);

    /* For each element that it `touches`, returns a factor for that element's plain flux and volume
     * terms, and adds to r[j][k] what element + j gains in its residual against P_k, for j from
     * -writes to writes. No other of those may be touched. The mesh's ties are ignored. It may be
     * called from several threads at once. */
    double (*amend)(const cutdg_surroundings *around, double (*r)[CUTDG_MAX_MODES]);
    bool (*touches)(const cutdg_solver_options *options, size_t element);
    /* The share of its plain residual that an element keeps, if `amend` only blends. */
    double (*kept)(const cutdg_solver_options *options, size_t element);
    int reads, writes; /* elements on one side; `writes` is 0 or 1 */

    /* Fills a matrix, which must keep constants and mass, that is applied to the patch's modes
     * after the projection of the initial data and after every stage, before the limiters. */
    void (*map)(const cutdg_solver_options *options, int degree, const double *sizes, int count,
                long double *matrix);

    /* For a piece below h / 2, an estimate of the eigenvalue that its treatment adds, in units of
     * the wave speed over h. NULL if that never passes those of a mesh of half cells. */
    double (*stiffness)(const cutdg_solver_options *options, size_t element);
} cutdg_treatment;

extern const cutdg_treatment cutdg_treatment_ghost_penalty, cutdg_treatment_merging,
    cutdg_treatment_redistribution, cutdg_treatment_dod, cutdg_treatment_h_box;

/* All treatments, the default first, and then NULL. */
extern const void *const cutdg_treatments[];

/* The weight of the jump in the k-th derivative, in the ghost penalty. */
typedef struct {
    const char *name, *summary;
    long double (*times_factorial_squared)(int k);
} cutdg_weights;

/* All of them, the default first, and then NULL. */
extern const void *const cutdg_penalty_weights[];

#endif
