#include "core/formulas/small_eigen.h"
#include "core/formulas/syntax.h"
#include "cutdg/rows.h"

enum {
    MOST = CUTDG_MAX_VARIABLES
};

/* A formula in a, b, c, ..., which stand for these nodes. */
#define OF(text, ...)                                                                              \
    cutdg_graph_formula(graph, (text), (const char *const[]){"a", "b", "c", "d", NULL},            \
                        (const int[4]){__VA_ARGS__})

/* sum + a b, with no work for a 0. */
static int add_product(cutdg_graph *graph, int sum, int a, int b) {
    if (cutdg_graph_is(graph, a, 0) || cutdg_graph_is(graph, b, 0))
        return sum;
    return cutdg_graph_is(graph, sum, 0) ? OF("a*b", a, b) : OF("a+b*c", sum, a, b);
}

static int cofactor(cutdg_graph *graph, int n, const int *m, int row, int column) {
    const int i = (row + 1) % n * n, j = (column + 1) % n;
    if (n == 2)
        return row == column ? m[i + j] : OF("-a", m[i + j]);
    const int k = (row + 2) % n * n, l = (column + 2) % n, zero = cutdg_graph_constant(graph, 0);
    return OF("a-b", add_product(graph, zero, m[i + j], m[k + l]),
              add_product(graph, zero, m[i + l], m[k + j]));
}

static int determinant(cutdg_graph *graph, int n, const int *m) {
    int sum = cutdg_graph_constant(graph, 0);
    for (int j = 0; j < n; j++)
        sum = add_product(graph, sum, m[j], cofactor(graph, n, m, 0, j));
    return sum;
}

/* Viete's solution of the cubic, for the matrix less the mean of its eigenvalues. */
static void three_eigenvalues(cutdg_graph *graph, int *m, int *values) {
    const int mean = OF("(a+b+c)*(1/3)", m[0], m[4], m[8]);
    int squares = cutdg_graph_constant(graph, 0), pairs = squares;
    for (ptrdiff_t i = 0; i < 3; i++) {
        m[4 * i] = OF("a-b", m[4 * i], mean);
        squares = add_product(graph, squares, m[4 * i], m[4 * i]);
        pairs = add_product(graph, pairs, m[3 * i + (i + 1) % 3], m[(i + 1) % 3 * 3 + i]);
    }
    const int square = OF("a*(1/6)+b*(1/3)", squares, pairs), radius = OF("sqrt(a)", square);
    const int angle = OF("acos(0.5*a/(b*c))*(1/3)", determinant(graph, 3, m), square, radius);
    const int along = OF("a*cos(b)", radius, angle), across = OF("sqrt(3)*a*sin(b)", radius, angle);
    values[0] = OF("a-b-c", mean, along, across);
    /* Round-off must not give a standing wave a direction. */
    values[1] = OF("a*(abs(a)>1e-14*b)", OF("a-b+c", mean, along, across), radius);
    values[2] = OF("a+2*b", mean, along);
}

static void block_eigenvalues(cutdg_graph *graph, int size, int *m, int *values) {
    if (size == 3) {
        three_eigenvalues(graph, m, values);
    } else if (size == 2) {
        const int radius = OF("sqrt(0.25*(a-d)^2+b*c)", m[0], m[1], m[2], m[3]);
        values[0] = OF("0.5*(a+b)-c", m[0], m[3], radius);
        values[1] = OF("0.5*(a+b)+c", m[0], m[3], radius);
    } else {
        values[0] = m[0];
    }
}

/* For each component, a bit for itself and for each on which its flux depends, however indirectly.
 */
static void find_reach(const cutdg_graph *graph, int n, const int *matrix, unsigned *reach) {
    for (int i = 0; i < n * n; i++)
        reach[i / n] |= (unsigned)(i % (n + 1) == 0 || !cutdg_graph_is(graph, matrix[i], 0))
                        << i % n;
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            reach[i] |= reach[i] >> k & 1 ? reach[k] : 0;
}

