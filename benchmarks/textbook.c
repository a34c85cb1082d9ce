/* Modal DG as a course would write it: cell after cell, the degree known at run time, the fluxes
 * behind function pointers, and the fewest Gauss points that are exact; for a gas, where none are,
 * as many as cutdg takes. For uncut meshes. It shares no code with cutdg's solver, and is compiled
 * with -O2. */
#include "contender.h"
#include "core/support/text.h"
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_legendre.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_POINTS = 11,
    GAS = 3
};

typedef struct {
    int cells, components, modes, points;
    double h, dt;
    double (*flux)(double u);
    double (*numerical_flux)(double left, double right);
    double basis[MOST_POINTS][CUTDG_MAX_MODES], weighted_slope[MOST_POINTS][CUTDG_MAX_MODES];
    double *u, *start, *rate, *face_flux;
} textbook;

static double advection(double u) {
    return u;
}

static double upwind(double left, double right) {
    (void)right;
    return left;
}

static double burgers(double u) {
    return u * u / 2;
}

static double godunov(double left, double right) {
    const double rightward = burgers(left > 0 ? left : 0),
                 leftward = burgers(right < 0 ? right : 0);
    return rightward > leftward ? rightward : leftward;
}

static cutdg_status start(const cutdg_workload_run *run, void **state, cutdg_error *error) {
    (void)error;
    const cutdg_workload w = run->workload;
    const size_t n = run->unknowns;
    textbook *t = *state = cutdg_must(calloc(1, sizeof *t));
    const bool linear = !w.law, gas = w.law == &cutdg_law_euler;
    *t = (textbook){.cells = (int)w.cells,
                    .components = gas ? GAS : 1,
                    .modes = w.degree + 1,
                    .points = linear ? w.degree : (3 * w.degree + (gas ? 4 : 1)) / 2,
                    .h = cutdg_mesh_h(run->mesh),
                    .dt = run->dt,
                    .flux = linear ? advection : burgers,
                    .numerical_flux = linear ? upwind : godunov,
                    .u = cutdg_must(calloc(3 * n + GAS * (w.cells + 1), sizeof(double)))};
    t->start = t->u + n;
    t->rate = t->u + 2 * n;
    t->face_flux = t->u + 3 * n;
    memcpy(t->start, run->initial, sizeof(double) * n);
    gsl_integration_glfixed_table *rule =
        cutdg_must(gsl_integration_glfixed_table_alloc(t->points));
    for (int q = 0; q < t->points; q++) {
        double x, weight;
        gsl_integration_glfixed_point(-1, 1, q, &x, &weight, rule);
        gsl_sf_legendre_Pl_deriv_array(w.degree, x, t->basis[q], t->weighted_slope[q]);
        for (int k = 0; k < t->modes; k++)
            t->weighted_slope[q][k] *= weight;
    }
    gsl_integration_glfixed_table_free(rule);
    return CUTDG_OK;
}

static void compute_rate(const textbook *t, const double *u) {
    const long modes = t->modes;
    for (int face = 0; face < t->cells; face++) {
        const double *behind = u + (face ? face - 1 : t->cells - 1) * modes,
                     *ahead = u + face * modes;
        double left = 0, right = 0;
        for (int k = 0; k < modes; k++) {
            left += behind[k];
            right += k % 2 ? -ahead[k] : ahead[k];
        }
        t->face_flux[face] = t->numerical_flux(left, right);
    }
    t->face_flux[t->cells] = t->face_flux[0];
    const double over_h = 1 / t->h;
    for (int cell = 0; cell < t->cells; cell++) {
        double f[MOST_POINTS];
        for (int q = 0; q < t->points; q++) {
            double value = 0;
            for (int k = 0; k < modes; k++)
                value += u[cell * modes + k] * t->basis[q][k];
            f[q] = t->flux(value);
        }
        for (int k = 0; k < modes; k++) {
            double sum =
                (k % 2 ? -t->face_flux[cell] : t->face_flux[cell]) - t->face_flux[cell + 1];
            for (int q = 0; q < t->points; q++)
                sum += f[q] * t->weighted_slope[q][k];
            t->rate[cell * modes + k] = (2 * k + 1) * over_h * sum;
        }
    }
}

