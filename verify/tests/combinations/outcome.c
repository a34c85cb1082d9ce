#include "outcome.h"
#include "core/support/text.h"
#include "measures/run/run.h"
#include <stdlib.h>
#include <string.h>

char *command_of(const json_t *settings) {
    char *command = cutdg_format("cutdg run");
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)settings, key, value) {
        char *quoted = cutdg_shell_quote(json_string_value(value));
        char *longer = cutdg_format("%s --%s %s", command, key, quoted);
        free(quoted);
        free(command);
        command = longer;
    }
    return command;
}

/* The samples are offset by an irrational share, so that none lies on a face. */
static void sample(const cutdg_problem *problem, const frame *f, profile *p) {
    const cutdg_law *law = problem->spec->data.law;
    const int degree = problem->spec->scheme.degree;
    p->components = cutdg_law_components(law);
    double factors[CUTDG_MAX_VARIABLES], modes[CUTDG_MAX_VARIABLES * CUTDG_MAX_MODES];
    for (int c = 0; c < p->components; c++)
        factors[c] = frame_factor(f, law->system ? law->system->conserved[c] : "u");
    cutdg_element element = {.right = -INFINITY};
    for (size_t n = 0, next = 0; n < SAMPLES; n++) {
        const size_t i = f->mirrored ? SAMPLES - 1 - n : n;
        const double x = frame_place(f, ((double)i + M_SQRT2 - 1) / SAMPLES);
        while (x > element.right) {
            element = cutdg_mesh_element(problem->mesh, next);
            cutdg_solver_get(problem->solver, next++, 1, modes);
        }
        const double xi = 2 * (x - element.left) / (element.right - element.left) - 1;
        for (int c = 0; c < p->components; c++)
            p->at[c][i] =
                cutdg_legendre_value(degree, modes + (ptrdiff_t)c * (degree + 1), xi) / factors[c];
    }
}

static unsigned common_claims(const cutdg_solver_options *scheme) {
    unsigned claims = scheme->indicator.limiter ? scheme->indicator.limiter->claims : ~0U;
    for (int i = 0; i < CUTDG_MAX_CHAIN && scheme->limiters[i].limiter; i++)
        claims &= scheme->limiters[i].limiter->claims;
    return claims;
}

static cutdg_status solve(cutdg_problem *problem, const frame *f, outcome *o) {
    const cutdg_law *law = problem->spec->data.law;
    for (int c = 0; c < cutdg_law_components(law); c++)
        o->sources[c] = cutdg_source_key(law, c);
    o->claims = common_claims(&problem->spec->scheme);
    for (size_t e = 0; e < cutdg_mesh_elements(problem->mesh); e++) {
        const double excess = cutdg_mesh_element(problem->mesh, e).size - 0.5;
        o->halved |= excess != 0 && fabs(excess) < 1e-12;
    }
    sample(problem, f, &o->start);
    problem->trusted = true;
    if (problem->plan.most_steps > MOST_STEPS)
        problem->plan.most_steps = MOST_STEPS;
    CUTDG_TRY(cutdg_problem_run_with(problem, NULL, &o->result, &o->why));
    CUTDG_TRY(cutdg_result_status(o->result, &o->why));
    const double time = cutdg_number_at(o->result, "time");
    if (!(time >= problem->end * (1 - 1e-12)))
        return CUTDG_FAIL(&o->why, CUTDG_FAILED, "%.0f steps reach only t = %g",
                          cutdg_number_at(o->result, "steps"), time);
    sample(problem, f, &o->end);
    return CUTDG_OK;
}

static cutdg_status pose(const json_t *texts, cutdg_problem *problem, cutdg_error *error) {
    cutdg_settings *settings = cutdg_settings_new();
    cutdg_status status = CUTDG_OK;
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)texts, key, value) {
        if (status == CUTDG_OK)
            status = cutdg_settings_set(settings, key, json_string_value(value), NULL, error);
    }
    if (status == CUTDG_OK)
        status = cutdg_problem_new(settings, problem, error);
    cutdg_settings_free(settings);
    return status;
}

outcome *outcome_new(const json_t *settings, const frame *f) {
    outcome *o = cutdg_must(calloc(1, sizeof *o));
    json_t *seen = f ? frame_settings(f, settings) : json_deep_copy(settings);
    o->command = command_of(seen);
    cutdg_problem problem;
    const cutdg_status ibvp = pose(seen, &problem, &o->why);
    json_decref(seen);
    o->refused = ibvp == CUTDG_BAD_INPUT;
    if (ibvp == CUTDG_OK) {
        o->finished = solve(&problem, f ? f : &(frame){0}, o) == CUTDG_OK;
        cutdg_problem_free(&problem);
    }
    return o;
}

void outcome_free(outcome *o) {
    json_decref(o->result);
    free(o->command);
    free(o);
}

double distance(const profile *a, const profile *b) {
    double largest = 0;
    for (int c = 0; c < a->components; c++) {
        double sum = 0;
        for (int i = 0; i < SAMPLES; i++)
            sum += fabs(a->at[c][i] - (b ? b->at[c][i] : 0));
        if (isnan(sum))
            return INFINITY;
        largest = fmax(largest, sum / SAMPLES);
    }
    return largest;
}
