/* What every law and every treatment of small cells must do, whatever it is. */
#include "physics.h"

enum {
    N = CUTDG_MAX_VARIABLES
};

static const double place = 0.3;

static cutdg_law_data data_of_all(void) {
    return (cutdg_law_data){.speed = -0.7,
                            .gas_gamma = 1.3,
                            .gravity = 2,
                            .medium_density.call = medium,
                            .medium_speed.call = medium,
                            .parameters = {1.7, 1.2, 1.9, 1.5}};
}

static void draw_state(const cutdg_law *law, uint64_t *seed, double *conserved) {
    const cutdg_law_data data = data_of_all();
    double variables[N] = {0}, back[N] = {0};
    for (int c = 0; c < cutdg_law_components(law); c++)
        variables[c] = law->system && law->system->positive[c] ? exp(draw(seed)) : 2 * draw(seed);
    cutdg_law_to_conserved(law, &data, place, variables, conserved);
    cutdg_law_to_variables(law, &data, place, conserved, back);
    ck_assert_double_lt(distance(variables, back, N), 1e-13);
}

/* The matrices to the fields and back, of any law. */
static void take_fields(const cutdg_law *law, const double *u, double *matrices) {
    const cutdg_law_data data = data_of_all();
    const int n = cutdg_law_components(law);
    matrices[0] = matrices[1] = 1;
    if (law->system)
        cutdg_row_at(law->system->fields, &law->depends, &data, place, 0, n, u, 2 * n * n,
                     matrices);
}

/* A central difference of the flux along each eigenvector gives that vector times its speed. */
START_TEST(speeds_and_fields_are_those_of_the_flux) {
    const cutdg_law *law = cutdg_registry_law(_i);
    const cutdg_law_data data = data_of_all();
    const ptrdiff_t n = cutdg_law_components(law);
    uint64_t seed = 1;
    for (int trial = 0; trial < 100; trial++) {
        double u[N] = {0}, speeds[N] = {0}, to[2 * N * N] = {0};
        const double *from = to + n * n, step = 1e-6;
        draw_state(law, &seed, u);
        cutdg_law_speeds(law, &data, place, 0, u, speeds);
        take_fields(law, u, to);
        for (ptrdiff_t field = 0; field < n; field++) {
            double moved[2][N] = {0}, flux[2][N] = {0};
            for (int side = 0; side < 2; side++) {
                for (ptrdiff_t c = 0; c < n; c++)
                    moved[side][c] = u[c] + (2 * side - 1) * step * from[c * n + field];
                cutdg_law_flux(law, &data, place, 0, moved[side], flux[side]);
            }
            for (ptrdiff_t c = 0; c < n; c++) {
                ck_assert_double_eq_tol((flux[1][c] - flux[0][c]) / (2 * step),
                                        speeds[field] * from[c * n + field], 1e-6);
                double product = 0;
                for (ptrdiff_t j = 0; j < n; j++)
                    product += to[c * n + j] * from[j * n + field];
                ck_assert_double_eq_tol(product, c == field, 1e-12);
            }
            ck_assert(field == 0 || speeds[field - 1] < speeds[field]);
        }
    }
}
END_TEST

static double constant(double x, double t, void *user) {
    (void)x;
    (void)t;
    return *(const double *)user;
}

static double ripple(double x, double t, void *user) {
    return constant(x, t, user) + 0.1 * sin(2 * PI * x) + (x > 0.6 ? 0.05 : 0);
}

static void project(fixture r, double (*shape)(double, double, void *)) {
    static double levels[N] = {0.8, 0.3, 1.1};
    const cutdg_function data[N] = {{shape, levels}, {shape, levels + 1}, {shape, levels + 2}};
    cutdg_error error;
    ck_assert_msg(cutdg_solver_project_variables(r.solver, data, true, &error) == CUTDG_OK, "%s",
                  error.message);
}

