/* A row function as the scheme calls it: a law's flux, its wave speeds, or a source.
 *
 * A DG solution steps a little outside the range of its data, where a function such as u^(5/3) may
 * not be defined. If a scalar term is found to end near the data, it is continued beyond that edge:
 * a flux along its tangent, and the others as constants. */
#ifndef CUTDG_LAWS_TERM_H
#define CUTDG_LAWS_TERM_H

#include "cutdg/rows.h"

typedef struct cutdg_term {
    cutdg_row_function *rows;
    cutdg_law_data data;
    cutdg_dependence depends;
    const struct cutdg_term *slope; /* its derivative in u, if it has one */
    bool has_edge;
    double defined[2];
} cutdg_term;

/* The rows of an array that has one for each component that a law may have. */
#define CUTDG_ROWS_OF(a)                                                                           \
    ((double *const[CUTDG_MAX_VARIABLES]){(a)[0], (a)[1], (a)[2], (a)[3], (a)[4], (a)[5], (a)[6],  \
                                          (a)[7]})
_Static_assert(CUTDG_MAX_VARIABLES == 8, "CUTDG_ROWS_OF lists every row");

void cutdg_term_rows(const cutdg_term *term, const cutdg_points *points, double *const *out);

/* One position and time, with what was stored for it. */
typedef struct {
    double x, t, stored[CUTDG_MAX_STORED];
} cutdg_place;

/* Calls `store`, so not from several threads. */
cutdg_place cutdg_term_place(const cutdg_term *term, double x, double t);

/* The place of one of these points. */
cutdg_place cutdg_place_of(const cutdg_points *points, size_t index);

/* A single point at a place. It is filled in place, as copying one that has just been written
 * stalls the processor. */
static inline void cutdg_point_set(cutdg_points *point, const cutdg_place *place, int components,
                                   const double *u) {
    point->count = 1;
    point->x = &place->x;
    point->t = place->t;
    for (int c = 0; c < CUTDG_MAX_VARIABLES; c++)
        point->u[c] = NULL;
    for (int c = 0; c < components; c++)
        point->u[c] = &u[c];
    for (int s = 0; s < CUTDG_MAX_STORED; s++)
        point->stored[s] = &place->stored[s];
}

/* A scalar term at one place, for at most CUTDG_ROW states, and for one. */
void cutdg_term_values(const cutdg_term *term, const cutdg_place *place, size_t count,
                       const double *u, double *values);
double cutdg_term_value(const cutdg_term *term, const cutdg_place *place, double u);

/* Looks for edges within `margin` of the range from `lower` to `upper`, at this place. */
void cutdg_term_find_edges(cutdg_term *term, const cutdg_place *place, double lower, double upper,
                           double margin);

#endif
