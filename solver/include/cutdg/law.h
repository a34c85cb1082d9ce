/* Conservation laws u_t + f(u, x, t)_x = s. A scalar law is a system of one. */
#ifndef CUTDG_LAW_H
#define CUTDG_LAW_H

#include "cutdg/rows.h"
#include "cutdg/status.h"
#include <string.h>

/* The points at which a function turns from rising to falling or back, in rising order. */
typedef struct {
    int count;
    double at[32];
} cutdg_turns;

/* Writes a row for each component of the flux through faces with these states on their sides. */
typedef void cutdg_face_function(const cutdg_points *left, const cutdg_points *right,
                                 const cutdg_law_data *data, double *const *out);

/* Writes the variables at an open end, from the inner ones and those that are given; the others in
 * `given` are NaN. `outward` is -1 at the left end and 1 at the right. */
typedef void cutdg_end_function(const cutdg_law_data *data, double outward, const double *inner,
                                const double *given, double *state);

/* The speeds of the jumps, and of the edges of the fans, in the solution of a Riemann problem. They
 * rise, and waves that change nothing are left out. */
typedef struct {
    int count;
    double at[2 * CUTDG_MAX_VARIABLES];
} cutdg_wave_speeds;

/* Solves a Riemann problem between two sets of variables. It writes the variables at x / t =
 * `speed`, on a jump those to its right, and the waves unless that is NULL. */
typedef void cutdg_riemann_function(const cutdg_law_data *data, const double *left,
                                    const double *right, double speed, double *variables,
                                    cutdg_wave_speeds *waves);

/* Returns the first of the points at which the law breaks down, as by ceasing to be hyperbolic, and
 * says how; or the number of points. */
typedef size_t cutdg_check_function(const cutdg_points *points, const cutdg_law_data *data,
                                    cutdg_error *why);

/* What a law of several components has beyond its flux and its wave speeds. The solver's state is
 * the conserved quantities; data, sources and results are in the variables. */
typedef struct {
    int count;
    const char *variables[CUTDG_MAX_VARIABLES], *conserved[CUTDG_MAX_VARIABLES];
    bool positive[CUTDG_MAX_VARIABLES]; /* the variables that must not fall below 0 */
    bool mirrored[CUTDG_MAX_VARIABLES]; /* the components that change sign at a wall */
    cutdg_row_function *to_variables, *to_conserved;
    /* The left eigenvectors of f' as the rows of a matrix, then its inverse, each row by row. A
     * field has the units of the first conserved quantity. */
    cutdg_row_function *fields;

    /* All the rest is optional. */
    cutdg_face_function *riemann;     /* the flux of the exact solution */
    cutdg_face_function *hllc;        /* NULL if there is no contact wave to restore */
    cutdg_end_function *at_end;       /* NULL takes that state from the linearised law */
    cutdg_riemann_function *solution; /* NULL leaves exact solutions to the wave curves */
    /* If smooth flows fall apart into two of Burgers' equations wherever a third quantity is
     * uniform, these turn the variables into those two and the third, and back. The first returns
     * false for parameters under which that is not so. */
    bool (*to_invariants)(const cutdg_law_data *data, const double *variables, double *invariants);
    void (*from_invariants)(const cutdg_law_data *data, const double *invariants,
                            double *variables);
    /* Where the wave speeds are dear: two rows that bound them below and above, and one that bounds
     * their magnitudes. */
    cutdg_row_function *outer_speeds, *max_speed;
    cutdg_check_function *check; /* for a law that `positive` alone does not keep hyperbolic */
    /* Of a box of conserved states, the corner with the most of what is mirrored and the least of
     * the rest has the least of each positive variable. That lets `positivity` skip most cells. */
    bool has_worst_corner;
    /* So many further quantities must be positive. They follow the variables in `variables` and in
     * `positive`, and `to_derived` writes a row for each from the conserved quantities. */
    int derived;
    cutdg_row_function *to_derived;
    const bool *mirrored_variables; /* those that change sign at a wall, if not as in `mirrored` */
    const char *sources[CUTDG_MAX_VARIABLES]; /* their names, if not `conserved` */
    /* What other programs call a quantity: its own name, and then the others, between spaces. */
    const char *synonyms[2 * CUTDG_MAX_VARIABLES];
} cutdg_system;

typedef enum {
    CUTDG_PARAMETER_NUMBER,
    CUTDG_PARAMETER_IN_X, /* its member is a cutdg_function */
    /* Its member is a number. The program also takes a formula in x and t, and then makes the law
     * from its `formulas`. */
    CUTDG_PARAMETER_IN_X_AND_T,
} cutdg_parameter_kind;

