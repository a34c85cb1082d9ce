/* Orders of convergence from errors, and when not to give one. */
#ifndef CUTDG_RUN_ORDERS_H
#define CUTDG_RUN_ORDERS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double cells, h;
    double error; /* NaN if the run diverged */
    double floor; /* an error up to this may be round-off */
} cutdg_level;

/* Levels run from coarse to fine. Each of these is NaN if it would rest on round-off or a NaN. */
double cutdg_order_pairwise(cutdg_level coarse, cutdg_level fine);

/* The least-squares slope of log(error) over log(h), up to the first level at the floor. */
double cutdg_order_fitted(const cutdg_level *levels, size_t count);

/* The rate in the number of cells from the first level to the last. */
double cutdg_order_in_cells(const cutdg_level *levels, size_t count);

/* Whether the errors fall faster than any scheme of this degree converges, as from an unstable
 * coarse mesh to a stable fine one. */
bool cutdg_order_absurd(const cutdg_level *levels, size_t count, int degree);

#endif
