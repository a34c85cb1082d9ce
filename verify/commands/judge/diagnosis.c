#include "commands/judge/diagnosis.h"
#include "commands/judge/signs.h"
#include "core/input/law.h"
#include "core/input/words.h"
#include "core/support/text.h"
#include "gates/defaults.h"
#include "gates/record.h"
#include "problem/geometry.h"
#include <math.h>
#include <string.h>

typedef struct {
    const cutdg_run *run;
    const json_t *checks;
    const json_t *fine, *coarse; /* the two finest levels; `coarse` may be NULL */
    const cutdg_anamnesis *known;
    double domain[2];
} patient;

static double of_result(const patient *one, const char *path) {
    return cutdg_number_at(one->run->result, path);
}

static bool is_failure_of(const patient *one, const json_t *check) {
    return cutdg_text_is(check, "status", "fail") && cutdg_text_is(check, "run", one->run->id);
}

/* With NULL, any gate. */
static bool fails(const patient *one, const char *gate) {
    CUTDG_EACH_ITEM (check, one->checks)
        if (is_failure_of(one, check) && !cutdg_text_is(check, "kind", "baseline") &&
            (!gate || cutdg_text_is(check, "name", gate)))
            return true;
    return false;
}

static bool blew_up(const patient *one) {
    const char *outcome = cutdg_result_outcome(one->run->result);
    return !strcmp(outcome, "not-finite") || !strcmp(outcome, "diverged") ||
           fails(one, "stays-bounded") || of_result(one, "pairwise.l1.-1") < -1;
}

static bool was_measured(const patient *one) {
    return !strcmp(cutdg_result_outcome(one->run->result), "ok");
}

static bool has_waves(const patient *one, int rightward) {
    return rightward ? of_result(one, "judged.fastest") > 0 : of_result(one, "judged.slowest") < 0;
}

/* Each of these gives malloc'd text if the signs are there, and otherwise NULL. */

static char *one_sided(const patient *one) {
    static const char *const sides[] = {"left", "right"};
    const cutdg_anamnesis *known = one->known;
    for (int side = 0; side < 2 && (blew_up(one) || fails(one, "converges")); side++)
        if (has_waves(one, side) && known->passed[!side] && !known->failed[!side] &&
            !known->passed[side] && (!has_waves(one, !side) || known->failed[side]))
            return cutdg_format("the solver passes where all waves run to the %s, and fails where "
                                "they run to the %s: it is upwind for one sign of the speed only",
                                sides[!side], sides[side]);
    return NULL;
}

static char *unstable(const patient *one) {
    if (!blew_up(one))
        return NULL;
    if (cutdg_settings_law(one->run->settings)->system &&
        !cutdg_settings_law(one->run->settings)->linear)
        return cutdg_format(
            "the scheme is unstable: its time step is too large, it lacks dissipation, or a "
            "density, pressure or depth fell below 0");
    const bool may_be_sided = has_waves(one, 0) && !one->known->failed[1] && !one->known->passed[0];
    return cutdg_format("the scheme is unstable: its time step is too large%s",
                        may_be_sided ? ", or, as waves run to the left here, it is upwind for one "
                                       "sign of the speed only"
                                     : ", or it lacks dissipation, as a central flux does or that "
                                       "of Lax and Wendroff at a sonic point");
}

static char *wrong_columns(const patient *one) {
    const char *taken = cutdg_get_text(one->fine, "signs.guessed");
    if (!*taken || !fails(one, "converges") || !fails(one, "conserves"))
        return NULL;
    const cutdg_system *system = cutdg_settings_law(one->run->settings)->system;
    const char *names[CUTDG_MAX_VARIABLES + 1] = {0};
    for (int c = 0; c < system->count; c++)
        names[c] = strcmp(taken, "variables") ? system->conserved[c] : system->variables[c];
    CUTDG_AUTOFREE char *list = cutdg_join_names(names, ", ");
    return cutdg_format("the columns have no names, and were taken for %s; if they are not, "
                        "give --columns. If they are, the scheme is not conservative",
                        list);
}

