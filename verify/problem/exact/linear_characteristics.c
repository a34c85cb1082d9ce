/* Linear laws in layers of constant coefficients, by following each characteristic back to the
 * data. Advection carries u, and keeps a u at an interface. Sound carries p + Z v to the right and
 * p - Z v to the left, with the impedance Z; at an interface each is made of a transmitted and a
 * reflected wave. */
#include "problem/exact/method.h"

#include "core/support/text.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The edges of layers that the rays to one point may cross. Echoes double them again and again. */
enum {
    MOST_CROSSINGS = 4096
};

typedef struct {
    double from, to;
    double speed; /* with its sign for advection */
    double impedance;
} layer;

typedef struct {
    const cutdg_ibvp *ibvp;
    bool sound;
    layer *layers;
    size_t count;
    double period;  /* after which the solution repeats itself; INFINITY if not known to */
    long crossings; /* left for the present point */
    cutdg_features initial_features, outer_features[2];
} medium;

typedef struct {
    const layer *layer;
    int direction; /* of travel: 1 or -1 */
    double x, t;
} ray;

static double edge(const layer *l, int end) {
    return end ? l->to : l->from;
}

/* The layer beyond one end of another; NULL at an open end. */
static const layer *beyond(const medium *m, const layer *l, int end) {
    const layer *last = &m->layers[m->count - 1];
    if (l != (end ? last : m->layers))
        return end ? l + 1 : l - 1;
    return m->ibvp->open ? NULL : end ? m->layers : last;
}

static double within(const medium *m, const layer *l, double x) {
    const double margin = fmin(cutdg_ibvp_margin(m->ibvp), (l->to - l->from) / 2);
    return fmin(fmax(x, l->from + margin), l->to - margin);
}

static double carried_at_first(const medium *m, ray r) {
    const double x = within(m, r.layer, r.x - r.direction * fabs(r.layer->speed) * r.t);
    const double first = cutdg_ibvp_initial(m->ibvp, 0, x);
    return m->sound ? first + r.direction * r.layer->impedance * cutdg_ibvp_initial(m->ibvp, 1, x)
                    : first;
}

/* What enters at an open end is this factor of what leaves, plus `sent_in`. A wall or a given
 * velocity reflects the pressure as it is, and a given pressure inverts it. */
static double echo(const medium *m, int end) {
    if (!m->sound)
        return 0;
    if (m->ibvp->wall[end])
        return 1;
    return (m->ibvp->outer[end][1].call != NULL) - (m->ibvp->outer[end][0].call != NULL);
}

static double sent_in(const medium *m, int end, ray r) {
    if (m->ibvp->wall[end])
        return 0;
    const double first = cutdg_ibvp_outer(m->ibvp, end, 0, r.t);
    if (!m->sound)
        return first;
    const double push = r.direction * r.layer->impedance * cutdg_ibvp_outer(m->ibvp, end, 1, r.t);
    return echo(m, end) == 0 ? first + push : 2 * (echo(m, end) > 0 ? push : first);
}

static double carried(medium *m, ray r) {
    double sum = 0, gain = 1;
    for (; m->crossings > 0; m->crossings--) {
        const layer *here = r.layer;
        const int end = r.direction < 0;
        const double flight = fabs((r.x - edge(here, end)) / here->speed);
        if (!(flight < r.t))
            return sum + gain * carried_at_first(m, r);
        r.x = edge(here, end);
        r.t -= flight;
        const ray opposite = {here, -r.direction, r.x, r.t};
        const layer *next = beyond(m, here, end);
        if (!next) {
            sum += gain * sent_in(m, end, r);
            gain *= echo(m, end);
            if (gain == 0)
                return sum;
            r = opposite;
            continue;
        }
        const double both = here->impedance + next->impedance;
        if (here->impedance != next->impedance) {
            m->crossings--;
            sum += gain * (next->impedance - here->impedance) / both * carried(m, opposite);
        }
        gain *= m->sound ? 2 * here->impedance / both : next->speed / here->speed;
        r.layer = next;
        r.x = edge(next, !end);
    }
    return NAN;
}

static const layer *layer_at(const medium *m, double x) {
    const layer *l = m->layers;
    while (l < &m->layers[m->count - 1] && x >= l->to)
        l++;
    return l;
}

static int flow_direction(const medium *m) {
    return m->layers->speed < 0 ? -1 : 1;
}

