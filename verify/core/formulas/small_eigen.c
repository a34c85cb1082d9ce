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