static char *not_conservative(const patient *one) {
    const double found = cutdg_number_at(one->fine, "signs.shock.found");
    const double exact = cutdg_number_at(one->fine, "signs.shock.exact");
    if (!fails(one, "conserves"))
        return NULL;
    if (fails(one, "places-shocks"))
        return cutdg_format("a shock runs at the wrong speed (it is at x = %.4g, not %.4g) and %s "
                            "is lost or gained: the scheme is not in conservative form",
                            found, exact, cutdg_get_text(one->fine, "signs.balance.quantity"));
    return cutdg_format(
        "the total of %s is off by %.2g: the scheme is not in conservative form, or "
        "the boundary treatment leaks",
        cutdg_get_text(one->fine, "signs.balance.quantity"),
        cutdg_number_at(one->fine, "signs.balance.defect"));
}

static char *no_entropy_fix(const patient *one) {
    const double fastest =
        fmax(of_result(one, "judged.fastest"), -of_result(one, "judged.slowest"));
    if (!fails(one, "opens-fans") ||
        fabs(cutdg_number_at(one->fine, "signs.fan.speed")) > fastest / 20)
        return NULL;
    return cutdg_format("a jump of %.3g stands at x = %.4g, where the entropy solution has a "
                        "rarefaction fan: an entropy fix is missing, as in Roe's flux",
                        cutdg_number_at(one->fine, "signs.fan.jump"),
                        cutdg_number_at(one->fine, "signs.fan.x"));
}

static char *steepened(const patient *one) {
    if (!fails(one, "opens-fans"))
        return NULL;
    return cutdg_format(
        "a jump of %.3g travels in a fan, at x = %.4g, against the entropy condition: "
        "the scheme steepens, as with a compressive limiter or steps of first order in time, or "
        "its flux "
        "follows the chord of a flux that is not convex",
        cutdg_number_at(one->fine, "signs.fan.jump"), cutdg_number_at(one->fine, "signs.fan.x"));
}

static char *wrong_speed(const patient *one) {
    if (!fails(one, "places-shocks"))
        return NULL;
    const cutdg_law *law = cutdg_settings_law(one->run->settings);
    return cutdg_format("a shock runs at the wrong speed (it is at x = %.4g, not %.4g): %s%s",
                        cutdg_number_at(one->fine, "signs.shock.found"),
                        cutdg_number_at(one->fine, "signs.shock.exact"),
                        cutdg_json_path(one->fine, "signs.balance")
                            ? ""
                            : "the scheme is not in conservative form, or ",
                        law->linear ? "the speed or the end time is another"
                                    : "the flux or the end time is another, or the scheme tends to "
                                      "a weak solution that is not the entropy solution");
}

static char *other_values(const patient *one) {
    const double own = cutdg_number_at(one->fine, "error.l1");
    const double other = cutdg_number_at(one->fine, "signs.other_error");
    if (!(other < own / 3 && own > cutdg_number_at(one->fine, "floor.l1")))
        return NULL;
    const bool means = cutdg_text_is(one->fine, "values", "means");
    return cutdg_format("the values fit much better as %s (L1 error %.2g) than as %s (%.2g), and "
                        "the two differ at second order; try --values %s",
                        means ? "point values" : "cell means", other,
                        means ? "cell means" : "point values", own, means ? "points" : "means");
}

static char *shifted(const patient *one) {
    const double cells = of_result(one, "judged.shift"), halves = 2 * cells;
    if (!(fabs(cells) > 0))
        return NULL;
    static const char *const amounts[] = {"half a cell", "one cell", "a cell and a half",
                                          "two cells"};
    return cutdg_format("the solution is shifted by %s to the %s: %s",
                        amounts[(int)fabs(halves) - 1], cells > 0 ? "right" : "left",
                        fmod(halves, 2) != 0
                            ? "faces are taken for centres, in the initial data or "
                              "in the output"
                            : "an index is off");
}

/* A shift that falls as h^2 is the dispersion of a sound scheme, and one that does not fall at all
 * shows even beside a diffusion. */
