#include "core/support/text.h"
#include "measures/run/measure.h"
#include "measures/run/warnings.h"
#include <float.h>

/* In a steady state a cell is rounded the same way in every stage, so the errors may add up. */
static double round_off(const cutdg_solver *solver) {
    return DBL_EPSILON * (256 + 2 * (double)cutdg_solver_history(solver)->stages);
}

static void warn(const char *name, cutdg_balance balance, double share, json_t *result) {
    char *text = cutdg_format(
        "the %s is not conserved: it went from %.12g to %.12g, while the ends "
        "and the sources account for %+.6g; that is off by %.2g of its scale",
        name, balance.initial, balance.final, balance.crossed + balance.sourced, share);
    cutdg_result_warn(result, text);
    cutdg_put_owned(cutdg_result_group(result, "audit"), "message", text);
}

void cutdg_audit_balance(const cutdg_solver *solver, const cutdg_survey *surveys, json_t *result) {
    const cutdg_law *law = cutdg_solver_get_options(solver)->law;
    json_t *audit = cutdg_result_group(result, "audit"), *quantities = cutdg_must(json_object());
    double largest = 0;
    for (int c = 0; c < cutdg_law_components(law); c++) {
        const char *name = law->system ? law->system->conserved[c] : "mass";
        const cutdg_balance balance = cutdg_solver_balance(solver, c);
        const double scale =
            fmax(fmax(balance.scale, surveys[c].total_scale), DBL_MIN / DBL_EPSILON);
        const double share = fabs(balance.defect) / scale;
        json_t *own = cutdg_result_group(quantities, name);
        cutdg_result_number(own, "balance", share);
        cutdg_result_number(own, "crossed", balance.crossed);
        cutdg_result_number(own, "sourced", balance.sourced);
        cutdg_result_number(own, "scale", scale);
        if (!(share <= round_off(solver)))
            warn(name, balance, share, result);
        if (!(share <= largest) && !isnan(largest))
            largest = share;
    }
    cutdg_result_number(audit, "balance", largest);
    cutdg_result_number(audit, "tolerance", round_off(solver));
    json_object_set_new(audit, "quantities", quantities);
}
