/* cutdg's solver, through the calls that `run` and `verify` make. */
#include "contender.h"
#include "core/formulas/adapters.h"
#include "core/plugins/plugin.h"
#include "core/support/file.h"
#include "core/support/install.h"
#include "core/support/text.h"
#include "problem/equation.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ADAPTIVE_CFL 0.04 /* below the one that keeps a gas positive at degree 2 */

typedef struct {
    const cutdg_workload_run *run;
    cutdg_typed_law *typed;
    cutdg_settings *settings; /* of a typed system */
    cutdg_data data;
    cutdg_source source;
    cutdg_solver *solver;
} product;

static cutdg_status take_formulas(product *p, cutdg_solver_options *scheme, cutdg_error *error) {
    static const char *const variables[] = {"u", "x", "t", NULL};
    const cutdg_workload *workload = &p->run->workload;
    cutdg_formula *formula;
    if (workload->flux_function) {
        CUTDG_TRY(cutdg_formula_new(workload->flux_function, variables, &formula, error));
        p->typed = cutdg_law_from_flux(formula);
        cutdg_formula_free(formula);
        scheme->law = &p->typed->law;
        scheme->law_data = p->typed->data;
    }
    if (workload->typed_system) {
        p->data.settings = p->settings = cutdg_settings_new();
        for (const char *const *pair = workload->typed_system; *pair; pair += 2)
            CUTDG_TRY(cutdg_settings_set(p->settings, pair[0], pair[1], NULL, error));
        CUTDG_TRY(cutdg_data_read_equation(&p->data, error));
        scheme->law = p->data.law;
        scheme->law_data = p->data.law_data;
    }
    if (workload->source) {
        CUTDG_TRY(cutdg_formula_new(workload->source, variables, &formula, error));
        scheme->row_source = p->source =
            cutdg_source_from_formulas((const cutdg_formula *[]){formula}, scheme->law);
        cutdg_formula_free(formula);
    }
    return CUTDG_OK;
}

/* The loader goes by the ending of a name, so it is given a copy. */
static cutdg_status load_template(const cutdg_limiter **limiter, cutdg_error *error) {
    CUTDG_AUTOFREE char *original = cutdg_resource("verify/measures/limiters/template.c.in"),
                        *text = NULL;
    size_t size;
    CUTDG_TRY(cutdg_file_read(original, 1 << 16, &text, &size, error));
    const char *folder = getenv("TMPDIR");
    CUTDG_AUTOFREE char *copy =
        cutdg_format("%s/cutdg-XXXXXX.c", folder && *folder ? folder : "/tmp");
    const int file = mkstemps(copy, 2);
    const cutdg_status status =
        file >= 0 && write(file, text, size) == (ssize_t)size
            ? cutdg_plugin_load(copy, limiter, error)
            : CUTDG_FAIL(error, CUTDG_ENVIRONMENT, "cannot write %s: %s", copy, strerror(errno));
    if (file >= 0) {
        close(file);
        unlink(copy);
    }
    return status;
}

static cutdg_status start(const cutdg_workload_run *run, void **state, cutdg_error *error) {
    product *p = *state = cutdg_must(calloc(1, sizeof *p));
    p->run = run;
    cutdg_solver_options scheme;
    CUTDG_TRY(cutdg_workload_scheme(run->workload, run->mesh, &scheme, error));
    CUTDG_TRY(take_formulas(p, &scheme, error));
    if (run->workload.plug_in) {
        static const cutdg_limiter *limiter; /* a plug-in stays loaded */
        if (!limiter)
            CUTDG_TRY(load_template(&limiter, error));
        scheme.limiters[0] = cutdg_limiter_defaults(limiter);
    }
    CUTDG_TRY(cutdg_solver_new(&scheme, &p->solver, error));
    cutdg_solver_set(p->solver, run->initial);
    return CUTDG_OK;
}

static cutdg_status run(void *state, size_t steps, double *seconds, double *modes,
                        cutdg_error *error) {
    const product *p = state;
    const cutdg_workload *workload = &p->run->workload;
    /* A limiter's work depends on the data, and a source or a gas's shocks would change them. */
    if (workload->square_wave || workload->source || workload->law == &cutdg_law_euler)
        cutdg_solver_set(p->solver, p->run->initial);
    const double dt = p->run->dt, never = 1e12 * dt, started = cutdg_seconds();
    CUTDG_TRY(workload->adaptive ? cutdg_solver_advance_adaptive(p->solver, never, ADAPTIVE_CFL,
                                                                 INFINITY, steps, error)
                                 : cutdg_solver_advance(p->solver, never, dt, steps, error));
    *seconds = cutdg_seconds() - started;
    if (modes)
        cutdg_solver_get(p->solver, 0, cutdg_mesh_elements(p->run->mesh), modes);
    return CUTDG_OK;
}

static void release(void *state) {
    product *p = state;
    cutdg_solver_free(p->solver);
    cutdg_typed_law_free(p->typed);
    cutdg_data_free(&p->data);
    cutdg_settings_free(p->settings);
    cutdg_source_release(&p->source);
    free(p);
}

const cutdg_contender cutdg_contender_product = {"cutdg", false, start, run, release};
