#include "measures/run/findings.h"
#include "core/support/text.h"
#include "measures/run/measure.h"

/* Kahan's compensated sum, so that a total over a million cells is good to one rounding. */
typedef struct {
    double sum, lost;
} accumulator;

static void accumulate(accumulator *total, double term) {
    const double restored = term - total->lost, sum = total->sum + restored;
    total->lost = (sum - total->sum) - restored;
    total->sum = sum;
}

cutdg_tallies cutdg_solution_tallies(const cutdg_solution *solution, const cutdg_data *data) {
    cutdg_tallies tallies = {0};
    accumulator totals[CUTDG_MAX_VARIABLES] = {{0}}, tv = {0};
    double first = 0, last = 0;
    for (int c = 0; c < CUTDG_MAX_VARIABLES; c++)
        tallies.means[c] = CUTDG_EMPTY_RANGE;
    for (cutdg_walk walk = {.solution = *solution}; cutdg_walk_next(&walk);) {
        double conserved[CUTDG_MAX_VARIABLES], variables[CUTDG_MAX_VARIABLES];
        cutdg_walk_mean(&walk, data, conserved);
        cutdg_walk_mean_variables(&walk, data, variables);
        for (int c = 0; c < solution->components; c++) {
            accumulate(&totals[c], walk.length * conserved[c]);
            cutdg_range_include(&tallies.means[c], variables[c]);
        }
        if (walk.visited == 1)
            first = last = variables[0];
        accumulate(&tv, fabs(variables[0] - last));
        last = variables[0];
    }
    for (int c = 0; c < solution->components; c++)
        tallies.totals[c] = totals[c].sum;
    tallies.tv = tv.sum + (solution->periodic ? fabs(first - last) : 0);
    return tallies;
}

static bool is_finite(const cutdg_findings *findings, int variables) {
    bool finite = true;
    for (int v = 0; v < variables; v++)
        finite = finite && isfinite(findings->surveys[v].peak);
    return finite;
}

cutdg_status cutdg_findings_take(const cutdg_solution *initial, const cutdg_solution *final,
                                 const cutdg_data *data, cutdg_findings *findings,
                                 cutdg_error *error) {
    *findings = (cutdg_findings){.initial = cutdg_solution_tallies(initial, data),
                                 .final = cutdg_solution_tallies(final, data)};
    for (int v = 0; v < final->components; v++) {
        findings->means[v] = findings->initial.means[v];
        cutdg_range_include(&findings->means[v], findings->final.means[v].lower);
        cutdg_range_include(&findings->means[v], findings->final.means[v].upper);
    }
    findings->tv_max_rise = fmax(0, findings->final.tv - findings->initial.tv);
    CUTDG_TRY(cutdg_solution_survey(final, data, findings->surveys, error));
    findings->diverged = !is_finite(findings, final->components);
    return CUTDG_OK;
}

/* No number is given for the error of a run that diverged, lest a check take it for a small one. */
static void describe_error(const cutdg_findings *findings, const cutdg_data *data, int v,
                           json_t *result) {
    if (!data->exacts[v].call)
        return;
    const double valid = findings->diverged ? NAN : 1;
    json_t *errors = cutdg_result_group(result, "error");
    cutdg_result_number(errors, "l1", valid * findings->surveys[v].l1);
    cutdg_result_number(errors, "l2", valid * findings->surveys[v].l2);
    cutdg_result_number(errors, "linf", valid * findings->surveys[v].linf);
    const double two_sided = findings->surveys[v].linf_two_sided;
    if (!findings->diverged && two_sided != findings->surveys[v].linf && !data->law->system &&
        !data->interfaces.count && data->exact_kind != CUTDG_EXACT_FINER)
        cutdg_result_number(errors, "linf_two_sided", two_sided);
}

/* `finite` is 1, or NaN if some value is not finite. */
static void describe_total(const cutdg_findings *findings, int c, double finite, json_t *group) {
    const double initial = findings->initial.totals[c], final = finite * findings->final.totals[c];
    cutdg_result_number(group, "initial", initial);
    cutdg_result_number(group, "final", final);
    cutdg_result_number(group, "drift", fabs(final - initial));
}

static void describe_range(cutdg_range range, double finite, json_t *group) {
    cutdg_result_number(group, "min", finite * range.lower);
    cutdg_result_number(group, "max", finite * range.upper);
}

static double scale_of(const cutdg_findings *findings, const cutdg_data *data, int v) {
    const cutdg_range given = data->ranges[v], exact = findings->surveys[v].exact;
    return fmax(fmax(-given.lower, given.upper), fmax(-exact.lower, exact.upper));
}

static void describe_overshoot(const cutdg_findings *findings, cutdg_range bounds, double finite,
                               json_t *group) {
    const double points = cutdg_range_excess(findings->surveys[0].points, bounds);
    cutdg_result_number(group, "means", finite * cutdg_range_excess(findings->means[0], bounds));
    cutdg_result_number(group, "points", points);
    group = cutdg_result_group(group, "final");
    cutdg_result_number(group, "means",
                        finite * cutdg_range_excess(findings->final.means[0], bounds));
    cutdg_result_number(group, "points", points);
}

static void describe_system(const cutdg_findings *findings, const cutdg_data *data, double finite,
                            json_t *result) {
    const cutdg_system *system = data->law->system;
    json_t *fields = cutdg_result_group(result, "fields");
    json_t *totals = cutdg_result_group(result, "totals");
    for (int v = 0; v < system->count; v++) {
        json_t *field = cutdg_result_group(fields, system->variables[v]);
        describe_error(findings, data, v, field);
        describe_range(findings->means[v], finite, field);
        describe_range(findings->surveys[v].points, finite, cutdg_result_group(field, "points"));
        cutdg_result_number(field, "scale", scale_of(findings, data, v));
        json_t *total = cutdg_result_group(totals, system->conserved[v]);
        describe_total(findings, v, finite, total);
        cutdg_result_number(total, "scale", finite * findings->surveys[v].total_scale);
    }
}

void cutdg_findings_describe(const cutdg_findings *findings, const cutdg_data *data,
                             json_t *result) {
    const double finite = is_finite(findings, cutdg_law_components(data->law)) ? 1 : NAN;
    describe_error(findings, data, 0, result);
    describe_total(findings, 0, finite, cutdg_result_group(result, "mass"));
    json_t *tv = cutdg_result_group(result, "tv");
    cutdg_result_number(tv, "initial", findings->initial.tv);
    cutdg_result_number(tv, "final", finite * findings->final.tv);
    cutdg_result_number(tv, "max_rise", finite * findings->tv_max_rise);
    describe_range(findings->means[0], finite, cutdg_result_group(result, "means"));
    describe_range(data->range, 1, cutdg_result_group(result, "data"));
    cutdg_result_number(result, "scale", scale_of(findings, data, 0));
    describe_overshoot(findings, data->range, finite, cutdg_result_group(result, "overshoot"));
    if (data->source.rows && !data->source.on_u && !data->law->system && !data->law->depends.on_x &&
        cutdg_range_excess(data->range, data->sampled) > 0)
        describe_overshoot(findings, data->sampled, finite,
                           cutdg_result_group(result, "overshoot_sampled"));
    if (data->law->depends.on_x || data->law->system || data->source.on_u)
        cutdg_put_text(result, "unbounded_by", cutdg_data_unbounded_by(data));
    if (data->law->system)
        describe_system(findings, data, finite, result);
}
