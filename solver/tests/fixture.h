/* A mesh, a solver and room for its modes, made and checked in one call. */
#ifndef CUTDG_TESTS_FIXTURE_H
#define CUTDG_TESTS_FIXTURE_H

#include "cutdg/cutdg.h"
#include "suite.h"
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define PI 3.14159265358979323846

typedef struct {
    cutdg_mesh *mesh;
    cutdg_solver *solver;
    size_t elements, components, modes, unknowns;
    double h;
    double *u, *v; /* two sets of modes */
} fixture;

static inline fixture fixture_new(cutdg_mesh_options mesh, cutdg_solver_options options) {
    fixture r = {0};
    cutdg_error error;
    ck_assert_msg(cutdg_mesh_new(&mesh, &r.mesh, &error) == CUTDG_OK, "%s", error.message);
    options.mesh = r.mesh;
    ck_assert_msg(cutdg_solver_new(&options, &r.solver, &error) == CUTDG_OK, "%s", error.message);
    r.elements = cutdg_mesh_elements(r.mesh);
    r.modes = options.degree + 1;
    r.components = cutdg_law_components(cutdg_solver_get_options(r.solver)->law);
    r.unknowns = cutdg_solver_unknowns(r.solver);
    r.h = cutdg_mesh_h(r.mesh);
    r.u = calloc(2 * r.unknowns, sizeof *r.u);
    ck_assert_ptr_nonnull(r.u);
    r.v = r.u + r.unknowns;
    return r;
}

static inline void fixture_free(fixture r) {
    cutdg_solver_free(r.solver);
    cutdg_mesh_free(r.mesh);
    free(r.u);
}

/* Reads the solver's state into r.u. */
static inline const double *fixture_read(fixture r) {
    cutdg_solver_get(r.solver, 0, r.elements, r.u);
    return r.u;
}

static inline const double *fixture_project(fixture r, double (*initial)(double, double, void *)) {
    cutdg_error error;
    ck_assert_msg(cutdg_solver_project(r.solver, (cutdg_function){initial, NULL}, true, &error) ==
                      CUTDG_OK,
                  "%s", error.message);
    return fixture_read(r);
}

static inline const double *fixture_advance(fixture r, double end, double dt) {
    cutdg_error error;
    ck_assert_msg(cutdg_solver_advance(r.solver, end, dt, 0, &error) == CUTDG_OK, "%s",
                  error.message);
    return fixture_read(r);
}

static inline const double *fixture_adapt(fixture r, double end, double cfl) {
    cutdg_error error;
    ck_assert_msg(cutdg_solver_advance_adaptive(r.solver, end, cfl, INFINITY, 0, &error) ==
                      CUTDG_OK,
                  "%s", error.message);
    return fixture_read(r);
}

/* Uniform in [-1, 1), by Knuth's linear congruence. */
static inline double draw(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (double)(*seed >> 11) / 0x1p52 - 1;
}

/* Rough data in r.u, with modes that fall off. A system's lie near a state that all of them admit.
 */
static inline void fixture_randomise(fixture r, uint64_t seed) {
    const double near[] = {1, 0.2, 2.5};
    for (size_t i = 0; i < r.unknowns; i++) {
        r.u[i] = draw(&seed) / (double)(1 << i % r.modes);
        if (r.components > 1)
            r.u[i] = r.u[i] / 8 + (i % r.modes ? 0 : near[i / r.modes % r.components]);
    }
}

/* The largest difference; NaN if there is one. */
static inline double distance(const double *a, const double *b, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count && !isnan(largest); i++)
        largest = fabs(a[i] - b[i]) <= largest ? largest : fabs(a[i] - b[i]);
    return largest;
}

static inline const char *name_at(cutdg_registry registry, size_t index) {
    return cutdg_registry_entry(registry, index).name;
}

static inline cutdg_limiter_use limiter_named(const char *name) {
    size_t index;
    ck_assert_int_eq(cutdg_registry_find(CUTDG_LIMITERS, name, &index, NULL), CUTDG_OK);
    return cutdg_limiter_defaults(cutdg_registry_limiter(index));
}

static inline cutdg_limiter_use indicator_at(size_t index) {
    return cutdg_limiter_defaults(cutdg_registry_indicator(index));
}

/* On [0, 1], with about half the cells cut: either piece small, down to 1e-14, or neither. So there
 * are patches of two, three and four, and one across the seam. `cuts` needs room for every cell. */
static inline cutdg_mesh_options rough_mesh(size_t cells, bool open, uint64_t seed,
                                            cutdg_cut *cuts) {
    cutdg_mesh_options mesh = {.right = 1, .cells = cells, .open = open, .cuts = cuts};
    for (size_t cell = 0; cell < cells; cell++) {
        const double size = 0.5 * pow(1e-14, fmax(draw(&seed), 0));
        const bool from_right = draw(&seed) > 0.5;
        if (draw(&seed) > 0 || cell == 0)
            cuts[mesh.cut_count++] =
                (cutdg_cut){cell, size * (draw(&seed) > 0.8 ? 1 : 0.9), from_right && cell > 0};
    }
    return mesh;
}

#endif
