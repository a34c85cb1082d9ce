/* Eigenvalues and eigenvectors, on matrices that are built from known ones. */
#include "core/formulas/eigen.h"
#include "cutdg/rows.h"
#include "suite.h"
#include <gsl/gsl_rng.h>
#include <gsl/gsl_sort.h>
#include <math.h>

enum {
    MOST = CUTDG_MAX_VARIABLES
};

/* Shears that are undone on the other side keep the eigenvalues of the diagonal. Each component
 * then gets a unit of its own, and the last may be a tracer, on which no other depends. */
static void build(gsl_rng *random, int n, const double *values, bool tracer, double *units,
                  double *matrix) {
    for (int e = 0; e < n * n; e++)
        matrix[e] = e % (n + 1) ? 0 : values[e / n];
    for (int shear = 0; shear < 3 * n; shear++) {
        const int i = (int)gsl_rng_uniform_int(random, n),
                  j = (int)gsl_rng_uniform_int(random, n - tracer);
        const double factor = i == j ? 0 : gsl_rng_uniform(random) - 0.5;
        for (int k = 0; k < n; k++)
            matrix[i * n + k] += factor * matrix[j * n + k];
        for (int k = 0; k < n; k++)
            matrix[k * n + j] -= factor * matrix[k * n + i];
    }
    for (int c = 0; c < n; c++)
        units[c] = pow(10, 24 * gsl_rng_uniform(random) - 12);
    for (int e = 0; e < n * n; e++)
        matrix[e] *= units[e / n] / units[e % n];
}

START_TEST(a_known_decomposition_is_found_in_any_units) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int trial = 0; trial < 2000; trial++) {
        const int n = 2 + trial % (MOST - 1);
        double values[MOST], units[MOST], found[MOST], pair[2];
        double matrix[MOST * MOST], left[MOST * MOST], right[MOST * MOST];
        for (int k = 0; k < n; k++) /* often repeated, and often 0 */
            values[k] = k ? (double)gsl_rng_uniform_int(random, 7) - 3 : 2;
        build(random, n, values, trial % 2, units, matrix);
        gsl_sort(values, 1, n);
        ck_assert_msg(cutdg_real_eigenvalues(n, matrix, found, pair), "trial %d", trial);
        ck_assert_msg(cutdg_eigenvectors(n, matrix, found, units, left, right), "trial %d", trial);
        double worst = 0;
        for (int e = 0; e < n * n; e++) {
            double back = 0;
            for (int k = 0; k < n; k++)
                back += right[e / n * n + k] * values[k] * left[k * n + e % n];
            worst += fabs(back - matrix[e]) * units[e % n] / units[e / n] +
                     fabs(found[e % n] - values[e % n]);
        }
        ck_assert_msg(worst < 1e-8, "trial %d is off by %g", trial, worst);
    }
    gsl_rng_free(random);
}
END_TEST

START_TEST(a_complex_pair_is_named) {
    double values[3], pair[2];
    ck_assert(!cutdg_real_eigenvalues(3, (double[]){2, -3, 0, 3, 2, 0, 1, 1, 7}, values, pair));
    ck_assert_double_eq_tol(pair[0], 2, 1e-14);
    ck_assert_double_eq_tol(pair[1], 3, 1e-14);
}
END_TEST

/* A gas without pressure at the velocity 0.7. */
START_TEST(a_jordan_block_has_no_basis) {
    const double matrix[] = {0, 1, -0.7 * 0.7, 1.4};
    double values[2], pair[2], left[4], right[4];
    ck_assert(cutdg_real_eigenvalues(2, matrix, values, pair));
    ck_assert(!cutdg_eigenvectors(2, matrix, values, (double[]){1, 0.7}, left, right));
}
END_TEST

/* An isothermal gas at rest, whose dye has died away. */
START_TEST(a_subnormal_component_overflows_nothing) {
    const double dye = 5e-309, matrix[] = {0, 1, 0, 1, 0, 0, 0, dye, 0};
    double values[3], pair[2], left[9], right[9];
    ck_assert(cutdg_real_eigenvalues(3, matrix, values, pair));
    ck_assert(cutdg_eigenvectors(3, matrix, values, (double[]){1, 0, dye}, left, right));
    for (int e = 0; e < 9; e++)
        ck_assert(fabs(left[e]) <= 1 && fabs(right[e]) <= 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_known_decomposition_is_found_in_any_units);
    tcase_add_test(tests, a_complex_pair_is_named);
    tcase_add_test(tests, a_jordan_block_has_no_basis);
    tcase_add_test(tests, a_subnormal_component_overflows_nothing);
}