static char *out_of_step(const patient *one) {
    const double cells = cutdg_number_at(one->fine, "signs.shift.size");
    const double share = cutdg_number_at(one->fine, "signs.shift.share");
    const double before =
        cutdg_number_at(one->coarse, "signs.shift.size") * cutdg_number_at(one->coarse, "h");
    const bool steady = fabs(before / (cells * cutdg_number_at(one->fine, "h")) - 1) < 0.2;
    if (!(share > (steady ? 0.2 : 0.9) && fabs(cells) > 0.02) ||
        fabs(of_result(one, "judged.order") - 2) < 0.2)
        return NULL;
    return cutdg_format("the error is a shift by %.2g cells to the %s: the solver stops at the "
                        "wrong time, as when the last step is not shortened, or has another speed",
                        fabs(cells), cells > 0 ? "right" : "left");
}

static double zone_error(const json_t *level, int zone) {
    return cutdg_json_to_number(
        json_array_get(cutdg_json_path(level, "signs.zones"), (size_t)zone));
}

/* The error from an end spreads with the waves, so it is sought in the zones that adjoin one. */
static char *lost_at_end(const patient *one) {
    const double wanted = fmax(of_result(one, "judged.claimed_order") - 0.3, 0.25);
    const double total = cutdg_number_at(one->fine, "error.l1");
    const double refined = log(cutdg_number_at(one->coarse, "h") / cutdg_number_at(one->fine, "h"));
    double held[2] = {0, 0};
    int reach[2] = {0, 0};
    for (int end = 0; end < 2; end++)
        for (; reach[0] + reach[1] < CUTDG_ZONES; reach[end]++) {
            const int zone = end ? CUTDG_ZONES - 1 - reach[end] : reach[end];
            const double error = zone_error(one->fine, zone);
            if (!(error > total / 50 &&
                  log(zone_error(one->coarse, zone) / error) < wanted * refined))
                break;
            held[end] += error;
        }
    if (!(held[0] + held[1] > 0.8 * total) || reach[0] + reach[1] > CUTDG_ZONES - 3)
        return NULL;
    return cutdg_format("the order is lost near %s and kept further in: look at the boundary "
                        "treatment",
                        fmin(held[0], held[1]) > total / 10 ? "both ends"
                        : held[0] > held[1]                 ? "the left end"
                                                            : "the right end");
}

static char *first_order_in_time(const patient *one) {
    if (!fails(one, "has-its-order") || !(of_result(one, "judged.order") < 1.6) ||
        !(cutdg_number_at(one->fine, "signs.diffusion.size") < 0 &&
          cutdg_number_at(one->fine, "signs.diffusion.share") > 0.1))
        return NULL;
    return cutdg_format("the order is %.2f, and the error steepens the solution as a negative "
                        "diffusion does: the scheme is first order in time, as with forward Euler",
                        of_result(one, "judged.order"));
}

static char *diffusive(const patient *one) {
    if (!fails(one, "has-its-order") || !(fabs(of_result(one, "judged.order") - 1) < 0.35) ||
        !(cutdg_number_at(one->fine, "signs.diffusion.size") > 0 &&
          cutdg_number_at(one->fine, "signs.diffusion.share") > 0.3))
        return NULL;
    return cutdg_format(
        "the order is %.2f, and the error is a diffusion: the scheme is first order "
        "in space, as when no slopes are used, or takes backward Euler steps",
        of_result(one, "judged.order"));
}

static char *other_limit(const patient *one) {
    if (!fails(one, "converges") && !fails(one, "resembles-exact"))
        return NULL;
    const bool weak = !json_is_true(cutdg_json_path(one->run->result, "judged.smooth")) &&
                      !cutdg_settings_law(one->run->settings)->linear;
    return cutdg_format(
        "the error stays at %.2g, and is largest at x = %.4g: the solver has other "
        "data, another flux or another end time%s",
        cutdg_number_at(one->fine, "error.l1"), cutdg_number_at(one->fine, "signs.peak"),
        weak ? ", or tends to a weak solution that is not the entropy solution" : "");
}

