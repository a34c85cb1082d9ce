/* Linear laws in layers of constant coefficients. The amplitude of each wave is constant along its
 * characteristic, which is followed back to the data, through every echo. */
#include "problem/exact/method.h"

#include "core/support/text.h"
#include "problem/exact/layered_medium.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The edges of layers that the characteristics to one point may cross. Echoes double them again and
 * again. */
enum {
    MOST_CROSSINGS = 4096
};

typedef struct {
    const cutdg_ibvp *ibvp;
    cutdg_medium_layers medium;
    /* After which a family repeats itself in every layer; INFINITY if not known to. */
    double periods[CUTDG_MAX_VARIABLES];
    long crossings; /* left for the present point */
} solution;

typedef struct {
    const cutdg_layer *layer;
    int family;
    double x, t;
} characteristic;

static const cutdg_linear_wave *wave_of(characteristic r) {
    return &r.layer->waves[r.family];
}

static double carried_at_first(const solution *s, characteristic r) {
    const double x = cutdg_layer_within(&s->medium, r.layer, r.x - wave_of(r)->speed * r.t);
    double sum = 0;
    for (int v = 0; v < s->medium.waves; v++)
        sum += wave_of(r)->amplitude[v] * cutdg_ibvp_initial(s->ibvp, v, x);
    return sum;
}

/* The characteristics that make up one which leaves an edge at the time r.t, and their weights.
 * Returns their number. Those from beyond the edge come last. */
static int sources_of(const solution *s, characteristic r, characteristic *sources,
                      double *weights) {
    const cutdg_scattering *origin = &wave_of(r)->origin;
    const int edge = wave_of(r)->speed < 0;
    const cutdg_layer *next = cutdg_layer_beyond(&s->medium, r.layer, edge);
    int count = 0;
    for (int k = 0; k < s->medium.waves; k++)
        if ((weights[count] = origin->own[k]) != 0)
            sources[count++] = (characteristic){r.layer, k, r.layer->edges[edge], r.t};
    for (int k = 0; k < s->medium.waves && next; k++)
        if ((weights[count] = origin->beyond[k]) != 0)
            sources[count++] = (characteristic){next, k, next->edges[!edge], r.t};
    return count;
}

static double carried(solution *s, characteristic r) {
    double sum = 0, gain = 1;
    for (; s->crossings > 0; s->crossings--) {
        const cutdg_linear_wave *wave = wave_of(r);
        const int edge = wave->speed < 0;
        const double flight = fabs((r.x - r.layer->edges[edge]) / wave->speed);
        if (!(flight < r.t))
            return sum + gain * carried_at_first(s, r);
        r.t -= flight;
        for (int v = 0; v < s->medium.waves && !cutdg_layer_beyond(&s->medium, r.layer, edge); v++)
            if (wave->origin.beyond[v] != 0)
                sum += gain * wave->origin.beyond[v] * cutdg_ibvp_outer(s->ibvp, edge, v, r.t);
        characteristic sources[CUTDG_MAX_VARIABLES + 1];
        double weights[CUTDG_MAX_VARIABLES + 1];
        const int last = sources_of(s, r, sources, weights) - 1;
        if (last < 0)
            return sum;
        for (int i = 0; i < last; i++) {
            s->crossings--;
            sum += gain * weights[i] * carried(s, sources[i]);
        }
        gain *= weights[last];
        r = sources[last];
    }
    return NAN;
}

/* The time in which a family comes round to itself through all layers, with no echo and no data. */
static double period_of(const solution *s, int family) {
    const cutdg_medium_layers *m = &s->medium;
    if (s->ibvp->open && !(s->ibvp->wall[0] && s->ibvp->wall[1]))
        return INFINITY;
    characteristic sources[CUTDG_MAX_VARIABLES + 1] = {{.layer = m->layers, .family = family}};
    double weights[CUTDG_MAX_VARIABLES + 1], gain = 1, period = 0;
    size_t visits = 0;
    for (size_t i = 0; i < (s->ibvp->open ? 2 : 1) * m->count; i++) {
        const characteristic r = sources[0];
        visits += r.family == family;
        period += (r.layer->edges[1] - r.layer->edges[0]) / fabs(wave_of(r)->speed);
        if (sources_of(s, r, sources, weights) != 1)
            return INFINITY;
        gain *= weights[0];
    }
    const bool returns = sources->layer == m->layers && sources->family == family;
    return returns && visits == m->count && fabs(gain - 1) <= 1e-12 ? period : INFINITY;
}

static const cutdg_layer *layer_at(const solution *s, double x) {
    const cutdg_layer *l = s->medium.layers;
    while (l < &s->medium.layers[s->medium.count - 1] && x >= l->edges[1])
        l++;
    return l;
}

static void trace_back(solution *s, double x, double t, long crossings, double *values) {
    const cutdg_layer *l = layer_at(s, x);
    const int n = s->medium.waves;
    const double max_speed = fmax(-l->waves[0].speed, l->waves[n - 1].speed);
    /* Just inside, since a jump may have come round to an end. */
    const double inset = 4 * (cutdg_ibvp_grain(s->ibvp) + DBL_EPSILON * max_speed * t);
    if (!s->ibvp->open || s->ibvp->law->system)
        x = fmin(fmax(x, s->ibvp->domain[0] + inset), s->ibvp->domain[1] - inset);
    s->crossings = crossings;
    for (int k = 0; k < n; k++) {
        const double amplitude = carried(s, (characteristic){l, k, x, fmod(t, s->periods[k])});
        for (int v = 0; v < n; v++)
            values[v] = (k ? values[v] : 0) + amplitude * l->waves[k].variables[v];
    }
}

static void values(void *state, double x, double t, double *variables) {
    /* Only some points were tried against the limit. */
    trace_back(state, x, t, 64L * MOST_CROSSINGS, variables);
}

static cutdg_status create(const cutdg_entropy_data *data, void **state, cutdg_error *error) {
    solution *s = *state = cutdg_must(calloc(1, sizeof *s));
    s->ibvp = &data->problem;
    CUTDG_TRY(cutdg_layers_read(s->ibvp, &s->medium, error));
    for (int k = 0; k < s->medium.waves; k++)
        s->periods[k] = period_of(s, k);
    for (const cutdg_layer *l = s->medium.layers; l < s->medium.layers + s->medium.count; l++) {
        trace_back(s, (l->edges[0] + l->edges[1]) / 2, s->ibvp->end, MOST_CROSSINGS,
                   (double[CUTDG_MAX_VARIABLES]){0});
        if (s->crossings <= 0)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "over %d echoes add up to one point by the end at %g; end sooner, or "
                              "use 'exact = finer'",
                              MOST_CROSSINGS, s->ibvp->end);
    }
    return CUTDG_OK;
}

static void destroy(void *state) {
    solution *s = state;
    free(s->medium.layers);
    free(s);
}

const cutdg_entropy_method cutdg_linear_characteristics = {create, values, destroy};
