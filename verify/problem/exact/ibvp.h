/* An equation with its data, as exact solutions see it: no mesh and no scheme. */
#ifndef CUTDG_EXACT_IBVP_H
#define CUTDG_EXACT_IBVP_H

#include "core/numerics/range.h"
#include "cutdg/law.h"

/* What it points to must outlive every solution made from it. Any function may be absent. */
typedef struct {
    const cutdg_law *law;
    cutdg_law_data law_data;
    cutdg_source source;
    double domain[2];
    bool open, wall[2]; /* a wall is an open end that reflects */
    cutdg_function initial[CUTDG_MAX_VARIABLES], outer[2][CUTDG_MAX_VARIABLES];
    const double *interfaces; /* rising */
    size_t interface_count;
    const double *features; /* rising places where the initial data, if no formula, have kinks */
    size_t feature_count;
    double end; /* the solution is wanted up to this time */
} cutdg_ibvp;

static inline double cutdg_ibvp_length(const cutdg_ibvp *ibvp) {
    return ibvp->domain[1] - ibvp->domain[0];
}

/* The domain at time t, and an end over all time. */
static inline cutdg_box cutdg_ibvp_across(const cutdg_ibvp *ibvp, double t) {
    return (cutdg_box){{ibvp->domain[0], ibvp->domain[1]}, {t, t}};
}

static inline cutdg_box cutdg_ibvp_edge(const cutdg_ibvp *ibvp, int end) {
    return (cutdg_box){{ibvp->domain[end], ibvp->domain[end]}, {0, ibvp->end}};
}

/* The round-off of a position in the domain. */
double cutdg_ibvp_grain(const cutdg_ibvp *ibvp);

/* How far inside an interface or an end the law and the data are taken, as the solver does. */
double cutdg_ibvp_margin(const cutdg_ibvp *ibvp);

/* An initial variable at x, from the inside at an end or beyond it. */
double cutdg_ibvp_initial(const cutdg_ibvp *ibvp, int variable, double x);

/* A variable outside an open end. Where none is given, it keeps its initial value at that end. */
double cutdg_ibvp_outer(const cutdg_ibvp *ibvp, int end, int variable, double t);

/* How many variables are given outside an open end. */
int cutdg_ibvp_given(const cutdg_ibvp *ibvp, int end);

static inline const char *cutdg_end_name(int end) {
    return end ? "right" : "left";
}

/* The name of a variable's setting, "initial" or "initial-density", written into `text`. */
const char *cutdg_ibvp_setting(const cutdg_ibvp *ibvp, const char *stem, int variable,
                               char text[48]);

#endif
