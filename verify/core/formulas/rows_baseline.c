#ifdef __x86_64__
#define SLEEF_3(name, accuracy) Sleef_cinz_##name##d2_##accuracy##sse2
/* This one picks its instructions at run time. The one for SSE2 would always emulate FMA. */
#define SLEEF_4(name, accuracy) Sleef_##name##d2_##accuracy
#endif
#define LANES 2
#include "core/formulas/machine.h"

void cutdg_rows_baseline(const cutdg_row_formula *formula, size_t count, double *const *arrays) {
    run_rows(formula, count, arrays);
}
