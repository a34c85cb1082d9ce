/* The one list of each kind of algorithm. */
#include "kernels/kernel.h"
#include "limiters/list.h"
#include "registry_private.h"
#include <string.h>

#define LAWS(X)                                                                                    \
    X(advection)                                                                                   \
    X(burgers)                                                                                     \
    X(buckley_leverett)                                                                            \
    X(euler)                                                                                       \
    X(shallow_water)                                                                               \
    X(isothermal)                                                                                  \
    X(acoustics)
#define DECLARATION(name) extern const cutdg_law cutdg_law_##name;
#define ADDRESS(name) &cutdg_law_##name,
LAWS(DECLARATION) /* NOLINT(readability-redundant-declaration): law.h has only some */

static const void *const laws[] = {LAWS(ADDRESS) NULL};
static const void *const fluxes[] = {
    &cutdg_flux_godunov,        &cutdg_flux_upwind, &cutdg_flux_rusanov, &cutdg_flux_lax_friedrichs,
    &cutdg_flux_engquist_osher, &cutdg_flux_hll,    &cutdg_flux_hllc,    NULL};
static const void *const steppers[] = {&cutdg_stepper_euler,
                                       &cutdg_stepper_ssprk2,
                                       &cutdg_stepper_ssprk3,
                                       &cutdg_stepper_ssprk54,
                                       &cutdg_stepper_ssprk104,
                                       &cutdg_stepper_rk4,
                                       NULL};
static const void *const cut_limitings[] = {
    &cutdg_cut_limiting_standard, &cutdg_cut_limiting_modified,
    &cutdg_cut_limiting_modified_literal, &cutdg_cut_limiting_macro, NULL};

/* Every list ends with NULL, and every descriptor has a name followed by a summary. */
#define LIST(noun, type, array)                                                                    \
    { (noun), (array), offsetof(type, name) }

static const struct {
    const char *noun;
    const void *const *descriptors;
    size_t name_offset;
} lists[] = {
    [CUTDG_LAWS] = LIST("law", cutdg_law, laws),
    [CUTDG_FLUXES] = LIST("flux", cutdg_flux, fluxes),
    [CUTDG_STEPPERS] = LIST("stepper", cutdg_stepper, steppers),
    [CUTDG_LIMITERS] = LIST("limiter", cutdg_limiter, cutdg_limiters),
    [CUTDG_CUT_LIMITINGS] = LIST("cut limiting", cutdg_cut_limiting, cut_limitings),
    [CUTDG_TREATMENTS] = LIST("treatment", cutdg_treatment, cutdg_treatments),
    [CUTDG_WEIGHTS] = LIST("set of weights", cutdg_weights, cutdg_penalty_weights),
    [CUTDG_KERNELS] = LIST("kernel", cutdg_kernel, cutdg_kernels),
    [CUTDG_INDICATORS] = LIST("indicator", cutdg_limiter, cutdg_indicators),
};

size_t cutdg_registry_count(cutdg_registry registry) {
    size_t count = 0;
    while (lists[registry].descriptors[count])
        count++;
    return count;
}

const void *cutdg_registry_descriptor(cutdg_registry registry, size_t index) {
    return lists[registry].descriptors[index];
}

cutdg_entry cutdg_registry_entry(cutdg_registry registry, size_t index) {
    const char *descriptor = cutdg_registry_descriptor(registry, index);
    cutdg_entry entry;
    memcpy(&entry, descriptor + lists[registry].name_offset, sizeof entry);
    return entry;
}

cutdg_status cutdg_registry_find(cutdg_registry registry, const char *name, size_t *index,
                                 cutdg_error *error) {
    for (*index = 0; lists[registry].descriptors[*index]; ++*index)
        if (strcmp(cutdg_registry_entry(registry, *index).name, name) == 0)
            return CUTDG_OK;
    cutdg_error_set(error, "unknown %s '%.100s'; the known ones are", lists[registry].noun, name);
    for (size_t i = 0; error && lists[registry].descriptors[i]; i++)
        cutdg_error_set(error, "%s%s %s", error->message, i ? "," : "",
                        cutdg_registry_entry(registry, i).name);
    return CUTDG_BAD_INPUT;
}

const void *cutdg_registry_named(cutdg_registry registry, const char *name) {
    size_t index;
    return cutdg_registry_find(registry, name, &index, NULL) == CUTDG_OK
               ? cutdg_registry_descriptor(registry, index)
               : NULL;
}

const cutdg_law *cutdg_registry_law(size_t index) {
    return laws[index];
}

const cutdg_limiter *cutdg_registry_limiter(size_t index) {
    return cutdg_limiters[index];
}

const cutdg_limiter *cutdg_registry_indicator(size_t index) {
    return cutdg_indicators[index];
}

int cutdg_registry_stepper_order(size_t index) {
    return ((const cutdg_stepper *)steppers[index])->order;
}

bool cutdg_registry_kernel_runs(size_t index) {
    const cutdg_kernel *kernel = cutdg_kernels[index];
    return !kernel->runs || kernel->runs();
}
