#include "core/numerics/piecewise.h"

#include "core/numerics/search.h"
#include "core/support/text.h"
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

enum {
    /* Three samples a coefficient average out the function's own round-off, which a derivative
     * would otherwise magnify. */
    INTERVALS = 64,
    /* Coefficients kept beyond the last significant one, again for the derivative. */
    GUARD = 2,
    MAX_FITS = 50000,
};

typedef struct {
    const cutdg_piecewise_source *source;
    cutdg_piecewise *fit;
    size_t capacity, fits, most_fits;
    double cosine[2 * INTERVALS]; /* of pi j / INTERVALS */
    double noise;                 /* the relative error that samples are taken to have */
    double resolution;            /* points closer than this are one point */
    double panel_start;
    double x[INTERVALS + 1], y[INTERVALS + 1]; /* the latest samples, right to left */
    double not_finite_at;                      /* NaN while all is well */
} fitter;

static double clenshaw(const double *series, int degree, const cutdg_piece *piece, double x) {
    const double xi = ((x - piece->from) - (piece->to - x)) / (piece->to - piece->from);
    double next = 0, after = 0;
    for (int k = degree; k > 0; k--) {
        const double current = (series[k] - after) + 2 * xi * next;
        after = next;
        next = current;
    }
    return series[0] + (xi * next - after);
}

double cutdg_piece_value(const cutdg_piece *piece, double x) {
    return clenshaw(piece->series, piece->degree, piece, x);
}

double cutdg_piece_integral(const cutdg_piece *piece, double x) {
    return clenshaw(piece->primitive, piece->degree + 1, piece, x);
}

const cutdg_piece *cutdg_piecewise_find(const cutdg_piecewise *fit, double x) {
    const size_t begun = cutdg_count_up_to(&fit->pieces->from, fit->count, sizeof *fit->pieces, x);
    return &fit->pieces[begun - (begun > 0)];
}

const cutdg_piece *cutdg_piecewise_varying(const cutdg_piecewise *fit) {
    for (size_t i = 0; i < fit->count; i++)
        if (fit->pieces[i].degree > 0)
            return &fit->pieces[i];
    return NULL;
}

static double sample(double x, void *user) {
    fitter *f = user;
    const double y = f->source->call(x, f->source->user);
    if (!isfinite(y)) {
        f->not_finite_at = x;
        return 0;
    }
    if (y < f->fit->lower)
        f->fit->lower = y;
    if (y > f->fit->upper)
        f->fit->upper = y;
    return y;
}

/* Samples at the Chebyshev points, ends included, and returns the variation of the samples. */
static double sample_interval(fitter *f, double from, double to) {
    double variation = 0;
    for (int j = 0; j <= INTERVALS; j++) {
        f->x[j] = j == 0 ? to : from + (to - from) * (1 + f->cosine[j]) / 2;
        f->y[j] = sample(f->x[j], f);
        variation += j ? fabs(f->y[j] - f->y[j - 1]) : 0;
    }
    return variation;
}

/* Of the samples less the middle one, which keeps round-off in proportion to the variation. */
static double coefficient(const fitter *f, int k) {
    const double middle = f->y[INTERVALS / 2];
    double sum = (f->y[0] - middle + (k % 2 ? -1 : 1) * (f->y[INTERVALS] - middle)) / 2;
    for (int j = 1; j < INTERVALS; j++)
        sum += (f->y[j] - middle) * f->cosine[(j * k) % (2 * INTERVALS)];
    return (k ? 2 : 1) * sum / INTERVALS;
}

/* Whether one series resolves the function on this interval. */
static bool fit_piece(fitter *f, double from, double to, cutdg_piece *piece) {
    f->fits++;
    const double variation = sample_interval(f, from, to);
    *piece = (cutdg_piece){.from = from, .to = to, .series = {f->y[INTERVALS / 2]}};
    if (variation == 0)
        return true;
    /* Rounding x moves the value too, which is what counts near an infinite slope. */
    const double tolerance = f->noise * (fmax(-f->fit->lower, f->fit->upper) +
                                         fmax(-from, to) * variation / (to - from));
    for (int k = CUTDG_PIECE_DEGREE - GUARD + 1; k < INTERVALS; k++)
        if (fabs(coefficient(f, k)) > tolerance)
            return false;
    for (int k = 0; k <= CUTDG_PIECE_DEGREE; k++) {
        piece->series[k] += coefficient(f, k);
        if (k > 0 && fabs(piece->series[k]) > tolerance)
            piece->degree = k + GUARD;
    }
    return true;
}

/* Follows the largest step between the latest samples down to the resolution, if it stays large. */
static bool find_jump(fitter *f, cutdg_bracket *jump) {
    int at = 0;
    for (int j = 1; j < INTERVALS; j++)
        if (fabs(f->y[j + 1] - f->y[j]) > fabs(f->y[at + 1] - f->y[at]))
            at = j;
    *jump = (cutdg_bracket){{f->x[at + 1], f->x[at]}, {f->y[at + 1], f->y[at]}};
    return cutdg_bracket_jump(sample, f, jump, f->resolution, fabs(f->y[at + 1] - f->y[at]) / 4);
}

/* Bisection leaves ever shorter pieces around a kink; joining them again keeps derivatives exact.
 * Panels stay apart, lest a narrow feature slip between the samples of the longer piece. */
