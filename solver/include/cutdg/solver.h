/* The cut DG scheme on a mesh: its state, and steps in time.
 *
 * Modes cross this interface element by element, and within one conserved quantity by quantity:
 * modes[(element * components + c) * (degree + 1) + k]. They are in the Legendre basis of each
 * element's own physical extent (see legendre.h). */
#ifndef CUTDG_SOLVER_H
#define CUTDG_SOLVER_H

#include "cutdg/law.h"
#include "cutdg/limiter.h"
#include "cutdg/mesh.h"
#include "cutdg/status.h"
#include <stddef.h>

#define CUTDG_MAX_CHAIN 4

typedef struct cutdg_solver cutdg_solver;

typedef struct {
    const cutdg_limiter *limiter;
    double parameters[CUTDG_MAX_PARAMETERS];
} cutdg_limiter_use;

/* A limiter with its default parameters. */
cutdg_limiter_use cutdg_limiter_defaults(const cutdg_limiter *limiter);

/* Start from cutdg_solver_defaults. Names are those of registry.h, and NULL takes the default. */
typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): released programs fix it */
    const cutdg_mesh *mesh; /* must outlive the solver */
    int degree;

    const cutdg_law *law; /* advection */
    cutdg_law_data law_data;
    const char *flux;           /* godunov, and rusanov for a system */
    const char *stepper;        /* ssprk3 up to degree 2, ssprk54 above */
    cutdg_function source;      /* for a scalar law; or give `row_source` */
    cutdg_function left, right; /* outer states at open ends; absent means the last cell's mean */
    /* Smooth outer states are normally given the values that the stepper's own stages would have,
     * which keeps the order at an inflow end. This takes them at the stage times instead, as is
     * always done under a limiter. */
    bool inflow_at_stage_times;

    /* The range of the initial and boundary data. It sets the wave speed in the Lax-Friedrichs flux
     * and in the penalty, the bounds that limiters see, and the scale by which a run counts as
     * diverged. For a system it is the range of the first variable. */
    double lower, upper;

    const char *treatment; /* ghost-penalty */
    /* gamma_a is in units of the largest |f'| over the data, which is 1 in all the paper's cases.
     * So a Courant number that is stable at one speed is stable at all. */
    double gamma_m, gamma_a;
    const char *weights; /* scaled */
    int penalty_from;    /* the lowest derivative penalised, 0 or 1 */

    cutdg_limiter_use limiters[CUTDG_MAX_CHAIN]; /* applied in turn, up to the first NULL */
    const char *cut_limiting;                    /* standard */

    const char *kernel; /* auto: the fastest that this processor runs */
    int threads;        /* for large meshes; 0 leaves it to OpenMP. Results do not depend on it. */

    cutdg_source row_source;
    /* The largest wave speed, for a law in x or t and for a system, where the range does not give
     * it. 0 has it measured on the initial state. */
    double max_speed;
    /* A system's outer states, left and right, variable by variable. With none at an end, waves
     * leave there freely. With some, the end takes those values and reflects waves. Such an end
     * takes no more conditions than waves enter there. */
    cutdg_function outer[2][CUTDG_MAX_VARIABLES];
    bool wall[2]; /* that end of an open mesh reflects a system's waves */

    double dod_lambda; /* of the treatment `dod`; 0 takes its authors' value for the degree */

    cutdg_limiter_use indicator; /* if given, it picks the cells that the limiters get */

    /* Rising positions at which the projection splits its integrals, so that it cannot miss what
     * happens there: a narrow peak, or the kinks of a table. They must outlive the solver. */
    const double *features;
    size_t feature_count;

    /* Raises the scale by which a run counts as diverged, as what a source adds does by itself. */
    double driven_size;

    /* With a source or a law in t, the error that a step may make in following them, over the size
     * of the solution. A step with a larger estimate is taken again in shorter ones, and a stiff
     * source is kept from overshooting. 0 leaves all steps as they are asked for. */
    double step_tolerance;

    /* A lower and an upper bound that the solution of a scalar law is known to keep; either may be
     * infinite. Limiters then see these in place of `lower` and `upper`, and no state beyond them
     * enters at an end without data. They must outlive the solver. */
    const double *bounds;

    /* A whole outer state normally enters through the numerical flux, as in the paper, and all but
     * Godunov's let some of it in against the flow. This takes only what the entering waves carry.
     */
    bool riemann_ends;

    /* For a run from rest, whose solution has no size yet to hold errors against: the largest
     * magnitude that the source of each conserved quantity has at rest, at any time of the run. */
    double forcing[CUTDG_MAX_VARIABLES];

    /* For a nonlinear system with no `at_end`: writes the variables at x / t = 0 in the Riemann
     * problem between two sets of them, or returns false. It may be slow, as it is asked seldom,
     * and only where a whole outer state is far from the solution. Without it, such an end is
     * linearised. */
    bool (*solve_at_end)(const cutdg_law *law, const cutdg_law_data *data, const double *left,
                         const double *right, double *variables);
} cutdg_solver_options;