/* Whether a treatment covers a problem. If not, it says why. */
static bool is_covered(cutdg_mesh_options mesh_options, cutdg_solver_options options) {
    cutdg_mesh *mesh;
    cutdg_solver *solver = NULL;
    cutdg_error error = {0};
    ck_assert_int_eq(cutdg_mesh_new(&mesh_options, &mesh, NULL), CUTDG_OK);
    options.mesh = mesh;
    const cutdg_status status = cutdg_solver_new(&options, &solver, &error);
    ck_assert(status == CUTDG_OK || (status == CUTDG_BAD_INPUT && *error.message));
    cutdg_solver_free(solver);
    cutdg_mesh_free(mesh);
    return status == CUTDG_OK;
}

START_TEST(a_treatment_keeps_constants_and_totals) {
    const cutdg_cut cuts[] = {{2, 1e-3, false}, {6, 0.3, true}, {10, 0.1, false}};
    const cutdg_mesh_options mesh = {.right = 1, .cells = 14, .cuts = cuts, .cut_count = 3};
    int covered = 0;
    for (size_t i = 0; i < 4 * cutdg_registry_count(CUTDG_LAWS); i++) {
        cutdg_solver_options options = cutdg_solver_defaults(NULL, (int)(i % 4));
        options.law = cutdg_registry_law(i / 4);
        options.lower = 0.7;
        options.treatment = name_at(CUTDG_TREATMENTS, _i);
        if (strcmp(options.treatment, "none") == 0)
            options.cut_limiting = "macro";
        if (!is_covered(mesh, options))
            continue;
        covered++;
        const fixture r = fixture_new(mesh, options);
        project(r, constant);
        memcpy(r.v, fixture_read(r), sizeof(double) * r.unknowns);
        ck_assert_double_lt(distance(fixture_adapt(r, 0.02, 0.02), r.v, r.unknowns), 1e-12);

        project(r, ripple);
        double totals[N] = {0};
        for (int c = 0; c < (int)r.components; c++)
            totals[c] = cutdg_solver_total(r.solver, c);
        memcpy(r.v, fixture_read(r), sizeof(double) * r.unknowns);
        ck_assert_double_gt(distance(fixture_adapt(r, 0.02, 0.02), r.v, r.unknowns), 1e-3);
        for (int c = 0; c < (int)r.components; c++)
            ck_assert_double_eq_tol(cutdg_solver_total(r.solver, c), totals[c], 1e-14);
        fixture_free(r);
    }
    ck_assert_int_gt(covered, 0);
}
END_TEST

/* Reverses the order of the elements, and the sign of what is odd in a mirror. */
static void mirror(fixture r, const cutdg_system *system, const double *u, double *image) {
    const size_t each = r.components * r.modes;
    for (size_t i = 0; i < r.unknowns; i++) {
        const bool odd = system->mirrored[i % each / r.modes] != i % r.modes % 2;
        image[(r.elements - 1 - i / each) * each + i % each] = odd ? -u[i] : u[i];
    }
}

START_TEST(a_wall_is_a_mirror) {
    static const int kinds[] = {GAS, WATER, SOUND};
    static const char *const fluxes[] = {"rusanov", "hll", "hllc", "godunov"};
    for (int i = 0; i < 8; i++) {
        cutdg_solver_options options = physics_of_kind(kinds[_i], i % 4);
        options.flux = fluxes[i / 2];
        options.limiters[0] = i % 3 ? limiter_named("moment") : cutdg_limiter_defaults(NULL);
        options.law_data.medium_density.call = options.law_data.medium_speed.call = NULL;
        const fixture doubled = fixture_new((cutdg_mesh_options){.right = 2, .cells = 18}, options);
        options.wall[0] = options.wall[1] = true;
        const fixture walled =
            fixture_new((cutdg_mesh_options){.right = 1, .cells = 9, .open = true}, options);
        fixture_randomise(walled, i);
        memcpy(doubled.u, walled.u, sizeof(double) * walled.unknowns);
        mirror(walled, options.law->system, walled.u, doubled.u + walled.unknowns);
        cutdg_solver_set(walled.solver, walled.u);
        cutdg_solver_set(doubled.solver, doubled.u);
        ck_assert_double_lt(distance(fixture_adapt(walled, 0.05, 0.05),
                                     fixture_adapt(doubled, 0.05, 0.05), walled.unknowns),
                            1e-12);
        fixture_free(walled);
        fixture_free(doubled);
    }
}
END_TEST

