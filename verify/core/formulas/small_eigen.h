/* Eigenvalues and eigenvectors as formulas, so that they are found in vector
 * registers. A matrix is n by n nodes of a graph, row by row. Where a form cannot be trusted, its
 * first result is NaN. */
#ifndef CUTDG_FORMULAS_SMALL_EIGEN_H
#define CUTDG_FORMULAS_SMALL_EIGEN_H

#include "core/formulas/graph.h"

/* The eigenvalues in rising order. False unless the matrix, in some order of its components, is
 * block triangular with blocks of at most three. */
bool cutdg_graph_eigenvalues(cutdg_graph *graph, int n, const int *matrix, int *values);

/* The least and the greatest eigenvalue of any matrix whose eigenvalues are all real. One that is
 * repeated, or nearly so, is overestimated by up to a hundredth of their spread. */
void cutdg_graph_outer_eigenvalues(cutdg_graph *graph, int n, const int *matrix, int outer[2]);

/* The left eigenvectors as the rows of a matrix, and then its inverse, whose first row is all 1.
 * False unless n is 2 or 3. */
bool cutdg_graph_eigenvectors(cutdg_graph *graph, int n, const int *matrix, const int *values,
                              int *both);

#endif
