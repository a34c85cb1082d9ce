/* The flux is continuous at an interface. A wall sends in the mirror image of what arrives, a whole
 * outer state its own entering waves, and part of one whatever gives those variables their values.
 */
#include "problem/exact/layered_medium.h"

#include "core/support/text.h"
#include "problem/exact/method.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    N = CUTDG_MAX_VARIABLES
};

/* A sum that is this share of its terms is 0, lest round-off pass for an echo. */
static const double NOISE = 1e-13;

cutdg_layer *cutdg_layer_beyond(const cutdg_medium_layers *m, const cutdg_layer *l, int edge) {
    const size_t i = l - m->layers, last = m->count - 1;
    if (i != (edge ? last : 0))
        return &m->layers[edge ? i + 1 : i - 1];
    return m->ibvp->open ? NULL : &m->layers[edge ? 0 : last];
}

double cutdg_layer_within(const cutdg_medium_layers *m, const cutdg_layer *l, double x) {
    const double margin = fmin(cutdg_ibvp_margin(m->ibvp), (l->edges[1] - l->edges[0]) / 2);
    return fmin(fmax(x, l->edges[0] + margin), l->edges[1] - margin);
}

static double dot(const double *a, const double *b) {
    double sum = 0, size = 0;
    for (int c = 0; c < N; c++) {
        sum += a[c] * b[c];
        size += fabs(a[c] * b[c]);
    }
    return fabs(sum) <= NOISE * size ? 0 : sum;
}

/* A conserved quantity or its flux, where one variable is 1 and the others are 0. */
typedef struct {
    const cutdg_ibvp *ibvp;
    int variable, component, of_flux;
} coefficient;

static double coefficient_at(double x, double t, void *user) {
    const coefficient *a = user;
    double u[N] = {0}, flux[N];
    u[a->variable] = 1;
    cutdg_law_to_conserved(a->ibvp->law, &a->ibvp->law_data, x, u, u);
    cutdg_law_flux(a->ibvp->law, &a->ibvp->law_data, x, t, u, flux);
    return (a->of_flux ? flux : u)[a->component];
}

static cutdg_status check_constant(const cutdg_medium_layers *m, const cutdg_layer *l,
                                   const char *name, cutdg_function function, cutdg_error *error) {
    const cutdg_box across = {
        .x = {cutdg_layer_within(m, l, l->edges[0]), cutdg_layer_within(m, l, l->edges[1])}};
    cutdg_range range = CUTDG_EMPTY_RANGE;
    CUTDG_TRY(cutdg_range_sample(&range, function, across, m->count > 1 ? 4096 : 16, error));
    if (range.upper - range.lower <= 1e-14 * fabs(range.upper))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "it needs %s%s%s to be constant between interfaces, but from x = %.6g to "
                      "%.6g that varies; %s",
                      name ? "'" : "", name ? name : "the law", name ? "'" : "", l->edges[0],
                      l->edges[1], CUTDG_ENTROPY_INSTEAD);
}

/* A law with parameters in x depends on x through them alone. */
static cutdg_status check_uniform(const cutdg_medium_layers *m, const cutdg_layer *l,
                                  cutdg_error *error) {
    const cutdg_ibvp *ibvp = m->ibvp;
    bool settled = !ibvp->law->depends.on_x;
    for (int i = 0; i < cutdg_law_parameter_count(ibvp->law); i++) {
        const cutdg_law_parameter *parameter = &ibvp->law->parameters[i];
        if (parameter->kind != CUTDG_PARAMETER_IN_X)
            continue;
        cutdg_function function;
        memcpy(&function, (const char *)&ibvp->law_data + parameter->offset, sizeof function);
        if (function.call)
            CUTDG_TRY(check_constant(m, l, parameter->name, function, error));
        settled = true;
    }
    if (!settled && ibvp->interface_count == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "it solves u_t + f(u)_x = 0, and has no meaning with a speed that "
                          "depends on x, but for jumps at interfaces; %s",
                          CUTDG_ENTROPY_INSTEAD);
    for (int i = 0; i < 2 * m->waves * m->waves && !settled; i++) {
        coefficient a = {ibvp, i / 2 / m->waves, i / 2 % m->waves, i % 2};
        CUTDG_TRY(check_constant(m, l, NULL, (cutdg_function){coefficient_at, &a}, error));
    }
    return CUTDG_OK;
}

/* Whether a mixture of the waves has the variables and the flux of their sum, and those move at
 * their speeds. That fails without a basis of eigenvectors, or if the variables are not linear. */
