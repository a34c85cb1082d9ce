/* The descriptors behind the names of cutdg/registry.h. */
#ifndef CUTDG_REGISTRY_PRIVATE_H
#define CUTDG_REGISTRY_PRIVATE_H

#include "cutdg/registry.h"
#include "treatments/treatment.h"

const void *cutdg_registry_descriptor(cutdg_registry registry, size_t index);

/* NULL for an unknown name. */
const void *cutdg_registry_named(cutdg_registry registry, const char *name);

#endif
