#include "commands/cli/snapshots.h"
#include "commands/cli/tables.h"
#include "core/input/setting_table.h"
#include "core/numerics/search.h"
#include "core/support/text.h"
#include "measures/run/run.h"
#include "measures/run/series.h"
#include <stdlib.h>
#include <string.h>

#define BAD(error, ...) CUTDG_FAIL((error), CUTDG_BAD_INPUT, __VA_ARGS__)

enum {
    FILES = CUTDG_TABLE_KINDS + 1,
    MOST_PLOTTED_TIMES = 100
};

static const char *const file_options[FILES] = {"csv", "samples", "modes", "plot"};

/* Numbers as a setting takes them, but here every comma parts two: 1,2 is no decimal comma. */
static cutdg_status read_numbers(const cutdg_arguments *arguments, const char *option,
                                 double **numbers, size_t *count, cutdg_error *error) {
    const char *text = cutdg_option_value(arguments, option);
    if (!text)
        return CUTDG_OK;
    CUTDG_AUTOFREE char *spaced = cutdg_must(calloc(2 * strlen(text) + 1, 1)), *canonical = NULL;
    for (char *to = spaced; *text; text++)
        if ((*to++ = *text) == ',')
            *to++ = ' ';
    size_t size = 0;
    FILE *stream = cutdg_must(open_memstream(&canonical, &size));
    cutdg_error cause;
    const cutdg_status status = cutdg_read_points(&(cutdg_setting){0}, spaced, stream, &cause);
    fclose(stream);
    *numbers = cutdg_must(calloc(size / 2 + 1, sizeof **numbers));
    for (char *at = canonical; status == CUTDG_OK && *at; at += strspn(at, ", "))
        (*numbers)[(*count)++] = strtod(at, &at) + 0.0;
    return status == CUTDG_OK ? status : BAD(error, "--%s: %s", option, cause.message);
}

static void sort_times(cutdg_snapshots *snapshots) {
    double *times = snapshots->times;
    qsort(times, snapshots->time_count, sizeof *times, cutdg_ascending);
    size_t distinct = 1;
    for (size_t i = 1; i < snapshots->time_count; i++)
        if (times[i] > times[distinct - 1])
            times[distinct++] = times[i];
    snapshots->time_count = distinct;
}

static bool same_file(const char *a, const char *b) {
    return a && b && (!strcmp(a, b) || (cutdg_is_stdout(a) && cutdg_is_stdout(b)));
}

static cutdg_status check_options(const cutdg_arguments *arguments, cutdg_error *error) {
    bool timed = false;
    for (int i = 0; i < FILES; i++) {
        const char *path = cutdg_option_value(arguments, file_options[i]);
        timed |= path && i != CUTDG_TABLE_CSV;
        if (arguments->json && cutdg_is_stdout(path))
            return BAD(error, "--json takes standard output for itself; give --%s a file",
                       file_options[i]);
        for (int k = 0; k < i; k++)
            if (same_file(path, cutdg_option_value(arguments, file_options[k])))
                return BAD(error, "--%s and --%s name the same file", file_options[k],
                           file_options[i]);
    }
    if (cutdg_option_value(arguments, "times") && !timed)
        return BAD(error, "--times needs --samples, --modes or --plot; --samples - prints them");
    if (cutdg_option_value(arguments, "points") && !cutdg_option_value(arguments, "samples"))
        return BAD(error, "--points needs --samples FILE; --samples - prints them");
    return CUTDG_OK;
}

cutdg_status cutdg_snapshots_open(cutdg_snapshots *snapshots, const cutdg_arguments *arguments,
                                  cutdg_error *error) {
    *snapshots = (cutdg_snapshots){0};
    CUTDG_TRY(check_options(arguments, error));
    CUTDG_TRY(read_numbers(arguments, "times", &snapshots->times, &snapshots->time_count, error));
    CUTDG_TRY(
        read_numbers(arguments, "points", &snapshots->points, &snapshots->point_count, error));
    if (snapshots->times)
        sort_times(snapshots);
    if (snapshots->time_count > MOST_PLOTTED_TIMES && cutdg_option_value(arguments, "plot"))
        return BAD(error, "--times: a plot shows at most %d times, not %zu", MOST_PLOTTED_TIMES,
                   snapshots->time_count);
    for (int i = 0; i < CUTDG_TABLE_KINDS; i++)
        CUTDG_TRY(cutdg_atomic_output_open(&snapshots->tables[i],
                                           cutdg_option_value(arguments, file_options[i]), error));
    return cutdg_plot_open(&snapshots->plot, arguments, error);
}

