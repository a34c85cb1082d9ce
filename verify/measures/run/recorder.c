#include "measures/run/recorder.h"
#include "core/support/text.h"
#include "measures/run/energy_norm.h"
#include "measures/run/series.h"
#include "measures/run/state.h"
#include <stdlib.h>

enum {
    UNTHINNED_STEPS = 2000,
    HISTORY_SPANS = 400,
    TROUBLED_LEVELS = 200
};

typedef struct {
    size_t step;
    double t, tv, tv_rise, min, max, energy, mass;
    cutdg_range fields[CUTDG_MAX_VARIABLES]; /* of a system's means */
} moment;

/* A long history is cut into spans of time, and of each span only these moments are kept. */
enum {
    LATEST,
    MOST_TV,
    MOST_TV_RISE,
    LOWEST,
    HIGHEST,
    MOST_ENERGY,
    LOWEST_OF_FIELD,
    HIGHEST_OF_FIELD = LOWEST_OF_FIELD + CUTDG_MAX_VARIABLES,
    PEAKS = HIGHEST_OF_FIELD + CUTDG_MAX_VARIABLES
};

/* Divides the run's time evenly, since adaptive steps do not. */
typedef struct {
    double parts, latest;
} ticker;

struct cutdg_recorder {
    const cutdg_problem *problem;
    const cutdg_system *system;
    double *buffer; /* as long as the state */
    cutdg_energy_norm norm;
    json_t *history, *troubled;
    ticker spans, troubled_times;
    moment peaks[PEAKS];
    bool span_open;
    size_t levels, touched; /* time levels seen, and troubled elements in them */
};

/* Whether the run has entered a new part of its time. */
static bool ticks(ticker *clock, const cutdg_problem *problem) {
    const double time = cutdg_solver_history(problem->solver)->time, before = clock->latest;
    clock->latest = floor(time / problem->reached * clock->parts);
    return clock->latest != before;
}

static void survey_fields(const cutdg_recorder *recorder, moment *now) {
    now->fields[0] = (cutdg_range){now->min, now->max};
    for (int v = 1; v < recorder->system->count; v++)
        now->fields[v] = CUTDG_EMPTY_RANGE;
    for (cutdg_walk walk = {.problem = recorder->problem}; cutdg_walk_next(&walk);) {
        double variables[CUTDG_MAX_VARIABLES];
        cutdg_walk_mean_variables(&walk, &recorder->problem->spec->data, variables);
        for (int v = 1; v < recorder->system->count; v++)
            cutdg_range_include(&now->fields[v], variables[v]);
    }
}

static moment present(const cutdg_recorder *recorder) {
    const cutdg_problem *problem = recorder->problem;
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    const cutdg_range means = cutdg_state_means(problem);
    double *modes = recorder->buffer;
    cutdg_solver_get(problem->solver, 0, cutdg_mesh_elements(problem->mesh), modes);
    moment now = {.step = history->steps,
                  .t = history->time,
                  .tv = history->tv,
                  .tv_rise = history->tv - recorder->peaks[LATEST].tv,
                  .min = means.lower,
                  .max = means.upper,
                  .energy = cutdg_energy_norm_product(&recorder->norm, modes, modes),
                  .mass = cutdg_solver_mass(problem->solver)};
    if (recorder->system)
        survey_fields(recorder, &now);
    return now;
}

static int by_step(const void *a, const void *b) {
    const size_t first = ((const moment *)a)->step, second = ((const moment *)b)->step;
    return (first > second) - (first < second);
}

static void add_fields(const cutdg_recorder *recorder, const moment *when) {
    for (int v = 0; recorder->system && v < recorder->system->count; v++) {
        json_t *field = json_object_get(json_object_get(recorder->history, "fields"),
                                        recorder->system->variables[v]);
        cutdg_result_append(field, "min", when->fields[v].lower);
        cutdg_result_append(field, "max", when->fields[v].upper);
    }
}

static void close_span(cutdg_recorder *recorder) {
    moment *peaks = recorder->peaks;
    qsort(peaks, PEAKS, sizeof *peaks, by_step);
    for (int i = 0; i < PEAKS; i++) {
        if (i && peaks[i].step == peaks[i - 1].step)
            continue;
        cutdg_result_append(recorder->history, "t", peaks[i].t);
        cutdg_result_append(recorder->history, "tv", peaks[i].tv);
        cutdg_result_append(recorder->history, "min", peaks[i].min);
        cutdg_result_append(recorder->history, "max", peaks[i].max);
        cutdg_result_append(recorder->history, "energy", peaks[i].energy);
        cutdg_result_append(recorder->history, "mass", peaks[i].mass);
        add_fields(recorder, &peaks[i]);
    }
    peaks[LATEST] = peaks[PEAKS - 1];
    recorder->span_open = false;
}

