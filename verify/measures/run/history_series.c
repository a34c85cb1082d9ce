#include "measures/run/history_series.h"
#include "core/support/text.h"
#include <math.h>
#include <stdlib.h>

enum {
    COLUMNS = 1024, /* finer than a picture's pixels */
    MOST_KEPT = 4 * COLUMNS,
    MOST_HELD = 1 << 18,
    ROUGH = 50, /* times the usual slack is still under a pixel */
    HALVINGS = 24,
    REFINEMENTS = 1 << 14
};

typedef cutdg_history_series_point point;

/* How far a drawn line may pass from a point. */
typedef struct {
    double height;
    bool positive; /* so it may be drawn on a logarithmic axis */
} slack;

static slack slack_of(const cutdg_history_series *curve) {
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < curve->count; i++)
        if (isfinite(curve->points[i].y)) {
            low = fmin(low, curve->points[i].y);
            high = fmax(high, curve->points[i].y);
        }
    return (slack){fmax(high - low, 1e-10 * fmax(-low, high)), low > 0};
}

static double allowed(slack room, double y) {
    const double usual = 5e-5 * room.height;
    return room.positive ? fmin(usual, 1e-2 * y + 1e-12 * room.height) : usual;
}

static double column_of(const cutdg_history_series *curve, size_t index) {
    return floor((curve->points[index].x - curve->left) / (curve->right - curve->left) * COLUMNS);
}

/* Keeps the first, the last, the lowest and the highest point of each column. */
static void condense(cutdg_history_series *curve) {
    point *points = curve->points;
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < curve->count; first = end) {
        const double column = column_of(curve, first);
        size_t low = first, high = first;
        for (end = first + 1; end < curve->count && column_of(curve, end) <= column; end++) {
            low = points[end].y < points[low].y || isnan(points[end].y) ? end : low;
            high = points[end].y > points[high].y || isnan(points[high].y) ? end : high;
        }
        for (size_t i = first; i < end; i++)
            if (i == first || i == low || i == high || i == end - 1)
                points[kept++] = points[i];
    }
    curve->count = kept;
}

/* Drops the points that lie on the line between those that are kept. From the last one kept, the
 * slopes that pass near all points since form a cone. */
static void straighten(cutdg_history_series *curve, double roughness) {
    slack room = slack_of(curve);
    room.height *= roughness;
    point *points = curve->points;
    size_t kept = curve->count > 0;
    double least = -INFINITY, most = INFINITY;
    for (size_t i = 1; i < curve->count; i++) {
        const point from = points[kept - 1], at = points[i];
        const point next = i + 1 < curve->count ? points[i + 1] : (point){NAN, NAN};
        const double near = allowed(room, at.y), slope = (next.y - from.y) / (next.x - from.x);
        least = fmax(least, (at.y - near - from.y) / (at.x - from.x));
        most = fmin(most, (at.y + near - from.y) / (at.x - from.x));
        if (isfinite(at.y) && isfinite(slope) && least <= slope && slope <= most)
            continue;
        points[kept++] = at;
        least = -INFINITY;
        most = INFINITY;
    }
    curve->count = kept;
}

void cutdg_history_series_add(cutdg_history_series *curve, double x, double y) {
    if (curve->count == MOST_HELD)
        condense(curve);
    CUTDG_APPEND(curve->points, curve->count, curve->capacity, ((point){x, y}));
}

json_t *cutdg_history_series_finish(cutdg_history_series *curve, const char *x_key,
                                    const char *y_key) {
    if (!curve->dotted)
        straighten(curve, 1);
    if (!curve->dotted && curve->count > MOST_KEPT)
        straighten(curve, ROUGH);
    if (curve->count > MOST_KEPT)
        condense(curve);
    json_t *x = json_array(), *y = json_array();
    for (size_t i = 0; i < curve->count; i++) {
        json_array_append_new(x, cutdg_json_number(curve->points[i].x));
        json_array_append_new(y, cutdg_json_number(curve->points[i].y));
    }
    free(curve->points);
    *curve = (cutdg_history_series){0};
    return json_pack("{so so}", x_key, x, y_key, y);
}

typedef struct {
    cutdg_function exact;
    double t;
    slack room;
    size_t spare; /* refinements */
    cutdg_history_series curve;
} tracer;

static point probe(const tracer *trace, double x) {
    return (point){x, trace->exact.call(x, trace->t, trace->exact.user)};
}

static bool bends(slack room, point before, point at, point after) {
    const double share = (at.x - before.x) / (after.x - before.x);
    return fabs(before.y + share * (after.y - before.y) - at.y) > allowed(room, at.y);
}

/* Adds what lies between two points. */
static void refine(tracer *trace, point left, point right, int halvings) {
    const double x = left.x + (right.x - left.x) / 2;
    if (!halvings || !trace->spare || x <= left.x || x >= right.x)
        return;
    trace->spare--;
    const point middle = probe(trace, x);
    if (!bends(trace->room, left, middle, right))
        return;
    refine(trace, left, middle, halvings - 1);
    cutdg_history_series_add(&trace->curve, middle.x, middle.y);
    refine(trace, middle, right, halvings - 1);
}

/* In [0, 1), with no period. */
static double jitter(size_t index) {
    return fmod((double)index * (double)index * 0.6180339887498949, 1);
}

json_t *cutdg_history_series_trace(cutdg_function exact, double t, double left, double right,
                                   size_t probes) {
    tracer trace = {
        .exact = exact, .t = t, .spare = REFINEMENTS, .curve = {.left = left, .right = right}};
    cutdg_history_series coarse = trace.curve;
    for (size_t i = 0; i <= probes; i++) {
        const double share = ((double)i - jitter(i)) / (double)probes;
        const point at = probe(&trace, i < probes ? left + share * (right - left) : right);
        cutdg_history_series_add(&coarse, at.x, at.y);
    }
    trace.room = slack_of(&coarse);
    const point *at = coarse.points;
    for (size_t i = 0; i + 1 < coarse.count; i++) {
        cutdg_history_series_add(&trace.curve, at[i].x, at[i].y);
        if (i == 0 || i + 2 == coarse.count || bends(trace.room, at[i - 1], at[i], at[i + 1]) ||
            bends(trace.room, at[i], at[i + 1], at[i + 2]))
            refine(&trace, at[i], at[i + 1], HALVINGS);
    }
    cutdg_history_series_add(&trace.curve, right, at[coarse.count - 1].y);
    free(coarse.points);
    return cutdg_history_series_finish(&trace.curve, "x", "exact");
}