static bool superposes(const cutdg_ibvp *ibvp, int n, const cutdg_layer *l, double x) {
    double mixed[N] = {0}, flux[N] = {0}, size[N] = {0}, u[N], found[N];
    const double max_speed = fmax(-l->waves[0].speed, l->waves[n - 1].speed);
    for (int k = 0; k < n; k++) {
        cutdg_law_to_conserved(ibvp->law, &ibvp->law_data, x, l->waves[k].variables, u);
        for (int c = 0; c < n; c++) {
            mixed[c] += cos(k + 2) * l->waves[k].variables[c];
            flux[c] += cos(k + 2) * l->waves[k].speed * u[c];
            size[c] += max_speed * fabs(u[c]);
        }
    }
    cutdg_law_to_conserved(ibvp->law, &ibvp->law_data, x, mixed, u);
    cutdg_law_flux(ibvp->law, &ibvp->law_data, x, 0, u, found);
    bool holds = true;
    for (int k = 0; k < n; k++)
        holds &= fabs(dot(l->waves[k].amplitude, mixed) - cos(k + 2)) <= 1e-10 &&
                 fabs(found[k] - flux[k]) <= 1e-10 * size[k];
    return holds;
}

static cutdg_status read_waves(const cutdg_medium_layers *m, cutdg_layer *l, cutdg_error *error) {
    const cutdg_law *law = m->ibvp->law;
    const cutdg_law_data *data = &m->ibvp->law_data;
    const int n = m->waves;
    const double x = (l->edges[0] + l->edges[1]) / 2, any[N] = {1};
    double both[2 * N * N] = {1, 1}, speeds[N], largest[N] = {0};
    cutdg_law_speeds(law, data, x, 0, any, speeds);
    if (law->system)
        cutdg_row_at(law->system->fields, &law->depends, data, x, 0, n, any, 2 * n * n, both);
    for (int i = 0; i < n * n; i++)
        largest[i / n] = fmax(largest[i / n], fabs(both[n * n + i]));
    for (int k = 0; k < n; k++) {
        cutdg_linear_wave *w = &l->waves[k];
        w->speed = fabs(speeds[k]) <= NOISE * fmax(-speeds[0], speeds[n - 1]) ? 0 : speeds[k];
        double right[N] = {0};
        for (int c = 0; c < n; c++) {
            double u[N] = {0};
            u[c] = 1;
            cutdg_law_to_conserved(law, data, x, u, u);
            w->amplitude[c] = dot(&both[(size_t)k * n], u);
            right[c] = both[(n + c) * n + k];
            right[c] *= fabs(right[c]) > NOISE / 100 * largest[c];
        }
        cutdg_law_to_variables(law, data, x, right, w->variables);
        if (w->speed != 0)
            cutdg_law_flux(law, data, x, 0, right, w->flux);
        const double first = m->layers->waves[k].speed;
        if ((w->speed > 0) != (first > 0) || (w->speed < 0) != (first < 0))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "it needs each wave speed to keep one sign, but one turns from %g to "
                              "%g at x = %.6g; %s",
                              first, w->speed, l->edges[0], CUTDG_ENTROPY_INSTEAD);
    }
    if (superposes(m->ibvp, n, l, x))
        return CUTDG_OK;
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "from x = %.6g on, the law lacks a basis of real eigenvectors, or its flux "
                      "or its variables are not proportional to the conserved quantities; %s",
                      l->edges[0], CUTDG_ENTROPY_INSTEAD);
}

static bool comes_from(const cutdg_linear_wave *w, int edge) {
    return edge ? w->speed < 0 : w->speed > 0;
}

/* Linear conditions on the amplitudes of the waves of two layers, or of one and the outer state. */
typedef struct {
    double rows[N][2 * N];
    bool unknown[2 * N];
    int pivot[2 * N]; /* for an unknown: the row that gives it as minus the sum of the others */
} conditions;

/* By Gauss and Jordan's elimination. False unless there is exactly one solution. */
static bool eliminate(conditions *s) {
    double sizes[N] = {0}; /* of the rows that are no pivot yet */
    for (int i = 0; i < N * 2 * N; i++)
        sizes[i / (2 * N)] = fmax(sizes[i / (2 * N)], fabs(s->rows[i / (2 * N)][i % (2 * N)]));
    for (int k = 0; k < 2 * N; k++) {
        double best = 0;
        for (int i = 0; i < N && s->unknown[k]; i++)
            if (sizes[i] > 0 && fabs(s->rows[i][k]) / sizes[i] > best) {
                best = fabs(s->rows[i][k]) / sizes[i];
                s->pivot[k] = i;
            }
        if (!s->unknown[k])
            continue;
        if (best == 0)
            return false;
        double *row = s->rows[s->pivot[k]];
        const double pivot = row[k];
        sizes[s->pivot[k]] = 0;
        for (int j = 0; j < 2 * N; j++)
            row[j] /= pivot;
        for (int i = 0; i < N; i++) {
            const double factor = s->rows[i][k];
            for (int j = 0; j < 2 * N && i != s->pivot[k]; j++)
                s->rows[i][j] = dot((double[N]){s->rows[i][j], -factor}, (double[N]){1, row[j]});
        }
    }
    for (int i = 0; i < N * 2 * N; i++)
        if (sizes[i / (2 * N)] > 0 && s->rows[i / (2 * N)][i % (2 * N)] != 0)
            return false;
    return true;
}

