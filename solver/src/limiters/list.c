#include "limiters/list.h"
#include "limiters/built_in.h"

const void *const cutdg_limiters[] = {
    &cutdg_limiter_tvb,
    &cutdg_limiter_tvb_auto,
    &cutdg_limiter_minmod,
    &cutdg_limiter_mc,
    &cutdg_limiter_superbee,
    &cutdg_limiter_van_leer,
    &cutdg_limiter_van_albada,
    &cutdg_limiter_koren,
    &cutdg_limiter_generalised_minmod,
    &cutdg_limiter_moment,
    &cutdg_limiter_weno,
    &cutdg_limiter_oedg,
    &cutdg_limiter_barth_jespersen,
    &cutdg_limiter_kuzmin,
    &cutdg_limiter_moe,
    &cutdg_limiter_suresh_huynh,
    &cutdg_limiter_local_bounds,
    &cutdg_limiter_zhang_shu,
    &cutdg_limiter_relaxed_bounds,
    &cutdg_limiter_positivity,
    NULL,
};

const void *const cutdg_indicators[] = {
    &cutdg_indicator_tvb,
    &cutdg_indicator_kxrcf,
    &cutdg_indicator_fu_shu,
    &cutdg_indicator_persson,
    NULL,
};