static void trace_back(medium *m, double x, double t, long crossings, double *values) {
    const layer *l = layer_at(m, x);
    const double *domain = m->ibvp->domain;
    /* Just inside, since a jump may have come round to an end. */
    const double inset = 4 * (cutdg_ibvp_grain(m->ibvp) + DBL_EPSILON * fabs(l->speed) * t);
    if (!m->ibvp->open || m->sound)
        x = fmin(fmax(x, domain[0] + inset), domain[1] - inset);
    t = fmod(t, m->period);
    m->crossings = crossings;
    values[0] = carried(m, (ray){l, flow_direction(m), x, t});
    if (m->sound) {
        const double rightward = values[0], leftward = carried(m, (ray){l, -1, x, t});
        values[0] = (rightward + leftward) / 2;
        values[1] = (rightward - leftward) / (2 * l->impedance);
    }
}

static void values(void *state, double x, double t, double *variables) {
    /* Only some points were tried against the limit. */
    trace_back(state, x, t, 64L * MOST_CROSSINGS, variables);
}

static double advection_speed(double x, double t, void *user) {
    const cutdg_ibvp *ibvp = user;
    double speed = ibvp->law_data.speed;
    if (ibvp->law->speed_rows)
        cutdg_row_at(ibvp->law->speed_rows, &ibvp->law->depends, &ibvp->law_data, x, t, 1,
                     &(double){1}, 1, &speed);
    return speed;
}

static cutdg_status read_constant(const medium *m, const layer *l, const char *setting,
                                  cutdg_function function, double *value, cutdg_error *error) {
    cutdg_range range = {1, 1};
    if (function.call) {
        range = CUTDG_EMPTY_RANGE;
        CUTDG_TRY(cutdg_range_sample(&range, function,
                                     (cutdg_box){.x = {within(m, l, l->from), within(m, l, l->to)}},
                                     m->count > 1 ? 4096 : 16, error));
    }
    *value = range.lower;
    if (range.upper - range.lower <= 1e-14 * fabs(range.upper))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "it needs '%s' to be constant between interfaces, but from x = %.6g to %.6g "
                      "that varies; %s",
                      setting, l->from, l->to, CUTDG_ENTROPY_INSTEAD);
}

static cutdg_status read_layer(const medium *m, layer *l, cutdg_error *error) {
    const cutdg_law_data *data = &m->ibvp->law_data;
    if (m->sound) {
        double density;
        CUTDG_TRY(read_constant(m, l, "medium-density", data->medium_density, &density, error));
        CUTDG_TRY(read_constant(m, l, "medium-speed", data->medium_speed, &l->speed, error));
        l->impedance = density * l->speed;
        if (!(density > 0 && l->speed > 0))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the medium is not positive from x = %.6g on",
                              l->from);
        return CUTDG_OK;
    }
    if (m->ibvp->law->depends.on_x && m->ibvp->interface_count == 0)
        return CUTDG_FAIL(
            error, CUTDG_BAD_INPUT,
            "it solves u_t + f(u)_x = 0, and has no meaning with a speed that depends "
            "on x, but for jumps at interfaces; %s",
            CUTDG_ENTROPY_INSTEAD);
    const cutdg_function speed = {advection_speed, (void *)m->ibvp};
    CUTDG_TRY(read_constant(m, l, "speed", speed, &l->speed, error));
    if (m->count > 1 && !(l->speed * flow_direction(m) > 0))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "it needs 'speed' to keep one sign, but that is %g from x = %.6g on; %s",
                          l->speed, l->from, CUTDG_ENTROPY_INSTEAD);
    return CUTDG_OK;
}

