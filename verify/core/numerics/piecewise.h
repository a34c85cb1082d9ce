/* A function of one variable, to round-off, as Chebyshev series on pieces. Jumps and kinks are
 * found without a hint and fall between pieces. */
#ifndef CUTDG_NUMERICS_PIECEWISE_H
#define CUTDG_NUMERICS_PIECEWISE_H

#include "core/numerics/features.h"
#include "cutdg/status.h"

#define CUTDG_PIECE_DEGREE 20

typedef struct {
    double from, to;
    int degree;
    double series[CUTDG_PIECE_DEGREE + 1];
    double primitive[CUTDG_PIECE_DEGREE + 2]; /* of the integral from the first piece's start */
} cutdg_piece;

typedef struct {
    cutdg_piece *pieces; /* left to right; neighbours that are the same constant are one piece */
    size_t count;
    double lower, upper; /* the range of the values seen */
} cutdg_piecewise;

typedef struct {
    const char *name; /* for messages */
    double (*call)(double x, const void *user);
    const void *user;
    double from, to;
    int panels;              /* a feature narrower than 1/40 of a panel may go unseen, */
    cutdg_features features; /* unless it is among these, which divide the panels further */
} cutdg_piecewise_source;

/* A function that is not finite, or too rough to resolve, is bad input. Free the result anyway. */
cutdg_status cutdg_piecewise_fit(const cutdg_piecewise_source *source, cutdg_piecewise *fit,
                                 cutdg_error *error);
void cutdg_piecewise_free(cutdg_piecewise *fit);

/* Replaces a continuous function by its derivative. */
void cutdg_piecewise_differentiate(cutdg_piecewise *fit);

/* The first piece that is not constant, or NULL. */
const cutdg_piece *cutdg_piecewise_varying(const cutdg_piecewise *fit);

/* The piece that holds x, or the nearest. */
const cutdg_piece *cutdg_piecewise_find(const cutdg_piecewise *fit, double x);

double cutdg_piece_value(const cutdg_piece *piece, double x);
double cutdg_piece_integral(const cutdg_piece *piece, double x);

#endif
