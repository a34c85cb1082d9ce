/* The built-in limiters. They see nothing that a plug-in does not. */
#ifndef CUTDG_LIMITERS_BUILT_IN_H
#define CUTDG_LIMITERS_BUILT_IN_H

#include "cutdg/limiter.h"

extern const cutdg_limiter cutdg_limiter_tvb, cutdg_limiter_tvb_auto, cutdg_limiter_minmod,
    cutdg_limiter_mc, cutdg_limiter_superbee, cutdg_limiter_van_leer, cutdg_limiter_van_albada,
    cutdg_limiter_koren, cutdg_limiter_generalised_minmod, cutdg_limiter_moment, cutdg_limiter_weno,
    cutdg_limiter_zhang_shu, cutdg_limiter_relaxed_bounds, cutdg_limiter_oedg,
    cutdg_limiter_barth_jespersen, cutdg_limiter_kuzmin, cutdg_limiter_moe,
    cutdg_limiter_suresh_huynh, cutdg_limiter_local_bounds, cutdg_limiter_positivity;

extern const cutdg_limiter cutdg_indicator_tvb, cutdg_indicator_kxrcf, cutdg_indicator_fu_shu,
    cutdg_indicator_persson;

/* The limiters that the vector kernels run themselves. */
typedef enum {
    CUTDG_FORM_NONE,
    CUTDG_FORM_TVB,
    CUTDG_FORM_SLOPE, /* any slope function, a plug-in's too */
    CUTDG_FORM_MOMENT,
    CUTDG_FORM_WENO,
} cutdg_vector_form;

/* The cells that a limiter leaves alone, and that they therefore need not show it. */
typedef enum {
    CUTDG_SCREEN_NONE,
    CUTDG_SCREEN_TVB,        /* those that pass the TVB test */
    CUTDG_SCREEN_BOUNDS,     /* those within the bounds, or within its first two parameters */
    CUTDG_SCREEN_POSITIVITY, /* those that are nearly constant */
} cutdg_screen;

struct cutdg_shortcuts {
    /* The function that they stand for: a copy of a descriptor may have been given another. */
    void (*limit)(const cutdg_stencil *stencil, double *modes);
    cutdg_vector_form form;
    cutdg_screen screen;
};

#define CUTDG_SHORTCUTS(...) (&(const struct cutdg_shortcuts){__VA_ARGS__})
#define CUTDG_BUILT_IN .version = CUTDG_LIMITER_VERSION, .reentrant = true

/* A mode this small beside the mean and the mode below it does not end the moment limiter's
 * descent. Otherwise whether it is 0 or 1e-20 would decide if the lower modes are limited. */
#define CUTDG_MOMENT_ROUND_OFF 1e-14

#define CUTDG_TVB_PARAMETER                                                                        \
    { "m", 0, "the TVB constant M: rises up to M h^2 are never limited" }

enum {
    CUTDG_USUAL_CLAIMS = CUTDG_CLAIM_BASICS | CUTDG_CLAIM_ORDER | CUTDG_CLAIM_ENTROPY |
                         CUTDG_CLAIM_SCALE_INVARIANT | CUTDG_CLAIM_SHIFT_INVARIANT,
    /* What follows from Harten's lemma when no rise exceeds a neighbouring difference of means. */
    CUTDG_CLAIMS_OF_TVD_LIMITER = CUTDG_USUAL_CLAIMS | CUTDG_CLAIM_BOUNDED_MEANS | CUTDG_CLAIM_TVD,
};

#endif
