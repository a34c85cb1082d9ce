#include "contender.h"
#include "support/text.h"
#include <stdlib.h>

const double cutdg_ssprk3_keep[CUTDG_BENCH_STAGES] = {0, 0.75, 1.0 / 3};

/* The cuts are those of the paper's two meshes, with a size of its own for each in the quarter. */
cutdg_status cutdg_workload_mesh(cutdg_workload workload, cutdg_mesh **mesh, cutdg_error *error) {
    const cutdg_mesh_options options = {.right = 1,
                                        .cells = workload.cells,
                                        .has_boundary_cut = workload.cuts == CUTDG_BOUNDARY_CUT,
                                        .boundary_cut = 1e-4,
                                        .has_cut_range = workload.cuts == CUTDG_QUARTER_CUT,
                                        .cut_range = {0.375, 0.625},
                                        .cut_size = 1e-4,
                                        .cut_spread = 0.01,
                                        .seed = 1};
    return cutdg_mesh_new(&options, mesh, error);
}

cutdg_status cutdg_workload_solver(cutdg_workload workload, const cutdg_mesh *mesh,
                                   cutdg_solver **solver, cutdg_error *error) {
    cutdg_solver_options options = cutdg_solver_defaults(mesh, workload.degree);
    options.law = workload.burgers ? &cutdg_law_burgers : &cutdg_law_advection;
    options.stepper = "ssprk3";
    options.cut_limiting = workload.cut_limiting;
    options.kernel = workload.kernel;
    options.threads = workload.threads ? workload.threads : 1;
    if (workload.limiter) {
        size_t index;
        CUTDG_TRY(cutdg_registry_find(CUTDG_LIMITERS, workload.limiter, &index, error));
        options.limiters[0] = cutdg_limiter_defaults(cutdg_registry_limiter(index));
    }
    return cutdg_solver_new(&options, solver, error);
}

/* The noise makes a few steps tell a wrong scheme from the right one on any mesh. */
static void fill_initial(const cutdg_course *course) {
    const size_t modes = course->workload.degree + 1;
    uint64_t hash = CUTDG_HASH_START;
    for (size_t e = 0; e < cutdg_mesh_elements(course->mesh); e++) {
        const double x = cutdg_mesh_element(course->mesh, e).left;
        double *u = course->initial + e * modes;
        if (course->workload.square_wave) {
            u[0] = x > 0.1 && x < 0.5;
            continue;
        }
        u[0] = 0.3 + 0.5 * sin(2 * M_PI * x);
        for (size_t k = 0; k < modes; k++) {
            hash = cutdg_hash(hash, &k, 1);
            u[k] += 0.02 * ((double)(hash % 1001) / 500 - 1);
        }
    }
}

cutdg_status cutdg_course_init(cutdg_course *course, cutdg_workload workload, cutdg_error *error) {
    *course = (cutdg_course){.workload = workload};
    CUTDG_TRY(cutdg_workload_mesh(workload, &course->mesh, error));
    course->unknowns = cutdg_mesh_elements(course->mesh) * (workload.degree + 1);
    course->dt = 0.1 * cutdg_mesh_h(course->mesh); /* stable up to degree 3 */
    course->initial = cutdg_must(calloc(course->unknowns, sizeof *course->initial));
    fill_initial(course);
    return CUTDG_OK;
}

void cutdg_course_free(cutdg_course *course) {
    cutdg_mesh_free(course->mesh);
    free(course->initial);
}