static cutdg_status check_places(const cutdg_snapshots *snapshots, const cutdg_problem *problem,
                                 cutdg_error *error) {
    const double *domain = problem->spec->data.domain;
    char value[32], low[32], high[32];
    for (size_t i = 0; i < snapshots->time_count; i++)
        if (snapshots->times[i] < 0 || snapshots->times[i] > problem->reached)
            return BAD(error, "--times: %s is outside the run, from t = 0 to %s%s",
                       cutdg_shortest(snapshots->times[i], value),
                       cutdg_shortest(problem->reached, high),
                       snapshots->times[i] < 0 ? "" : "; --end sets how far it goes");
    for (size_t i = 0; i < snapshots->point_count; i++)
        if (snapshots->points[i] < domain[0] || snapshots->points[i] > domain[1])
            return BAD(error, "--points: %s is outside the domain, from %s to %s",
                       cutdg_shortest(snapshots->points[i], value), cutdg_shortest(domain[0], low),
                       cutdg_shortest(domain[1], high));
    return CUTDG_OK;
}

static void add_to_plot(cutdg_plot *plot, const cutdg_problem *problem) {
    const cutdg_spec *spec = problem->spec;
    const cutdg_solution solution = cutdg_solution_of(problem->solver);
    json_auto_t *result = json_pack(
        "{sf sI so so}", "time", solution.time, "cells", (json_int_t)spec->mesh.cells, "profile",
        cutdg_series_polyline(&solution, &spec->data), "marks", cutdg_series_marks(problem));
    cutdg_plot_add(plot, "run", spec->settings, result);
}

static cutdg_status look(const cutdg_problem *problem, void *user, cutdg_error *error) {
    cutdg_snapshots *snapshots = user;
    const cutdg_atomic_output *samples = &snapshots->tables[CUTDG_TABLE_SAMPLES];
    const cutdg_atomic_output *modes = &snapshots->tables[CUTDG_TABLE_MODES];
    const bool first = !snapshots->taken++;
    if (samples->path)
        cutdg_write_samples(problem, snapshots->points, snapshots->point_count, first,
                            samples->stream);
    CUTDG_TRY(cutdg_atomic_output_check(samples, error));
    if (modes->path)
        cutdg_write_modes(problem, first, modes->stream);
    if (snapshots->plot.file.path)
        add_to_plot(&snapshots->plot, problem);
    return cutdg_atomic_output_check(modes, error);
}

static cutdg_status publish(cutdg_snapshots *snapshots, const cutdg_problem *problem,
                            cutdg_error *error) {
    if (!snapshots->times)
        CUTDG_TRY(look(problem, snapshots, error));
    else if (snapshots->taken < snapshots->time_count)
        return BAD(error, "--times: the steps ran out before t = %g; allow more steps",
                   snapshots->times[snapshots->taken]);
    if (snapshots->tables[CUTDG_TABLE_CSV].path)
        cutdg_write_elements(problem, snapshots->tables[CUTDG_TABLE_CSV].stream);
    for (int i = 0; i < CUTDG_TABLE_KINDS; i++)
        CUTDG_TRY(cutdg_atomic_output_publish(&snapshots->tables[i], error));
    return cutdg_plot_publish(&snapshots->plot, error);
}

cutdg_status cutdg_snapshots_run(cutdg_snapshots *snapshots, const cutdg_problem *problem,
                                 json_t **result, cutdg_error *error) {
    CUTDG_TRY(check_places(snapshots, problem, error));
    const cutdg_stops stops = {snapshots->times, snapshots->time_count, look, snapshots};
    CUTDG_TRY(cutdg_problem_run_with(problem, &stops, result, error));
    return cutdg_result_status(*result, NULL) == CUTDG_OK ? publish(snapshots, problem, error)
                                                          : CUTDG_OK;
}

bool cutdg_snapshots_take_stdout(const cutdg_snapshots *snapshots) {
    for (int i = 0; i < CUTDG_TABLE_KINDS; i++)
        if (cutdg_is_stdout(snapshots->tables[i].path))
            return true;
    return false;
}

void cutdg_snapshots_regret(const cutdg_snapshots *snapshots, cutdg_error *error) {
    const char *missed = NULL;
    int count = 0;
    for (int i = 0; i < FILES; i++) {
        const char *path =
            i < CUTDG_TABLE_KINDS ? snapshots->tables[i].path : snapshots->plot.file.path;
        if (path && !cutdg_is_stdout(path)) {
            missed = path;
            count++;
        }
    }
    if (count > 1)
        cutdg_error_set(error, "%s, so no file was written", error->message);
    else if (count)
        cutdg_error_set(error, "%s, so %s was not written", error->message, missed);
}

void cutdg_snapshots_close(cutdg_snapshots *snapshots) {
    for (int i = 0; i < CUTDG_TABLE_KINDS; i++)
        cutdg_atomic_output_close(&snapshots->tables[i]);
    cutdg_plot_close(&snapshots->plot);
    free(snapshots->times);
    free(snapshots->points);
}
