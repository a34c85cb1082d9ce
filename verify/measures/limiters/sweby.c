#include "measures/limiters/sweby.h"
#include "core/support/text.h"
#include "measures/run/measure.h"

enum {
    EVEN_STEPS = 4096, /* in each unit of r, from LEAST to MOST */
    LEAST = -4,
    MOST = 12,
    OCTAVE_STEPS = 512, /* beyond, in each factor of two */
    OCTAVES = 40,
    ZOOMS = 12,
};

static double phi_at(const cutdg_limiter_use *use, double r) {
    const cutdg_limiter *limiter = use->limiter;
    if (limiter->slope)
        return limiter->slope(r, use->parameters);
    double phi;
    limiter->slope_rows(&(cutdg_points){.count = 1, .u = {&r}},
                        &(cutdg_law_data){.user = limiter->user}, (double *const[]){&phi});
    return phi;
}

bool cutdg_sweby_applies(const cutdg_solver_options *scheme) {
    const cutdg_limiter *first = scheme->limiters[0].limiter;
    return scheme->degree > 0 && first && (first->slope || first->slope_rows);
}

bool cutdg_sweby_is_inside(cutdg_sweby found) {
    return cutdg_property_holds(CUTDG_TVD, 0, found.excess);
}

/* An end value moves by phi times one difference, and the other is r times that. */
static double gravity(cutdg_sweby point) {
    return isnan(point.excess)            ? INFINITY
           : cutdg_sweby_is_inside(point) ? point.excess - 1
                                          : point.excess / (1 + fabs(point.r));
}

/* The excess is below 0 inside. */
static cutdg_sweby sample(const cutdg_limiter_use *use, double r) {
    const double phi = phi_at(use, r), most = r > 0 ? fmin(2 * r, 2) : 0;
    return (cutdg_sweby){r, phi, isfinite(phi) ? fmax(phi - most, -phi) : NAN};
}

static void keep_graver(cutdg_sweby *worst, cutdg_sweby point) {
    if (gravity(point) > gravity(*worst))
        *worst = point;
}

/* Looks ever more closely around a sample, for a peak that is narrower than the step. */
static cutdg_sweby zoom(const cutdg_limiter_use *use, cutdg_sweby best, double step) {
    for (int level = 0; level < ZOOMS; level++) {
        const double centre = best.r;
        step /= 4;
        for (int i = -3; i <= 3; i++)
            keep_graver(&best, sample(use, centre + i * step));
    }
    return best;
}

typedef struct {
    const cutdg_limiter_use *use;
    cutdg_sweby worst, last[2];
} scanner;

static void visit(scanner *scan, double r) {
    const cutdg_sweby point = sample(scan->use, r), middle = scan->last[1];
    const double shoulder = fmax(scan->last[0].excess, point.excess);
    keep_graver(&scan->worst, point);
    if (middle.excess > shoulder + 1e-12 && cutdg_sweby_is_inside(scan->worst))
        keep_graver(&scan->worst, zoom(scan->use, middle, fabs(r - middle.r)));
    scan->last[0] = middle;
    scan->last[1] = point;
}

cutdg_sweby cutdg_sweby_scan(const cutdg_limiter_use *use) {
    const cutdg_sweby origin = sample(use, 0);
    scanner scan = {use, origin, {origin, origin}};
    for (int i = LEAST * EVEN_STEPS; i <= MOST * EVEN_STEPS; i++)
        visit(&scan, (double)i / EVEN_STEPS);
    for (int sign = -1; sign <= 1; sign += 2)
        for (int i = -OCTAVES * OCTAVE_STEPS; i <= OCTAVES * OCTAVE_STEPS; i++)
            visit(&scan, sign * exp2((double)i / OCTAVE_STEPS));
    scan.worst = zoom(use, scan.worst, 1.0 / EVEN_STEPS);
    scan.worst.excess = scan.worst.excess <= 0 ? 0 : scan.worst.excess;
    return scan.worst;
}

static json_t *curve(const cutdg_limiter_use *use, cutdg_sweby found) {
    const double shown = cutdg_sweby_is_inside(found) ? 0 : fmax(-20, fmin(found.r, 20));
    const double low = fmin(-2, 1.25 * shown), high = fmax(4, 1.25 * shown);
    const int steps = 480;
    json_t *ratios = json_array(), *values = json_array();
    for (int i = 0; i <= steps; i++) {
        const double step = (high - low) / steps, even = low + i * step;
        const double r = fabs(even - shown) <= step / 2 ? shown : even;
        json_array_append_new(ratios, json_real(r));
        json_array_append_new(values, cutdg_json_number(phi_at(use, r)));
    }
    return json_pack("{s:o, s:o}", "r", ratios, "phi", values);
}

json_t *cutdg_sweby_json(const cutdg_limiter_use *use, cutdg_sweby found, bool drawn) {
    json_t *result = cutdg_must(json_pack("{s:b, s:o}", "inside", cutdg_sweby_is_inside(found),
                                          "excess", cutdg_json_number(found.excess)));
    if (!cutdg_sweby_is_inside(found)) {
        cutdg_result_number(result, "r", found.r);
        cutdg_result_number(result, "phi", found.phi);
    }
    if (drawn)
        json_object_set_new(result, "curve", curve(use, found));
    return result;
}

json_t *cutdg_sweby_finding(const cutdg_limiter_setup *setup, cutdg_sweby found) {
    char where[80];
    snprintf(where, sizeof where, "phi(%.6g) = %.6g", found.r, found.phi);
    json_t *finding = cutdg_finding(CUTDG_TVD, setup->degree, found.excess, where,
                                    cutdg_limiter_setup_settings(setup));
    json_object_set_new(finding, "region", json_true());
    return finding;
}

/* Between two plateaus, and then also behind a ramp whose end is as high as minmod's test allows.
 * Each comes in both directions of flow. */
void cutdg_sweby_aim(double r, cutdg_trial trials[CUTDG_SWEBY_TRIALS]) {
    const double behind = 0.5 / (1 + fabs(r)), ahead = r * behind;
    for (int i = 0; i < CUTDG_SWEBY_TRIALS; i++) {
        const double ramp = i < 2 ? 0 : behind, mean = ramp + behind;
        cutdg_trial *trial = &trials[i];
        *trial = (cutdg_trial){.speed = i % 2 ? -1 : 1, .step_share = 1, .cells = 8, .steps = 1};
        trial->cell[3].modes[0][0] = ramp;
        trial->cell[3].modes[0][1] = 0.999 * ramp;
        trial->cell[4].modes[0][0] = mean;
        trial->cell[4].modes[0][1] = -behind;
        for (int cell = 5; cell < trial->cells; cell++)
            trial->cell[cell].modes[0][0] = mean + ahead;
    }
}

static cutdg_status take(const cutdg_settings *settings, json_t **result, cutdg_error *error) {
    CUTDG_AUTO(cutdg_spec) spec = {0};
    CUTDG_TRY(cutdg_spec_read(settings, &spec, error));
    const cutdg_limiter_use *use = spec.scheme.limiters;
    if (!cutdg_sweby_applies(&spec.scheme))
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "the measure sweby takes a slope function, at a degree above 0: give "
                          "slope-function, or a limiter such as superbee");
    *result = cutdg_sweby_json(use, cutdg_sweby_scan(use), spec.keep.profile);
    return CUTDG_OK;
}

const cutdg_measure cutdg_measure_sweby = {
    .name = "sweby",
    .summary = "how far a slope function leaves Sweby's TVD region",
    .take = take,
};
