#include "measures/limiters/entrant.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "measures/limiters/property.h"
#include <stdlib.h>
#include <string.h>

enum {
    HIGHEST_DEGREE = 3 /* the steppers stop at fourth order */
};

static const char *const scheme_keys[] = {"limiter",        "limiter-parameters",
                                          "tvb-m",          "cut-limiting",
                                          "flux",           "stepper",
                                          "gamma-m",        "gamma-a",
                                          "penalty-from",   "treatment",
                                          "weights",        "kernel",
                                          "slope-function", "indicator",
                                          "dod-lambda",     NULL};
static const char *const lab_keys[] = {"claims", "trials",  "seed", "degree",
                                       "cfl",    "threads", NULL};

void cutdg_drop_limiting(json_t *settings) {
    static const char *const keys[] = {
        "limiter", "slope-function", "indicator", "limiter-parameters", "tvb-m", "claims"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        json_object_del(settings, keys[i]);
}

void cutdg_put_modes(json_t *settings, int degree, const double *modes, size_t count) {
    CUTDG_AUTOFREE char *list = cutdg_must(calloc(count + 1, 34));
    char *end = list, number[32];
    for (size_t i = 0; i < count; i++) {
        const char *before = i % (size_t)(degree + 1) ? "," : i ? ", " : "";
        end = stpcpy(stpcpy(end, before), cutdg_shortest(modes[i], number));
    }
    cutdg_put(settings, "initial-modes", "%s", list);
}

void cutdg_put_shortest(json_t *settings, const char *key, double value) {
    char text[32];
    cutdg_put(settings, key, "%s", cutdg_shortest(value, text));
}

cutdg_status cutdg_problem_of(const json_t *strings, cutdg_problem *problem, cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_settings) settings = NULL;
    *problem = (cutdg_problem){0};
    CUTDG_TRY(cutdg_settings_of(strings, &settings, error));
    CUTDG_TRY(cutdg_problem_new(settings, problem, error));
    problem->trusted = true;
    return CUTDG_OK;
}

cutdg_status cutdg_settings_of(const json_t *strings, cutdg_settings **settings,
                               cutdg_error *error) {
    *settings = cutdg_settings_new();
    CUTDG_EACH_MEMBER (key, value, strings)
        CUTDG_TRY(cutdg_settings_set(*settings, key, json_string_value(value), NULL, error));
    return CUTDG_OK;
}

static cutdg_status take_scheme(const json_t *given, json_t *scheme, cutdg_error *error) {
    cutdg_put(scheme, "limiter", "none");
    CUTDG_EACH_MEMBER (key, value, given) {
        if (cutdg_among(key, scheme_keys))
            json_object_set(scheme, key, value);
        else if (!cutdg_among(key, lab_keys))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "the limiter lab sets its own problems, so '%s' has no place in it; "
                              "try a problem of your own with `cutdg run --limiter`",
                              key);
    }
    return CUTDG_OK;
}

static double own_tvb_constant(const cutdg_limiter_use *use) {
    for (int k = 0; use->limiter && k < CUTDG_MAX_PARAMETERS && use->limiter->parameters[k].name;
         k++)
        if (strcmp(use->limiter->parameters[k].name, "m") == 0)
            return use->parameters[k];
    return 0;
}

static double tvb_constant(const cutdg_solver_options *options) {
    double most = own_tvb_constant(&options->indicator);
    for (int i = 0; i < CUTDG_MAX_CHAIN; i++)
        most = fmax(most, own_tvb_constant(&options->limiters[i]));
    return most;
}

static void name_entrant(cutdg_entrant *entrant, const cutdg_solver_options *options,
                         const char *usual_at_cuts) {
    const json_t *scheme = entrant->scheme;
    const char *phi = cutdg_get_text(scheme, "slope-function"),
               *chain = cutdg_get_text(scheme, "limiter");
    const char *parameters = cutdg_get_text(scheme, "limiter-parameters");
    const bool has_phi = *phi && strcmp(phi, "none") != 0;
    size_t size;
    FILE *name = cutdg_must(open_memstream(&entrant->name, &size));
    if (has_phi)
        fprintf(name, "phi = %s", phi);
    if (!has_phi || strcmp(chain, "none") != 0)
        fprintf(name, "%s%s", has_phi ? ", then " : "", chain);
    if (options->indicator.limiter)
        fprintf(name, ", indicator %s", cutdg_get_text(scheme, "indicator"));
    if (entrant->tuned && json_object_get(scheme, "tvb-m"))
        fprintf(name, ", M = %g", tvb_constant(options));
    if (*parameters)
        fprintf(name, ", %s", parameters);
    if (strcmp(options->cut_limiting, usual_at_cuts) != 0)
        fprintf(name, ", %s", options->cut_limiting);
    fclose(name);
}

/* The scheme is under `macro` and starts at P1, unless it is given otherwise or its treatment of
 * small cells refuses that. The error is that of the last choice at the degree asked for. */
static cutdg_status first_setup(const json_t *given, cutdg_entrant *entrant,
                                cutdg_limiter_setup *setup, cutdg_error *error) {
    const bool free_limiting = !json_object_get(given, "cut-limiting");
    cutdg_status status = CUTDG_BAD_INPUT;
    const int least = json_object_get(given, "degree") ? entrant->first_degree : 0;
    for (int degree = entrant->first_degree; degree >= least; degree--)
        for (int choice = 0; choice <= free_limiting; choice++) {
            if (free_limiting)
                cutdg_put(entrant->scheme, "cut-limiting", choice ? "standard" : "macro");
            status = cutdg_limiter_setup_new(entrant, degree, setup,
                                             degree == entrant->first_degree ? error
                                                                             : &(cutdg_error){0});
            if (status == CUTDG_OK && degree < entrant->first_degree)
                entrant->first_degree = entrant->last_degree = degree;
            if (status != CUTDG_BAD_INPUT)
                return status;
        }
    return status;
}

