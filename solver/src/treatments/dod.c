/* The domain-of-dependence stabilisation of Engwer, May, Nuessing and Streitbuerger, in the form of
 * May and Streitbuerger for a scalar law (arXiv 2107.03689).
 *
 * The polynomials of a small piece's neighbours L and R are extended over the piece c. With H the
 * numerical flux between them, H_L and H_R its derivatives, and [w] = w(left) - w(right), the
 * left-hand side gains eta times
 *
 *     (H - H(u_L, u_c)) [w] at the left face  +  (H - H(u_c, u_R)) [w] at the right face
 *     + sum over j = L, c, R of  K_j times the integral over c of
 *           (H - f(u_j)) w_j'  +  u_j (H_L w_L' + H_R w_R')
 *
 * where K_c = -1, and K_L = 1 - K_R is 1, 1/2 or 0 as the speed is positive, zero or negative. The
 * energy cannot rise under a monotone flux, but for the error of quadrature. */
#include "mesh/pieces.h"
#include "treatments/coverage.h"
#include "treatments/flux_change.h"
#include <math.h>

/* Up to degree 3 from Petri, Birke, Engwer and Ranocha (arXiv 2508.05372), who minimise the norm of
 * the operator. Above, where they have 0.19529 and 0.14927 at degrees 4 and 5, we keep our own,
 * which are near those that make the least stable step over all sizes greatest. */
static const double lambdas[CUTDG_MAX_MODES] = {1, 0.7891, 0.4416, 0.2787, 0.19, 0.14, 0.1};

/* 1 - eta, the share of its plain residual that an element keeps. */
static double kept(const cutdg_solver_options *options, size_t element) {
    const double size = options->mesh->pieces[element].size;
    const double lambda = options->dod_lambda > 0 ? options->dod_lambda : lambdas[options->degree];
    return size < 0.5 && size < lambda ? size / lambda : 1;
}

/* The places on the piece at which H is taken. The first pair of states are the means there. */
enum {
    MEANS,
    ENDS,
    POINTS = ENDS + 2
};

/* What all three elements' terms are made of. Sides are 0 for left and 1 for right. */
typedef struct {
    const cutdg_surroundings *around;
    int degree, points;
    double eta;
    double basis[2][CUTDG_MAX_MODES][CUTDG_MAX_MODES]; /* P_k of L and R, as modes on c */
    double rises[2][CUTDG_MOST_TANGENTS];              /* of L and R over their means on c */
    double middle;                                     /* the mean of the two at the centre */
    cutdg_flux_tangents h;
    double h_rises[CUTDG_MOST_TANGENTS]; /* over H between the means */
} trio;

static void extend(trio *t, int side) {
    const cutdg_surroundings *around = t->around;
    const cutdg_mesh *mesh = around->options->mesh;
    const size_t beside = (side ? cutdg_mesh_after : cutdg_mesh_before)(mesh, around->element);
    const double scale = mesh->pieces[around->element].size / mesh->pieces[beside].size;
    cutdg_transfer_basis(t->degree, (side ? -1 : 1) * (1 + scale), scale, t->basis[side]);
    double modes[CUTDG_MAX_MODES] = {0}, *rises = t->rises[side];
    for (int k = 0; k <= t->degree; k++)
        for (int j = 0; j <= k; j++)
            modes[j] += around->modes[2 * side - 1][k] * t->basis[side][k][j];
    rises[MEANS] = 0;
    rises[ENDS] = -cutdg_legendre_left_rise(t->degree, modes);
    rises[ENDS + 1] = cutdg_legendre_right_rise(t->degree, modes);
    for (int q = 0; q < t->points; q++) {
        rises[POINTS + q] = 0;
        for (int k = 1; k <= t->degree; k++)
            rises[POINTS + q] += modes[k] * around->rule->basis[k][q];
    }
    for (int i = 0; i < t->h.count; i++)
        t->h.states[side][i] = modes[0] + rises[i];
    t->middle += cutdg_legendre_value(t->degree, modes, 0) / 2;
}

/* Adds factor * the integral of g P_k' for each k, given g at the rule's points. */
static void add_against_slopes(const cutdg_rule *rule, int degree, const double *g, double factor,
                               double *r) {
    double sums[2] = {0};
    for (int k = 1; k <= degree; k++) {
        sums[k % 2] += 2 * cutdg_rule_mode(rule, g, k - 1);
        r[k] += factor * sums[k % 2];
    }
}

/* In the piece itself the terms turn the share eta of its residual into one with H for the flux. */
static void add_for_piece(const trio *t, double *r) {
    const double left = t->h_rises[ENDS], right = t->h_rises[ENDS + 1];
    add_against_slopes(t->around->rule, t->degree, t->h_rises + POINTS, t->eta, r);
    for (int k = 0; k <= t->degree; k++)
        r[k] += t->eta * ((k % 2 ? -left : left) - right);
}

static void add_face_for_neighbour(const trio *t, int side, double *r) {
    const double change =
        t->eta * (t->h.values[MEANS] - t->around->faces[side] + t->h_rises[ENDS + side]);
    for (int k = 0; k <= t->degree; k++)
        r[k] += side && k % 2 == 0 ? change : -change;
}