static char *low_order(const patient *one) {
    const double order = of_result(one, "judged.order");
    if (!fails(one, "has-its-order"))
        return NULL;
    if (order > of_result(one, "pairwise.l1.-2") + 0.15)
        return cutdg_format("the order is still rising, so try finer meshes");
    return cutdg_format("one part is of order %.0f only: the time stepper, a limiter at extrema, a "
                        "quadrature, or the initial values",
                        fmax(1, floor(order + 0.3)));
}

static char *oscillating(const patient *one) {
    if (!fails(one, "keeps-bounds") && !fails(one, "diminishes-variation") &&
        !fails(one, "stays-positive"))
        return NULL;
    return cutdg_format("the solution oscillates: a limiter is missing, or the time step is too "
                        "large for it");
}

/* The first that applies explains a run's failures, so causes come before their effects. */
static const struct {
    const char *word;
    char *(*find)(const patient *one);
    bool needs_measures;
} diagnoses[] = {
    {"one-sided", one_sided, false},
    {"unstable", unstable, false},
    {"columns", wrong_columns, true},
    {"not-conservative", not_conservative, true},
    {"entropy", no_entropy_fix, true},
    {"steepening", steepened, true},
    {"shock-speed", wrong_speed, true},
    {"values", other_values, true},
    {"shift", shifted, true},
    {"boundary", lost_at_end, true},
    {"timing", out_of_step, true},
    {"other-limit", other_limit, true},
    {"time-order", first_order_in_time, true},
    {"space-order", diffusive, true},
    {"low-order", low_order, true},
    {"oscillation", oscillating, true},
};

static bool is_of_claim(const json_t *check) {
    return cutdg_text_is(check, "name", "keeps-bounds") ||
           cutdg_text_is(check, "name", "diminishes-variation");
}

static void explain_check(const patient *one, json_t *check) {
    const bool of_wiggles = !blew_up(one) && is_of_claim(check);
    for (size_t i = 0; i < sizeof diagnoses / sizeof *diagnoses; i++) {
        const bool fits = (!diagnoses[i].needs_measures || was_measured(one)) &&
                          (!of_wiggles || diagnoses[i].find == oscillating);
        char *text = fits ? diagnoses[i].find(one) : NULL;
        if (text) {
            cutdg_put_text(check, "diagnosis", diagnoses[i].word);
            cutdg_put_owned(check, "suggests", text);
            return;
        }
    }
}

static char *unheld_order(const patient *one) {
    if (isnan(of_result(one, "judged.claimed_order")))
        return NULL;
    if (!json_is_true(cutdg_json_path(one->run->result, "judged.smooth")))
        return cutdg_format("--order is not held, as the solution has a jump or a kink");
    return isnan(of_result(one, "judged.order"))
               ? cutdg_format("--order is not held, as it takes two meshes with errors above the "
                              "floor")
               : NULL;
}

static char *unheld_claim(const patient *one) {
    if (!cutdg_settings_given(one->run->settings, "claims") ||
        cutdg_settings_is(one->run->settings, "claims", "nothing"))
        return NULL;
    CUTDG_EACH_ITEM (check, one->checks)
        if (cutdg_text_is(check, "run", one->run->id) && is_of_claim(check))
            return NULL;
    return cutdg_format("no claim is held: only bounded-means and tvd are, and only of a scalar "
                        "law whose exact solution keeps them");
}

static char *against_finer(const patient *one) {
    if (isnan(of_result(one, "finer_cells")))
        return NULL;
    return cutdg_format("errors are against a finer run of cutdg's own solver, on %.0f cells",
                        of_result(one, "finer_cells"));
}

static char *at_floor(const patient *one) {
    const double floor = cutdg_number_at(one->fine, "floor.linf");
    if (!json_is_true(cutdg_json_path(one->run->result, "at_floor.l1")) ||
        !(floor > 1e-11 * cutdg_number_at(one->fine, "scale")))
        return NULL;
    return cutdg_format(
        "errors reach the floor of %.1g that the digits of the output set, and give "
        "no order there; write more digits",
        floor);
}