/* The layer's own waves have the first or the second N columns. */
static void take_origins(const conditions *s, int own, int edge, cutdg_layer *l) {
    for (int k = 0; k < N; k++)
        for (int j = 0; j < N && comes_from(&l->waves[k], edge); j++) {
            const double *row = s->rows[s->pivot[own + k]];
            l->waves[k].origin.own[j] = j == k ? 0 : -row[own + j];
            l->waves[k].origin.beyond[j] = -row[N - own + j];
        }
}

static cutdg_status join(cutdg_layer *left, cutdg_layer *right, cutdg_error *error) {
    conditions s = {0};
    for (int k = 0; k < N; k++) {
        s.unknown[k] = comes_from(&left->waves[k], 1);
        s.unknown[N + k] = comes_from(&right->waves[k], 0);
        for (int c = 0; c < N; c++) {
            s.rows[c][k] = left->waves[k].flux[c];
            s.rows[c][N + k] = -right->waves[k].flux[c];
        }
    }
    if (!eliminate(&s))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a continuous flux does not determine the waves that leave the interface "
                          "at x = %.6g; %s",
                          left->edges[1], CUTDG_ENTROPY_INSTEAD);
    take_origins(&s, 0, 1, left);
    take_origins(&s, N, 0, right);
    return CUTDG_OK;
}

static cutdg_status close_end(const cutdg_medium_layers *m, int end, cutdg_layer *l,
                              cutdg_error *error) {
    const cutdg_ibvp *ibvp = m->ibvp;
    const int n = m->waves, given = ibvp->wall[end] ? 0 : cutdg_ibvp_given(ibvp, end);
    conditions s = {0};
    int entering = 0;
    for (int k = 0; k < n; k++) {
        cutdg_linear_wave *w = &l->waves[k];
        entering += s.unknown[k] = comes_from(w, end);
        if (s.unknown[k] && !given && !ibvp->wall[end])
            CUTDG_TRY(cutdg_check_flat_inflow(ibvp, end, w->amplitude, error));
        if (s.unknown[k])
            memcpy(w->origin.beyond, w->amplitude, sizeof w->amplitude);
        for (int c = 0; c < n; c++) { /* what is not mirrored has no flux through a wall */
            const bool held = given && ibvp->outer[end][c].call;
            s.rows[c][k] = ibvp->wall[end] ? w->flux[c] * !ibvp->law->system->mirrored[c]
                                           : w->variables[c] * held;
            s.rows[c][N + c] = -held;
        }
    }
    if (!ibvp->wall[end] && (given == 0 || given == n))
        return CUTDG_OK;
    if (!eliminate(&s))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "%d waves enter at the %s end, and the variables that it is given do not "
                          "determine them; give it others, or all",
                          entering, cutdg_end_name(end));
    take_origins(&s, 0, end, l);
    return CUTDG_OK;
}

cutdg_status cutdg_layers_read(const cutdg_ibvp *ibvp, cutdg_medium_layers *m, cutdg_error *error) {
    *m = (cutdg_medium_layers){.ibvp = ibvp, .waves = cutdg_law_components(ibvp->law)};
    m->layers = cutdg_must(calloc(ibvp->interface_count + 1, sizeof *m->layers));
    double from = ibvp->domain[0];
    for (size_t i = 0; i <= ibvp->interface_count; i++) {
        const double to = i < ibvp->interface_count ? ibvp->interfaces[i] : ibvp->domain[1];
        if (to - from > 16 * cutdg_ibvp_grain(ibvp)) { /* one may name the seam */
            m->layers[m->count++] = (cutdg_layer){.edges = {from, to}};
            from = to;
        }
    }
    if (m->count == 0)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "the domain is as short as its own round-off");
    for (cutdg_layer *l = m->layers; l < m->layers + m->count; l++) {
        CUTDG_TRY(check_uniform(m, l, error));
        CUTDG_TRY(read_waves(m, l, error));
    }
    if (ibvp->open)
        CUTDG_TRY(close_end(m, 0, m->layers, error));
    for (cutdg_layer *l = m->layers; l < m->layers + m->count; l++) {
        cutdg_layer *next = cutdg_layer_beyond(m, l, 1);
        CUTDG_TRY(next ? join(l, next, error) : close_end(m, 1, l, error));
    }
    return CUTDG_OK;
}
