/* What must hold of formulas for any bytes. ci/fuzz drives it with libFuzzer, and
 * test_formula_fuzz.c with the corpus and seeded mutations of it. */
#include "core/formulas/graph.h"
#include "core/formulas/interval.h"
#include "core/formulas/rows.h"
#include "core/support/text.h"
#include "fuzzing.h"
#include <string.h>

enum {
    POINTS = 75
};

static const char *const variables[] = {"u", "x", "t", NULL};

static bool same(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

/* Rows take their elementary functions from another library, and a formula can magnify that. */
static bool is_arithmetic(const cutdg_formula *formula) {
    for (int n = 0; n < formula->graph.count; n++)
        if (formula->graph.nodes[n].op >= OP_POW)
            return false;
    return true;
}

static void require_agreement(const cutdg_formula *formula, const cutdg_formula *twin,
                              const char *text) {
    double u[POINTS], x[POINTS], t = 0.375, values[POINTS];
    for (int i = 0; i < POINTS; i++)
        u[i] = 0.125 * (i % 25 - 12), x[i] = 0.1 * i;
    cutdg_row_formula *rows = cutdg_row_formula_new(formula, 1U << 2);
    cutdg_row_formula_run(rows, POINTS, (const double *[]){u, x, &t}, (double *[]){values});
    cutdg_row_formula_free(rows);
    const bool arithmetic = is_arithmetic(formula);
    for (int i = 0; i < POINTS; i += 4) {
        const double at[] = {u[i], x[i], t}, value = cutdg_formula_value(formula, at);
        require(same(value, cutdg_formula_value(twin, at)), "its spelling differs", text);
        require(!arithmetic || same(value, values[i]), "its rows differ", text);
    }
}

static void require_breaks_in_order(const cutdg_formula *formula, const char *text) {
    cutdg_break breaks[4];
    const int count = cutdg_formula_breaks(formula, "u", (cutdg_interval){-1, 2},
                                           (const double[]){0, 0.5, 0.25}, breaks, 4);
    for (int i = 0; i < count; i++)
        require(breaks[i].at >= (i ? breaks[i - 1].at : -1) && breaks[i].at <= 2,
                "its breaks are out of order", text);
}

static void require_sound(const cutdg_formula *formula, const char *text) {
    const char *spelling = cutdg_formula_text(formula);
    cutdg_formula *again = NULL;
    if (cutdg_formula_new(spelling, variables, &again, NULL) == CUTDG_OK) {
        require(!strcmp(spelling, cutdg_formula_text(again)), "its spelling changes", text);
    } else { /* it has no blanks after its commas, and more parentheses for a % */
        const cutdg_formula_fault fault = cutdg_formula_fault_of(spelling, variables);
        require(fault == CUTDG_FORMULA_DECIMAL_COMMA || fault == CUTDG_FORMULA_OVER_LIMIT,
                "its spelling is refused", text);
    }
    require_agreement(formula, again ? again : formula, text);
    cutdg_formula_free(again);

    cutdg_formula *slope = cutdg_formula_derivative(formula, "u");
    require_agreement(slope, slope, text);
    cutdg_formula_free(slope);

    const cutdg_interval box[] = {{-1, 2}, {0.5, 0.5}, {0, 1}};
    const cutdg_enclosure all = cutdg_formula_enclose(formula, box);
    const double value = cutdg_formula_value(formula, (const double[]){0.317, 0.5, 0.771});
    require(!is_arithmetic(formula) ||
                (isnan(value) ? all.undefined : all.lower <= value && value <= all.upper),
            "a value is outside its enclosure", text);
    if (formula->graph.count <= 6)
        require_breaks_in_order(formula, text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char *text = cutdg_must(strndup((const char *)bytes, size));
    cutdg_formula *formula = NULL;
    cutdg_error error = {""};
    const cutdg_status status = cutdg_formula_new(text, variables, &formula, &error);
    if (status == CUTDG_OK)
        require_sound(formula, text);
    else
        require(status == CUTDG_BAD_INPUT && strstr(error.message, "formula"),
                "a refusal has no cause", text);
    cutdg_formula_free(formula);
    free(text);
    return 0;
}
