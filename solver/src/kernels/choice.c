/* The kernels' descriptors. This file is compiled for the baseline, so it runs anywhere. */
#include "cutdg/registry.h"
#include "kernels/kernel.h"
#include "kernels/plain.h"
#include "kernels/stage.h"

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

static const cutdg_kernel fastest = {.name = "auto",
                                     .summary = "the fastest that this processor runs"};
static const cutdg_kernel avx512 = {"avx512", "eight cells at a time, on x86-64 with AVX-512",
                                    has_avx512, ON_X86(cutdg_tune_avx512)};
static const cutdg_kernel avx2 = {"avx2", "four cells at a time, on x86-64 with AVX2 and FMA",
                                  has_avx2, ON_X86(cutdg_tune_avx2)};
static const cutdg_kernel baseline = {"baseline", "two cells at a time, on any processor", NULL,
                                      cutdg_tune_baseline};
static const cutdg_kernel plain = {
    .name = "plain", .summary = "one cell at a time, by quadrature: the reference for the others"};

const void *const cutdg_kernels[] = {&fastest, &avx512, &avx2, &baseline, &plain, NULL};

/* Whether a step is a polynomial in one constant operator, which a closed form applies. */
static bool is_homogeneous(const cutdg_scheme *scheme) {
    return scheme->routines.stage != cutdg_general_stage &&
           cutdg_law_form(scheme->physics.law) == CUTDG_FLUX_PROPORTIONAL && !scheme->pass_count &&
           !scheme->treatment->map && scheme->outer[CUTDG_LEFT] == CUTDG_OUTER_FREE &&
           scheme->outer[CUTDG_RIGHT] == CUTDG_OUTER_FREE;
}

cutdg_status cutdg_kernel_choose(cutdg_scheme *scheme, cutdg_error *error) {
    size_t index;
    CUTDG_TRY(cutdg_registry_find(CUTDG_KERNELS, scheme->options.kernel, &index, error));
    if (cutdg_kernels[index] == &fastest)
        for (index++; !cutdg_registry_kernel_runs(index);)
            index++;
    const cutdg_kernel *kernel = cutdg_kernels[index];
    if (!cutdg_registry_kernel_runs(index))
        return CUTDG_FAIL(error, CUTDG_ENVIRONMENT,
                          "this processor cannot run the kernel '%s'; use 'auto'", kernel->name);
    scheme->routines = cutdg_plain_routines;
    scheme->routines.stage = cutdg_general_stage;
    if (kernel->tune)
        kernel->tune(scheme, &scheme->routines);
    scheme->options.kernel = kernel->name;
    scheme->program =
        is_homogeneous(scheme) ? cutdg_stepper_by_horner(scheme->stepper) : *scheme->stepper;
    cutdg_stepper_weights(&scheme->program, scheme->stage_weights);
    scheme->end_stage = 0;
    while (scheme->end_stage < scheme->stepper->stage_count &&
           scheme->stepper->stages[scheme->end_stage].time != 1)
        scheme->end_stage++;
    return CUTDG_OK;
}
