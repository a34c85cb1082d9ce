/* Functions that a caller gives to the solver: of one point, or of a row of points at once. */
#ifndef CUTDG_ROWS_H
#define CUTDG_ROWS_H

#include <stdbool.h>
#include <stddef.h>

#define CUTDG_MAX_VARIABLES 3 /* of a system */
#define CUTDG_MAX_STORED 8    /* rows that a function may have the solver keep */
#define CUTDG_MAX_ROW 1408    /* the solver never passes more points in one call */

/* A function of x and t; absent when `call` is NULL. It is called from one thread at a time. */
typedef struct {
    double (*call)(double x, double t, void *user);
    void *user;
} cutdg_function;

/* What a law's or a source's functions may depend on besides the points. */
typedef struct {
    double speed; /* the advection speed */
    void *user;   /* for functions of the caller's own */

    double gas_gamma, gravity;                   /* of euler and shallow-water */
    cutdg_function medium_density, medium_speed; /* of acoustics, in x; absent means 1 */
    double empty; /* a density or depth this close to 0 has no velocity; the solver sets it */
} cutdg_law_data;

/* Points at one time. Every row has `count` numbers, with no alignment and no padding. */
typedef struct {
    size_t count;
    const double *u[CUTDG_MAX_VARIABLES]; /* a row for each component of the state */
    const double *x;                      /* NULL unless the function depends on x */
    double t;
    const double *stored[CUTDG_MAX_STORED]; /* what its `store` made of this x */
} cutdg_points;

/* Fills the rows out[0], out[1], ..., which overlap nothing in `points`. */
typedef void cutdg_row_function(const cutdg_points *points, const cutdg_law_data *data,
                                double *const *out);

/* What the row functions of one law, or of one source, need. All zero: the state alone. */
typedef struct {
    bool on_x, on_t;
    /* With `on_x`: `store` makes this many rows from points->x alone. The solver calls it once for
     * each point of the mesh, and hands the rows back in points->stored. */
    int stored;
    cutdg_row_function *store;
    bool reentrant; /* the other functions may be called from several threads at once */
} cutdg_dependence;

/* A source s(u, x, t); absent when `rows` is NULL. It is given a system's variables, such as
 * density, velocity and pressure, and writes a row for each conserved quantity. */
typedef struct {
    cutdg_row_function *rows;
    cutdg_law_data data;
    bool on_u; /* without it, points->u is not set */
    cutdg_dependence depends;
} cutdg_source;

/* Calls a row function at one point, with its stored rows made on the spot. It takes `inputs`
 * components of u and gives `outputs` numbers, at most 2 CUTDG_MAX_VARIABLES^2. */
void cutdg_row_at(cutdg_row_function *function, const cutdg_dependence *depends,
                  const cutdg_law_data *data, double x, double t, int inputs, const double *u,
                  int outputs, double *out);

#endif
