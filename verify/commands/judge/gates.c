#include "commands/judge/gates.h"
#include "core/support/text.h"

#define FINEST "levels.-1."
#define SIGN FINEST "signs."

static bool has(const cutdg_run *run, const char *path) {
    return json_is_number(cutdg_json_path(run->result, path));
}

static bool claims_tvd(const cutdg_run *run) {
    return cutdg_settings_is(run->settings, "claims", "tvd") && has(run, SIGN "tv.rise") &&
           cutdg_has_maximum_principle(run);
}

static bool claims_bounds(const cutdg_run *run) {
    return cutdg_has_maximum_principle(run) &&
           (cutdg_settings_is(run->settings, "claims", "bounded-means") ||
            cutdg_settings_is(run->settings, "claims", "bounded-points"));
}

/* Inflow data that are put into a ghost cell shift a sound scheme of first order too. */
static bool has_shift(const cutdg_run *run) {
    return has(run, "judged.shift") && cutdg_settings_is(run->settings, "boundary", "periodic");
}

static bool claims_order(const cutdg_run *run) {
    return has(run, "judged.claimed_order") && has(run, "judged.order") &&
           json_is_true(cutdg_json_path(run->result, "judged.smooth"));
}

/* The error of a jump that is sharp to within a cell depends on its place in that cell, and over
 * two or three meshes need not fall. */
static bool must_converge(const cutdg_run *run) {
    const double sharp =
        cutdg_number_at(run->result, FINEST "h") * cutdg_number_at(run->result, "judged.jumps") / 2;
    return has(run, "judged.convergence") &&
           !(cutdg_number_at(run->result, FINEST "error.l1") < sharp);
}

const cutdg_default_gate cutdg_judge_gates[] = {
    {"stays-bounded", FINEST "overshoot.means", "default.bounds.converge", "converge",
     cutdg_has_maximum_principle},
    {"stays-positive", SIGN "lowest", "judge.positive", "converge", NULL},
    {"conserves", SIGN "balance.defect", "judge.balance", "converge", NULL},
    {"places-shocks", SIGN "shock.distance", "judge.shock", "converge", NULL},
    {"opens-fans", SIGN "fan.jump", "judge.fan", "converge", NULL},
    {"is-aligned", "judged.shift", "judge.shift", "converge", has_shift},
    {"has-its-order", "judged.order", "judge.order", "converge", claims_order},
    {"converges", "judged.convergence", "default.convergence", "converge", must_converge},
    {"resembles-exact", FINEST "error.l1", "judge.error", "converge", NULL},
    {"keeps-bounds", FINEST "overshoot.means", "judge.bounds", "converge", claims_bounds},
    {"diminishes-variation", SIGN "tv.rise", "judge.tv", "converge", claims_tvd},
    {0},
};