/* The paper's scheme for advection at speed 1: gamma_m = 0.25, gamma_a = 0.75, no limiter. */
cutdg_solver_options cutdg_solver_defaults(const cutdg_mesh *mesh, int degree);

/* Something that was seen at an open end, which is looked at every few steps. */
typedef struct {
    bool seen;
    double from, duration; /* when first, and for how long in all */
    int entering;          /* how many waves entered there at first */
} cutdg_spell;

/* Kept up to date by every step. Means are those of the elements, or of the patches under
 * `macro`; total variation wraps round on a periodic mesh. For a system, both are those of the
 * first variable of the mean states. */
typedef struct {
    double time;
    size_t steps, stages;
    double tv_initial, tv, tv_max_rise; /* the largest rise over one step, 0 if none */
    double mean_min, mean_max;          /* over all steps, the initial state included */
    bool diverged;
    double diverged_x; /* where, if so */
    /* If it diverged because a variable that must be positive was not: its name, and when. */
    const char *negative;
    double negative_time;

    double variable_min[CUTDG_MAX_VARIABLES], variable_max[CUTDG_MAX_VARIABLES]; /* as mean_min */
    double dt_min, dt_max, speed_max; /* of adaptive steps, before one is shortened to land */
    size_t retries;                   /* steps that were taken back and shortened */

    /* With no `step_tolerance`: the largest estimate of a step's error, and when that step began.
     */
    double step_error, step_error_time;
    /* Where a source holds the solution at a state at which it switches off, as dry friction does:
     * the largest lag behind that state, over the solution's size and integrated in time. */
    double lag_integral;
    /* At the left and the right end: waves entered for which there were no data; and a variable was
     * given that the waves which entered could not carry. */
    cutdg_spell lacking[2], not_imposed[2][CUTDG_MAX_VARIABLES];
    /* It diverged because a state failed the system's `check`, at `negative_time`. */
    bool broke_down;
    cutdg_spell linearised[2]; /* that end was linearised across a strong jump */
} cutdg_history;

cutdg_status cutdg_solver_new(const cutdg_solver_options *options, cutdg_solver **solver,
                              cutdg_error *error);
void cutdg_solver_free(cutdg_solver *solver);

/* The options, with every default filled in and `kernel` naming the one in use. */
const cutdg_solver_options *cutdg_solver_get_options(const cutdg_solver *solver);
size_t cutdg_solver_unknowns(const cutdg_solver *solver);

/* The elements round one that exchange mass by the treatment of small cells: only plain numerical
 * fluxes cross their two ends. It is the mesh's patch, unless the treatment amends the fluxes. */
cutdg_patch cutdg_solver_patch(const cutdg_solver *solver, size_t element);

/* Starts a run at time 0 from the stabilised L2 projection of u(x, 0), then limits it. With
 * `stabilised` false each element is projected on its own. Jumps inside an element are found and
 * integrated to round-off. Data that is not finite is bad input. */
