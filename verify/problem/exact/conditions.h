/* What a weak solution must meet where the differential equation does not speak. Each test returns
 * false with the audit's fault set. */
#ifndef CUTDG_EXACT_CONDITIONS_H
#define CUTDG_EXACT_CONDITIONS_H

#include "problem/exact/audit.h"

/* The Rankine-Hugoniot and entropy conditions at time t, where the solution has these features. */
bool cutdg_audit_shocks(const cutdg_audit *a, double t, const cutdg_features *features);

/* One flux on both sides of each interface and of the seam, and the states at open ends. */
bool cutdg_audit_borders(const cutdg_audit *a, double t);

#endif