static char *rings(const patient *one) {
    const double over = cutdg_number_at(one->fine, "overshoot.means");
    const double rise = cutdg_number_at(one->fine, "signs.tv.rise");
    const double slight =
        (cutdg_number_at(one->fine, "data.max") - cutdg_number_at(one->fine, "data.min")) / 1000;
    if (!cutdg_has_maximum_principle(one->run) || fails(one, NULL) ||
        !(over > slight + cutdg_number_at(one->fine, "floor.linf") ||
          rise > slight + cutdg_number_at(one->fine, "signs.tv.allowed")))
        return NULL;
    return cutdg_format("the solution oscillates: it overshoots its bounds by %.2g, and its total "
                        "variation goes from %.4g to %.4g; --claims bounded-means,tvd fails that",
                        over, cutdg_number_at(one->fine, "tv.initial"),
                        cutdg_number_at(one->fine, "tv.final"));
}

static char *peak_at_end(const patient *one) {
    const double x = cutdg_number_at(one->fine, "signs.peak");
    const double h = cutdg_number_at(one->fine, "h"), order = of_result(one, "pairwise.linf.-1");
    if (!json_is_true(cutdg_json_path(one->run->result, "judged.smooth")) || fails(one, NULL) ||
        !(fmin(x - one->domain[0], one->domain[1] - x) < 3 * h &&
          order < of_result(one, "pairwise.l1.-1") - 0.75))
        return NULL;
    return cutdg_format("the order is only %.2f in the cells at x = %.4g: look at the boundary "
                        "treatment",
                        order, x);
}

static bool was_suggested(const patient *one, const char *text) {
    CUTDG_EACH_ITEM (check, one->checks)
        if (cutdg_text_is(check, "suggests", text))
            return true;
    return false;
}

static void add_notes(const patient *one, const cutdg_plan *plan, json_t *record) {
    char *(*const finders[])(const patient *) = {against_finer, other_values, shifted,
                                                 at_floor,      rings,        peak_at_end,
                                                 unheld_claim,  unheld_order};
    /* It is plain that a battery's shocks have no order. */
    const bool of_battery = strstr(plan->source.labels, "battery") && plan->source.built_in &&
                            json_is_false(cutdg_json_path(one->run->result, "judged.smooth"));
    for (size_t i = 0; i < sizeof finders / sizeof *finders - of_battery; i++) {
        CUTDG_AUTOFREE char *text = finders[i](one);
        if (text && !was_suggested(one, text))
            cutdg_case_note(record, plan->run_count > 1
                                        ? cutdg_format("in run %s, %s", one->run->id, text)
                                        : cutdg_format("%s", text));
    }
}

void cutdg_diagnose(const cutdg_plan *plan, json_t *record, cutdg_anamnesis *known) {
    json_t *checks = json_object_get(record, "checks");
    for (const cutdg_run *run = plan->runs; run < plan->runs + plan->run_count; run++) {
        patient one = {run,
                       checks,
                       cutdg_json_path(run->result, "levels.-1"),
                       cutdg_json_path(run->result, "levels.-2"),
                       known,
                       {0}};
        cutdg_settings_interval(run->settings, "domain", one.domain);
        /* Nothing is learnt of a solver from a wrong exact solution. */
        if (json_object_get(run->result, "exact_fault"))
            continue;
        CUTDG_EACH_ITEM (check, checks)
            if (is_failure_of(&one, check) && !cutdg_text_is(check, "kind", "baseline"))
                explain_check(&one, check);
        if (was_measured(&one))
            add_notes(&one, plan, record);
        const bool lost = blew_up(&one) || fails(&one, "converges");
        for (int side = 0; side < 2; side++)
            if (has_waves(&one, side) && !has_waves(&one, !side) && (lost || was_measured(&one)))
                (lost ? known->failed : known->passed)[side] = true;
    }
}
