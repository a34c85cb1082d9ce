/* Figures of a block's own cells, which the run keeps or steers by. */
#ifndef CUTDG_KERNELS_SURVEY_H
#define CUTDG_KERNELS_SURVEY_H

#include "storage/scheme.h"

/* For each variable of the mean states. The cell right of the block's own must be up to date. */
void cutdg_tally_means(const cutdg_scheme *scheme, const cutdg_block *block,
                       const cutdg_workspace *work, cutdg_tally *tallies);

/* For each component; `mean` is the block's share in that of the domain. */
void cutdg_measure_figures(const cutdg_scheme *scheme, const cutdg_block *block,
                           const cutdg_workspace *work, cutdg_figures *figures);

/* The largest wave speed of update->from and its outer states, or NaN if a state has none. */
double cutdg_measure_speed(const cutdg_scheme *scheme, const cutdg_block *block,
                           const cutdg_update *update);

/* Looks for a variable that is negative and must not be, in the means and then at the faces. */
void cutdg_find_negative(const cutdg_scheme *scheme, const cutdg_block *block, const double *u,
                         double t, cutdg_negative *negative);

/* The same, if a cell average of a system fails its check or has a derived quantity below 0. */
void cutdg_check_means(const cutdg_scheme *scheme, const cutdg_block *block, double t,
                       cutdg_negative *negative);

/* The values of `count` cells at a point of the rule or, beyond those, at their left and right
 * ends. */
void cutdg_take_values(const cutdg_scheme *scheme, const double *u, int point, int count,
                       double *values);

#endif
