/* State redistribution, of Berger and Giuliani, in Giuliani's form for DG (arXiv 2102.01857).
 *
 * A small piece and the element that it is tied to are a neighbourhood, and a large element is one
 * by itself too. With N_j the number that hold element j, each neighbourhood takes the polynomial Q
 * that minimises  sum over j of (1 / N_j) integral over j of (Q - u)^2,  and each element the mean
 * of its N_j polynomials. That keeps mass and polynomials, and cannot raise the L2 norm. */
#include "mesh/pieces.h"
#include "treatments/coverage.h"
#include <math.h>
#include <string.h>

typedef struct {
    int first, count;
} neighbourhood;

/* Out to the nearest large element, and to both if two are as near. Every patch has one. */
static neighbourhood around(const double *sizes, int count, int element) {
    for (int distance = 0; distance < count; distance++) {
        const int left = element - distance, right = element + distance;
        const int first = left >= 0 && sizes[left] >= 0.5 ? left : element;
        const int last = right < count && sizes[right] >= 0.5 ? right : element;
        if (sizes[first] >= 0.5 || sizes[last] >= 0.5)
            return (neighbourhood){first, last - first + 1};
    }
    return (neighbourhood){0, count};
}

static void count_overlaps(const double *sizes, int count, int *overlaps) {
    for (int e = 0; e < count; e++) {
        const neighbourhood hood = around(sizes, count, e);
        for (int i = 0; i < hood.count; i++)
            overlaps[hood.first + i]++;
    }
}

static long double product(const long double *weights, const long double *u, const long double *v,
                           int n) {
    long double sum = 0;
    for (int i = 0; i < n; i++)
        sum += weights[i] * u[i] * v[i];
    return sum;
}

/* Adds one neighbourhood's share: the projection onto its polynomials, which Gram and Schmidt's
 * process makes orthonormal under the weights. */
static void add_share(int degree, const double *sizes, int count, const int *overlaps,
                      neighbourhood hood, long double *matrix) {
    const int modes = degree + 1, n = hood.count * modes, start = hood.first * modes;
    long double weights[CUTDG_MAX_PATCH_UNKNOWNS] = {0};
    long double basis[CUTDG_MAX_MODES][CUTDG_MAX_PATCH_UNKNOWNS] = {0};
    for (int i = 0; i < n; i++) {
        const int element = hood.first + i / modes;
        weights[i] = (long double)sizes[element] / (overlaps[element] * (2 * (i % modes) + 1));
    }
    for (int k = 0; k <= degree; k++) {
        double whole[CUTDG_MAX_MODES] = {0}, piece[CUTDG_MAX_MODES];
        whole[k] = 1;
        long double *q = basis[k];
        for (int e = 0; e < hood.count; e++) {
            cutdg_restrict(degree, hood.count, sizes + hood.first, whole, e, piece);
            for (int j = 0; j < modes; j++)
                q[e * modes + j] = piece[j];
        }
        for (int j = 0; j < k; j++) {
            const long double along = product(weights, q, basis[j], n);
            for (int i = 0; i < n; i++)
                q[i] -= along * basis[j][i];
        }
        const long double norm = sqrtl(product(weights, q, q, n));
        for (int i = 0; i < n; i++)
            q[i] /= norm;
        for (int i = 0; i < n; i++) {
            const int overlap = overlaps[hood.first + i / modes];
            for (int j = 0; j < n; j++)
                matrix[(start + i) * count * modes + start + j] +=
                    q[i] * q[j] * weights[j] / overlap;
        }
    }
}

static void map(const cutdg_solver_options *options, int degree, const double *sizes, int count,
                long double *matrix) {
    (void)options;
    const int n = count * (degree + 1);
    int overlaps[CUTDG_MAX_PATCH] = {0};
    count_overlaps(sizes, count, overlaps);
    for (int i = 0; i < n * n; i++)
        matrix[i] = 0;
    for (int e = 0; e < count; e++)
        add_share(degree, sizes, count, overlaps, around(sizes, count, e), matrix);
}

/* Whether each wave is damped by its own speed, and no more. */
static bool is_upwind(const cutdg_solver_options *options) {
    if (!options->law || cutdg_law_is_uniform_advection(options->law))
        return true;
    const char *flux = options->flux;
    return flux ? strcmp(flux, "rusanov") != 0 && strcmp(flux, "lax-friedrichs") != 0 &&
                      strcmp(flux, "hll") != 0
                : !options->law->system;
}

/* Whether a piece meets another small one, or at an end its own image. */
static bool meets_its_like(const cutdg_mesh *mesh, size_t element) {
    return (!mesh->periodic && (element == 0 || element + 1 == mesh->count)) ||
           mesh->pieces[cutdg_mesh_before(mesh, element)].size < 0.5 ||
           mesh->pieces[cutdg_mesh_after(mesh, element)].size < 0.5;
}

/* What a tiny piece gains in a stage is spread over a large element of size L, which weighs only
 * L / N, and comes back as the value at its end. The form is fitted to spectra: it is within an
 * eighth of them wherever this eigenvalue sets the step. That is for an upwind flux. A limiter,
 * or a flux that damps more, takes away some of the relief that the element's own polynomial gives.
 */
static double stiffness(const cutdg_solver_options *options, size_t element) {
    const cutdg_mesh *mesh = options->mesh;
    const cutdg_patch patch = cutdg_mesh_patch(mesh, element);
    const int count = (int)patch.count;
    const int own = (int)((element + mesh->count - patch.first) % mesh->count);
    double sizes[CUTDG_MAX_PATCH], largest = 0;
    int overlaps[CUTDG_MAX_PATCH] = {0};
    cutdg_mesh_patch_sizes(mesh, patch, sizes);
    count_overlaps(sizes, count, overlaps);
    const neighbourhood hood = around(sizes, count, own);
    const double relief = is_upwind(options)              ? (options->limiters[0].limiter ? 0.5 : 1)
                          : meets_its_like(mesh, element) ? 0
                                                          : 0.5;
    const double trace = (options->degree + 1) * (options->degree + 1);
    for (int e = hood.first; e < hood.first + hood.count; e++)
        if (sizes[e] >= 0.5)
            largest = fmax(largest, 1.4 * trace * (overlaps[e] - relief) /
                                        (sizes[e] + overlaps[e] * trace * sizes[own]));
    return largest;
}

const cutdg_treatment cutdg_treatment_redistribution = {
    .name = "redistribution",
    .summary = "Berger and Giuliani: averages the state round a small piece after every stage",
    .check = cutdg_needs_own_pieces,
    .map = map,
    .stiffness = stiffness,
};
