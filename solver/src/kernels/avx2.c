#ifdef __x86_64__
#define LANES 4
#include "kernels/vector_kernel.h"

void cutdg_tune_avx2(const cutdg_scheme *scheme, cutdg_routines *routines) {
    tune(scheme, routines);
}
#endif
