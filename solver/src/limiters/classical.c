/* The classical slope functions. Each stays within 0 <= phi(r) <= min(2r, 2), so with M = 0 it is
 * TVD wherever `tvb` is. */
#include "limiters/built_in.h"

static double generalised_minmod_with(double r, double theta) {
    return cutdg_minmod((1 + r) / 2, theta * r, theta);
}

static double minmod(double r, const double *parameters) {
    (void)parameters;
    return generalised_minmod_with(r, 1);
}

static double mc(double r, const double *parameters) {
    (void)parameters;
    return generalised_minmod_with(r, 2);
}

static double generalised_minmod(double r, const double *parameters) {
    return generalised_minmod_with(r, parameters[1]);
}

static double superbee(double r, const double *parameters) {
    (void)parameters;
    return cutdg_minmod(r > 1 ? r : 1, 2 * r, 2);
}

static double van_leer(double r, const double *parameters) {
    (void)parameters;
    return r > 0 ? 2 * r / (1 + r) : 0;
}

static double van_albada(double r, const double *parameters) {
    (void)parameters;
    return r > 0 ? (r * r + r) / (r * r + 1) : 0;
}

static double koren(double r, const double *parameters) {
    (void)parameters;
    return cutdg_minmod((1 + 2 * r) / 3, 2 * r, 2);
}

#define CLASSICAL(function, its_name, its_summary, ...)                                            \
    const cutdg_limiter cutdg_limiter_##function = {CUTDG_BUILT_IN,                                \
                                                    .name = (its_name),                            \
                                                    .summary = (its_summary),                      \
                                                    .claims = CUTDG_CLAIMS_OF_TVD_LIMITER,         \
                                                    .parameters = {__VA_ARGS__},                   \
                                                    .slope = (function)}

CLASSICAL(minmod, "minmod", "phi = max(0, min(r, 1))", CUTDG_TVB_PARAMETER);
CLASSICAL(mc, "mc", "monotonised central, phi = max(0, min(2r, (1 + r)/2, 2))",
          CUTDG_TVB_PARAMETER);
CLASSICAL(superbee, "superbee", "Roe's phi = max(0, min(2r, 1), min(r, 2))", CUTDG_TVB_PARAMETER);
CLASSICAL(van_leer, "van-leer", "phi = (r + |r|) / (1 + |r|)", CUTDG_TVB_PARAMETER);
CLASSICAL(van_albada, "van-albada", "phi = (r^2 + r) / (r^2 + 1) for r > 0", CUTDG_TVB_PARAMETER);
CLASSICAL(koren, "koren", "phi = max(0, min(2r, (1 + 2r)/3, 2))", CUTDG_TVB_PARAMETER);
CLASSICAL(generalised_minmod, "generalised-minmod", "phi = max(0, min(theta r, (1 + r)/2, theta))",
          CUTDG_TVB_PARAMETER, {"theta", 1.5, "from 1 (minmod) to 2 (mc)"});