static double layers(double x, double t, void *user) {
    (void)t;
    return x < *(const double *)user ? 1 : 3;
}

/* Sound between walls, with an interface ever nearer a face. The energy is the sum of the squares
 * of the conserved quantities, weighted by the medium. */
START_TEST(sound_gains_no_energy_at_an_interface) {
    for (int i = 0; i < 14; i++) {
        double at = 0.5 + (i % 2 ? 0.04 : -0.04) * pow(10, -i);
        const cutdg_mesh_options mesh = {
            .right = 1, .cells = 10, .open = true, .interfaces = &at, .interface_count = 1};
        cutdg_solver_options options = physics_of_kind(SOUND, _i);
        options.law_data.medium_density = options.law_data.medium_speed =
            (cutdg_function){layers, &at};
        options.wall[0] = options.wall[1] = true;
        const fixture r = fixture_new(mesh, options);
        fixture_randomise(r, i);
        cutdg_solver_set(r.solver, r.u);
        cutdg_solver_rate(r.solver, 0, r.u, r.v);
        for (size_t j = 0; j < r.unknowns; j++) {
            const cutdg_element e = cutdg_mesh_element(r.mesh, j / (2 * r.modes));
            const double rho = e.right <= at ? 1 : 3;
            r.u[j] *= j / r.modes % 2 ? 1 / rho : rho * rho * rho;
        }
        ck_assert_double_lt(cutdg_solver_energy_product(r.solver, r.u, r.v), 0);
        fixture_free(r);
    }
}
END_TEST

static void refuse(cutdg_solver_options options, bool open, const char *cause) {
    cutdg_mesh *mesh;
    cutdg_solver *solver;
    cutdg_error error;
    const cutdg_mesh_options mesh_options = {.right = 1, .cells = 4, .open = open};
    ck_assert_int_eq(cutdg_mesh_new(&mesh_options, &mesh, NULL), CUTDG_OK);
    options.mesh = mesh;
    ck_assert_int_eq(cutdg_solver_new(&options, &solver, &error), CUTDG_BAD_INPUT);
    ck_assert_msg(strstr(error.message, cause), "%s", error.message);
    cutdg_mesh_free(mesh);
}

START_TEST(what_a_law_cannot_have_is_refused) {
    const cutdg_solver_options gas = physics_of_kind(GAS, 1), scalar = physics_of_kind(0, 1);
    cutdg_solver_options options = gas;
    options.law_data.gas_gamma = 1;
    refuse(options, true, "gas-gamma");
    options = gas;
    options.left.call = medium;
    refuse(options, true, "`outer`");
    options = gas;
    options.wall[1] = true;
    refuse(options, false, "periodic");
    options = scalar;
    options.wall[0] = true;
    refuse(options, true, "scalar law");
    options = scalar;
    options.law = &(cutdg_law){.flux_rows = road_flux};
    refuse(options, true, "speed_rows");
    options = scalar;
    options.row_source = decaying(1);
    options.row_source.depends.store = NULL;
    refuse(options, true, "`store`");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, speeds_and_fields_are_those_of_the_flux, 0,
                        (int)cutdg_registry_count(CUTDG_LAWS));
    tcase_add_loop_test(tests, a_treatment_keeps_constants_and_totals, 0,
                        (int)cutdg_registry_count(CUTDG_TREATMENTS));
    tcase_add_loop_test(tests, a_wall_is_a_mirror, 0, 3);
    tcase_add_loop_test(tests, sound_gains_no_energy_at_an_interface, 0, 4);
    tcase_add_test(tests, what_a_law_cannot_have_is_refused);
}
