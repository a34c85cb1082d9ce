/* Checks that pose the drawn problem a second way, and expect the same solution. */
#include "checks.h"
#include "core/support/text.h"
#include "cutdg/limiter.h"
#include <stdlib.h>
#include <string.h>

/* Of the solution's size. A thousand steps of round-off stay far below it. */
static const double SAME = 1e-9;

enum {
    NUDGES = 12
};

static bool starts_with(const char *key, const char *stem) {
    return !strncmp(key, stem, strlen(stem));
}

/* The settings with their data and sources changed in the last digits: from one rounding up
 * to the sum of one in each of MOST_STEPS steps. */
static json_t *nudged(const json_t *settings, int which) {
    json_t *copy = json_deep_copy(settings), *value;
    const char *key;
    json_object_foreach((json_t *)settings, key, value) {
        const char *text = json_string_value(value);
        const bool at_end = starts_with(key, "left") || starts_with(key, "right");
        const bool inside = starts_with(key, "initial") || starts_with(key, "source");
        /* A plain 0 stays, since as a velocity it makes a wall. */
        if ((at_end || inside) && strcmp(text, "0") != 0)
            cutdg_put_owned(copy, key,
                            cutdg_format("(%s)*(1+%.1e*sin(%d%s+1))", text, 1e-15 * pow(3, which),
                                         7 * which, at_end ? "" : "*x"));
    }
    return copy;
}

/* A limiter or an indicator switches, so round-off may decide what it does. Whether such noise
 * moves this solution by a good part of `gap` can be tried. */
static bool is_noise(const json_t *settings, const frame *f, const outcome *calm, double gap) {
    bool noise = false;
    for (int which = 0; which < NUDGES && !noise; which++) {
        json_t *other = nudged(settings, which);
        outcome *o = outcome_new(other, f);
        noise = o->finished && distance(&o->end, &calm->end) > gap / 30;
        outcome_free(o);
        json_decref(other);
    }
    return noise;
}

static double gap_of(const outcome *run, const outcome *twin) {
    return run->finished && twin->finished ? distance(&run->end, &twin->end) : INFINITY;
}

/* Default steps rest on samples of the formulas, which need not fall alike in two frames. So twins
 * that differ are given the same steps, shorter than either took but for a few at a sudden change,
 * and must then agree. */
static verdict compare_in_step(trial *t, const frame *f, double dt) {
    json_t *settings = json_deep_copy(t->draw->settings);
    const double mean =
        cutdg_number_at(t->run->result, "time") / cutdg_number_at(t->run->result, "steps");
    cutdg_put_owned(settings, "dt", cutdg_format("%.6g", fmax(dt / 2, mean / 8)));
    cutdg_put_text(settings, "step-size", cutdg_get_text(t->run->result, "step_size"));
    outcome *run = outcome_new(settings, NULL), *twin = outcome_new(settings, f);
    const double gap = gap_of(run, twin);
    verdict found = HELD_UP;
    if (isinf(gap))
        found = complain(t, "with a short dt, %s\n  %s", (run->finished ? twin : run)->why.message,
                         (run->finished ? twin : run)->command);
    else if (gap > SAME * size_of(run))
        found = is_noise(settings, NULL, run, gap) || is_noise(settings, f, twin, gap)
                    ? UNDECIDED
                    : complain(t, "its twin differs by %.3g of the solution\n  %s",
                               gap / size_of(run), twin->command);
    outcome_free(run);
    outcome_free(twin);
    json_decref(settings);
    return found;
}

static verdict check_frame(trial *t, frame f, unsigned claim) {
    /* A solution that stays 0 has no speed or size of its own that steps could go by. */
    if ((t->run->claims & claim) != claim || size_of(t->run) == 0)
        return UNDECIDED;
    f.u_is_speed = cutdg_text_is(t->draw->settings, "law", "burgers");
    outcome *twin = outcome_new(t->draw->settings, &f);
    const double steps = cutdg_number_at(t->run->result, "steps");
    const double twin_steps = cutdg_number_at(twin->result, "steps");
    verdict found = HELD_UP;
    if (!twin->finished)
        found = complain(t, "its twin fails: %s\n  %s", twin->why.message, twin->command);
    else if (t->run->halved || twin->halved)
        found = UNDECIDED;
    else if (fmax(steps, twin_steps) > 4 * fmin(steps, twin_steps))
        found = complain(t, "it takes %.0f steps, and its twin %.0f\n  %s", steps, twin_steps,
                         twin->command);
    else if (gap_of(t->run, twin) > SAME * size_of(t->run))
        found = compare_in_step(t, &f,
                                fmin(cutdg_number_at(t->run->result, "dt"),
                                     cutdg_number_at(twin->result, "dt") / frame_factor(&f, "dt")));
    outcome_free(twin);
    return found;
}