static void add_volume_for_neighbours(const trio *t, double (*r)[CUTDG_MAX_MODES]) {
    const cutdg_surroundings *around = t->around;
    const double speed = cutdg_physics_speed(around->physics, t->middle);
    const double from_left = speed > 0 ? 1 : speed < 0 ? 0 : 0.5;
    const double shares[2] = {from_left, 1 - from_left};
    double gaps[CUTDG_MAX_POINTS] = {0};
    for (int q = 0; q < t->points; q++) {
        gaps[q] = shares[0] * t->h.states[0][POINTS + q] + shares[1] * t->h.states[1][POINTS + q];
        for (int k = 0; k <= t->degree; k++)
            gaps[q] -= around->modes[0][k] * around->rule->basis[k][q];
    }
    for (int side = 0; side < 2; side++) {
        double f[CUTDG_MAX_POINTS] = {0}, g[CUTDG_MAX_POINTS] = {0},
               on_piece[CUTDG_MAX_MODES] = {0};
        if (shares[side] > 0)
            cutdg_term_rows(&around->physics->flux,
                            &(cutdg_points){.count = t->points, .u = {t->h.states[side] + POINTS}},
                            (double *const[]){f});
        for (int q = 0; q < t->points; q++)
            g[q] = shares[side] * (t->h.values[POINTS + q] - f[q]) +
                   t->h.slopes[side][POINTS + q] * gaps[q];
        add_against_slopes(around->rule, t->degree, g, t->eta, on_piece);
        for (int k = 1; k <= t->degree; k++)
            for (int j = 1; j <= k; j++)
                r[2 * side - 1][k] -= t->basis[side][k][j] * on_piece[j];
    }
}

static double amend(const cutdg_surroundings *around, double (*r)[CUTDG_MAX_MODES]) {
    const double share = kept(around->options, around->element);
    trio t; /* it is large, and is not cleared */
    t.around = around;
    t.degree = around->options->degree;
    t.points = t.degree ? around->rule->count : 0;
    t.eta = 1 - share;
    t.middle = 0;
    t.h.count = POINTS + t.points;
    extend(&t, 0);
    extend(&t, 1);
    cutdg_flux_tangents_find(around, &t.h);
    for (int i = 0; i < t.h.count; i++)
        t.h_rises[i] = cutdg_flux_change(around, &t.h, i, t.rises[0][i], t.rises[1][i]);
    add_for_piece(&t, r[0]);
    add_face_for_neighbour(&t, 0, r[-1]);
    add_face_for_neighbour(&t, 1, r[1]);
    if (t.degree > 0)
        add_volume_for_neighbours(&t, r);
    return share;
}

static bool touches(const cutdg_solver_options *options, size_t element) {
    return kept(options, element) < 1;
}

static cutdg_status check(const cutdg_solver_options *options, cutdg_error *error) {
    const cutdg_mesh *mesh = options->mesh;
    if (!(options->dod_lambda >= 0 && isfinite(options->dod_lambda)))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "dod-lambda must be positive and finite, not %g",
                          options->dod_lambda);
    CUTDG_TRY(cutdg_needs_one_scalar_flux(options, error));
    for (size_t e = 0; e < mesh->count; e++) {
        if (mesh->pieces[e].size >= 0.5)
            continue;
        const bool at_end = !mesh->periodic && (e == 0 || e + 1 == mesh->count);
        if (at_end || mesh->pieces[cutdg_mesh_after(mesh, e)].size < 0.5)
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "the treatment 'dod' extends a large neighbour over a small piece "
                              "from either side, but the piece at x = %.15g has %s beside it; "
                              "ghost-penalty, merging and redistribution cover that",
                              cutdg_mesh_element(mesh, e).left,
                              at_end ? "an open end" : "another small piece");
    }
    return CUTDG_OK;
}

/* A neighbour of size L gives its flux at the far end of the piece. There its polynomial can be as
 * large as  sum of (2k + 1) P_k^2 / L  times its norm, in the square; the eigenvalue is half that.
 */
static double stiffness(const cutdg_solver_options *options, size_t element) {
    const cutdg_mesh *mesh = options->mesh;
    const double beside = fmin(mesh->pieces[cutdg_mesh_before(mesh, element)].size,
                               mesh->pieces[cutdg_mesh_after(mesh, element)].size);
    const double xi = 1 + 2 * mesh->pieces[element].size / beside;
    double sum = 0, value = 1, before = 0;
    for (int k = 0; k <= options->degree; k++) {
        sum += (2 * k + 1) * value * value;
        const double next = ((2 * k + 1) * xi * value - k * before) / (k + 1);
        before = value;
        value = next;
    }
    return (1 - kept(options, element)) * sum / (2 * beside);
}

const cutdg_treatment cutdg_treatment_dod = {
    .name = "dod",
    .summary = "domain of dependence: a small piece's neighbours exchange flux across it",
    .check = check,
    .amend = amend,
    .touches = touches,
    .kept = kept,
    .stiffness = stiffness,
    .reads = 1,
    .writes = 1,
};