static cutdg_status read_layers(medium *m, cutdg_error *error) {
    const cutdg_ibvp *ibvp = m->ibvp;
    m->layers = cutdg_must(calloc(ibvp->interface_count + 1, sizeof *m->layers));
    double from = ibvp->domain[0];
    for (size_t i = 0; i <= ibvp->interface_count; i++) {
        const double to = i < ibvp->interface_count ? ibvp->interfaces[i] : ibvp->domain[1];
        if (to - from > 16 * cutdg_ibvp_grain(ibvp)) { /* one may name the seam */
            m->layers[m->count++] = (layer){.from = from, .to = to};
            from = to;
        }
    }
    if (m->count == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the domain is as short as its own round-off");
    double transit = 0;
    bool echoes = false;
    for (layer *l = m->layers; l < m->layers + m->count; l++) {
        CUTDG_TRY(read_layer(m, l, error));
        transit += (l->to - l->from) / fabs(l->speed);
        echoes |= l->impedance != m->layers->impedance;
    }
    const bool walled = ibvp->wall[0] && ibvp->wall[1];
    m->period = echoes ? INFINITY : !ibvp->open ? transit : walled ? 2 * transit : INFINITY;
    return CUTDG_OK;
}

static cutdg_status check_free_end(const medium *m, int end, cutdg_error *error) {
    const layer *l = &m->layers[end ? m->count - 1 : 0];
    const double inwards = end ? -1 : 1;
    if (m->ibvp->wall[end] || cutdg_ibvp_given(m->ibvp, end) ||
        !(m->sound || inwards * l->speed > 0))
        return CUTDG_OK;
    return cutdg_check_flat_inflow(m->ibvp, end, (double[]){1, inwards * l->impedance}, error);
}

static cutdg_status create(const cutdg_entropy_data *data, void **state, cutdg_error *error) {
    medium *m = *state = cutdg_must(calloc(1, sizeof *m));
    m->ibvp = &data->problem;
    m->sound = m->ibvp->law->system != NULL;
    CUTDG_TRY(read_layers(m, error));
    for (int end = 0; end < 2 && m->ibvp->open; end++)
        CUTDG_TRY(check_free_end(m, end, error));
    for (const layer *l = m->layers; l < m->layers + m->count; l++) {
        trace_back(m, (l->from + l->to) / 2, m->ibvp->end, MOST_CROSSINGS, (double[2]){0});
        if (m->crossings <= 0)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "over %d echoes add up to one point by the end at %g; end sooner, or "
                              "use 'exact = finer'",
                              MOST_CROSSINGS, m->ibvp->end);
    }
    return CUTDG_OK;
}

/* Follows a ray and its echoes forward for the time r.t. */
static void trace_forward(medium *m, ray r, cutdg_features *places) {
    while (m->crossings-- > 0) {
        const int end = r.direction > 0;
        const double flight = fabs((edge(r.layer, end) - r.x) / r.layer->speed);
        if (!(flight < r.t)) {
            cutdg_features_add(places, r.x + r.direction * fabs(r.layer->speed) * r.t);
            return;
        }
        r.t -= flight;
        const layer *next = beyond(m, r.layer, end);
        if (next ? next->impedance != r.layer->impedance : echo(m, end) != 0)
            trace_forward(m, (ray){r.layer, -r.direction, edge(r.layer, end), r.t}, places);
        if (!next)
            return;
        r.layer = next;
        r.x = edge(next, !end);
    }
}

static void radiate(medium *m, double x, double duration, cutdg_features *places) {
    for (int direction = -1; direction <= 1; direction += 2) {
        m->crossings = MOST_CROSSINGS;
        if (m->sound || direction == flow_direction(m))
            trace_forward(m, (ray){layer_at(m, x), direction, x, duration}, places);
    }
}

static void breaks(void *state, double t, cutdg_features *places) {
    medium *m = state;
    const cutdg_ibvp *ibvp = m->ibvp;
    if (m->initial_features.count == 0) {
        cutdg_features_add(&m->initial_features, ibvp->domain[1]);
        for (size_t i = 0; i < m->count; i++)
            cutdg_features_add(&m->initial_features, m->layers[i].from);
        cutdg_initial_features(ibvp, &m->initial_features);
        for (int end = 0; end < 2 && ibvp->open; end++)
            for (int v = 0; v < cutdg_law_components(ibvp->law); v++)
                cutdg_features_find(ibvp->outer[end][v], cutdg_ibvp_edge(ibvp, end),
                                    &m->outer_features[end]);
    }
    for (size_t i = 0; i < m->initial_features.count; i++)
        radiate(m, m->initial_features.at[i], fmod(t, m->period), places);
    for (int end = 0; end < 2; end++)
        for (size_t i = 0; i < m->outer_features[end].count; i++)
            if (m->outer_features[end].at[i] < t)
                radiate(m, ibvp->domain[end], t - m->outer_features[end].at[i], places);
}

static void destroy(void *state) {
    medium *m = state;
    cutdg_features_free(&m->initial_features);
    cutdg_features_free(&m->outer_features[0]);
    cutdg_features_free(&m->outer_features[1]);
    free(m->layers);
    free(m);
}

const cutdg_entropy_method cutdg_linear_characteristics = {create, values, breaks, destroy};
