/* A law made ready for the scheme: its terms as rows, and what the fluxes need of its shape. */
#ifndef CUTDG_LAWS_PHYSICS_H
#define CUTDG_LAWS_PHYSICS_H

#include "laws/curve.h"

/* The fluxes for which the kernels have a closed form. */
typedef enum {
    CUTDG_FLUX_GENERAL,
    CUTDG_FLUX_PROPORTIONAL, /* data.speed times u */
    CUTDG_FLUX_HALF_SQUARE,
} cutdg_flux_form;

cutdg_flux_form cutdg_law_form(const cutdg_law *law);

/* It points into itself, so it is not to be copied. */
typedef struct {
    const cutdg_law *law;
    cutdg_law_data data;
    int components;
    bool has_positive;      /* variables */
    bool has_amount;        /* the first conserved quantity is a positive variable */
    bool may_break_down;    /* by those, or by the system's own check */
    double range[2];        /* of the data */
    double scale;           /* their size */
    double max_speed;       /* over the data; NaN if it is not known */
    bool speed_is_measured; /* the range does not give it */
    cutdg_term flux, speeds;
    cutdg_term variables, derived, speed_bound; /* of a system */
    cutdg_term outer_speeds; /* the slowest in its first row, and the fastest in row `last_speed` */
    int last_speed;
    cutdg_curve flux_curve, speed_curve; /* of a scalar law */
} cutdg_physics;

/* The defaults of the parameters that are members by name. */
extern const cutdg_law_data cutdg_default_law_data;

/* The data range from `lower` to `upper`, on the interval `domain`. */
void cutdg_physics_init(cutdg_physics *physics, const cutdg_law *law, cutdg_law_data data,
                        double lower, double upper, const double domain[2]);

static inline bool cutdg_law_varies(const cutdg_law *law) {
    return law->depends.on_x || law->depends.on_t;
}

/* Has a term of a scalar law, or its source, continued beyond where it is defined. */
void cutdg_physics_find_edges(const cutdg_physics *physics, cutdg_term *term,
                              const double domain[2]);

/* The curve of a scalar law's flux at one place, surveyed unless it changes in time. */
cutdg_curve cutdg_physics_curve_at(const cutdg_physics *physics, const cutdg_place *place);

/* f'(u), for a scalar law of u alone. */
double cutdg_physics_speed(const cutdg_physics *physics, double u);

/* Any of the law's row functions at one place. */
void cutdg_physics_apply(const cutdg_physics *physics, cutdg_row_function *function,
                         const cutdg_place *place, const double *u, int outputs, double *out);
void cutdg_physics_term_at(const cutdg_physics *physics, const cutdg_term *term,
                           const cutdg_place *place, const double *u, double *out);

/* The characteristic fields of a state, of any law. */
typedef struct {
    double speeds[CUTDG_MAX_VARIABLES];
    /* Two square matrices, row by row and without gaps: to the fields, and back. */
    double to[CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES];
    double from[CUTDG_MAX_VARIABLES * CUTDG_MAX_VARIABLES];
} cutdg_fields;
cutdg_fields cutdg_physics_fields(const cutdg_physics *physics, const cutdg_place *place,
                                  const double *u);

/* out = matrix * in, for one of those matrices. */
static inline void cutdg_fields_multiply(int n, const double *matrix, const double *in,
                                         double *out) {
    for (int i = 0; i < n; i++) {
        out[i] = 0;
        for (int j = 0; j < n; j++)
            out[i] += matrix[i * n + j] * in[j];
    }
}

/* Replaces `vector` by the solution of matrix * solution = vector, and overwrites the matrix. */
void cutdg_fields_solve(int n, double *matrix, double *vector);

/* The variables of a system's state, and after them what is derived. */
void cutdg_physics_variables(const cutdg_physics *physics, const cutdg_place *place,
                             const double *u, double *variables);

/* The first of those that is negative and must not be, or -1. */
int cutdg_physics_negative(const cutdg_physics *physics, const cutdg_place *place, const double *u);

#endif