static void note_history(cutdg_recorder *recorder) {
    const moment now = present(recorder);
    moment *peaks = recorder->peaks;
    bool beats[PEAKS] = {[LATEST] = true,
                         [MOST_TV] = now.tv > peaks[MOST_TV].tv,
                         [MOST_TV_RISE] = now.tv_rise > peaks[MOST_TV_RISE].tv_rise,
                         [LOWEST] = peaks[LOWEST].min > now.min,
                         [HIGHEST] = now.max > peaks[HIGHEST].max,
                         [MOST_ENERGY] = now.energy > peaks[MOST_ENERGY].energy};
    for (int v = 0; v < CUTDG_MAX_VARIABLES; v++) {
        const bool absent = !recorder->system || v >= recorder->system->count; /* adds no moment */
        const int low = LOWEST_OF_FIELD + v, high = HIGHEST_OF_FIELD + v;
        beats[low] = absent || now.fields[v].lower < peaks[low].fields[v].lower;
        beats[high] = absent || now.fields[v].upper > peaks[high].fields[v].upper;
    }
    for (int i = 0; i < PEAKS; i++)
        if (beats[i] || !recorder->span_open)
            peaks[i] = now;
    recorder->span_open = true;
    if (ticks(&recorder->spans, recorder->problem))
        close_span(recorder);
}

/* Neighbouring troubled elements make one interval. */
static void note_troubled(cutdg_recorder *recorder) {
    const cutdg_problem *problem = recorder->problem;
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    if (!ticks(&recorder->troubled_times, problem))
        return;
    const size_t elements = cutdg_mesh_elements(problem->mesh);
    for (size_t first = 0, end = 0; first < elements; first = end + 1) {
        for (end = first; end < elements && cutdg_is_troubled(problem->solver, end);)
            end++;
        if (end == first)
            continue;
        cutdg_result_append(recorder->troubled, "t", history->time);
        cutdg_result_append(recorder->troubled, "left",
                            cutdg_mesh_element(problem->mesh, first).left);
        cutdg_result_append(recorder->troubled, "right",
                            cutdg_mesh_element(problem->mesh, end - 1).right);
        recorder->touched += end - first;
    }
    recorder->levels++;
}

void cutdg_recorder_note(cutdg_recorder *recorder) {
    if (recorder->history)
        note_history(recorder);
    if (recorder->troubled)
        note_troubled(recorder);
}

cutdg_recorder *cutdg_recorder_new(const cutdg_settings *settings, const cutdg_problem *problem) {
    const bool history = cutdg_settings_is(settings, "keep", "history");
    const bool troubled = cutdg_settings_is(settings, "keep", "troubled");
    if (!history && !troubled)
        return NULL;
    cutdg_recorder *recorder = cutdg_must(malloc(sizeof *recorder));
    *recorder = (cutdg_recorder){
        .problem = problem,
        .buffer = cutdg_must(calloc(cutdg_solver_unknowns(problem->solver), sizeof(double))),
        .norm = cutdg_energy_norm_new(problem),
        .history = history ? json_object() : NULL,
        .troubled = troubled ? json_pack("{s[] s[] s[]}", "t", "left", "right") : NULL,
        .system = cutdg_solver_get_options(problem->solver)->law->system,
        .spans = {problem->steps <= UNTHINNED_STEPS ? UNTHINNED_STEPS + 1 : HISTORY_SPANS, NAN},
        .troubled_times = {TROUBLED_LEVELS - 1, NAN},
    };
    if (history && recorder->system) {
        json_t *fields = json_object();
        for (int v = 0; v < recorder->system->count; v++)
            json_object_set_new(fields, recorder->system->variables[v], json_object());
        json_object_set_new(recorder->history, "fields", fields);
    }
    cutdg_recorder_note(recorder);
    return recorder;
}

void cutdg_recorder_finish(cutdg_recorder *recorder, json_t *result) {
    if (recorder->span_open)
        close_span(recorder);
    if (recorder->history)
        json_object_set_new(result, "history", recorder->history);
    if (recorder->troubled) {
        const cutdg_problem *problem = recorder->problem;
        const double seen = (double)recorder->levels * (double)cutdg_mesh_elements(problem->mesh);
        cutdg_result_number(recorder->troubled, "share", (double)recorder->touched / seen);
        cutdg_result_number(recorder->troubled, "dt",
                            fmax(problem->dt, problem->reached / (TROUBLED_LEVELS - 1)));
        json_object_set_new(result, "troubled", recorder->troubled);
    }
    cutdg_energy_norm_free(&recorder->norm);
    free(recorder->buffer);
    free(recorder);
}
