#include "core/plugins/slope_function.h"
#include "core/formulas/rows.h"
#include "core/plugins/guard.h"
#include "core/support/text.h"
#include <stdlib.h>

typedef struct {
    const char *text;
    cutdg_row_formula *rows;
    cutdg_limiter limiter;
} typed;

static void evaluate(const cutdg_points *points, const cutdg_law_data *data, double *const *out) {
    const typed *function = data->user;
    cutdg_row_formula_run(function->rows, points->count, points->u, out);
    cutdg_guard_slopes("the slope function ", function->text, points->count, points->u[0], out[0]);
}

cutdg_status cutdg_slope_function(const char *text, const cutdg_limiter **limiter,
                                  cutdg_error *error) {
    CUTDG_AUTOPTR(cutdg_formula) formula = NULL;
    CUTDG_TRY(cutdg_formula_new(text, (const char *const[]){"r", NULL}, &formula, error));
    typed *made = cutdg_must(malloc(sizeof *made));
    *made = (typed){text,
                    cutdg_row_formula_new(formula, 0),
                    {.version = CUTDG_LIMITER_VERSION,
                     .name = "slope-function",
                     .summary = "a slope function typed as a formula",
                     .claims = CUTDG_CLAIM_BASICS | CUTDG_CLAIM_BOUNDED_MEANS | CUTDG_CLAIM_TVD,
                     .parameters = {{"m", 0, "the TVB constant M"}},
                     .slope_rows = evaluate,
                     .user = made,
                     .reentrant = true}};
    *limiter = &made->limiter;
    return CUTDG_OK;
}
