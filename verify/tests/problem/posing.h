/* Problems for the tests of exact solutions, written as formulas. */
#ifndef CUTDG_TESTS_POSING_H
#define CUTDG_TESTS_POSING_H

#include "core/formulas/adapters.h"
#include "core/support/text.h"
#include "problem/exact/entropy.h"
#include <check.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* The formulas of a system's variables or sources are separated by semicolons. */
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order in which tables give them
typedef struct {
    const char *flux; /* without it and without `law`, advection */
    const char *initial;
    double domain[2], end;
    bool open;
    const char *left, *right;
    double speed;
    const char *expected; /* the solution, or part of the refusal */

    const cutdg_law *law;
    const char *varying_speed, *medium_density, *medium_speed, *source;
    bool wall[2];
    double interfaces[2];
    size_t interface_count;
    double gamma;
} example;

typedef struct {
    cutdg_ibvp ibvp;
    cutdg_formula *formulas[24];
    int formula_count;
    cutdg_typed_law *typed;
    cutdg_entropy *entropy;
    cutdg_error error;
} posing;

/* That of one variable; NULL if it is left out. */
static inline const cutdg_formula *own_formula(posing *p, const char *list, int variable) {
    for (; list && variable > 0; variable--)
        list = strchr(list, ';') ? strchr(list, ';') + 1 : NULL;
    if (!list || strcspn(list, ";") == 0)
        return NULL;
    char *text = cutdg_format("%.*s", (int)strcspn(list, ";"), list);
    cutdg_formula **formula = &p->formulas[p->formula_count++];
    if (cutdg_formula_new(text, (const char *[]){"u", "x", "t", NULL}, formula, &p->error))
        ck_abort_msg("%s", p->error.message);
    free(text);
    return *formula;
}

static inline cutdg_function own_variable(posing *p, const char *list, int variable) {
    return cutdg_formula_function(own_formula(p, list, variable));
}

static inline cutdg_function own_function(posing *p, const char *text) {
    return own_variable(p, text, 0);
}

static inline double call_at(cutdg_function function, double x, double t) {
    return function.call(x, t, function.user);
}

/* A gas has gamma = 1.4 unless given, and gravity is 1. */
static inline void pose(posing *p, const example *e) {
    *p = (posing){
        .ibvp = {
            .law = e->law ? e->law : &cutdg_law_advection,
            .law_data = {.speed = e->speed, .gas_gamma = e->gamma ? e->gamma : 1.4, .gravity = 1},
            .domain = {e->domain[0], e->domain[1]},
            .open = e->open || e->wall[0] || e->wall[1],
            .wall = {e->wall[0], e->wall[1]},
            .interfaces = e->interfaces,
            .interface_count = e->interface_count,
            .end = e->end}};
    cutdg_ibvp *ibvp = &p->ibvp;
    if (e->flux || e->varying_speed) {
        char flux[256];
        snprintf(flux, sizeof flux, e->flux ? "%s" : "(%s)*u",
                 e->flux ? e->flux : e->varying_speed);
        p->typed = cutdg_law_from_flux(own_formula(p, flux, 0));
        ibvp->law = &p->typed->law;
        ibvp->law_data = p->typed->data;
    }
    ibvp->law_data.medium_density = own_function(p, e->medium_density);
    ibvp->law_data.medium_speed = own_function(p, e->medium_speed);
    const cutdg_formula *sources[CUTDG_MAX_VARIABLES];
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++) {
        ibvp->initial[v] = own_variable(p, e->initial, v);
        ibvp->outer[0][v] = own_variable(p, e->left, v);
        ibvp->outer[1][v] = own_variable(p, e->right, v);
        sources[v] = own_formula(p, e->source, v);
    }
    ibvp->source = cutdg_source_from_formulas(sources, ibvp->law);
}

static inline cutdg_status try_solve(posing *p, const example *e) {
    pose(p, e);
    return cutdg_entropy_solve(&p->ibvp, &p->entropy, &p->error);
}

static inline void pose_and_solve(posing *p, const example *e) {
    const cutdg_status status = try_solve(p, e);
    ck_assert_msg(status == CUTDG_OK, "%s: %s", e->initial, p->error.message);
}

static inline double value_at(const posing *p, int variable, double x, double t) {
    return call_at(cutdg_entropy_variable(p->entropy, variable), x, t);
}

static inline void release(posing *p) {
    cutdg_entropy_free(p->entropy);
    cutdg_source_release(&p->ibvp.source);
    if (p->typed)
        cutdg_typed_law_free(p->typed);
    for (int i = 0; i < p->formula_count; i++)
        cutdg_formula_free(p->formulas[i]);
}

static inline void assert_near(double found, double expected, double tolerance, const char *what,
                               double x, double t) {
    if (!(fabs(found - expected) <= tolerance))
        ck_abort_msg("%s: %.17g at x = %.17g, t = %g, off by %.2g", what, found, x, t,
                     found - expected);
}

#endif
