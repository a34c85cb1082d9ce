#include "problem/exact/outflow_intervals.h"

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
    cutdg_pause peak;     /* the highest sample so far */
    double before, after; /* the samples next to it */
    double latest;        /* the time of the latest sample */
} search;

double cutdg_outflow_intervals_depth(const cutdg_outflow_intervals *list, double t) {
    size_t low = 0, high = list->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (list->outflow[middle].over <= t)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? list->outflow[low - 1].depth : 0;
}

/* Golden section. Round-off never moves the peak, which so stays on a jump of the data. */
static void refine_peak(search *s) {
    while (s->after - s->before > 16 * DBL_EPSILON * s->duration) {
        const bool later = s->after - s->peak.over > s->peak.over - s->before;
        const double t = s->peak.over + 0.382 * ((later ? s->after : s->before) - s->peak.over);
        const double depth = s->deficit(t, s->user);
        if (depth > s->peak.depth + s->noise) {
            *(later ? &s->before : &s->after) = s->peak.over;
            s->peak = (cutdg_pause){t, depth};
        } else {
            *(later ? &s->after : &s->before) = t;
        }
    }
}

static void add_pause(search *s) {
    cutdg_outflow_intervals *list = s->list;
    refine_peak(s);
    list->outflow = cutdg_must(realloc(list->outflow, (list->count + 1) * sizeof *list->outflow));
    /* A jump is placed only to round-off, and its fan must count as after the pause. */
    list->outflow[list->count++] =
        (cutdg_pause){s->peak.over - 8 * DBL_EPSILON * s->duration, s->peak.depth};
}

static void take_sample(search *s, double t) {
    const double depth = s->deficit(t, s->user);
    if (s->latest == s->peak.over)
        s->after = t;
    if (depth > s->peak.depth + s->noise) {
        s->peak = (cutdg_pause){t, depth};
        s->before = s->latest;
    } else if (depth < s->peak.depth - 1000 * s->noise) {
        add_pause(s);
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
