/* The troubled-cell indicators. All but `tvb` hold a measure of roughness against the size of u, so
 * they depend on its origin. In a system they pass over what changes sign at a wall, since that is
 * 0 in a state at rest. Of a gas they so look at the density and the energy. */
#include "limiters/built_in.h"
#include "limiters/shape.h"

typedef bool test(const cutdg_stencil *stencil, cutdg_cell left, cutdg_cell cell, cutdg_cell right);

static bool any_fails(const cutdg_stencil *stencil, test *is_rough) {
    for (int c = 0; c < stencil->components; c++)
        if (!(stencil->mirrored && stencil->mirrored[c]) &&
            is_rough(stencil, cutdg_component(stencil, stencil->left, c),
                     cutdg_component(stencil, stencil->cell, c),
                     cutdg_component(stencil, stencil->right, c)))
            return true;
    return false;
}

static bool tvb(const cutdg_stencil *stencil) {
    double rise[2];
    return cutdg_tvb_test(stencil, stencil->parameters[0], rise);
}

/* Krivodonova, Xin, Remacle, Chevaugeon and Flaherty: the jump where the flow enters is of order
 * 2 degree + 1 on smooth data. Its mean over the inflow faces, each taken as the inner trace less
 * the outer, is held against a power of the cell's radius. So two such jumps can cancel.
 * Our addition: a face at rest, which they pass over, adds the modulus of its jump. Else the start
 * of a shock tube would go unseen. A system's eigenvalue has the round-off of the largest. */
static bool jumps_at_inflow(const cutdg_stencil *stencil, cutdg_cell left, cutdg_cell cell,
                            cutdg_cell right) {
    const int degree = stencil->degree;
    const double mean = cell.modes[0];
    const double entering[2] = {stencil->speeds[0], -stencil->speeds[2]};
    const double still = stencil->components > 1 ? 1e-13 * stencil->max_speed : 0;
    const double jumps[2] = {mean - left.modes[0] - cutdg_legendre_left_rise(degree, cell.modes) -
                                 cutdg_legendre_right_rise(degree, left.modes),
                             mean - right.modes[0] + cutdg_legendre_right_rise(degree, cell.modes) +
                                 cutdg_legendre_left_rise(degree, right.modes)};
    const double jump = entering[0] > still && entering[1] > still
                            ? fabs(jumps[0] + jumps[1]) / 2
                            : (entering[0] < -still ? 0 : fabs(jumps[0])) +
                                  (entering[1] < -still ? 0 : fabs(jumps[1]));
    const cutdg_reach reach = cutdg_sampled_reach(stencil, cell.modes);
    const double norm = fmax(mean + reach.most, -mean - reach.least);
    return jump > stencil->parameters[0] * pow(cell.size / 2, (degree + 1) / 2.0) * norm;
}

static bool kxrcf(const cutdg_stencil *stencil) {
    return any_fails(stencil, jumps_at_inflow);
}

/* The mean of a cell's polynomial over the `length` beyond one end (-1 or 1). With s that length in
 * xi, the mean of P_k is side^k times the sum over m of (k + m)! / ((k - m)! m! (m + 1)!) (s /
 * 2)^m. */
static double foretold(int degree, cutdg_cell cell, double side, double length) {
    const double half = length / cell.size;
    double sum = 0;
    for (int k = degree; k >= 0; k--) {
        double series = 1;
        for (int m = k; m >= 1; m--)
            series = 1 + series * (half * (k + m) * (k - m + 1) / (m * (m + 1)));
        sum = side * sum + series * cell.modes[k];
    }
    return sum;
}

/* Fu and Shu: each neighbour's polynomial, extended, should foretell the cell's mean. */
static bool misses_mean(const cutdg_stencil *stencil, cutdg_cell left, cutdg_cell cell,
                        cutdg_cell right) {
    static const double thresholds[] = {0.05, 0.1, 0.25, 0.5};
    const int degree = stencil->degree;
    const double given = stencil->parameters[0], mean = cell.modes[0];
    const double norm = fmax(fabs(mean), fmax(fabs(left.modes[0]), fabs(right.modes[0])));
    return fabs(mean - foretold(degree, left, 1, cell.size)) +
               fabs(mean - foretold(degree, right, -1, cell.size)) >
           (isnan(given) ? thresholds[degree < 2   ? 0
                                      : degree < 4 ? degree - 1
                                                   : 3]
                         : given) *
               norm;
}

static bool fu_shu(const cutdg_stencil *stencil) {
    return any_fails(stencil, misses_mean);
}

/* Persson and Peraire: the top mode's share of the energy falls like degree^-4 on continuous data.
 * It sees nothing of a jump that lies on a face. */
static bool has_top_energy(const cutdg_stencil *stencil, cutdg_cell left, cutdg_cell cell,
                           cutdg_cell right) {
    (void)left, (void)right;
    const int degree = stencil->degree;
    double energy = 0, top = 0;
    for (int k = 0; k <= degree; k++) {
        top = cell.modes[k] * cell.modes[k] / (2 * k + 1);
        energy += top;
    }
    return top * (degree * degree * degree * degree) > stencil->parameters[0] * energy;
}

static bool persson(const cutdg_stencil *stencil) {
    return any_fails(stencil, has_top_energy);
}

enum {
    CLAIMS = CUTDG_CLAIM_CONSERVATIVE | CUTDG_CLAIM_CONSTANTS | CUTDG_CLAIM_SYMMETRIC
};

const cutdg_limiter cutdg_indicator_tvb = {
    CUTDG_BUILT_IN,
    .name = "tvb",
    .summary = "the TVB minmod test of Cockburn and Shu",
    .claims = CUTDG_CLAIMS_OF_TVD_LIMITER,
    .parameters = {CUTDG_TVB_PARAMETER},
    .troubled = tvb,
};

const cutdg_limiter cutdg_indicator_kxrcf = {
    CUTDG_BUILT_IN,
    .name = "kxrcf",
    .summary = "the jump at inflow faces, after Krivodonova, Xin, Remacle, Chevaugeon and Flaherty",
    .claims = CLAIMS | CUTDG_CLAIM_LINES,
    .parameters = {{"threshold", 1, "of the mean jump over radius^((degree + 1)/2) max |u|"}},
    .needs = CUTDG_NEEDS_END_SPEEDS | CUTDG_NEEDS_SYSTEM,
    .troubled = kxrcf,
};

const cutdg_limiter cutdg_indicator_fu_shu = {
    CUTDG_BUILT_IN,
    .name = "fu-shu",
    .summary = "the mean against the neighbours' extended polynomials, after Fu and Shu",
    .claims = CLAIMS | CUTDG_CLAIM_LINES | CUTDG_CLAIM_SCALE_INVARIANT,
    .parameters = {{"threshold", NAN, "by default 0.05, 0.1, 0.25 at degrees 1 to 3, then 0.5"}},
    .needs = CUTDG_NEEDS_SYSTEM,
    .troubled = fu_shu,
};

const cutdg_limiter cutdg_indicator_persson = {
    CUTDG_BUILT_IN,
    .name = "persson",
    .summary = "the top mode's share of the energy, after Persson and Peraire",
    .claims = CLAIMS | CUTDG_CLAIM_SCALE_INVARIANT,
    .parameters = {{"threshold", 0.01, "of that share times degree^4"}},
    .needs = CUTDG_NEEDS_SYSTEM,
    .troubled = persson,
};
