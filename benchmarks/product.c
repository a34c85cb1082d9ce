/* cutdg's solver, through the calls that `run` and `verify` make. */
#include "contender.h"
#include "support/text.h"
#include <stdlib.h>

typedef struct {
    const cutdg_course *course;
    cutdg_solver *solver;
} product;

static cutdg_status start(const cutdg_course *course, void **state, cutdg_error *error) {
    product *p = *state = cutdg_must(calloc(1, sizeof *p));
    p->course = course;
    CUTDG_TRY(cutdg_workload_solver(course->workload, course->mesh, &p->solver, error));
    cutdg_solver_set(p->solver, course->initial);
    return CUTDG_OK;
}

static cutdg_status run(void *state, size_t steps, double *seconds, double *modes,
                        cutdg_error *error) {
    const product *p = state;
    if (p->course->workload.square_wave) /* a limiter's work depends on the data */
        cutdg_solver_set(p->solver, p->course->initial);
    const double started = cutdg_seconds();
    CUTDG_TRY(cutdg_solver_advance(p->solver, 1e12 * p->course->dt, p->course->dt, steps, error));
    *seconds = cutdg_seconds() - started;
    if (modes)
        cutdg_solver_get(p->solver, 0, cutdg_mesh_elements(p->course->mesh), modes);
    return CUTDG_OK;
}

static void release(void *state) {
    cutdg_solver_free(((product *)state)->solver);
    free(state);
}

const cutdg_contender cutdg_contender_product = {"cutdg", false, start, run, release};