/* Returns the pressure. */
static double gas_flux(const double *q, double *f) {
    const double velocity = q[1] / q[0];
    const double pressure = (CUTDG_BENCH_GAMMA - 1) * (q[2] - q[1] * velocity / 2);
    f[0] = q[1];
    f[1] = q[1] * velocity + pressure;
    f[2] = velocity * (q[2] + pressure);
    return pressure;
}

static double gas_speed(const double *q, double pressure) {
    return fabs(q[1] / q[0]) + sqrt(CUTDG_BENCH_GAMMA * pressure / q[0]);
}

static void rusanov(const double *left, const double *right, double *flux) {
    double f[GAS], g[GAS];
    const double a = gas_speed(left, gas_flux(left, f)), b = gas_speed(right, gas_flux(right, g));
    for (int c = 0; c < GAS; c++)
        flux[c] = (f[c] + g[c] - (a > b ? a : b) * (right[c] - left[c])) / 2;
}

static void compute_gas_faces(const textbook *t, const double *u) {
    const long modes = t->modes, cells = t->cells;
    for (long face = 0; face < cells; face++) {
        const double *behind = u + (face ? face - 1 : cells - 1) * GAS * modes,
                     *ahead = u + face * GAS * modes;
        double left[GAS] = {0}, right[GAS] = {0};
        for (int c = 0; c < GAS; c++)
            for (int k = 0; k < modes; k++) {
                left[c] += behind[c * modes + k];
                right[c] += k % 2 ? -ahead[c * modes + k] : ahead[c * modes + k];
            }
        rusanov(left, right, t->face_flux + GAS * face);
    }
    memcpy(t->face_flux + GAS * cells, t->face_flux, GAS * sizeof(double));
}

static void compute_gas_rate(const textbook *t, const double *u) {
    const long modes = t->modes;
    const double over_h = 1 / t->h;
    compute_gas_faces(t, u);
    for (long row = 0; row < (long)GAS * t->cells; row += GAS) {
        double f[MOST_POINTS][GAS];
        for (int q = 0; q < t->points; q++) {
            double state[GAS] = {0};
            for (int c = 0; c < GAS; c++)
                for (int k = 0; k < modes; k++)
                    state[c] += u[(row + c) * modes + k] * t->basis[q][k];
            gas_flux(state, f[q]);
        }
        for (int c = 0; c < GAS; c++)
            for (int k = 0; k < modes; k++) {
                const double *flux = t->face_flux + row + c;
                double sum = (k % 2 ? -flux[0] : flux[0]) - flux[GAS];
                for (int q = 0; q < t->points; q++)
                    sum += f[q][c] * t->weighted_slope[q][k];
                t->rate[(row + c) * modes + k] = (2 * k + 1) * over_h * sum;
            }
    }
}

static void take_stage(const textbook *t, double keep, const double *from, double *to) {
    if (t->components == GAS)
        compute_gas_rate(t, from);
    else
        compute_rate(t, from);
    for (int i = 0; i < t->cells * t->components * t->modes; i++)
        to[i] = keep * t->start[i] + (1 - keep) * (from[i] + t->dt * t->rate[i]);
}

static cutdg_status run(void *state, size_t steps, double *seconds, double *modes,
                        cutdg_error *error) {
    (void)error;
    const textbook *t = state;
    const double started = cutdg_seconds();
    for (size_t step = 0; step < steps; step++) {
        take_stage(t, cutdg_ssprk3_keep[0], t->start, t->u);
        take_stage(t, cutdg_ssprk3_keep[1], t->u, t->u);
        take_stage(t, cutdg_ssprk3_keep[2], t->u, t->start);
    }
    *seconds = cutdg_seconds() - started;
    if (modes)
        memcpy(modes, t->start, sizeof(double) * t->cells * t->components * t->modes);
    return CUTDG_OK;
}

static void release(void *state) {
    free(((textbook *)state)->u);
    free(state);
}

const cutdg_contender cutdg_contender_textbook = {"textbook loop", false, start, run, release};
