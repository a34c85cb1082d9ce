/* Something that a benchmark times: cutdg's solver, a peer, or a yardstick. */
#ifndef CUTDG_BENCHMARKS_CONTENDER_H
#define CUTDG_BENCHMARKS_CONTENDER_H

#include "cutdg/cutdg.h"

typedef enum {
    CUTDG_UNCUT,
    CUTDG_BOUNDARY_CUT,
    CUTDG_QUARTER_CUT
} cutdg_bench_cuts;

/* A problem on periodic [0, 1], stepped by SSP-RK3 with the law's default flux. */
typedef struct {
    int degree;
    size_t cells;
    cutdg_bench_cuts cuts;
    const cutdg_law *law; /* NULL for advection at speed 1 */
    bool square_wave;     /* else a sine with noise in every mode */

    /* The rest is for cutdg's solver alone. */
    const char *flux_function;       /* `law` as a formula */
    const char *const *typed_system; /* `law` as settings: key, value, key, value, ..., NULL */
    const char *source;
    const char *limiters[2], *cut_limiting, *kernel;
    bool plug_in;  /* the limiter is the template of `cutdg limiter --new`, from its C file */
    bool adaptive; /* as `cutdg run` steps a system */
    int threads;   /* 0 stands for 1 */
} cutdg_workload;

static inline int cutdg_workload_components(cutdg_workload workload) {
    return workload.law ? cutdg_law_components(workload.law) : 1;
}

/* A workload set up. Modes are in the order of cutdg/solver.h. */
typedef struct {
    cutdg_workload workload;
    cutdg_mesh *mesh;
    size_t unknowns;
    double dt;
    double *initial;
} cutdg_workload_run;

cutdg_status cutdg_workload_run_init(cutdg_workload_run *run, cutdg_workload workload,
                                     cutdg_error *error);
void cutdg_workload_run_free(cutdg_workload_run *run);

/* A workload's mesh; and on that mesh its scheme, but for formulas and a plug-in, or its solver. */
cutdg_status cutdg_workload_mesh(cutdg_workload workload, cutdg_mesh **mesh, cutdg_error *error);
cutdg_status cutdg_workload_scheme(cutdg_workload workload, const cutdg_mesh *mesh,
                                   cutdg_solver_options *scheme, cutdg_error *error);
cutdg_status cutdg_workload_solver(cutdg_workload workload, const cutdg_mesh *mesh,
                                   cutdg_solver **solver, cutdg_error *error);

typedef struct {
    const char *name;
    /* A yardstick solves nothing: its step is one pass over the unknowns, and it has no modes. */
    bool yardstick;
    /* The run outlives the state, which is to be freed even if this fails. */
    cutdg_status (*start)(const cutdg_workload_run *run, void **state, cutdg_error *error);
    /* Takes steps, and says how long they took. If `modes` is given, these are the first steps of
     * the state, and their result is wanted. */
    cutdg_status (*run)(void *state, size_t steps, double *seconds, double *modes,
                        cutdg_error *error);
    void (*free)(void *state);
} cutdg_contender;

extern const cutdg_contender cutdg_contender_product, cutdg_contender_set_up,
    cutdg_contender_gsl_sparse, cutdg_contender_textbook, cutdg_contender_numpy,
    cutdg_contender_triad;

#define CUTDG_BENCH_GAMMA 1.4

/* Shu and Osher's form: stage s is keep[s] u0 + (1 - keep[s]) (u + dt L(u)). */
enum {
    CUTDG_BENCH_STAGES = 3
};
extern const double cutdg_ssprk3_keep[CUTDG_BENCH_STAGES];

#endif