static double given_number(const json_t *given, const cutdg_settings *settings, const char *key,
                           double otherwise) {
    return json_object_get(given, key) ? cutdg_settings_number(settings, key) : otherwise;
}

static cutdg_status fill(const json_t *given, const cutdg_settings *settings,
                         cutdg_entrant *entrant, cutdg_error *error) {
    entrant->first_degree = (int)given_number(given, settings, "degree", 1);
    entrant->last_degree = (int)given_number(given, settings, "degree", HIGHEST_DEGREE);
    entrant->cfl = given_number(given, settings, "cfl", NAN);
    entrant->seed = (unsigned long)cutdg_settings_number(settings, "seed");
    entrant->trials = (size_t)cutdg_settings_number(settings, "trials");
    if (entrant->last_degree > HIGHEST_DEGREE)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the limiter lab scores degrees 0 to %d, not %d: above that, no stepper "
                          "has the order to measure",
                          HIGHEST_DEGREE, entrant->last_degree);

    CUTDG_AUTO(cutdg_limiter_setup) setup = {0};
    CUTDG_TRY(first_setup(given, entrant, &setup, error));
    const cutdg_solver_options *options = &setup.options;
    entrant->tuned = tvb_constant(options) > 0;
    for (int i = 0; i < CUTDG_MAX_CHAIN && options->limiters[i].limiter; i++)
        entrant->sees_flow |= (options->limiters[i].limiter->needs & CUTDG_NEEDS_ANY_SPEED) != 0;
    entrant->has_indicator = options->indicator.limiter != NULL;
    name_entrant(entrant, options,
                 json_object_get(given, "cut-limiting") ? "macro" : options->cut_limiting);
    entrant->claims = cutdg_settings_text(settings, "claims") ? cutdg_settings_claims(settings)
                                                              : cutdg_chain_claims(options);
    if (error)
        *error->message = '\0';
    return CUTDG_OK;
}

cutdg_status cutdg_entrant_new(const json_t *given, cutdg_entrant *entrant, cutdg_error *error) {
    *entrant = (cutdg_entrant){.scheme = cutdg_must(json_object())};
    CUTDG_AUTOPTR(cutdg_settings) settings = NULL;
    cutdg_status status = cutdg_settings_of(given, &settings, error);
    if (status == CUTDG_OK)
        status = take_scheme(given, entrant->scheme, error);
    if (status == CUTDG_OK)
        status = fill(given, settings, entrant, error);
    if (status != CUTDG_OK)
        cutdg_entrant_free(entrant);
    return status;
}

void cutdg_entrant_free(cutdg_entrant *entrant) {
    json_decref(entrant->scheme);
    free(entrant->name);
    *entrant = (cutdg_entrant){0};
}

/* docs/limiters.md derives both: Harten's condition gives 1/8, and Zhang and Shu's gives half the
 * end weight of the Gauss-Lobatto rule that is exact at this degree. */
double cutdg_derived_cfl(int degree) {
    const int points = degree / 2 + 2;
    return fmin(1.0 / 8, 0.5 / (points * (points - 1)));
}

json_t *cutdg_limiter_setup_settings(const cutdg_limiter_setup *setup) {
    json_t *settings = cutdg_must(json_copy(setup->entrant->scheme));
    if (setup->options.cut_limiting)
        cutdg_put(settings, "cut-limiting", "%s", setup->options.cut_limiting);
    cutdg_put(settings, "degree", "%d", setup->degree);
    if (fabs(setup->cfl * round(1 / setup->cfl) - 1) < 1e-15)
        cutdg_put(settings, "cfl", "1/%.0f", 1 / setup->cfl);
    else
        cutdg_put_shortest(settings, "cfl", setup->cfl);
    return settings;
}

/* Whether the solver takes the scheme at all. No data are set, so no plug-in is called. */
static cutdg_status try_scheme(cutdg_solver_options options, cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_mesh) mesh = NULL;
    CUTDG_AUTOPTR(cutdg_solver) solver = NULL;
    CUTDG_TRY(cutdg_mesh_new(&(cutdg_mesh_options){.right = 1, .cells = 4}, &mesh, error));
    options.mesh = mesh;
    return cutdg_solver_new(&options, &solver, error);
}

cutdg_status cutdg_limiter_setup_new(const cutdg_entrant *entrant, int degree,
                                     cutdg_limiter_setup *setup, cutdg_error *error) {
    *setup = (cutdg_limiter_setup){.entrant = entrant, .degree = degree};
    setup->cfl = isnan(entrant->cfl) ? cutdg_derived_cfl(degree) : entrant->cfl;
    json_auto_t *strings = cutdg_limiter_setup_settings(setup);
    cutdg_put(strings, "cells", "4");
    cutdg_put(strings, "initial", "0");
    CUTDG_AUTOPTR(cutdg_settings) settings = NULL;
    cutdg_status status = cutdg_settings_of(strings, &settings, error);
    if (status == CUTDG_OK)
        status = cutdg_spec_read(settings, &setup->spec, error);
    setup->options = setup->spec.scheme;
    if (status == CUTDG_OK)
        status = try_scheme(setup->options, error);
    if (status != CUTDG_OK)
        cutdg_limiter_setup_free(setup);
    return status;
}

void cutdg_limiter_setup_free(cutdg_limiter_setup *setup) {
    cutdg_spec_free(&setup->spec);
}
