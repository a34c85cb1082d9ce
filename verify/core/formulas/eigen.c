/* GSL finds the eigenvalues. Its eigenvectors of a repeated one, as of a contact with a dye, may be
 * nearly parallel, so each eigenspace is found as a null space instead. */
#include "core/formulas/eigen.h"
#include "cutdg/rows.h"
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

enum {
    MOST = CUTDG_MAX_VARIABLES
};

/* Shares of the largest eigenvalue. Round-off splits a triple one by up to its cube root, and a
 * double one by its square root. */
static const double unreal = 3e-5, repeated = 1e-7;

/* Anything smaller counts as 0, lest its reciprocal overflow. A dye dies away to that. */
static const double least_size = 1e-100;

typedef double square[MOST][MOST];

/* A component is as large as the state says, or as the others can make it in the time that a wave
 * needs. So the momentum of a gas at rest has a size. */
static void find_sizes(int n, const double *matrix, const double *state, double speed,
                       double *sizes) {
    for (int i = 0; i < n; i++)
        sizes[i] = fabs(state[i]) > least_size ? fabs(state[i]) : 0;
    for (int seed = 0; seed < n; seed++) {
        if (seed > 0 && sizes[seed] > 0)
            continue;
        for (int sweep = 0; sweep < 3; sweep++) {
            if (sweep == 1 && sizes[seed] == 0)
                sizes[seed] = 1;
            for (int i = 0; i < n; i++)
                for (int j = 0; j < n; j++) {
                    const double driven = i == j ? 0 : fabs(matrix[i * n + j]) * sizes[j] / speed;
                    sizes[i] = driven > sizes[i] && driven > least_size ? driven : sizes[i];
                }
        }
    }
}

/* GSL balances a matrix, but cannot where one part of it does not act on the rest, as a dye does
 * not. Returns a rough size of the eigenvalues. */
static double scale(int n, const double *matrix, double *scaled) {
    double square_speed = 0, sizes[MOST] = {0};
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++) {
            const double product = fabs(matrix[i * n + j] * matrix[j * n + i]);
            square_speed = product > square_speed ? product : square_speed;
        }
    const double speed = square_speed > 0 ? sqrt(square_speed) : 1;
    find_sizes(n, matrix, (const double[MOST]){0}, speed, sizes);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            const double entry = matrix[i * n + j] * sizes[j] / sizes[i];
            scaled[i * n + j] = fabs(entry) > least_size * speed ? entry : 0;
        }
    return speed;
}

/* The QR iteration may cycle on a matrix, but not on that and on a shifted one too. */
static bool find_all(int n, const double *matrix, int attempt, double *found) {
    double copy[MOST * MOST] = {0};
    const double shift = attempt * scale(n, matrix, copy) / 3;
    for (ptrdiff_t i = 0; i < n; i++)
        copy[i * (n + 1)] += shift;
    gsl_matrix_view a = gsl_matrix_view_array(copy, n, n);
    gsl_vector_complex_view values = gsl_vector_complex_view_array(found, n);
    gsl_eigen_nonsymm_workspace *work = gsl_eigen_nonsymm_alloc(n);
    if (!work)
        return false;
    gsl_eigen_nonsymm_params(0, 1, work);
    const bool converged = !gsl_eigen_nonsymm(&a.matrix, &values.vector, work);
    gsl_eigen_nonsymm_free(work);
    for (ptrdiff_t i = 0; i < n; i++)
        found[2 * i] -= shift;
    return converged;
}

bool cutdg_real_eigenvalues(int n, const double *matrix, double *values, double pair[2]) {
    double found[2 * MOST] = {0}, sum = 0, largest = 0;
    for (int i = 0; i < n * n; i++)
        sum += matrix[i] * matrix[i];
    pair[0] = pair[1] = NAN;
    if (!isfinite(sum) || !(find_all(n, matrix, 0, found) || find_all(n, matrix, 1, found)))
        return false;
    for (ptrdiff_t i = 0; i < n; i++) {
        values[i] = found[2 * i];
        largest = fmax(largest, fabs(found[2 * i]) + fabs(found[2 * i + 1]));
        if (!(found[2 * i + 1] <= pair[1]))
            memcpy(pair, &found[2 * i], 2 * sizeof *pair);
    }
    /* Round-off must not give a standing wave a direction. */
    for (int i = 0; i < n; i++)
        values[i] = fabs(values[i]) > 1e-13 * largest ? values[i] : 0;
    gsl_sort(values, 1, n);
    return pair[1] <= unreal * largest;
}

