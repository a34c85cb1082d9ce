#include "measures/recorder.h"
#include "measures/series.h"
#include "measures/state.h"
#include "support/text.h"
#include <stdlib.h>

enum {
    UNTHINNED_STEPS = 2000,
    HISTORY_SPANS = 400,
    TROUBLED_LEVELS = 200
};

/* A limiter's change below this share of the data's scale is round-off, not trouble. */
static const double TROUBLE = 1e-12;

typedef struct {
    size_t step;
    double t, tv, tv_rise, min, max, energy, mass;
} moment;

/* A long history is cut into spans of steps, and of each span only these moments are kept. */
enum {
    LATEST,
    MOST_TV,
    MOST_TV_RISE,
    LOWEST,
    HIGHEST,
    MOST_ENERGY,
    PEAKS
};

struct cutdg_recorder {
    const cutdg_problem *problem;
    double *buffer; /* as long as the state */
    json_t *history, *troubled;
    size_t history_stride, troubled_stride;
    moment peaks[PEAKS];
    bool span_open;
    size_t levels, touched; /* time levels seen, and troubled elements in them */
};

static moment present(const cutdg_recorder *recorder) {
    const cutdg_problem *problem = recorder->problem;
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    const cutdg_range means = cutdg_state_means(problem);
    double *modes = recorder->buffer;
    cutdg_solver_get(problem->solver, 0, cutdg_mesh_elements(problem->mesh), modes);
    return (moment){.step = history->steps,
                    .t = history->time,
                    .tv = history->tv,
                    .tv_rise = history->tv - recorder->peaks[LATEST].tv,
                    .min = means.lower,
                    .max = means.upper,
                    .energy = cutdg_solver_energy_product(problem->solver, modes, modes),
                    .mass = cutdg_solver_mass(problem->solver)};
}

static int by_step(const void *a, const void *b) {
    const size_t first = ((const moment *)a)->step, second = ((const moment *)b)->step;
    return (first > second) - (first < second);
}

static void close_span(cutdg_recorder *recorder) {
    moment *peaks = recorder->peaks;
    qsort(peaks, PEAKS, sizeof *peaks, by_step);
    for (int i = 0; i < PEAKS; i++) {
        if (i && peaks[i].step == peaks[i - 1].step)
            continue;
        cutdg_series_add(recorder->history, "t", peaks[i].t);
        cutdg_series_add(recorder->history, "tv", peaks[i].tv);
        cutdg_series_add(recorder->history, "min", peaks[i].min);
        cutdg_series_add(recorder->history, "max", peaks[i].max);
        cutdg_series_add(recorder->history, "energy", peaks[i].energy);
        cutdg_series_add(recorder->history, "mass", peaks[i].mass);
    }
    peaks[LATEST] = peaks[PEAKS - 1];
    recorder->span_open = false;
}

static void note_history(cutdg_recorder *recorder) {
    const moment now = present(recorder);
    moment *peaks = recorder->peaks;
    const bool beats[PEAKS] = {[LATEST] = true,
                               [MOST_TV] = now.tv > peaks[MOST_TV].tv,
                               [MOST_TV_RISE] = now.tv_rise > peaks[MOST_TV_RISE].tv_rise,
                               [LOWEST] = peaks[LOWEST].min > now.min,
                               [HIGHEST] = now.max > peaks[HIGHEST].max,
                               [MOST_ENERGY] = now.energy > peaks[MOST_ENERGY].energy};
    for (int i = 0; i < PEAKS; i++)
        if (beats[i] || !recorder->span_open)
            peaks[i] = now;
    recorder->span_open = true;
    if (now.step % recorder->history_stride == 0)
        close_span(recorder);
}

/* Neighbouring troubled elements make one interval. */
static void note_troubled(cutdg_recorder *recorder) {
    const cutdg_problem *problem = recorder->problem;
    const cutdg_history *history = cutdg_solver_history(problem->solver);
    if (history->steps % recorder->troubled_stride)
        return;
    const cutdg_solver_options *options = cutdg_solver_get_options(problem->solver);
    const double threshold = TROUBLE * fmax(fabs(options->lower), fabs(options->upper));
    const size_t elements = cutdg_mesh_elements(problem->mesh);
    double *change = recorder->buffer;
    cutdg_solver_troubled(problem->solver, 0, elements, change);
    for (size_t first = 0, end = 0; first < elements; first = end + 1) {
        for (end = first; end < elements && change[end] > threshold;)
            end++;
        if (end == first)
            continue;
        cutdg_series_add(recorder->troubled, "t", history->time);
        cutdg_series_add(recorder->troubled, "left", cutdg_mesh_element(problem->mesh, first).left);
        cutdg_series_add(recorder->troubled, "right",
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
        .history = history ? json_object() : NULL,
        .troubled = troubled ? json_pack("{s[] s[] s[]}", "t", "left", "right") : NULL,
        .history_stride = problem->steps <= UNTHINNED_STEPS ? 1 : problem->steps / HISTORY_SPANS,
        .troubled_stride = problem->steps / TROUBLED_LEVELS + 1,
    };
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
        json_object_set_new(recorder->troubled, "share",
                            cutdg_json_number((double)recorder->touched / seen));
        json_object_set_new(recorder->troubled, "dt",
                            cutdg_json_number((double)recorder->troubled_stride * problem->dt));
        json_object_set_new(result, "troubled", recorder->troubled);
    }
    free(recorder->buffer);
    free(recorder);
}
