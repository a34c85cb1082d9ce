/* Means of data and of exact solutions over a cell, to round-off, wherever they jump. */
#ifndef CUTDG_RUN_MEANS_H
#define CUTDG_RUN_MEANS_H

#include "problem/data.h"

/* The means over [left, right] at time t of the law's conserved quantities, for a function for each
 * variable: data->initials or data->exacts. NaN where a value is not finite or is absent. */
void cutdg_cell_means(const cutdg_data *data, const cutdg_function *variables, double left,
                      double right, double t, double *conserved);

/* The mean of one function, whose values are about as large as `scale` at most. */
double cutdg_cell_mean(cutdg_function function, double scale, double left, double right, double t);

#endif
