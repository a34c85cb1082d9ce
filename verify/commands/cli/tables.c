#include "commands/cli/tables.h"
#include "core/support/text.h"
#include "measures/run/solution.h"
#include "problem/probe.h"

void cutdg_write_elements(const cutdg_problem *problem, FILE *out) {
    const cutdg_data *data = &problem->spec->data;
    fputs("left,right,mean,u_left,u_right\n", out);
    for (cutdg_walk walk = {.problem = problem}; cutdg_walk_next(&walk) && !ferror(out);) {
        double mean[CUTDG_MAX_VARIABLES], left[CUTDG_MAX_VARIABLES], right[CUTDG_MAX_VARIABLES];
        cutdg_walk_mean_variables(&walk, data, mean);
        cutdg_walk_variables(&walk, data, -1, left);
        cutdg_walk_variables(&walk, data, 1, right);
        fprintf(out, "%.17g,%.17g,%.17g,%.17g,%.17g\n", walk.element.left, walk.element.right,
                mean[0], left[0], right[0]);
    }
}

static void write_sample_header(const cutdg_data *data, FILE *out) {
    const cutdg_system *system = data->law->system;
    const int count = cutdg_law_components(data->law);
    fputs("t,x", out);
    for (int v = 0; v < count; v++)
        fprintf(out, ",%s", system ? system->variables[v] : "u");
    for (int v = 0; v < count; v++)
        if (data->exacts[v].call)
            fprintf(out, ",exact%s%s", system ? "_" : "", system ? system->variables[v] : "");
    fputc('\n', out);
}

/* What follows t and x in a row. */
static void write_values(const cutdg_data *data, double t, double x, const double *variables,
                         FILE *out) {
    const int count = cutdg_law_components(data->law);
    for (int v = 0; v < count; v++)
        fprintf(out, ",%.17g", variables[v]);
    for (int v = 0; v < count; v++)
        if (data->exacts[v].call)
            fprintf(out, ",%.17g", data->exacts[v].call(x, t, data->exacts[v].user));
    fputc('\n', out);
}

void cutdg_write_samples(const cutdg_problem *problem, const double *points, size_t count,
                         bool header, FILE *out) {
    const cutdg_data *data = &problem->spec->data;
    const double t = cutdg_solver_history(problem->solver)->time;
    char time[32];
    cutdg_shortest(t, time);
    double variables[CUTDG_MAX_VARIABLES] = {0};
    if (header)
        write_sample_header(data, out);
    for (size_t i = 0; points && i < count; i++) {
        cutdg_probe(problem->solver, points[i], variables);
        fprintf(out, "%s,%s", time, cutdg_shortest(points[i], (char[32]){0}));
        write_values(data, t, points[i], variables, out);
    }
    for (cutdg_walk walk = {.problem = problem}; !points && cutdg_walk_next(&walk) && !ferror(out);)
        for (int parts = walk.degree + 2, i = 0; i < parts; i++) {
            const double xi = (2.0 * i + 1) / parts - 1, x = cutdg_element_point(&walk.element, xi);
            cutdg_walk_variables(&walk, data, xi, variables);
            fprintf(out, "%s,%.17g", time, x);
            write_values(data, t, x, variables, out);
        }
}

void cutdg_write_modes(const cutdg_problem *problem, bool header, FILE *out) {
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const cutdg_system *system = options->law->system;
    const int each = options->degree + 1, count = cutdg_law_components(options->law) * each;
    if (header) {
        fputs("t,left,right", out);
        for (int i = 0; i < count; i++)
            fprintf(out, ",%s_%d", system ? system->conserved[i / each] : "u", i % each);
        fputc('\n', out);
    }
    char time[32];
    cutdg_shortest(cutdg_solver_history(problem->solver)->time, time);
    for (cutdg_walk walk = {.problem = problem}; cutdg_walk_next(&walk) && !ferror(out);) {
        fprintf(out, "%s,%.17g,%.17g", time, walk.element.left, walk.element.right);
        for (int i = 0; i < count; i++)
            fprintf(out, ",%.17g", walk.modes[i]);
        fputc('\n', out);
    }
}