bool cutdg_graph_eigenvalues(cutdg_graph *graph, int n, const int *matrix, int *values) {
    unsigned reach[MOST] = {0};
    find_reach(graph, n, matrix, reach);
    for (int i = 0, found = 0; i < n; i++) {
        int members[MOST] = {0}, size = 0, block[9] = {0};
        for (int j = 0; j < n; j++)
            if (reach[j] == reach[i])
                members[size++] = j;
        if (size > 3)
            return false;
        if (members[0] != i)
            continue;
        for (int e = 0; e < size * size; e++)
            block[e] = matrix[members[e / size] * n + members[e % size]];
        block_eigenvalues(graph, size, block, values + found);
        for (int k = found; k < found + size; k++)
            for (int j = found ? k : 0; j > 0; j--) {
                const int lesser = OF("min(a,b)", values[j - 1], values[j]);
                values[j] = OF("max(a,b)", values[j - 1], values[j]);
                values[j - 1] = lesser;
            }
        found += size;
    }
    return true;
}

/* The traces of the powers of a matrix, from the second to the nth. */
static void power_sums(cutdg_graph *graph, int n, const int *matrix, int *sums) {
    const int zero = cutdg_graph_constant(graph, 0);
    int powers[MOST / 2 + 1][MOST * MOST] = {{0}};
    for (int k = 1; 2 * k <= n + 1; k++)
        for (int e = 0; e < n * n; e++) {
            powers[k][e] = k == 1 ? matrix[e] : zero;
            for (int j = 0; j < n && k > 1; j++)
                powers[k][e] = add_product(graph, powers[k][e], matrix[e / n * n + j],
                                           powers[k - 1][j * n + e % n]);
        }
    for (int k = 2; k <= n; k++) {
        sums[k] = zero;
        for (int e = 0; e < n * n; e++)
            sums[k] =
                add_product(graph, sums[k], powers[k / 2][e], powers[k - k / 2][e % n * n + e / n]);
    }
}

/* Laguerre's iteration for the greatest root of x^n + c[2] x^(n-2) + ... + c[n]. From above it
 * never passes that root, and its steps shorten. These many leave round-off of a simple one. */
static int greatest_root(cutdg_graph *graph, int n, const int *c, int x) {
    const int zero = cutdg_graph_constant(graph, 0), degree = cutdg_graph_constant(graph, n);
    for (int iteration = 0, step = x; iteration < 6; iteration++) {
        int value = x, slope = cutdg_graph_constant(graph, 1), half_bend = zero;
        for (int k = 2; k <= n; k++) {
            half_bend = add_product(graph, slope, half_bend, x);
            slope = add_product(graph, value, slope, x);
            value = add_product(graph, c[k], value, x);
        }
        const int root =
            OF("sqrt(max(0,(d-1)^2*b^2-2*d*(d-1)*a*c))", value, slope, half_bend, degree);
        step = OF("min(max(a/(b+c),0),d)", OF("a*b", degree, value), slope, root, step);
        x = OF("a-b", x, step);
    }
    return x;
}

/* Newton's identities give the characteristic polynomial of the matrix less its mean eigenvalue,
 * and Samuelson's inequality a start. Where the sum of the squares is a small difference of large
 * terms, as at a high Mach number, the higher sums have lost too many digits. */
