#include "commands/judge/level.h"
#include "commands/judge/balance.h"
#include "commands/judge/signs.h"
#include "core/support/text.h"
#include "measures/run/levels.h"
#include "measures/run/measure.h"
#include <float.h>
#include <math.h>

/* The error at a point that the digits of the output may explain, and its precision. Twice the
 * rounding, since an error only just above that is still mostly rounding. */
static double least_error(const cutdg_sheet *sheet, const cutdg_findings *findings, int v) {
    const cutdg_data *data = sheet->truth->data;
    const cutdg_answer *answer = sheet->answer;
    const double slope = findings->final.tv / (data->domain[1] - data->domain[0]);
    const double computing =
        answer->single ? 4 * FLT_EPSILON : DBL_EPSILON * (64 + 16 * sqrt((double)sheet->count));
    return 2 * sheet->variable_rounding[v] + computing * findings->surveys[v].peak +
           (v == 0 ? 2 * answer->grid.blur * slope : 0);
}

/* A solver may have started from means or from points, and waves may enter through open ends. */
static void add_variation(const cutdg_sheet *sheet, const cutdg_findings *findings, json_t *signs) {
    const cutdg_truth *truth = sheet->truth;
    if (truth->data->law->system || (truth->data->open && !truth->quiet_ends))
        return;
    const cutdg_solution points = cutdg_sheet_initial(sheet, CUTDG_POINTS);
    const cutdg_solution means = cutdg_sheet_initial(sheet, CUTDG_MEANS);
    const double start = fmax(cutdg_solution_tallies(&points, truth->data).tv,
                              cutdg_solution_tallies(&means, truth->data).tv);
    json_t *group = cutdg_result_group(signs, "tv");
    cutdg_result_number(group, "rise", fmax(0, findings->final.tv - start));
    cutdg_result_number(group, "allowed", least_error(sheet, findings, 0) * (double)sheet->count);
}

static void add_variables(const cutdg_sheet *sheet, const cutdg_findings *findings, json_t *signs) {
    const cutdg_data *data = sheet->truth->data;
    const cutdg_system *system = data->law->system;
    double lowest = INFINITY;
    for (int v = 0; v < cutdg_law_components(data->law); v++) {
        const double least = least_error(sheet, findings, v);
        cutdg_result_append(signs, "errors", findings->surveys[v].l1);
        cutdg_result_append(signs, "floors", least * (data->domain[1] - data->domain[0]));
        if (system && system->positive[v])
            lowest = fmin(lowest, findings->final.means[v].lower + least);
    }
    if (isfinite(lowest))
        cutdg_result_number(signs, "lowest", lowest);
}

static void describe(const cutdg_sheet *sheet, const cutdg_findings *findings, json_t *level) {
    static const char *const kinds[] = {
        [CUTDG_MODES] = "modes", [CUTDG_MEANS] = "means", [CUTDG_POINTS] = "points"};
    const cutdg_answer *answer = sheet->answer;
    const cutdg_data *data = sheet->truth->data;
    cutdg_put_text(level, "status", findings->diverged ? "not-finite" : "ok");
    if (findings->diverged)
        cutdg_put_text(level, "message", "the output holds a state whose variables are not finite");
    cutdg_put_text(level, "law", data->law->name);
    cutdg_put_text(level, "values", kinds[answer->solution.values]);
    cutdg_result_count(level, "elements", sheet->count);
    cutdg_result_number(level, "time", data->end);
    cutdg_findings_describe(findings, data, level);
    cutdg_level_add_floor(level, data, least_error(sheet, findings, 0));

    json_t *signs = cutdg_result_group(level, "signs"),
           *balance = cutdg_balance_of(sheet, findings);
    if (balance)
        json_object_set_new(signs, "balance", balance);
    if (answer->solution.values != CUTDG_MODES && answer->grid.centred)
        cutdg_result_number(signs, "other_error", sheet->other_error);
    if (answer->guessed)
        cutdg_put_text(signs, "guessed", answer->solution.primitive ? "variables" : "conserved");
    add_variation(sheet, findings, signs);
    add_variables(sheet, findings, signs);
    cutdg_signs_add(sheet, signs);
}

cutdg_status cutdg_level_measure(const cutdg_truth *truth, const cutdg_answer *answer,
                                 json_t *level, cutdg_error *error) {
    CUTDG_AUTO(cutdg_sheet) sheet = cutdg_sheet_make(truth, answer);
    const bool sampled = answer->solution.values == CUTDG_POINTS && !truth->handed;
    const cutdg_solution initial =
        cutdg_sheet_initial(&sheet, sampled ? CUTDG_POINTS : CUTDG_MEANS);
    cutdg_findings findings;
    CUTDG_TRY(cutdg_findings_take(&initial, &answer->solution, truth->data, &findings, error));
    describe(&sheet, &findings, level);
    return CUTDG_OK;
}

/* A baseline allows a hundred times the effect, so this is a small share of the last digit. */
void cutdg_answer_stir(cutdg_answer *answer) {
    const size_t each = (size_t)answer->solution.degree + 1;
    const size_t components = (size_t)answer->solution.components;
    const double precision = answer->single ? FLT_EPSILON / 16 : 16 * DBL_EPSILON;
    for (size_t n = 0; n < answer->solution.elements * components; n++) {
        double *mean = answer->numbers + n * each;
        const double side = cutdg_hash(CUTDG_HASH_START, &n, sizeof n) >> 40 & 1 ? 1 : -0.5;
        *mean += side * (answer->rounding[n % components] / 16 + precision * fabs(*mean));
    }
}
