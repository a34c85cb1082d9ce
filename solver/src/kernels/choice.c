/* The kernels' descriptors. This file is compiled for the baseline, so it runs anywhere. */
#include "registry_private.h"
#include "scheme.h"

#ifdef __x86_64__
#define SUPPORTS(feature) __builtin_cpu_supports(feature)
#define ON_X86(function) (function)
#else
#define SUPPORTS(feature) false
#define ON_X86(function) NULL
#endif

static bool has_avx2(void) {
    return SUPPORTS("avx2") && SUPPORTS("fma");
}

static bool has_avx512(void) {
    return has_avx2() && SUPPORTS("avx512f") && SUPPORTS("avx512dq");
}

const cutdg_kernel cutdg_kernel_auto = {.name = "auto",
                                        .summary = "the fastest that this processor runs"};
const cutdg_kernel cutdg_kernel_avx512 = {"avx512", "eight cells at a time, on x86-64 with AVX-512",
                                          has_avx512, ON_X86(cutdg_tune_avx512)};
const cutdg_kernel cutdg_kernel_avx2 = {"avx2", "four cells at a time, on x86-64 with AVX2 and FMA",
                                        has_avx2, ON_X86(cutdg_tune_avx2)};
const cutdg_kernel cutdg_kernel_baseline = {"baseline", "two cells at a time, on any processor",
                                            NULL, cutdg_tune_baseline};
const cutdg_kernel cutdg_kernel_plain = {
    .name = "plain", .summary = "one cell at a time, by quadrature: the reference for the others"};

cutdg_status cutdg_kernel_choose(cutdg_scheme *scheme, cutdg_error *error) {
    size_t index;
    CUTDG_TRY(cutdg_registry_find(CUTDG_KERNELS, scheme->options.kernel, &index, error));
    if (cutdg_registry_descriptor(CUTDG_KERNELS, index) == &cutdg_kernel_auto)
        for (index++; !cutdg_registry_kernel_runs(index);)
            index++;
    const cutdg_kernel *kernel = cutdg_registry_descriptor(CUTDG_KERNELS, index);
    if (!cutdg_registry_kernel_runs(index))
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                          "this processor cannot run the kernel '%s'; use 'auto'", kernel->name);
    scheme->routines = cutdg_plain_routines;
    if (kernel->tune)
        kernel->tune(scheme, &scheme->routines);
    scheme->options.kernel = scheme->routines.lanes > 1 ? kernel->name : cutdg_kernel_plain.name;
    const cutdg_solver_options *o = &scheme->options;
    const bool linear = o->law == &cutdg_law_advection && !o->source.call && !scheme->pass_count &&
                        (o->mesh->periodic || (!o->left.call && !o->right.call));
    scheme->program = linear && scheme->routines.lanes > 1
                          ? cutdg_stepper_by_horner(scheme->stepper)
                          : *scheme->stepper;
    return CUTDG_OK;
}
