/* The Riemann solver for any system, compared with those of a gas and of water. */
#include "problem/exact/wave_pattern.h"
#include "suite.h"
#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    PAIRS = 1000
};

static const cutdg_law *const laws[] = {&cutdg_law_euler, &cutdg_law_shallow_water};
static const cutdg_law *original;

/* The eigenvectors get a sign and a scale that jump from state to state. */
static void scrambled_fields(const cutdg_points *points, const cutdg_law_data *data,
                             double *const *out) {
    const int n = original->system->count;
    original->system->fields(points, data, out);
    unsigned long long bits;
    memcpy(&bits, points->u[0], sizeof bits);
    for (int k = 0; k < n; k++, bits >>= 4) {
        const double factor = ((double)(bits & 15) - 7.5) * (bits & 1 ? 1e3 : 1e-3);
        for (int c = 0; c < n; c++) {
            out[k * n + c][0] /= factor;
            out[(n + c) * n + k][0] *= factor;
        }
    }
}

/* The largest difference from the law's own solution, in the edges and at points between them: of
 * positive variables relative to their own values, and of velocities relative to the fastest wave.
 * NaN if it is refused. */
static double difference(const cutdg_law *law, const cutdg_law_data *data, const double *left,
                         const double *right, cutdg_error *error) {
    cutdg_system system = *law->system;
    cutdg_law copy = *(original = law);
    copy.system = &system;
    system.solution = NULL;
    system.fields = scrambled_fields;
    cutdg_wave_pattern *pattern;
    cutdg_wave_speeds edges, known;
    if (cutdg_wave_pattern_new(&copy, data, left, right, &pattern, &edges, error))
        return NAN;
    double found[3], expected[3], worst = 0;
    law->system->solution(data, left, right, 0, expected, &known);
    ck_assert_int_eq(edges.count, known.count);
    const double max_speed = fmax(-known.at[0], known.at[known.count - 1]);
    for (int k = 0; k < known.count; k++)
        worst = fmax(worst, fabs(edges.at[k] - known.at[k]) / max_speed);
    for (int k = 0; k <= known.count; k++) {
        const double from = k ? known.at[k - 1] : -2 * max_speed;
        const double to = k < known.count ? known.at[k] : 2 * max_speed;
        for (int i = 0; i < 8; i++) {
            const double speed = from + (to - from) * (i + 0.5) / 8;
            cutdg_wave_pattern_sample(pattern, speed, found);
            law->system->solution(data, left, right, speed, expected, NULL);
            for (int v = 0; v < system.count; v++) {
                const double miss =
                    fabs(found[v] - expected[v]) / (system.positive[v] ? expected[v] : max_speed);
                worst = isnan(miss) ? INFINITY : fmax(worst, miss);
            }
        }
    }
    cutdg_wave_pattern_free(pattern);
    return worst;
}

static double decades(gsl_rng *rng, double reach) {
    return pow(10, reach * (2 * gsl_rng_uniform(rng) - 1));
}

static double sound_of(const cutdg_law *law, const cutdg_law_data *data, const double *w) {
    return sqrt(law == &cutdg_law_euler ? data->gas_gamma * w[2] / w[0] : data->gravity * w[0]);
}

/* Whether the true density falls to 1e-8 of its data, or the speed of sound to 1/500. */
static bool nears_vacuum(const cutdg_law *law, const cutdg_law_data *data, const double *left,
                         const double *right) {
    cutdg_wave_speeds edges;
    double w[3];
    law->system->solution(data, left, right, 0, w, &edges);
    const double sound = fmin(sound_of(law, data, left), sound_of(law, data, right));
    bool thin = false;
    for (int k = 1; k < edges.count; k++) {
        law->system->solution(data, left, right, (edges.at[k - 1] + edges.at[k]) / 2, w, NULL);
        thin |= w[0] < 1e-8 * fmin(left[0], right[0]) || sound_of(law, data, w) < sound / 500;
    }
    return thin;
}

/* Densities and depths differ by up to 1e3, pressures by 1e5, and the units by 1e24. */
START_TEST(random_pairs_agree_with_the_special_solver_or_open_a_vacuum) {
    const cutdg_law *law = laws[_i];
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(rng, 1);
    double worst = 0;
    int refused = 0;
    for (int pair = 0; pair < PAIRS; pair++) {
        const double mass = decades(rng, 12), speed = decades(rng, 12);
        const cutdg_law_data data = {.gas_gamma = 1.2 + gsl_rng_uniform(rng),
                                     .gravity = speed * speed / mass};
        double states[2][3];
        for (int side = 0; side < 2; side++) {
            double *w = states[side];
            w[0] = mass * decades(rng, 1.5);
            w[2] = mass * speed * speed * decades(rng, 2.5);
            w[1] = sound_of(law, &data, w) * (6 * gsl_rng_uniform(rng) - 3);
        }
        cutdg_error error;
        const double miss = difference(law, &data, states[0], states[1], &error);
        refused += isnan(miss);
        worst = fmax(worst, miss);
        if (isnan(miss))
            ck_assert_msg(strstr(error.message, "a vacuum opens") &&
                              nears_vacuum(law, &data, states[0], states[1]),
                          "pair %d: %s", pair, error.message);
        ck_assert_msg(!(miss > 1e-8), "pair %d is off by %g", pair, miss);
    }
    printf("%s: %d of %d refused, the rest within %.2g\n", law->name, refused, PAIRS, worst);
    fflush(stdout);
    gsl_rng_free(rng);
}
END_TEST

/* Toro's five tubes, Le Blanc's, a lone contact, a lone shock, a slight jump, and a collision. */
static const double tubes[][2][3] = {
    {{1, 0, 1}, {0.125, 0, 0.1}},
    {{1, -2, 0.4}, {1, 2, 0.4}},
    {{1, 0, 1000}, {1, 0, 0.01}},
    {{5.99924, 19.5975, 460.894}, {5.99242, -6.19633, 46.095}},
    {{1, -19.59745, 1000}, {1, -19.59745, 0.01}},
    {{1, 0, 0.1}, {1e-3, 0, 1e-10}},
    {{1, 0.5, 1}, {100, 0.5, 1}},
    {{56. / 15, 1.25, 4.5}, {1.4, 0, 1}},
    {{1, 0, 1}, {1, 0, 1 + 1e-7}},
    {{1, 100, 1}, {1, -100, 1}},
};

START_TEST(hard_tubes_agree_with_the_special_solver) {
    cutdg_error error = {""};
    const double miss = difference(&cutdg_law_euler, &(cutdg_law_data){.gas_gamma = 1.4},
                                   tubes[_i][0], tubes[_i][1], &error);
    ck_assert_msg(miss <= 1e-8, "off by %g; %s", miss, error.message);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, random_pairs_agree_with_the_special_solver_or_open_a_vacuum, 0, 2);
    tcase_add_loop_test(tests, hard_tubes_agree_with_the_special_solver, 0,
                        sizeof tubes / sizeof *tubes);
}