verdict check_mirrored(trial *t) {
    return check_frame(t, (frame){.mirrored = true}, CUTDG_CLAIM_SYMMETRIC);
}

verdict check_shifted(trial *t) {
    return check_frame(t, (frame){.origin = round(1000 * draw_uniform(t->draw) - 500) / 100}, 0);
}

/* Powers of four change no digit, not even of a square root. */
static int exponent(draw *d) {
    return 2 * (int)(21 * draw_uniform(d)) - 20;
}

verdict check_rescaled(trial *t) {
    frame f = {.length = exponent(t->draw)};
    f.time = exponent(t->draw);
    f.amount = exponent(t->draw);
    return check_frame(t, f, CUTDG_CLAIM_SCALE_INVARIANT);
}

/* `exact` only measures, so it need not even be right. */
verdict check_exact(trial *t) {
    json_t *settings = json_deep_copy(t->draw->settings);
    draw_text(t->draw, settings,
              draw_uniform(t->draw) < 0.2 ? "exact = entropy"
                                          : "exact% = ({initial%})*exp({-3..3}*t)");
    outcome *twin = outcome_new(settings, NULL);
    const double gap = gap_of(t->run, twin);
    const verdict found = twin->refused ? UNDECIDED
                          : gap == 0    ? HELD_UP
                                        : complain(t, "exact changes the solution by %.3g\n  %s",
                                                   gap / size_of(t->run), twin->command);
    outcome_free(twin);
    json_decref(settings);
    return found;
}

/* A typed system is solved as the built-in one is, but for the states at ends that have data. */
verdict check_built_in(trial *t) {
    static const char *const parameters[][2] = {{"define-gamma", "gas-gamma"},
                                                {"define-gravity", "gravity"},
                                                {"define-medium", "medium-density"},
                                                {"define-sound", "medium-speed"},
                                                {"source-compression", "source-pressure"}};
    const uint64_t traits = t->draw->traits;
    if (!(traits & TYPED) || (!(traits & SOUND) && (traits & OPEN) && (traits & HELD)))
        return UNDECIDED;
    /* Steps under a source go by the range of the first variable, which must then be the same. */
    const char *variables = cutdg_get_text(t->draw->settings, "variables");
    if ((traits & SOURCE) && (traits & FLUID) &&
        !starts_with(variables, (traits & GAS) ? "density" : "depth"))
        return UNDECIDED;
    json_t *settings = json_deep_copy(t->draw->settings);
    for (size_t i = 0; i < COUNT(parameters); i++)
        json_object_set(settings, parameters[i][1], json_object_get(settings, parameters[i][0]));
    if (traits & SOUND)
        json_object_set(settings, "source-velocity", json_object_get(settings, "source-momentum"));
    cutdg_put_text(settings, "conserved", "none");
    cutdg_put_text(settings, "law",
                   (traits & GAS)     ? "euler"
                   : (traits & WATER) ? "shallow-water"
                                      : "acoustics");
    cutdg_put_owned(settings, "dt",
                    cutdg_format("%.6g", cutdg_number_at(t->run->result, "time") /
                                             cutdg_number_at(t->run->result, "steps") / 2));
    cutdg_put_text(settings, "step-size", "adaptive");
    json_t *typed = json_deep_copy(t->draw->settings);
    json_object_set(typed, "dt", json_object_get(settings, "dt"));
    cutdg_put_text(typed, "step-size", "adaptive");
    outcome *run = outcome_new(typed, NULL), *twin = outcome_new(settings, NULL);
    const double gap = gap_of(run, twin);
    const verdict found =
        gap <= SAME * size_of(t->run) ? HELD_UP
        : run->finished && is_noise(typed, NULL, run, gap)
            ? UNDECIDED
            : complain(t, "the built-in law differs by %.3g of the solution\n  %s",
                       gap / size_of(t->run), twin->command);
    outcome_free(run);
    outcome_free(twin);
    json_decref(typed);
    json_decref(settings);
    return found;
}
