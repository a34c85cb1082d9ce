/* The bulky series that `keep` adds to a result. Each is an object of arrays. */
#ifndef CUTDG_RUN_SERIES_H
#define CUTDG_RUN_SERIES_H

#include "measures/run/measure.h"
#include "measures/run/solution.h"

/* {x, u, exact} across each element, at its ends and beside each jump too; {mean_x, mean}; and
 * `curve`, the exact solution traced by itself. A system has these for each variable in `fields`.
 */
json_t *cutdg_series_profile(const cutdg_problem *problem);

/* As much of a profile as a picture shows, in a bounded size: {x, u}, or {mean_x, mean} for a
 * solution that is no polynomial, with `curve` and `fields`. */
json_t *cutdg_series_polyline(const cutdg_solution *solution, const cutdg_data *data);

/* {cut, troubled}, each with the {left, right} of stretches of such elements, joined where a
 * picture would not tell them apart. */
json_t *cutdg_series_marks(const cutdg_problem *problem);

/* Whether the latest limiting changed an element by more than round-off. */
bool cutdg_is_troubled(const cutdg_solver *solver, size_t element);

/* {left, right, size, tied_right} */
json_t *cutdg_series_mesh(const cutdg_mesh *mesh);

#endif