/* Gauss-Jordan elimination with complete pivoting, for `steps` pivots, on the rows of `a` and alike
 * on those of `beside`. Pivot k is then the 1 in row k and column columns[k]. Returns the largest
 * entry that is left for a further pivot. */
static double eliminate(int n, int steps, square a, square beside, int *columns) {
    for (int j = 0; j < n; j++)
        columns[j] = j;
    for (int k = 0; k < n; k++) {
        int row = k, place = k;
        double largest = 0;
        for (int i = k; i < n; i++)
            for (int j = k; j < n; j++)
                if (fabs(a[i][columns[j]]) > largest)
                    largest = fabs(a[row = i][columns[place = j]]);
        if (k == steps || largest == 0)
            return k == steps ? largest : INFINITY;
        const int column = columns[place];
        columns[place] = columns[k];
        columns[k] = column;
        const double inverse = 1 / a[row][column];
        double factors[MOST];
        for (int i = 0; i < n; i++)
            factors[i] = a[i == row ? k : i][column];
        for (double(*m)[MOST] = a; m; m = m == a ? beside : NULL) {
            double pivots[MOST];
            for (int j = 0; j < MOST; j++) {
                pivots[j] = m[row][j] * inverse;
                m[row][j] = m[k][j];
            }
            for (int i = 0; i < n; i++)
                for (int j = 0; j < MOST; j++)
                    m[i][j] -= factors[i] * pivots[j];
            memcpy(m[k], pivots, sizeof pivots);
        }
    }
    return 0;
}

/* Fills `count` columns of `vectors`, from `first` on, with a basis of the null space of a - value.
 */
static bool find_eigenspace(int n, square a, double value, int first, int count, square vectors) {
    square shifted;
    int columns[MOST] = {0};
    memcpy(shifted, a, sizeof shifted);
    for (int i = 0; i < n; i++)
        shifted[i][i] -= value;
    if (!(eliminate(n, n - count, shifted, NULL, columns) <= (count > 1 ? 100 * repeated : 1e-9)))
        return false;
    for (int k = 0; k < count; k++) {
        const int unknown = n - count + k;
        double v[MOST] = {0}, largest = 0;
        for (int i = 0; i < n; i++) {
            v[columns[i]] = i < n - count ? -shifted[i][columns[unknown]] : i == unknown;
            largest = fabs(v[columns[i]]) > largest ? fabs(v[columns[i]]) : largest;
        }
        for (int i = 0; i < n; i++)
            vectors[i][first + k] = v[i] / (fabs(v[0]) > 1e-2 * largest ? v[0] : largest);
    }
    return true;
}

bool cutdg_eigenvectors(int n, const double *matrix, const double *values, const double *state,
                        double *left, double *right) {
    const double largest = fmax(-values[0], values[n - 1]), speed = largest == 0 ? 1 : largest;
    double sizes[MOST] = {0};
    find_sizes(n, matrix, state, speed, sizes);
    square a = {{0}}, vectors = {{0}}, inverse = {{0}};
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            a[i][j] = matrix[i * n + j] * sizes[j] / (sizes[i] * speed);
    for (int first = 0, end; first < n; first = end) {
        for (end = first + 1; end < n && values[end] - values[end - 1] <= repeated * speed;)
            end++;
        const double value = (values[first] + values[end - 1]) / (2 * speed);
        if (!find_eigenspace(n, a, value, first, end - first, vectors))
            return false;
    }
    for (int i = 0; i < n; i++) {
        inverse[i][i] = 1;
        for (int j = 0; j < n; j++)
            right[i * n + j] = vectors[i][j] * sizes[i] / sizes[0];
    }
    int columns[MOST] = {0};
    bool basis = eliminate(n, n, vectors, inverse, columns) == 0;
    for (int k = 0; k < n; k++)
        for (int j = 0; j < n; j++) {
            left[columns[k] * n + j] = inverse[k][j] * sizes[0] / sizes[j];
            basis &= fabs(inverse[k][j]) < 1e12;
        }
    return basis;
}