/* A coefficient of a law, which is a member of its cutdg_law_data. */
typedef struct {
    const char *name;   /* of its setting, such as "gas-gamma" */
    const char *symbol; /* in the law's formulas, such as "gamma" */
    const char *summary;
    size_t offset; /* of the member */
    double value;  /* the default, which the solver takes for a 0 that is not admitted */
    double above;  /* only greater values are admitted; -INFINITY for all */
    cutdg_parameter_kind kind;
} cutdg_law_parameter;

/* To solve a law of your own, fill one in. The flux need not be convex. Give `flux`, or for speed
 * and for a flux in x and t `flux_rows` and `speed_rows`; if both, the solver takes the rows. */
typedef struct {
    const char *name, *summary;
    double (*flux)(double u, const cutdg_law_data *data);
    /* f'(u). NULL takes it from finite differences. */
    double (*wave_speed)(double u, const cutdg_law_data *data);
    /* All turns of f and of f', where they are known. NULL has them searched for. */
    const cutdg_turns *flux_turns, *speed_turns;

    cutdg_row_function *flux_rows;
    /* The eigenvalues of f' in rising order; NaN for a state that the law does not admit. */
    cutdg_row_function *speed_rows;
    cutdg_dependence depends;
    bool linear;                /* in u */
    const cutdg_system *system; /* NULL for a scalar law */

    /* Ends at the first without a name. */
    cutdg_law_parameter parameters[CUTDG_MAX_LAW_PARAMETERS];
    /* Each equation as text, in the variables and the parameters' symbols, from which the program
     * derives manufactured solutions. The solver does not read it. */
    struct {
        const char *conserved, *flux;
    } formulas[CUTDG_MAX_VARIABLES];
} cutdg_law;

/* The built-in laws are in registry.h. These have names here too. */
extern const cutdg_law cutdg_law_advection;        /* f = speed * u */
extern const cutdg_law cutdg_law_burgers;          /* f = u^2 / 2 */
extern const cutdg_law cutdg_law_buckley_leverett; /* f = 4u^2 / (4u^2 + (1 - u)^2) */
extern const cutdg_law cutdg_law_euler;            /* an ideal gas */
extern const cutdg_law cutdg_law_shallow_water;    /* on a flat bed */
extern const cutdg_law cutdg_law_acoustics;        /* conserves p / (rho c^2) and rho u */

/* What the solver takes for a `gas_gamma` or a `gravity` of 0. */
#define CUTDG_GAS_GAMMA 1.4
#define CUTDG_GRAVITY 9.81

static inline int cutdg_law_components(const cutdg_law *law) {
    return law->system ? law->system->count : 1;
}

static inline int cutdg_law_parameter_count(const cutdg_law *law) {
    int count = 0;
    while (count < CUTDG_MAX_LAW_PARAMETERS && law->parameters[count].name)
        count++;
    return count;
}

static inline bool cutdg_variable_is_mirrored(const cutdg_system *system, int variable) {
    return (system->mirrored_variables ? system->mirrored_variables : system->mirrored)[variable];
}

/* Whether the first variable is a positive conserved quantity, such as a density or a depth. */
static inline bool cutdg_law_has_amount(const cutdg_law *law) {
    const cutdg_system *system = law->system;
    return system && system->positive[0] &&
           (!system->variables[0] || !system->conserved[0] ||
            !strcmp(system->variables[0], system->conserved[0]));
}

/* Whether the flux is u times the `speed` of the law's data. */
static inline bool cutdg_law_is_uniform_advection(const cutdg_law *law) {
    return law->linear && !law->system && law->parameters[0].name &&
           law->parameters[0].offset == offsetof(cutdg_law_data, speed);
}

/* Any law at one point. Each takes and gives cutdg_law_components numbers. */
void cutdg_law_flux(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                    const double *conserved, double *flux);
void cutdg_law_speeds(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                      const double *conserved, double *speeds);
/* The largest magnitude of those speeds, or the system's `max_speed`. */
double cutdg_law_speed_bound(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                             const double *conserved);
/* Whether the state passes the system's `check`, if it has one. */
bool cutdg_law_holds(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                     const double *conserved, cutdg_error *why);
void cutdg_law_to_variables(const cutdg_law *law, const cutdg_law_data *data, double x,
                            const double *conserved, double *variables);
void cutdg_law_to_conserved(const cutdg_law *law, const cutdg_law_data *data, double x,
                            const double *variables, double *conserved);

/* The largest |f'(u)| of a scalar law for u in [lower, upper]; NaN if f is not finite there. The
 * first takes a law in x and t at 0 and 0. */
double cutdg_law_max_speed(const cutdg_law *law, const cutdg_law_data *data, double lower,
                           double upper);
double cutdg_law_max_speed_at(const cutdg_law *law, const cutdg_law_data *data, double x, double t,
                              double lower, double upper);

#endif