void cutdg_graph_outer_eigenvalues(cutdg_graph *graph, int n, const int *matrix, int outer[2]) {
    const int zero = cutdg_graph_constant(graph, 0), degree = cutdg_graph_constant(graph, n);
    int mean = zero, terms = zero, shifted[MOST * MOST] = {0}, sums[MOST + 1] = {0},
        c[2][MOST + 1] = {{0}};
    for (ptrdiff_t i = 0; i < n; i++)
        mean = add_product(graph, mean, matrix[i * (n + 1)], OF("1/a", degree));
    for (int e = 0; e < n * n; e++)
        shifted[e] = e % (n + 1) ? matrix[e] : OF("a-b", matrix[e], mean);
    for (int e = 0; e < n * n; e++)
        terms = add_product(graph, terms, OF("abs(a)", shifted[e]),
                            OF("abs(a)", shifted[e % n * n + e / n]));
    power_sums(graph, n, shifted, sums);
    for (int k = 2; k <= n; k++) {
        int sum = sums[k];
        for (int i = 2; i <= k - 2; i++)
            sum = add_product(graph, sum, c[1][i], sums[k - i]);
        c[1][k] = OF("a*(-1/b)", sum, cutdg_graph_constant(graph, k));
        c[0][k] = k % 2 ? OF("-a", c[1][k]) : c[1][k];
    }
    const int start = OF("sqrt((1-1/a)*b)+0*sqrt(b-0.01*c)", degree, sums[2], terms);
    outer[1] = OF("a+b", mean, greatest_root(graph, n, c[1], start));
    outer[0] = OF("a-b+0*c", mean, greatest_root(graph, n, c[0], start), outer[1]);
}

/* The first row of Sylvester's projector on eigenvector k. */
static void left_eigenvector(cutdg_graph *graph, int n, const int *matrix, const int *values, int k,
                             int *row) {
    int gaps = cutdg_graph_constant(graph, 1);
    for (int j = 0; j < n; j++)
        row[j] = cutdg_graph_constant(graph, j == 0);
    for (int other = (k + 1) % n; other != k; other = (other + 1) % n) {
        int next[3] = {0};
        for (int j = 0; j < n; j++) {
            next[j] =
                add_product(graph, cutdg_graph_constant(graph, 0), row[j], OF("-a", values[other]));
            for (int i = 0; i < n; i++)
                next[j] = add_product(graph, next[j], row[i], matrix[i * n + j]);
        }
        for (int j = 0; j < n; j++)
            row[j] = next[j];
        gaps = OF("a*(b-c)", gaps, values[k], values[other]);
    }
    for (int j = 0; j < n; j++)
        row[j] = OF("a*(1/b)", row[j], gaps);
}

/* Positive where the row is no eigenvector, as when its wave leaves the first component alone. */
static int row_defect(cutdg_graph *graph, int n, const int *matrix, const int *row, int value,
                      int speed, int defect) {
    for (int j = 0; j < n; j++) {
        int residual = OF("-a*b", value, row[j]), size = OF("a*abs(b)", speed, row[j]);
        for (int i = 0; i < n; i++) {
            residual = add_product(graph, residual, row[i], matrix[i * n + j]);
            size = add_product(graph, size, OF("abs(a)", row[i]), OF("abs(a)", matrix[i * n + j]));
        }
        defect = OF("max(a,abs(b)-1e-11*c)", defect, residual, size);
    }
    return defect;
}

bool cutdg_graph_eigenvectors(cutdg_graph *graph, int n, const int *matrix, const int *values,
                              int *both) {
    if (n != 2 && n != 3)
        return false;
    const int speed = OF("max(-a,b)", values[0], values[n - 1]);
    int defect = cutdg_graph_constant(graph, 0);
    for (int k = 0; k < n; k++) {
        int *row = both + (ptrdiff_t)k * n;
        left_eigenvector(graph, n, matrix, values, k, row);
        defect = row_defect(graph, n, matrix, row, values[k], speed, defect);
        if (k > 0)
            defect = OF("max(a,1e-3*b-(c-d))", defect, speed, values[k], values[k - 1]);
    }
    const int inverse = OF("1/a", determinant(graph, n, both));
    for (int e = 0; e < n * n; e++)
        both[n * n + e] = OF("a*b", cofactor(graph, n, both, e % n, e / n), inverse);
    both[0] = OF("a+sqrt(-b)+0*c", both[0], defect, inverse);
    return true;
}
