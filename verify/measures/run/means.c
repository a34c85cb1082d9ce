/* Adaptive quadrature by the 4-point Gauss-Lobatto rule and its 7-point Kronrod extension (Gander
 * and Gautschi, BIT 40, 2000). Both sample the ends, so that no jump hides beside one. GSL's rules
 * do not, and take one function at a time. */
#include "measures/run/means.h"
#include <float.h>

enum {
    NODES = 7,
    MOST_HALVINGS = 2048 /* in a cell: some forty jumps */
};

static const double nodes[NODES] = {-1, -0.816496580927726033, -0.447213595499957939,
                                    0,  0.447213595499957939,  0.816496580927726033,
                                    1};
static const double kronrod[NODES] = {11. / 420,  36. / 245, 125. / 588, 8. / 35,
                                      125. / 588, 36. / 245, 11. / 420};
static const double lobatto[NODES] = {1. / 12, 0, 5. / 12, 0, 5. / 12, 0, 1. / 12};

/* For smooth data the rules differ by the lesser one's error, which dwarfs that of the other. */
static const double AGREEMENT = 1e-11;

typedef struct {
    const cutdg_data *data; /* NULL for one plain function */
    const cutdg_function *functions;
    int count, halvings;
    double t, length;
    double scale[CUTDG_MAX_VARIABLES], means[CUTDG_MAX_VARIABLES];
} averager;

static void sample(const averager *a, double x, double *conserved) {
    double variables[CUTDG_MAX_VARIABLES];
    for (int v = 0; v < a->count; v++) {
        const cutdg_function f = a->functions[v];
        (a->count > 1 ? variables : conserved)[v] = f.call ? f.call(x, a->t, f.user) : NAN;
    }
    if (a->count > 1)
        cutdg_law_to_conserved(a->data->law, &a->data->law_data, x, variables, conserved);
}

static void add_part(averager *a, double left, double right) {
    const double half = (right - left) / 2, share = (right - left) / a->length;
    /* The end samples keep off the ends by the rounding of a position, since data jump at faces. */
    const double blur = 2 * DBL_EPSILON * fmax(fmax(fabs(left), fabs(right)), a->length);
    const double reach = half > 2 * blur ? half - blur : half / 2;
    double values[NODES][CUTDG_MAX_VARIABLES], means[CUTDG_MAX_VARIABLES] = {0};
    for (int q = 0; q < NODES; q++)
        sample(a, left + half + nodes[q] * (fabs(nodes[q]) == 1 ? reach : half), values[q]);
    bool rough = false;
    for (int c = 0; c < a->count; c++) {
        const double level = values[NODES / 2][c];
        double doubt = 0, spread = 0;
        for (int q = 0; q < NODES; q++) {
            means[c] += kronrod[q] * (values[q][c] - level);
            doubt += (kronrod[q] - lobatto[q]) * (values[q][c] - level);
            spread = fmax(spread, fabs(values[q][c] - level));
        }
        means[c] += level;
        a->scale[c] = fmax(a->scale[c], fabs(level) + spread);
        rough |= fabs(doubt) > AGREEMENT * a->scale[c] + blur * spread / half &&
                 fabs(doubt) * share > DBL_EPSILON * a->scale[c] / 8;
    }
    if (rough && a->halvings++ < MOST_HALVINGS) {
        add_part(a, left, left + half);
        add_part(a, left + half, right);
        return;
    }
    for (int c = 0; c < a->count; c++)
        a->means[c] += share * means[c];
}

static void average(averager *a, double left, double right) {
    a->length = right - left;
    if (a->length > 0)
        add_part(a, left, right);
    else
        sample(a, left, a->means);
    for (int c = 0; c < a->count; c++)
        if (!isfinite(a->means[c]))
            a->means[c] = NAN;
}

void cutdg_cell_means(const cutdg_data *data, const cutdg_function *variables, double left,
                      double right, double t, double *conserved) {
    averager a = {
        .data = data, .functions = variables, .count = cutdg_law_components(data->law), .t = t};
    if (a.count == 1)
        a.scale[0] = fmax(-data->range.lower, data->range.upper);
    average(&a, left, right);
    for (int c = 0; c < a.count; c++)
        conserved[c] = a.means[c];
}

double cutdg_cell_mean(cutdg_function function, double scale, double left, double right, double t) {
    averager a = {.functions = &function, .count = 1, .t = t, .scale = {scale}};
    average(&a, left, right);
    return a.means[0];
}
