#include "core/numerics/features.h"

#include "core/numerics/adaptive_polyline.h"
#include "core/numerics/search.h"
#include "core/support/text.h"
#include <stdlib.h>

void cutdg_features_add(cutdg_features *features, double at) {
    CUTDG_APPEND(features->at, features->count, features->capacity, at);
}

void cutdg_features_sort(cutdg_features *features) {
    if (features->count == 0)
        return;
    qsort(features->at, features->count, sizeof *features->at, cutdg_ascending);
    size_t kept = 1;
    for (size_t i = 1; i < features->count; i++)
        if (features->at[i] != features->at[kept - 1])
            features->at[kept++] = features->at[i];
    features->count = kept;
}

void cutdg_features_free(cutdg_features *features) {
    free(features->at);
    *features = (cutdg_features){0};
}

/* Where sides shorter than `narrow` begin and end, and in between every few of them, or sooner if
 * their length has changed much. */
static void add_places(const cutdg_polygon *polygon, const double span[2], double narrow,
                       cutdg_features *features) {
    enum {
        SIDES_A_PART = 8
    };
    int sides = 0;
    double first = narrow; /* the length of the part's first side */
    for (size_t i = 1; i + 1 < polygon->count; i++) {
        const cutdg_corner *c = &polygon->corners[i];
        const bool before = c->at - c[-1].at < narrow, after = c[1].at - c->at < narrow;
        sides += before;
        const double next = c[1].at - c->at;
        const bool full =
            sides == SIDES_A_PART || (after && (next > 3 * first || first > 3 * next));
        if ((c->broken || before != after || full) && c->at > span[0] && c->at < span[1]) {
            first = next;
            cutdg_features_add(features, c->at);
            sides = 0;
        }
    }
}

void cutdg_features_find(cutdg_function function, cutdg_box segment, cutdg_features *features) {
    const cutdg_axis axis = segment.x[0] != segment.x[1] ? CUTDG_ALONG_X : CUTDG_ALONG_T;
    cutdg_box line = segment;
    double *span = axis == CUTDG_ALONG_X ? line.x : line.t;
    const double whole[2] = {span[0], span[1]};
    cutdg_range range = CUTDG_EMPTY_RANGE;
    if (cutdg_formula_behind(function) && span[1] > span[0])
        cutdg_range_sample(&range, function, segment, 32, NULL);
    const double size = range.upper - range.lower;
    /* Detail without end leaves no place to hide, so a few stretches of it are enough. */
    for (int stretch = 0; stretch < 4 && size > 1e-14 * fabs(range.upper); stretch++) {
        const cutdg_polygon polygon = cutdg_adaptive_polyline(function, line, axis, size);
        add_places(&polygon, whole, (whole[1] - whole[0]) / 256, features);
        const bool done = polygon.whole || polygon.count == 0;
        if (!done)
            span[0] = polygon.corners[polygon.count - 1].at;
        free(polygon.corners);
        if (done)
            break;
    }
    cutdg_features_sort(features);
}
