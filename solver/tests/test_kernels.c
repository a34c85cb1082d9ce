/* Every kernel that this processor runs, against the plain one. */
#include "physics.h"
#include <stdio.h>

static const size_t awkward_cells[] = {1, 2, 3, 7, 8, 9, 15, 16, 17, 33, 65};
enum {
    AWKWARD = sizeof awkward_cells / sizeof awkward_cells[0],
    MOST_CELLS = 65,
    MESH_KINDS = 5
};

static double inflow(double x, double t, void *user) {
    (void)user;
    return 0.7 * cos(3 * x + t);
}

/* Scalars get an outer state or none; a system also a wall, or one variable alone. */
static void choose_ends(cutdg_mesh_options mesh, cutdg_solver_options *options) {
    const int components = options->law ? cutdg_law_components(options->law) : 1;
    if (components == 1) {
        options->left.call = mesh.cells % 3 ? inflow : NULL;
        options->right.call = mesh.cells % 4 ? inflow : NULL;
    }
    for (int side = 0; side < 2 && components > 1 && mesh.open; side++) {
        const size_t kind = (mesh.cells + side) % 4;
        options->wall[side] = kind == 0;
        for (int c = 0; c < (kind == 1 ? 1 : kind == 2 ? components : 0); c++)
            options->outer[side][c].call = c == 1 ? inflow : medium;
    }
}

static cutdg_mesh_options mesh_of_kind(int kind, size_t cells, bool open, cutdg_cut *cuts) {
    cutdg_mesh_options mesh = {.right = 1,
                               .cells = cells,
                               .open = open,
                               .boundary_cut = 1e-6,
                               .cut_range = {0.2, 0.9},
                               .cut_size = 0.4,
                               .seed = cells};
    mesh.has_boundary_cut = kind == 1 && cells > 1;
    mesh.has_cut_range = kind == 2 || kind == 3;
    mesh.cut_spread = kind == 3 ? 1e-3 : 1;
    mesh.from_right = cells % 2;
    return kind == 4 ? rough_mesh(cells, open, cells, cuts) : mesh;
}

/* How far the result in r.u moves when its data change by an ulp. This is far for WENO at high
 * degrees, which extends polynomials over their neighbours. */
static double sensitivity(fixture r, double dt) {
    memcpy(r.v, r.u, sizeof(double) * r.unknowns);
    fixture_randomise(r, r.elements);
    for (size_t i = 0; i < r.unknowns; i++)
        r.u[i] = nextafter(r.u[i], i % 3 ? 2 : -2);
    cutdg_solver_set(r.solver, r.u);
    return distance(fixture_advance(r, 2 * dt, dt), r.v, r.unknowns);
}

/* Takes two steps from rough data. */
static void compare(size_t kernel, cutdg_mesh_options mesh, cutdg_solver_options options) {
    choose_ends(mesh, &options);
    options.kernel = name_at(CUTDG_KERNELS, kernel);
    const fixture tuned = fixture_new(mesh, options);
    ck_assert_str_ne(cutdg_solver_get_options(tuned.solver)->kernel, "plain");
    options.kernel = "plain";
    const fixture plain = fixture_new(mesh, options);
    const double dt = 0.002 * plain.h;
    fixture_randomise(plain, plain.elements);
    cutdg_solver_set(tuned.solver, plain.u);
    cutdg_solver_set(plain.solver, plain.u);
    double apart = distance(fixture_advance(tuned, 2 * dt, dt), fixture_advance(plain, 2 * dt, dt),
                            plain.unknowns);
    cutdg_solver_troubled(tuned.solver, 0, plain.elements, tuned.v);
    cutdg_solver_troubled(plain.solver, 0, plain.elements, plain.v);
    apart += distance(tuned.v, plain.v, plain.elements);
    const cutdg_history *a = cutdg_solver_history(tuned.solver),
                        *b = cutdg_solver_history(plain.solver);
    apart += fabs(a->tv - b->tv) / (double)plain.elements + fabs(a->mean_min - b->mean_min) +
             fabs(a->mean_max - b->mean_max);
    const double round_off = 1e-12 + fmin(100 * sensitivity(plain, dt), 1e-5);
    ck_assert_msg(apart < round_off,
                  "%s is %g from plain: P%d, %zu cells, %zu elements, %zu components, %s, %s",
                  name_at(CUTDG_KERNELS, kernel), apart, options.degree, mesh.cells, plain.elements,
                  plain.components, cutdg_solver_get_options(plain.solver)->flux,
                  options.limiters[0].limiter ? options.limiters[0].limiter->name : "no limiter");
    fixture_free(tuned);
    fixture_free(plain);
}

