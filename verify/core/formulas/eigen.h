/* The eigenvalues and eigenvectors of a flux's Jacobian. Matrices are n by n, row by row without
 * gaps, with n at most CUTDG_MAX_VARIABLES. Nothing here depends on the units of the components. */
#ifndef CUTDG_FORMULAS_EIGEN_H
#define CUTDG_FORMULAS_EIGEN_H

#include <stdbool.h>

/* Writes the real parts in rising order, and returns whether the eigenvalues are real but for
 * round-off. If not, `pair` has the real and imaginary parts of the least real one, or NaN for a
 * matrix that is not finite. */
bool cutdg_real_eigenvalues(int n, const double *matrix, double *values, double pair[2]);

/* Writes the left eigenvectors of these rising eigenvalues as the rows of `left`, and its inverse.
 * A right eigenvector has 1 as its first component, unless it hardly changes that; `state` tells
 * the components' sizes. Returns false if the eigenvectors span no basis, or the values are off. */
bool cutdg_eigenvectors(int n, const double *matrix, const double *values, const double *state,
                        double *left, double *right);

#endif