static bool join(fitter *f, cutdg_piece *last, const cutdg_piece *piece) {
    if (last->degree == 0 && piece->degree == 0 && last->series[0] == piece->series[0]) {
        last->to = piece->to;
        return true;
    }
    cutdg_piece joined;
    if (last->from < f->panel_start || last->to != piece->from ||
        !fit_piece(f, last->from, piece->to, &joined))
        return false;
    *last = joined;
    return true;
}

static void append(fitter *f, const cutdg_piece *piece) {
    cutdg_piecewise *fit = f->fit;
    if (fit->count == 0 || !join(f, &fit->pieces[fit->count - 1], piece))
        CUTDG_APPEND(fit->pieces, fit->count, f->capacity, *piece);
}

static void cover(fitter *f, double from, double to) {
    if (to - from <= f->resolution || f->fits > f->most_fits || !isnan(f->not_finite_at))
        return;
    cutdg_piece piece;
    if (fit_piece(f, from, to, &piece)) {
        append(f, &piece);
        return;
    }
    cutdg_bracket jump;
    if (!find_jump(f, &jump))
        jump.x[0] = jump.x[1] = (from + to) / 2;
    cover(f, from, jump.x[0]);
    cover(f, jump.x[1], to);
}

static void cover_panel(fitter *f, double to) {
    if (to - f->panel_start <= f->resolution)
        return;
    cover(f, f->panel_start, to);
    f->panel_start = to;
}

static void cover_panels(fitter *f) {
    const cutdg_piecewise_source *source = f->source;
    const double length = source->to - source->from;
    f->fits = f->fit->count = 0;
    for (int i = 0; i < 256; i++) /* the size of the function, before any piece is judged by it */
        sample(source->from + length * (i + 0.382) / 256, f);
    const cutdg_features *features = &source->features;
    for (size_t i = 1; i < features->count; i++) {
        const double x = features->at[i - 1] + 0.382 * (features->at[i] - features->at[i - 1]);
        if (x > source->from && x < source->to)
            sample(x, f);
    }
    f->panel_start = source->from;
    size_t next = 0;
    for (int i = 1; i <= source->panels; i++) {
        const double edge =
            i == source->panels ? source->to : source->from + length * i / source->panels;
        for (; next < features->count && features->at[next] < edge; next++)
            cover_panel(f, features->at[next]);
        cover_panel(f, edge);
    }
}

static void integrate(cutdg_piecewise *fit) {
    double total = 0;
    for (cutdg_piece *piece = fit->pieces; piece < fit->pieces + fit->count; piece++) {
        piece->primitive[0] = total;
        for (int k = 1; k <= piece->degree + 1; k++) {
            const double below = (k == 1 ? 2 : 1) * piece->series[k - 1];
            const double above = k < piece->degree ? piece->series[k + 1] : 0;
            piece->primitive[k] = (piece->to - piece->from) * (below - above) / (4 * k);
            piece->primitive[0] += k % 2 ? piece->primitive[k] : -piece->primitive[k];
        }
        total = cutdg_piece_integral(piece, piece->to);
    }
}

cutdg_status cutdg_piecewise_fit(const cutdg_piecewise_source *source, cutdg_piecewise *fit,
                                 cutdg_error *error) {
    *fit = (cutdg_piecewise){.lower = INFINITY, .upper = -INFINITY};
    fitter f = {.source = source,
                .fit = fit,
                .most_fits = MAX_FITS + 2 * source->features.count,
                .resolution = DBL_EPSILON * fmax(-source->from, source->to),
                .not_finite_at = NAN};
    for (int j = 0; j < 2 * INTERVALS; j++)
        f.cosine[j] = sin(M_PI * (abs(j - INTERVALS) - INTERVALS / 2.0) / INTERVALS);

    /* A formula that loses digits to cancellation resolves only under a looser tolerance. */
    for (int attempt = 0; attempt < 3; attempt++) {
        f.noise = ldexp(DBL_EPSILON, 5 * attempt);
        cover_panels(&f);
        if (!isnan(f.not_finite_at))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "%s is not finite at %g", source->name,
                              f.not_finite_at);
        if (f.fits <= f.most_fits && fit->count > 0) {
            integrate(fit);
            return CUTDG_OK;
        }
    }
    return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                      "%s is too rough to resolve to round-off between %g and %g", source->name,
                      source->from, source->to);
}

void cutdg_piecewise_free(cutdg_piecewise *fit) {
    free(fit->pieces);
    *fit = (cutdg_piecewise){0};
}

static void differentiate_piece(cutdg_piece *piece) {
    double slope[CUTDG_PIECE_DEGREE + 2] = {0};
    for (int k = piece->degree; k > 0; k--)
        slope[k - 1] = slope[k + 1] + 2 * k * piece->series[k];
    for (int k = 0; k <= piece->degree; k++)
        piece->series[k] = (k ? 2 : 1) * slope[k] / (piece->to - piece->from);
    piece->degree -= piece->degree > 0;
}

void cutdg_piecewise_differentiate(cutdg_piecewise *fit) {
    /* The sliver that holds a kink has a derivative of pure noise; its neighbour takes over. */
    const double sliver = 1e-11 * (fit->pieces[fit->count - 1].to - fit->pieces[0].from);
    size_t kept = 0;
    for (size_t i = 0; i < fit->count; i++) {
        if (fit->pieces[i].to - fit->pieces[i].from < sliver)
            continue;
        fit->pieces[kept] = fit->pieces[i];
        differentiate_piece(&fit->pieces[kept++]);
    }
    fit->count = kept;
    integrate(fit);
}