static void compare_on_all_meshes(size_t kernel, cutdg_solver_options options) {
    cutdg_cut cuts[MOST_CELLS];
    for (int i = 0; i < AWKWARD * MESH_KINDS * 2; i++)
        compare(kernel,
                mesh_of_kind(i / 2 % MESH_KINDS, awkward_cells[i / 2 / MESH_KINDS], i % 2, cuts),
                options);
}

START_TEST(stages_agree) {
    const size_t fluxes = cutdg_registry_count(CUTDG_FLUXES),
                 steppers = cutdg_registry_count(CUTDG_STEPPERS);
    for (int degree = 0; degree <= CUTDG_MAX_DEGREE; degree++) {
        for (size_t variant = 0; variant < fluxes + 3 && fluxes > 0; variant++) {
            cutdg_solver_options options = cutdg_solver_defaults(NULL, degree);
            options.law = variant < fluxes ? &cutdg_law_burgers : &cutdg_law_advection;
            options.law_data.speed = variant % 2 ? 1.5 : -0.5;
            options.flux = name_at(CUTDG_FLUXES, (variant + degree) % fluxes);
            options.stepper = name_at(CUTDG_STEPPERS, (variant + degree) % steppers);
            compare_on_all_meshes(_i, options);
        }
    }
}
END_TEST

/* Some meshes have an interface, and the last has more cells than a row has points. */
static cutdg_mesh_options general_mesh(int i, cutdg_cut *cuts) {
    static const double interface = 0.1;
    if (i == AWKWARD)
        return mesh_of_kind(3, CUTDG_MAX_ROW + 1, true, NULL);
    cutdg_mesh_options mesh = mesh_of_kind(i % MESH_KINDS, awkward_cells[i], i / 2 % 2, cuts);
    mesh.interfaces = &interface;
    mesh.interface_count = mesh.cells > 15 && !mesh.cuts;
    return mesh;
}

START_TEST(the_general_stage_agrees) {
    static const char *const fluxes[] = {"rusanov", "hll", "hllc", "godunov", "lax-friedrichs"};
    const size_t steppers = cutdg_registry_count(CUTDG_STEPPERS);
    cutdg_cut cuts[MOST_CELLS];
    for (int degree = 0; degree <= CUTDG_MAX_DEGREE; degree++) {
        for (int kind = 0; kind < KINDS_OF_PHYSICS; kind++) {
            for (int i = 0; i <= AWKWARD; i++) {
                cutdg_solver_options options = physics_of_kind(kind, degree);
                options.flux =
                    options.law->system
                        ? fluxes[(i + degree) % 5]
                        : name_at(CUTDG_FLUXES, (i + degree) % cutdg_registry_count(CUTDG_FLUXES));
                options.stepper = name_at(CUTDG_STEPPERS, (i + kind) % steppers);
                compare(_i, general_mesh(i, cuts), options);
            }
        }
    }
}
END_TEST

START_TEST(limiters_agree_on_any_law) {
    static const int kinds[] = {LAW_IN_X_AND_T, GAS, WATER, SOUND};
    const size_t limitings = cutdg_registry_count(CUTDG_CUT_LIMITINGS);
    const size_t indicators = cutdg_registry_count(CUTDG_INDICATORS);
    cutdg_cut cuts[MOST_CELLS];
    for (size_t limiter = 0; limiter < cutdg_registry_count(CUTDG_LIMITERS); limiter++) {
        for (int i = 0; i < CUTDG_MAX_DEGREE * 4; i++) {
            const size_t turn = i + limiter;
            /* From rough data of a high degree, WENO makes states that no gas or water has. */
            const bool wild = i / 4 > 2 && strcmp(name_at(CUTDG_LIMITERS, limiter), "weno") == 0;
            cutdg_solver_options options = physics_of_kind(wild ? SOUND : kinds[i % 4], 1 + i / 4);
            options.stepper = "euler";
            options.limiters[0] = cutdg_limiter_defaults(cutdg_registry_limiter(limiter));
            options.cut_limiting = name_at(CUTDG_CUT_LIMITINGS, turn % limitings);
            if (turn % 5 == 0 && indicators)
                options.indicator = indicator_at(turn / 5 % indicators);
            cutdg_mesh_options mesh = general_mesh((int)(turn % AWKWARD), cuts);
            /* The way to the fields and back leaves round-off in a tiny piece's rough modes, which
             * limiters magnify as they scale them to a neighbour. */
            if (strcmp(options.cut_limiting, "macro") != 0) {
                mesh.cut_count = 0;
                mesh.boundary_cut = 0.1;
                mesh.cut_spread = 0.5;
            }
            compare(_i, mesh, options);
        }
    }
}
END_TEST

