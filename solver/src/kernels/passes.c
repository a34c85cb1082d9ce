#include "kernels/passes.h"
#include <string.h>

/* A sweep knows three cells of a scalar law, and what all cells share. */
static bool can_sweep(const cutdg_scheme *scheme, const cutdg_limiter *limiter) {
    const unsigned own_needs =
        CUTDG_NEEDS_WIDE | CUTDG_NEEDS_PLACE | CUTDG_NEEDS_ANY_SPEED | CUTDG_NEEDS_ENDS;
    return limiter->sweep && limiter->limit && !(limiter->needs & own_needs) &&
           !scheme->physics.law->system && !scheme->physics.law->depends.on_x;
}

static cutdg_status make_pass(const cutdg_scheme *scheme, const cutdg_limiter_use *use,
                              cutdg_pass *pass, cutdg_error *error) {
    const cutdg_limiter *limiter = use->limiter;
    if (limiter->version < 1 || limiter->version > CUTDG_LIMITER_VERSION)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "a limiter has interface version %d, and this library takes %d",
                          limiter->version, CUTDG_LIMITER_VERSION);
    const bool indicates = use == &scheme->options.indicator,
               by_slope = !limiter->limit && !indicates;
    if (limiter->needs & CUTDG_NEEDS_SYSTEM && !by_slope && limiter->most_components &&
        limiter->most_components < scheme->components)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                          "'%s' was compiled for at most %d conserved quantities, and this law has "
                          "%d: compile it again with this cutdg's headers",
                          limiter->name, limiter->most_components, scheme->components);
    *pass = (cutdg_pass){.limiter = limiter,
                         .parameters = use->parameters,
                         .form = by_slope ? CUTDG_FORM_SLOPE : CUTDG_FORM_NONE,
                         .sweeps = !indicates && can_sweep(scheme, limiter),
                         .reach = limiter->needs & CUTDG_NEEDS_WIDE ? 2 : 1,
                         .data.user = limiter->user};
    if (!indicates && limiter->shortcuts && limiter->shortcuts->limit == limiter->limit) {
        pass->form = limiter->shortcuts->form;
        pass->screen = limiter->shortcuts->screen;
        if (pass->screen == CUTDG_SCREEN_BOUNDS && scheme->physics.law->system)
            pass->screen = CUTDG_SCREEN_NONE; /* a field's bounds differ from cell to cell */
    }
    for (int p = 0; p < CUTDG_MAX_PARAMETERS && limiter->parameters[p].name; p++)
        if (strcmp(limiter->parameters[p].name, "m") == 0)
            pass->m = use->parameters[p];
    return CUTDG_OK;
}

static cutdg_status take_indicator(cutdg_scheme *scheme, cutdg_error *error) {
    const cutdg_limiter *indicator = scheme->options.indicator.limiter;
    if (!indicator)
        return CUTDG_OK;
    cutdg_pass pass;
    CUTDG_TRY(make_pass(scheme, &scheme->options.indicator, &pass, error));
    if (!indicator->troubled)
        return CUTDG_FAIL(error, CUTDG_BAD_INPUT, "an indicator must give `troubled`");
    for (int p = 0; p < scheme->pass_count; p++) {
        if (scheme->passes[p].gated) {
            scheme->indicator = pass;
            scheme->needs |= indicator->needs;
        }
    }
    return CUTDG_OK;
}

/* The size of the first conserved quantity, whose units the fields have. Where the first variable
 * does not give it alone, that variable's own size stands in. */
static double field_scale(const cutdg_scheme *scheme) {
    const cutdg_solver_options *o = &scheme->options;
    double state[CUTDG_MAX_VARIABLES] = {fmax(-o->lower, o->upper)};
    cutdg_law_to_conserved(o->law, &o->law_data, (o->mesh->left + o->mesh->right) / 2, state,
                           state);
    return isfinite(state[0]) && state[0] != 0 ? fabs(state[0]) : fmax(-o->lower, o->upper);
}

/* `relaxed-bounds` keeps a scalar within its data. `positivity` could then only clip its inner
 * stages, at the cost of the order. */
static bool is_redundant(const cutdg_scheme *scheme, int link) {
    const cutdg_limiter_use *use = &scheme->options.limiters[link];
    const unsigned clips = CUTDG_TRAIT_POSITIVE | CUTDG_TRAIT_SCALING;
    return link > 0 && !scheme->physics.law->system && (use->limiter->traits & clips) == clips &&
           use[-1].limiter->traits & CUTDG_TRAIT_RELAXED && !(use[-1].parameters[0] < 0);
}

cutdg_status cutdg_passes_init(cutdg_scheme *scheme, cutdg_error *error) {
    const cutdg_solver_options *o = &scheme->options;
    /* Flattening is drastic, so the round-off in a constant state must not set it off. */
    scheme->negligible = 1e-14 * field_scale(scheme);
    for (int i = 0; i < CUTDG_MAX_CHAIN && o->limiters[i].limiter; i++) {
        const cutdg_limiter *limiter = o->limiters[i].limiter;
        cutdg_pass pass;
        CUTDG_TRY(make_pass(scheme, &o->limiters[i], &pass, error));
        if (!limiter->limit == !(limiter->slope || limiter->slope_rows))
            return CUTDG_FAIL(error, CUTDG_BAD_INPUT,
                              "a limiter must give one of `limit` and `slope`");
        pass.gated = o->indicator.limiter && !(limiter->needs & CUTDG_NEEDS_EVERY_CELL);
        if (scheme->degree > 0 && !is_redundant(scheme, i)) {
            scheme->passes[scheme->pass_count++] = pass;
            scheme->needs |= limiter->needs;
        }
    }
    return take_indicator(scheme, error);
}