cutdg_status cutdg_solver_project(cutdg_solver *solver, cutdg_function initial, bool stabilised,
                                  cutdg_error *error);

/* The same from a function for each variable of the law. A value below 0 of a variable that must
 * be positive is bad input too. */
cutdg_status cutdg_solver_project_variables(cutdg_solver *solver, const cutdg_function *initial,
                                            bool stabilised, cutdg_error *error);

/* Starts a run at time 0 from these modes, then limits them. */
void cutdg_solver_set(cutdg_solver *solver, const double *modes);

/* Copies out the modes of `count` elements from `first` on. */
void cutdg_solver_get(const cutdg_solver *solver, size_t first, size_t count, double *modes);

/* For the same elements, the largest change of a mode in the latest limiting; 0 if untouched. */
void cutdg_solver_troubled(const cutdg_solver *solver, size_t first, size_t count, double *change);

/* The number of steps that cover `duration`. Rounding never adds one. */
size_t cutdg_step_count(double duration, double dt);

/* Takes steps of `dt` until the time is `end`, shortening the last to land there, or until
 * `max_steps` are taken (0: no limit). Calling again with the same `end` and `dt` gives the same
 * result as one call. Under a `step_tolerance`, one that is too long is divided, and `max_steps`
 * counts the parts. Returns CUTDG_FAILED, saying when and where, as soon as a mean is not finite
 * or exceeds a million times the scale of the data. */
cutdg_status cutdg_solver_advance(cutdg_solver *solver, double end, double dt, size_t max_steps,
                                  cutdg_error *error);

/* The same with steps of cfl h / a, at most `max_dt`, where a is the largest wave speed of the
 * present solution and its outer states; that a also scales the penalty and the Lax-Friedrichs
 * flux. A step during which a grew by more than a quarter is taken again, shorter; so is one that
 * lost positivity under the limiter `positivity`. Give a `max_dt` that resolves whatever depends
 * on t, or else INFINITY. */
cutdg_status cutdg_solver_advance_adaptive(cutdg_solver *solver, double end, double cfl,
                                           double max_dt, size_t max_steps, cutdg_error *error);

/* That a, now. */
double cutdg_solver_speed(cutdg_solver *solver);

/* The Courant number up to which the limiter `positivity` is proven to keep the means positive,
 * with Rusanov's flux under `macro` on any mesh. It is 0 for a stepper that is not known or does
 * not preserve strong stability. */
double cutdg_positivity_cfl(const char *stepper, int degree);

/* An estimate, in speed / h, of the largest eigenvalue that the treatment adds at a piece, and
 * that piece. It is 0 if there is none; with no mesh, INFINITY if some mesh could have one. */
double cutdg_treatment_stiffness(const cutdg_solver_options *options, size_t *element);

const cutdg_history *cutdg_solver_history(const cutdg_solver *solver);

/* The integral over the domain of the first conserved quantity, and of any one. */
double cutdg_solver_mass(const cutdg_solver *solver);
double cutdg_solver_total(const cutdg_solver *solver, int component);

/* The balance of one conserved quantity, from time 0 to now. */
typedef struct {
    double initial, final; /* its integrals over the domain */
    double crossed;        /* what came in through the ends, by the fluxes as they were stepped */
    double sourced;        /* what the source added, likewise */
    double defect;         /* final - initial - crossed - sourced, which should be round-off */
    double scale;          /* the largest of the four, with each summed in magnitude */
} cutdg_balance;

cutdg_balance cutdg_solver_balance(const cutdg_solver *solver, int component);

/* The energy of the stability theorem, (u, u) + gamma_m J_1(u, u), as the inner product of two
 * sets of modes, summed over the components. Its rate of change is twice the product of the modes
 * with their rate. */
double cutdg_solver_energy_product(const cutdg_solver *solver, const double *u, const double *v);

/* The semi-discrete operator, du/dt for these modes at time t, from the kernel that takes the
 * steps and with no limiting. The run in progress is left as it is. */
void cutdg_solver_rate(cutdg_solver *solver, double t, const double *modes, double *rate);

#endif
