#define LANES 2
#include "kernels/vector_kernel.h"

void cutdg_tune_baseline(const cutdg_scheme *scheme, cutdg_routines *routines) {
    tune(scheme, routines);
}
