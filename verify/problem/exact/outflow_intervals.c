#include "problem/exact/outflow_intervals.h"

#include "core/numerics/search.h"
#include "core/support/text.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    SAMPLES = 512, /* over the whole time, and no fewer than this on a piece of the data: */
    SAMPLES_A_PIECE = 8
};

typedef struct {
    cutdg_outflow_intervals *list;
    double (*deficit)(double t, void *user);
    void *user;
    double duration, noise;
    cutdg_peak peak; /* the highest sample so far, and those next to it */
    double latest;   /* the time of the latest sample */
} search;

double cutdg_outflow_intervals_depth(const cutdg_outflow_intervals *list, double t) {
    const size_t over =
        list->count ? cutdg_count_up_to(&list->outflow->over, list->count, sizeof *list->outflow, t)
                    : 0;
    return over ? list->outflow[over - 1].depth : 0;
}

static void add_interval(search *s) {
    cutdg_outflow_intervals *list = s->list;
    cutdg_refine_peak(s->deficit, s->user, &s->peak, 16 * DBL_EPSILON * s->duration, s->noise);
    list->outflow = cutdg_must(realloc(list->outflow, (list->count + 1) * sizeof *list->outflow));
    /* A jump is placed only to round-off, and its fan must count as after the outflow. */
    list->outflow[list->count++] =
        (cutdg_outflow){s->peak.x - 8 * DBL_EPSILON * s->duration, s->peak.value};
}

static void take_sample(search *s, double t) {
    const double depth = s->deficit(t, s->user);
    if (s->latest == s->peak.x)
        s->peak.after = t;
    if (depth > s->peak.value + s->noise) {
        s->peak = (cutdg_peak){s->latest, t, s->peak.after, depth};
    } else if (depth < s->peak.value - 1000 * s->noise) {
        add_interval(s);
    }
    s->latest = t;
}

bool cutdg_outflow_intervals_find(cutdg_outflow_intervals *list,
                                  double (*deficit)(double t, void *user), void *user,
                                  const cutdg_piecewise *inflow, cutdg_features *times,
                                  double size) {
    cutdg_outflow_intervals old = *list;
    *list = (cutdg_outflow_intervals){0};
    search s = {.list = list,
                .deficit = deficit,
                .user = user,
                .duration = inflow->pieces[inflow->count - 1].to,
                .noise = 4 * DBL_EPSILON * size};
    for (const cutdg_piece *piece = inflow->pieces; piece < inflow->pieces + inflow->count;
         piece++) {
        const double length = piece->to - piece->from;
        const int samples = (int)fmax(SAMPLES_A_PIECE, SAMPLES * length / s.duration);
        for (int i = samples - 1; i >= 0; i--)
            cutdg_features_add(times, piece->to - length * i / samples);
    }
    cutdg_features_sort(times);
    for (size_t i = 0; i < times->count; i++)
        take_sample(&s, times->at[i]);
    bool changed = old.count != list->count;
    for (size_t i = 0; !changed && i < old.count; i++)
        changed = fabs(old.outflow[i].depth - list->outflow[i].depth) > 16 * s.noise;
    cutdg_outflow_intervals_free(&old);
    return changed;
}

void cutdg_outflow_intervals_free(cutdg_outflow_intervals *list) {
    free(list->outflow);
    *list = (cutdg_outflow_intervals){0};
}
