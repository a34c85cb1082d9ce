/* The energy that a stable scheme does not raise. Where a linear law changes at interfaces, it is
 * that of a u^2 for advection, and of p^2 / (rho c^2) + rho u^2 for acoustics. */
#ifndef CUTDG_RUN_ENERGY_NORM_H
#define CUTDG_RUN_ENERGY_NORM_H

#include "problem/problem.h"

typedef struct {
    const cutdg_solver *solver;
    size_t rows, each; /* a row is the modes of one conserved quantity on one element */
    double *weights;   /* of each row; NULL for the plain energy */
    double *weighted;
    bool meaningful; /* the law has such an energy; if not, this is the plain one */
} cutdg_energy_norm;

cutdg_energy_norm cutdg_energy_norm_new(const cutdg_problem *problem);
void cutdg_energy_norm_free(cutdg_energy_norm *norm);

double cutdg_energy_norm_product(const cutdg_energy_norm *norm, const double *u, const double *v);

#endif