START_TEST(limiters_agree) {
    cutdg_cut cuts[MOST_CELLS];
    const size_t limitings = cutdg_registry_count(CUTDG_CUT_LIMITINGS);
    for (size_t limiter = 0; limiter < cutdg_registry_count(CUTDG_LIMITERS); limiter++) {
        for (int i = 0; i < CUTDG_MAX_DEGREE * AWKWARD; i++) {
            cutdg_solver_options options = cutdg_solver_defaults(NULL, 1 + i / AWKWARD);
            const size_t cells = awkward_cells[i % AWKWARD];
            options.flux = "godunov";
            options.stepper = "euler";
            options.limiters[0] = cutdg_limiter_defaults(cutdg_registry_limiter(limiter));
            options.cut_limiting = name_at(CUTDG_CUT_LIMITINGS, i % limitings);
            const char *first = options.limiters[0].limiter->parameters[0].name;
            if (i % 3 == 0 && first && strcmp(first, "m") == 0)
                options.limiters[0].parameters[0] = 0.3 * (double)(cells * cells);
            compare(_i, mesh_of_kind(i % MESH_KINDS, cells, i / 4 % 2, cuts), options);
        }
    }
}
END_TEST

START_TEST(a_nan_in_any_mode_fails_the_run) {
    for (int variant = 0; variant < 2 * (KINDS_OF_PHYSICS + 2); variant++) {
        const int kind = variant / 2;
        cutdg_solver_options options =
            kind < KINDS_OF_PHYSICS ? physics_of_kind(kind, 2) : cutdg_solver_defaults(NULL, 2);
        options.kernel = name_at(CUTDG_KERNELS, _i);
        options.law = kind == KINDS_OF_PHYSICS ? &cutdg_law_burgers : options.law;
        options.limiters[0] = variant % 2 ? limiter_named("tvb") : cutdg_limiter_defaults(NULL);
        options.cut_limiting = "modified";
        const fixture r = fixture_new(mesh_of_kind(2, 19, true, NULL), options);
        for (size_t i = 0; i < 2 * r.unknowns; i++) {
            fixture_randomise(r, i);
            r.u[i / 2] = NAN;
            cutdg_solver_set(r.solver, r.u);
            ck_assert_int_eq(cutdg_solver_advance(r.solver, i % 2 ? 1e-4 : 0, 1e-4, 0, NULL),
                             CUTDG_FAILED);
        }
        fixture_free(r);
    }
}
END_TEST

void add_tests(TCase *tests) {
    for (int kernel = 0; kernel < (int)cutdg_registry_count(CUTDG_KERNELS); kernel++) {
        const char *name = name_at(CUTDG_KERNELS, kernel);
        if (!cutdg_registry_kernel_runs(kernel)) {
            printf("This processor cannot run the kernel %s, which goes untested.\n", name);
            continue;
        }
        tcase_add_loop_test(tests, a_nan_in_any_mode_fails_the_run, kernel, kernel + 1);
        if (strcmp(name, "auto") != 0 && strcmp(name, "plain") != 0) {
            tcase_add_loop_test(tests, stages_agree, kernel, kernel + 1);
            tcase_add_loop_test(tests, the_general_stage_agrees, kernel, kernel + 1);
            tcase_add_loop_test(tests, limiters_agree, kernel, kernel + 1);
            tcase_add_loop_test(tests, limiters_agree_on_any_law, kernel, kernel + 1);
        }
    }
}
