/* The shallow-water equations on a flat bed. They conserve the depth h and the discharge q = h u.
 */
#include "cutdg/law.h"
#include "cutdg/riemann.h"
#include "laws/vectorised.h"
#include "riemann/hooks.h"

/* A dry bed has neither depth nor velocity, whatever round-off has left on it. */
static inline cutdg_water_state water_at(const cutdg_points *points, size_t i, double empty) {
    const double depth = points->u[0][i], velocity = points->u[1][i] / depth;
    const bool dry = fabs(depth) <= empty;
    return (cutdg_water_state){dry ? 0 : depth, dry ? 0 : velocity};
}

static inline void store_flux(cutdg_water_state w, double gravity, size_t i, double *const *out) {
    const double discharge = w.depth * w.velocity;
    out[0][i] = discharge;
    out[1][i] = discharge * w.velocity + 0.5 * gravity * w.depth * w.depth;
}

CUTDG_VECTORISED static void flux(const cutdg_points *points, const cutdg_law_data *data,
                                  double *const *out) {
    const double gravity = data->gravity, empty = data->empty;
    CUTDG_EACH (i, points->count)
        store_flux(water_at(points, i, empty), gravity, i, out);
}

CUTDG_VECTORISED static void speeds(const cutdg_points *points, const cutdg_law_data *data,
                                    double *const *out) {
    const double gravity = data->gravity, empty = data->empty;
    CUTDG_EACH (i, points->count) {
        const cutdg_water_state w = water_at(points, i, empty);
        const double c = sqrt(gravity * w.depth);
        out[0][i] = w.velocity - c;
        out[1][i] = w.velocity + c;
    }
}

CUTDG_VECTORISED static void to_variables(const cutdg_points *points, const cutdg_law_data *data,
                                          double *const *out) {
    const double empty = data->empty;
    CUTDG_EACH (i, points->count) {
        out[0][i] = points->u[0][i];
        out[1][i] = water_at(points, i, empty).velocity;
    }
}

static void to_conserved(const cutdg_points *points, const cutdg_law_data *data,
                         double *const *out) {
    (void)data;
    CUTDG_EACH (i, points->count) {
        out[0][i] = points->u[0][i];
        out[1][i] = points->u[0][i] * points->u[1][i];
    }
}

/* On a dry bed there is no basis of eigenvectors, and the fields are the components. */
CUTDG_VECTORISED static void fields(const cutdg_points *points, const cutdg_law_data *data,
                                    double *const *out) {
    const double gravity = data->gravity, empty = data->empty;
    CUTDG_EACH (i, points->count) {
        const cutdg_water_state w = water_at(points, i, empty);
        const double c = sqrt(gravity * w.depth), u = w.velocity, half = 0.5 / c;
        const double both[8] = {(u + c) * half, -half, (c - u) * half, half, 1, 1, u - c, u + c};
        _Pragma("GCC unroll 8") for (int e = 0; e < 8; e++) {
            out[e][i] = c > 0 ? both[e] : e % 4 % 3 == 0;
        }
    }
}

static void riemann(const cutdg_points *left, const cutdg_points *right, const cutdg_law_data *data,
                    double *const *out) {
    for (size_t i = 0; i < left->count; i++) {
        const cutdg_water_riemann solution = cutdg_water_riemann_solve(
            data->gravity, water_at(left, i, data->empty), water_at(right, i, data->empty));
        store_flux(cutdg_water_riemann_sample(&solution, 0), data->gravity, i, out);
    }
}

const cutdg_law cutdg_law_shallow_water = {
    .name = "shallow-water",
    .summary = "the shallow-water equations on a flat bed: depth and velocity",
    .flux_rows = flux,
    .speed_rows = speeds,
    .depends.reentrant = true,
    .system =
        &(const cutdg_system){
            .count = 2,
            .variables = {"depth", "velocity"},
            .conserved = {"depth", "discharge"},
            .positive = {true, false},
            .mirrored = {false, true},
            .to_variables = to_variables,
            .to_conserved = to_conserved,
            .fields = fields,
            .riemann = riemann,
            .at_end = cutdg_water_at_end,
            .solution = cutdg_water_solution,
            .has_worst_corner = true,
            .synonyms = {"depth h height", "velocity u vel1 vel vx v ux velx xvelocity",
                         "discharge hu q momentum hv"},
        },
    .parameters = {{"gravity", "g", "the acceleration of gravity",
                    offsetof(cutdg_law_data, gravity), CUTDG_GRAVITY, 0, CUTDG_PARAMETER_NUMBER}},
    .formulas = {{"depth", "depth*velocity"}, {"depth*velocity", "depth*velocity^2+g*depth^2/2"}},
};
