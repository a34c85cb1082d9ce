/* A limiter as it enters the lab, with the scheme around it; and that scheme at one degree. */
#ifndef CUTDG_LIMITERS_ENTRANT_H
#define CUTDG_LIMITERS_ENTRANT_H

#include "core/support/text.h"
#include "problem/problem.h"

typedef struct {
    char *name;
    json_t *scheme; /* settings as strings: the limiter, cut-limiting, flux and the like */
    unsigned claims;
    bool tuned;     /* it has a TVB constant above 0, which depends on the problem */
    bool sees_flow; /* it asks for the wave speeds, and so may do nothing until a step is taken */
    bool has_indicator;
    int first_degree, last_degree;
    double cfl; /* NaN for the derived one */
    unsigned long seed;
    size_t trials;  /* at each degree */
    bool candidate; /* under test rather than there for comparison: its failures are shrunk */
    bool drawn;     /* keep the series for figures */
} cutdg_entrant;

/* `settings` is an object of strings. One that describes a problem, such as cells, is bad input,
 * since the lab sets its own problems. */
cutdg_status cutdg_entrant_new(const json_t *settings, cutdg_entrant *entrant, cutdg_error *error);
void cutdg_entrant_free(cutdg_entrant *entrant);

/* The Courant number at which claims are judged: up to it, on patches as short as h/2, the minmod
 * limiter is provably TVD and bound-preserving scaling provably keeps its bounds. */
double cutdg_derived_cfl(int degree);

typedef struct {
    const cutdg_entrant *entrant;
    int degree;
    double cfl;
    cutdg_solver_options options; /* but for the mesh, the law and the data's range */
    cutdg_spec spec;              /* owns what the options point to */
} cutdg_limiter_setup;

cutdg_status cutdg_limiter_setup_new(const cutdg_entrant *entrant, int degree,
                                     cutdg_limiter_setup *setup, cutdg_error *error);
void cutdg_limiter_setup_free(cutdg_limiter_setup *setup);

/* The setup's scheme, degree and Courant number as a new object of strings. */
json_t *cutdg_limiter_setup_settings(const cutdg_limiter_setup *setup);

/* Takes the limiter, the indicator and their parameters out of such an object. */
void cutdg_drop_limiting(json_t *settings);

/* Sets a key of such an object to a number, in the fewest digits that are exact. */
void cutdg_put_shortest(json_t *settings, const char *key, double value);

/* Sets initial-modes, with a space between elements. */
void cutdg_put_modes(json_t *settings, int degree, const double *modes, size_t count);

/* The settings that such an object describes. The caller frees them, after a failure too. */
cutdg_status cutdg_settings_of(const json_t *strings, cutdg_settings **settings,
                               cutdg_error *error);

/* And the problem, whose exact solution is trusted. It may be freed after a failure too. */
cutdg_status cutdg_problem_of(const json_t *strings, cutdg_problem *problem, cutdg_error *error);

#endif
