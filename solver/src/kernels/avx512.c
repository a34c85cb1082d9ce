#ifdef __x86_64__
#define LANES 8
#include "kernels/vector_kernel.h"

void cutdg_tune_avx512(const cutdg_scheme *scheme, cutdg_routines *routines) {
    tune(scheme, routines);
}
#endif
