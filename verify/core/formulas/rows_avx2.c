#ifdef __x86_64__
#define SLEEF_3(name, accuracy) Sleef_finz_##name##d4_##accuracy##avx2
#define SLEEF_4(name, accuracy) Sleef_##name##d4_##accuracy##avx2
#define LANES 4
#include "core/formulas/machine.h"

void cutdg_rows_avx2(const cutdg_row_formula *formula, size_t count, double *const *arrays) {
    run_rows(formula, count, arrays);
}
#endif
