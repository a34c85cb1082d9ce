/* The Riemann problems of a gas and of water, as cutdg_system asks for them. */
#ifndef CUTDG_RIEMANN_HOOKS_H
#define CUTDG_RIEMANN_HOOKS_H

#include "cutdg/law.h"

cutdg_riemann_function cutdg_gas_solution, cutdg_water_solution;
cutdg_end_function cutdg_gas_at_end, cutdg_water_at_end;

#endif
