/* Polynomials on one element, as modes in the standard Legendre basis:
 *
 *     u(xi) = modes[0] P_0(xi) + ... + modes[degree] P_degree(xi),   xi in [-1, 1],  P_k(1) = 1.
 *
 * So modes[0] is the mean. All is inline, so a limiter plug-in links against nothing. */
#ifndef CUTDG_LEGENDRE_H
#define CUTDG_LEGENDRE_H

#define CUTDG_MAX_DEGREE 6
#define CUTDG_MAX_MODES (CUTDG_MAX_DEGREE + 1)

/* u(xi). */
static inline double cutdg_legendre_value(int degree, const double *modes, double xi) {
    double previous = 0, current = 1, sum = modes[0];
    for (int k = 1; k <= degree; k++) {
        const double next = ((2 * k - 1) * xi * current - (k - 1) * previous) / k;
        previous = current;
        current = next;
        sum += modes[k] * current;
    }
    return sum;
}

/* u(1) - mean, free of the mean's round-off. */
static inline double cutdg_legendre_right_rise(int degree, const double *modes) {
    double sum = 0;
    for (int k = degree; k >= 1; k--)
        sum += modes[k];
    return sum;
}

/* mean - u(-1), likewise. */
static inline double cutdg_legendre_left_rise(int degree, const double *modes) {
    double sum = 0;
    for (int k = degree; k >= 1; k--)
        sum += k % 2 ? modes[k] : -modes[k];
    return sum;
}

/* The modes 0 to degree of du/dxi. `out` must not be `modes`. */
static inline void cutdg_legendre_derivative(int degree, const double *modes, double *out) {
    for (int k = 0; k <= degree; k++) {
        double sum = 0;
        for (int j = k + 1; j <= degree; j += 2)
            sum += modes[j];
        out[k] = (2 * k + 1) * sum;
    }
}

/* The same polynomial as seen from another interval: the modes of u(centre + scale * xi). That
 * interval has its centre at xi = `centre` and is `scale` times as long, and may lie outside
 * [-1, 1]. Mode k keeps its relative accuracy however small the scale. `out` must not be `modes`.
 */
static inline void cutdg_legendre_transfer(int degree, const double *modes, double centre,
                                           double scale, double *out) {
    double previous[CUTDG_MAX_MODES + 1] = {0}, current[CUTDG_MAX_MODES + 1] = {1};
    for (int k = 0; k <= degree; k++)
        out[k] = k ? 0 : modes[0];
    for (int j = 1; j <= degree; j++) {
        double next[CUTDG_MAX_MODES];
        for (int k = 0; k <= j; k++) {
            const double times_xi =
                (k ? k * current[k - 1] / (2 * k - 1) : 0) + (k + 1) * current[k + 1] / (2 * k + 3);
            next[k] =
                ((2 * j - 1) * (centre * current[k] + scale * times_xi) - (j - 1) * previous[k]) /
                j;
        }
        for (int k = 0; k <= j; k++) {
            previous[k] = current[k];
            current[k] = next[k];
            out[k] += modes[j] * next[k];
        }
    }
}

#endif
