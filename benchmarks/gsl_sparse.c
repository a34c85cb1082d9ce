/* The usual way to step a linear problem: one compressed-row matrix, with the inverse mass matrix
 * multiplied in and no stored zeros, applied by GSL. For advection with at most a boundary cut. */
#include "contender.h"
#include "core/support/text.h"
#include "problem/problem.h"
#include <gsl/gsl_spblas.h>
#include <stdlib.h>
#include <string.h>

/* The rows come from cutdg's operator on a small mesh of the same kind. Its first rows and its last
 * are special, and the middle one stands for all the others. */
enum {
    MODEL_CELLS = 9,
    MIDDLE = MODEL_CELLS / 2,
    REACH = 2
};
enum {
    MODEL_UNKNOWNS = MODEL_CELLS * CUTDG_MAX_MODES
};
typedef double model_matrix[MODEL_UNKNOWNS][MODEL_UNKNOWNS]; /* [column][row] */

typedef struct {
    const cutdg_workload_run *run;
    gsl_spmatrix *matrix;
    double *u, *start, *rate;
} stepper;

static cutdg_status probe_model(const cutdg_workload_run *run, model_matrix model,
                                cutdg_error *error) {
    cutdg_workload workload = run->workload;
    workload.cells = MODEL_CELLS;
    CUTDG_AUTOPTR(cutdg_mesh) mesh = NULL;
    CUTDG_AUTOPTR(cutdg_solver) solver = NULL;
    CUTDG_TRY(cutdg_workload_mesh(workload, &mesh, error));
    CUTDG_TRY(cutdg_workload_solver(workload, mesh, &solver, error));
    for (int j = 0; j < MODEL_CELLS * (workload.degree + 1); j++) {
        double unit[MODEL_UNKNOWNS] = {0};
        unit[j] = cutdg_mesh_h(mesh) / cutdg_mesh_h(run->mesh);
        cutdg_solver_rate(solver, 0, unit, model[j]);
    }
    return CUTDG_OK;
}

/* Counts the entries, and stores them if there is a matrix. */
static size_t list_entries(const cutdg_workload_run *run, model_matrix model,
                           gsl_spmatrix *matrix) {
    const int modes = run->workload.degree + 1, cells = (int)run->workload.cells;
    int count = 0;
    for (int row = 0; row < cells * modes; row++) {
        const int cell = row / modes;
        const int like = cell < MIDDLE ? cell : cell == cells - 1 ? MODEL_CELLS - 1 : MIDDLE;
        for (int offset = -REACH; offset <= REACH; offset++) {
            for (int k = 0; k < modes; k++) {
                const int column = (like + offset + MODEL_CELLS) % MODEL_CELLS * modes + k;
                const double entry = model[column][like * modes + row % modes];
                if (entry != 0 && matrix) {
                    matrix->i[count] = (cell + offset + cells) % cells * modes + k;
                    matrix->data[count] = entry;
                }
                count += entry != 0;
            }
        }
        if (matrix)
            matrix->p[row + 1] = count;
    }
    return count;
}

static cutdg_status start(const cutdg_workload_run *run, void **state, cutdg_error *error) {
    const size_t n = run->unknowns;
    stepper *s = *state = cutdg_must(calloc(1, sizeof *s));
    model_matrix model = {0};
    CUTDG_TRY(probe_model(run, model, error));
    const size_t entries = list_entries(run, model, NULL);
    s->run = run;
    s->matrix = cutdg_must(gsl_spmatrix_alloc_nzmax(n, n, entries, GSL_SPMATRIX_CSR));
    s->matrix->p[0] = 0;
    s->matrix->nz = list_entries(run, model, s->matrix);
    s->u = cutdg_must(calloc(3 * n, sizeof *s->u));
    s->start = s->u + n;
    s->rate = s->u + 2 * n;
    memcpy(s->start, run->initial, sizeof(double) * n);
    return CUTDG_OK;
}

static cutdg_status run(void *state, size_t steps, double *seconds, double *modes,
                        cutdg_error *error) {
    (void)error;
    const stepper *s = state;
    const size_t n = s->run->unknowns;
    const double dt = s->run->dt, started = cutdg_seconds();
    gsl_vector_view rate = gsl_vector_view_array(s->rate, n);
    for (size_t stage = 0; stage < steps * CUTDG_BENCH_STAGES; stage++) {
        const double keep = cutdg_ssprk3_keep[stage % CUTDG_BENCH_STAGES];
        double *from = stage % CUTDG_BENCH_STAGES == 0 ? s->start : s->u;
        double *to = (stage + 1) % CUTDG_BENCH_STAGES == 0 ? s->start : s->u;
        const gsl_vector_view u = gsl_vector_view_array(from, n);
        gsl_spblas_dgemv(CblasNoTrans, 1, s->matrix, &u.vector, 0, &rate.vector);
        for (size_t i = 0; i < n; i++)
            to[i] = keep * s->start[i] + (1 - keep) * (from[i] + dt * s->rate[i]);
    }
    *seconds = cutdg_seconds() - started;
    if (modes)
        memcpy(modes, s->start, sizeof(double) * n);
    return CUTDG_OK;
}

static void release(void *state) {
    stepper *s = state;
    if (s->matrix)
        gsl_spmatrix_free(s->matrix);
    free(s->u);
    free(s);
}

const cutdg_contender cutdg_contender_gsl_sparse = {"GSL sparse", false, start, run, release};
