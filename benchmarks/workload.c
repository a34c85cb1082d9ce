#include "contender.h"
#include "core/support/text.h"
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

cutdg_status cutdg_workload_scheme(cutdg_workload workload, const cutdg_mesh *mesh,
                                   cutdg_solver_options *scheme, cutdg_error *error) {
    *scheme = cutdg_solver_defaults(mesh, workload.degree);
    scheme->law = workload.law ? workload.law : &cutdg_law_advection;
    scheme->law_data.gas_gamma = CUTDG_BENCH_GAMMA;
    scheme->stepper = "ssprk3";
    scheme->cut_limiting = workload.cut_limiting;
    scheme->kernel = workload.kernel;
    scheme->threads = workload.threads ? workload.threads : 1;
    for (int i = 0; i < 2 && workload.limiters[i]; i++) {
        size_t index;
        CUTDG_TRY(cutdg_registry_find(CUTDG_LIMITERS, workload.limiters[i], &index, error));
        scheme->limiters[i] = cutdg_limiter_defaults(cutdg_registry_limiter(index));
    }
    return CUTDG_OK;
}

cutdg_status cutdg_workload_solver(cutdg_workload workload, const cutdg_mesh *mesh,
                                   cutdg_solver **solver, cutdg_error *error) {
    cutdg_solver_options scheme;
    *solver = NULL;
    CUTDG_TRY(cutdg_workload_scheme(workload, mesh, &scheme, error));
    return cutdg_solver_new(&scheme, solver, error);
}

/* A gas has waves in all its fields, mild enough to need no limiter. */
static void state_at(cutdg_workload workload, double x, double *conserved) {
    const double shape = workload.square_wave ? x > 0.1 && x < 0.5 : 0.3 + 0.5 * sin(2 * M_PI * x);
    const double gas[] = {1 + shape, 0.2, 1 + 0.5 * shape};
    if (workload.law == &cutdg_law_euler)
        cutdg_law_to_conserved(workload.law, &(cutdg_law_data){.gas_gamma = CUTDG_BENCH_GAMMA}, x,
                               gas, conserved);
    else
        conserved[0] = shape;
}

/* The noise makes a few steps tell a wrong scheme from the right one on any mesh. */
static void fill_initial(const cutdg_workload_run *run) {
    const cutdg_workload workload = run->workload;
    const size_t modes = workload.degree + 1;
    uint64_t hash = CUTDG_HASH_START;
    double *u = run->initial;
    for (size_t e = 0; e < cutdg_mesh_elements(run->mesh); e++) {
        double state[CUTDG_MAX_VARIABLES] = {0};
        state_at(workload, cutdg_mesh_element(run->mesh, e).left, state);
        for (int c = 0; c < cutdg_workload_components(workload); c++, u += modes) {
            u[0] = state[c];
            for (size_t k = 0; k < modes && !workload.square_wave; k++) {
                hash = cutdg_hash(hash, &k, 1);
                u[k] += 0.02 * ((double)(hash % 1001) / 500 - 1);
            }
        }
    }
}

cutdg_status cutdg_workload_run_init(cutdg_workload_run *run, cutdg_workload workload,
                                     cutdg_error *error) {
    *run = (cutdg_workload_run){.workload = workload};
    CUTDG_TRY(cutdg_workload_mesh(workload, &run->mesh, error));
    run->unknowns = cutdg_mesh_elements(run->mesh) * (workload.degree + 1) *
                    cutdg_workload_components(workload);
    const bool slow = !workload.law || (workload.law == &cutdg_law_burgers && !workload.source);
    run->dt = (slow ? 0.1 : 0.025) * cutdg_mesh_h(run->mesh); /* stable up to degree 3 */
    run->initial = cutdg_must(calloc(run->unknowns, sizeof *run->initial));
    fill_initial(run);
    return CUTDG_OK;
}

void cutdg_workload_run_free(cutdg_workload_run *run) {
    cutdg_mesh_free(run->mesh);
    free(run->initial);
}
